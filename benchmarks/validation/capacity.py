"""Safety factors and lubrication beside published calculations, and beside each other."""

import tca
from benchmarks import near_standard
from benchmarks.markdown import table
from meshing.lubrication.oil import Lubricant
from meshing.pair import Mounting
from tca.design.design import Design
from tca.stages.capacity.cases import from_contact
from tests.published import iso6336
from tests.published.iso6336 import FZG_C

STANDARD = """\
## Safety factors, ISO 6336

Five published calculations, the planetary stage as its two meshes. A cell holds the printed figure
and then ours; of two, the first is the pinion's. The tests hold each to 1 % or the last printed
digit, and the FZG pair, whose deviations are printed rounded, to 2 %.

{sources}

{table}

- The FZG pair takes its deviations and f_sh as printed, and its life factors are 1.
- K_Hβ is an input of the three NREL meshes, and K_V of the two planetary ones.
- Example 1 of 2019 is reproduced with `flank_correction = "optimized"`, as its printed stresses
  imply. Our default for relieved flanks gives a pitting safety 3.3 % lower.

**No outside figure checks** these. They follow an open transcription of the standard
(python-gearbox), and are tested against closed forms and invariants at most:

- any kind of material but case-hardened and through-hardened, and Z_W between two soft gears;
- strength below the knee of a life curve, static strength, and `limited_pitting`;
- K_V in and above resonance, and stiffness under 100 N/mm;
- K_Hβ with an offset pinion, crowning or end relief, or above 2; and K_Hα at its limits;
- f_ZCa of 1.07 and 1.2; Z_B and f_ε at an overlap between 0 and 1, or a contact ratio over 2;
- Y_B below a solid rim, Y_DT, and a shaper's fillet in the 2019 edition;
- Miner's rule over a spectrum, and the whole of the loaded route.
"""
ROUTES = """\
### The loaded route beside the standard

An aligned spur pair of 23 and 41 teeth, module 3 and 20 mm wide, at 200 N m, with 25 µm of
parabolic tip relief on both gears. The figures are the pinion's.

{table}

- The standard supposes the misalignment and pitch error of class 6. The second row takes those
  factors out, to set it beside perfect teeth under the same K_V. The last row has those errors.
- Z_ε credits a spur pair with load sharing, but at the inner point of single contact one pair
  carries alone. The third row takes that out too, and is Hertz's pressure there.
- Hertz's figure has an even load along the face and an unrelieved flank. The solution has neither.
- In root stress, what is left is Y_F Y_S against 3D finite elements.
"""
LUBRICATION = """\
## Lubrication

{published}

No outside figure checks this film: published micropitting calculations use another formula. The
tests hold it to the formula by hand at the pitch point.

The friction loss over power and coefficient of friction, beside H_V of ISO/TR 14179-2:

{losses}

The efficiency is within 3 % throughout, but the loss is the stricter test. H_V supposes that two
pairs share the load equally, from tip to tip. Under load, contact runs on past those ends, where
sliding is fastest, while relief unloads them. A helical pair spreads its load evenly over the whole
path, which H_V does not describe: an even load gives {even:.4f}.
"""
RELIEF = {"modifications": {"tip_relief": {"amount": "25 um", "length": 2.5, "shape": "parabolic"}}}
SPUR = {
    "pair": {"module": 3},
    "pinion": {"teeth": 23, "face_width": 20},
    "gear": {"teeth": 41, "face_width": 20},
    "load": {"torque": 200, "speed": 1500},
    "material": {"name": "18CrNiMo7-6"},
    "lubricant": {"viscosity_40": 220, "friction": 0.05},
    "capacity": {"life": 20000},
}
RELIEVED = SPUR | {name: SPUR[name] | RELIEF for name in ("pinion", "gear")}
HELICAL = SPUR | {
    name: SPUR[name] | {"helix_angle": 28, "hand": hand}
    for name, hand in (("pinion", "right"), ("gear", "left"))
}


def section() -> str:
    return "\n".join([_standard(), _routes(), near_standard.section(), _lubrication()])


