"""A measured gear as CSV tables and a study that names them, in the frames of this product.

The upper face on the machine is +z. Seen from there with the tip up, the right flank is then the
drive flank, of a ring too.
"""

import math
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hobbing.errors import InputError
from hobbing.numerics.points import Array
from reports.toml_text import as_toml
from tca.klingelnberg.mka import AGAIN, KINDS, Block, Chart
from tca.study.reader.faults import shown

STUDY = "measured.toml"
SIDES = {"right": "drive", "left": "coast"}
TRIED = {164: ("the naming of sides", 0), 244: ("a gear that is clamped upside down", 0)}
ASSUMED = (
    "The upper face on the machine is +z, and sides are named as seen from there with the tip up: "
    "the right flank is drive, and the left is coast. If the gear runs the other way up, exchange "
    "the two flanks, and change the sign of z and the order and sign of the pitch lists.",
    "Points lie evenly over the measured length (codes 61 to 64), or evenly in roll length between "
    "the measured diameters (codes 41 to 44).",
    "Positive is more metal on every lead trace and on a right profile, and less metal on a left "
    "profile. Compare the report's traces with the machine's sheet.",
    "The gear is the study's pinion, with no thinning. Add its thickness, tool and mate; or "
    "copy these keys to another study, under pinion or gear.",
)


@dataclass(frozen=True)
class Imported:
    """The text of each file by its name, with the `STUDY` last."""

    files: dict[str, str]
    notes: list[str]


def imported(chart: Chart) -> Imported:
    if (units := chart.keywords.get("UNITS", "mm")) != "mm":
        raise InputError(
            f"UNITS is {shown(units)}, and the unit of such a file's deviations is not known. "
            "Save it in mm."
        )
    notes = [f"Assumed: {text}" for text in ASSUMED]
    pair, gear = _gear(chart, notes)
    module, normal, helix = pair["module"], pair["pressure_angle"], gear.get("helix_angle", 0)
    tangent, cosine = math.tan(math.radians(normal)), math.cos(math.radians(helix))
    base = gear["teeth"] * module / math.hypot(cosine, tangent)

    files: dict[str, str] = {}
    for kind in KINDS.values():
        for hand, side in SIDES.items():
            blocks = _at_one_place([b for b in chart.traces if (b.kind, b.hand) == (kind, hand)])
            for block in blocks:
                name = f"{kind}-{hand}-tooth-{block.tooth}.csv"
                files[name] = _trace(chart, block, base, gear["face_width"])
                flank = gear.setdefault("modifications", {}).setdefault(side, {})
                flank.setdefault(f"{kind}_trace", name)
    if files:
        notes.append("Assumed: Every tooth has the traces of the first that was measured.")
    if skipped := len(chart.traces) - len(files):
        notes.append(
            f"Skipped: {skipped} traces that are empty, repeated or off the flank's middle."
        )

    lists = dict(_pitch_lists(chart, notes))
    files |= {f"pitch-{hand}.csv": text for hand, text in lists.items()}
    if named := {SIDES[hand]: f"pitch-{hand}.csv" for hand in lists}:
        gear["errors"] = {"pitch": named if len(named) == 2 else next(iter(named.values()))}
    if not files:
        raise InputError(f"every trace and pitch table is unmeasured. {AGAIN}")
    for code, (what, tried) in TRIED.items():
        if (value := chart.given(code)) not in (None, tried):
            notes.append(
                f"Check the flanks: code {code}, for {what}, is {value:g}. It is not used."
            )
    comments = [
        textwrap.fill(n, 100, initial_indent="# ", subsequent_indent="#     ") for n in notes
    ]
    keys = as_toml({"pair": pair, "pinion": gear})
    return Imported(files | {STUDY: "\n".join([*comments, "", keys])}, notes)


