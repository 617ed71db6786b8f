"""Stiffness and root stress beside measurements on real teeth, and what the bore does."""

import tca
from benchmarks.markdown import table
from meshing.pair import Mounting
from tca.design.design import Design
from tca.stages.loaded.stage import cycle_at
from tests.published import measured

TEXT = """\
## Against measured teeth

The figures are second-hand. They come through the repository molanocortes/OpenPhysicsAI, whose data
are CC BY 4.0, and which supplies the sizes that the papers leave out. Nothing was fitted. All are
spur teeth: **no helical or spherical pair has been compared with a measurement**, and nor has any
safety factor.

{table}

- Munro, Palmer and Morrish (2001, Proc. IMechE C 215) measured the transmission error of a 54/54
  pair with one tooth pair loaded and with two, at 26 and 520 N/mm. The difference cancels the give
  of the rig, and our loaded contact is reduced in the same way. The blank is not published.
- Lisle, Shaw and Frazer (2017, Mech. Mach. Theory 111) pressed a tooth of module 50 with an anvil,
  and read two strain gauges to 1.5 %. Ours is the plane model, in plane stress. It leaves out the
  anvil's friction, which lowers the stress.
- NASA TM-107223 (figure 4) gives the root strain of a 28/28 pair at 61 N m. Ours is the highest
  root stress over Young's modulus, and so **too low**. The fillet is not published.

### What the bore does

The model holds the bore rigid, 3 modules below the root unless `bore_diameter` or `rim_thickness`
is given. A smaller bore is softer, so give the real one. Munro's pair, in N/(mm µm):

{bores}

Korta and Mundo (2017) print the loaded transmission error of a 57/57 pair, from finite elements
and not from measurement. The figures come through romusan/gears-inversion-reproducibility. They do
not state the bore, and 50 mm is a guess. Peak to peak in µm, at 350, 500 and 650 N m:

{errors}
"""
# A linear tip relief (um) with the radius at which it starts, and the printed errors.
KORTA = {
    None: (6.078, 8.276, 10.527),
    (16.3, 74.134): (3.542, 5.689, 7.96),
    (15.4, 74.402): (2.434, 4.462, 6.67),
    (13.4, 74.19): (3.775, 5.93, 8.162),
}


def section() -> str:
    stiffness = {bore: measured.munro_stiffness(bore) for bore in (168.15, 145.7, 80)}
    rows = [
        *_beside("Munro: stiffness {} (N/(mm µm))", measured.MUNRO, stiffness[168.15], "5 %"),
        *_beside("Lisle: {} (MPa)", measured.LISLE, measured.lisle_stress(), "8 %"),
        *_beside(
            "NASA: {}", {"microstrain": measured.NASA_MICROSTRAIN}, [measured.nasa_microstrain()]
        ),
    ]
    bores = [[f"{bore:g}", *(f"{each:.2f}" for each in found)] for bore, found in stiffness.items()]
    errors = [
        [
            f"{relief[0]} µm from {relief[1]} mm" if relief else "None",
            ", ".join(f"{each:.2f}" for each in printed),
            *(_korta(relief, bore, printed) for bore in (None, 50)),
        ]
        for relief, printed in KORTA.items()
    ]
    return TEXT.format(
        table=table(["Figure", "Measured", "Ours", "Difference", "Tested to"], rows),
        bores=table(["Bore (mm)", *map(str.capitalize, measured.MUNRO)], bores),
        errors=table(["Tip relief", "Printed", "Our default rim", "A bore of 50 mm"], errors),
    )


def _beside(label, figures, found, gate="Shown only"):
    return [
        [label.format(name), value, f"{ours:.4g}", f"{100 * (ours / value - 1):+.1f} %", gate]
        for (name, value), ours in zip(figures.items(), found, strict=True)
    ]


def _korta(relief, bore, printed) -> str:
    gear = {"teeth": 57, "face_width": 23, "tip_diameter": 154.5, "root_diameter": 141.7}
    gear |= {"tooth_thickness": 3.78, "bore_diameter": bore, "tool": {"tip_radius_factor": "full"}}
    if relief:
        tip = {"amount": relief[0] / 1e3, "start_diameter": 2 * relief[1]}
        gear["modifications"] = {"tip_relief": tip}
    keys = {"pinion": gear, "gear": gear, "material": {"youngs_modulus": 210000}}
    design = Design(tca.Study(pair={"module": 2.6, "center_distance": 150}, **keys))
    base = 1e3 * design.gears[1].base_radius("drive")
    cycles = (cycle_at(design, Mounting(), torque) for torque in (350e3, 500e3, 650e3))
    found = [base * cycle.summary.transmission_error for cycle in cycles]
    return ", ".join(
        f"{ours:.2f} ({100 * (ours / value - 1):+.0f} %)"
        for ours, value in zip(found, printed, strict=True)
    )