def _standard() -> str:
    cells: dict[str, dict[str, list[tuple[str, str]]]] = {}
    worst = dict.fromkeys(iso6336.ROWS, 0.0)
    for name, row in iso6336.ROWS.items():
        for field, _, text, ours, _ in iso6336.compared(row):
            label = f"{field.label} ({field.unit})" if field.unit else field.label
            shown = f"{ours:.{min(len(text.partition('.')[2]), 4)}f}"
            cells.setdefault(label, {}).setdefault(name, []).append((text, shown))
            if field.key.endswith("_safety"):
                worst[name] = max(worst[name], abs(ours / float(text) - 1))
    rows = [
        [label, *(" / ".join(map(", ".join, zip(*row.get(n, ()), strict=True))) for n in worst)]
        for label, row in cells.items()
    ]
    sources = [[n, iso6336.ROWS[n].source, f"{100 * share:.2f} %"] for n, share in worst.items()]
    return STANDARD.format(
        sources=table(["Pair", "Source", "Largest difference in a safety factor"], sources),
        table=table(["Printed / ours", *worst], rows),
    )


def _routes() -> str:
    ones = dict.fromkeys(("contact_face_load_factor", "contact_transverse_load_factor"), 1)
    whole, even = iso6336.standard(RELIEVED), iso6336.standard(RELIEVED | {"rating": ones})
    errors = "base_pitch_deviation profile_form_deviation mesh_misalignment shaft_misalignment"
    perfect = {f"capacity.{name}": 0 for name in errors.split()}
    perfect["rating.dynamic_factor"] = whole.dynamic_factor
    loaded, as_made = (
        from_contact(Design(tca.Study(**RELIEVED).changed(changes)), Mounting()).pinion
        for changes in (perfect, {})
    )
    rows = [
        ("ISO 6336:2019", whole.pinion, 1),
        ("With K_Hβ = K_Hα = 1", even.pinion, 1),
        ("And Z_ε = 1", even.pinion, even.contact_ratio_factor),
        ("Loaded contact, perfect teeth", loaded, 1),
        ("Loaded contact, class 6", as_made, 1),
    ]
    cells = []
    for name, found, sharing in rows:
        pitting, bending = found.pitting_safety * sharing, found.bending_safety
        cells.append(
            [
                name,
                f"{found.contact_stress_mpa / sharing:.0f}",
                f"{pitting:.3f}",
                f"{100 * (loaded.pitting_safety / pitting - 1):+.1f} %",
                f"{found.root_stress_mpa:.0f}",
                f"{bending:.3f}",
                f"{100 * (loaded.bending_safety / bending - 1):+.1f} %",
            ]
        )
    head = ["Route", "σ_H (MPa)", "S_H", "Perfect teeth", "σ_F (MPa)", "S_F", "Perfect teeth"]
    return ROUTES.format(table=table(head, cells))


def _lubrication() -> str:
    fzg, (first, last) = iso6336.in_oil(FZG_C).record, iso6336.flash_at_single_contact()
    nrel = Lubricant(220, 19)
    published = [
        ["FZG oil at 60 °C (mPa s), STplus", 30.93, f"{fzg.viscosity_mpa_s:.2f}"],
        ["VG 220 at 80 °C (mPa s), KISSsoft", 30.09, f"{1e9 * nrel.at(80).viscosity:.2f}"],
        ["Its α at 38 °C (1/GPa)", 21.62, f"{1e3 * nrel.at(38).pressure_viscosity:.2f}"],
        ["FZG pair: friction, STplus", 0.045, f"{fzg.friction:.4f}"],
        ["Its loss (W)", 177.9, f"{fzg.power_loss_w:.1f}"],
        [
            "Flash at both ends of single contact (K), at STplus's load and friction",
            "31, 29",
            f"{first:.1f}, {last:.1f}",
        ],
    ]
    pairs = {
        "FZG type C": FZG_C,
        "Spur 23/41 at 20 N m": SPUR | {"load": {"torque": 20, "speed": 1500}},
        "At 200 N m": SPUR,
        "At 200 N m, relieved": RELIEVED,
        "At 200 N m, with a helix of 28 degrees": HELICAL,
    }
    losses = []
    for name, keys in pairs.items():
        found, closed = iso6336.in_oil(keys).record, iso6336.loss_factor(keys)
        ours = (1 - found.efficiency) / found.friction
        efficiencies = (f"{100 * (1 - found.friction * each):.3f}" for each in (closed, ours))
        change = f"{100 * (ours / closed - 1):+.1f} %"
        losses.append([name, f"{closed:.4f}", f"{ours:.4f}", change, " / ".join(efficiencies)])
    return LUBRICATION.format(
        published=table(["Figure", "Printed", "Ours"], published),
        losses=table(["Pair", "H_V", "Ours", "Difference", "Efficiency (%) by each"], losses),
        even=iso6336.loss_factor(HELICAL, evenly_loaded=True),
    )