def _gear(chart: Chart, notes: list[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    module = chart.needed(21, "the module", 0.01, 200)
    teeth = chart.needed(22, "the number of teeth", -5000, 5000)
    helix = chart.needed(23, "the helix angle", -89, 89)
    normal = chart.needed(24, "the pressure angle", 1, 60)
    if chart.keywords.get("ANGLE", "decimal") != "decimal" and (helix % 1 or normal % 1):
        raise InputError("its angles are in degrees and minutes. Save it with decimal angles.")
    gear: dict[str, Any] = {
        "teeth": round(abs(teeth)),
        "face_width": chart.needed(26, "the face width", 0.01, 1e5),
    }
    if teeth < 0 or "innen" in chart.coded[22][2].lower():
        gear["internal"] = True
        notes.append("Check the signs: they are known from external gears only.")
    if helix:
        gear |= {"helix_angle": abs(helix), "hand": "right" if helix > 0 else "left"}
        notes.append("Check the hand: a positive helix angle is taken as a right hand.")
    if shift := chart.given(25):
        is_factor = "faktor" in chart.coded[25][1].lower() and "[mm]" not in chart.coded[25][1]
        gear["profile_shift"] = shift if is_factor else round(shift / module, 6)
    if tip := chart.given(27):
        gear["tip_diameter"] = abs(tip)
    return {"module": module, "pressure_angle": normal}, gear


def _at_one_place(blocks: list[Block]) -> list[Block]:
    """One for each tooth. A tooth whose twist is measured has further traces to either side."""
    blocks = [block for block in blocks if np.isfinite(block.values).sum() >= 2]
    counts = Counter(block.at for block in blocks)
    places = sorted(at for at, count in counts.items() if count == max(counts.values()))
    teeth = {b.tooth: b for b in reversed(blocks) if b.at == places[len(places) // 2]}
    return [teeth[tooth] for tooth in sorted(teeth)]


def _trace(chart: Chart, block: Block, base: float, face: float) -> str:
    """`base` is the base diameter."""
    count, hand = len(block.values), block.hand
    if block.kind == "lead":
        start = chart.needed(61, "the start of the lead trace", -face, face, hand)
        end = chart.needed(64, "the end of the lead trace", start + face / 100, 2 * face, hand)
        return _table("z (mm),stock (um)", np.linspace(start, end, count) - face / 2, block.values)
    ends = [
        chart.needed(code, f"the diameter at the profile's {end}", base - 0.01, 3 * base, hand)
        for code, end in ((41, "start"), (44, "end"))
    ]
    first, last = (math.sqrt(max(diameter**2 - base**2, 0)) for diameter in ends)
    rolls = np.linspace(first, last, count)  # twice the roll length
    if rolls[0] == rolls[-1]:
        raise InputError(f"line {chart.coded[44][0]}: the profile ends where it starts. {AGAIN}")
    stock = block.values if hand == "right" else -block.values
    return _table("diameter (mm),stock (um)", np.hypot(rolls, base), stock)


def _pitch_lists(chart: Chart, notes: list[str]) -> Iterator[tuple[str, str]]:
    clockwise = chart.given(161) == 0
    whole = {hand: errors for hand, errors in chart.pitch.items() if np.isfinite(errors).all()}
    for hand in chart.pitch.keys() - whole.keys():
        notes.append(f"Skipped: the pitch table of the {hand} flanks, which has unmeasured teeth.")
    if whole:
        notes.append(
            f"Assumed: The file counts teeth and pitch errors {'' if clockwise else 'counter-'}"
            "clockwise (code 161); the lists count counter-clockwise from its tooth 1. They hold "
            "the runout, and a tooth with equal errors on both flanks has the study's thickness."
        )
    for hand, errors in whole.items():
        ours = -np.roll(errors[::-1], 1) if clockwise else errors
        yield hand, _table("tooth,cumulative (um)", np.linspace(1, len(ours), len(ours)), ours)


def _table(heading: str, places: Array, values: Array) -> str:
    cells = ("NaN" if math.isnan(value) else f"{value + 0.0:.4f}" for value in values)
    rows = (f"{place:.12g},{cell}" for place, cell in zip(places.tolist(), cells, strict=True))
    return "\n".join([heading, *rows, ""])
