"""A hobbing set-up as text. The report and the CSV file show the same one."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from reports.records.inspection import GearData
from reports.records.setup import Setup

DATUMS = (
    "The work's axis is upright. z is the height over the middle of the face, and up is the gear's "
    "+z. No stock is left for finishing.",
    "The hob's teeth that face the work move down. The hob feeds upward, which is climb hobbing. "
    "To feed downward, change the sign of every z and of every added turn.",
    "The work's turn is its index turn plus the added turn of the path. Where it starts decides "
    "only where the teeth stand round the blank.",
    "Seen from above, the drive flanks face clockwise. Seen from behind the hob, facing the work, "
    "the left wall of each groove of the hob cuts a drive flank, and the right wall a coast flank.",
)
PATH = {
    "z_mm": "height of the hob's centre",
    "center_distance_mm": "from the work's axis to the hob's axis",
    "added_turn_deg": "of the work, positive counter-clockwise seen from above",
}
SENSES = {  # of a positive value, and of a negative one
    "hob_lead_angle_deg": ("right hand", "left hand"),
    "swivel_deg": ("right end down", "right end up"),
    "lead_mm": ("right hand", "left hand"),
    "differential_deg_per_mm": ("counter-clockwise", "clockwise"),
}
# Enough that rounding moves no flank of a gear of a metre by a tenth of a micrometre.
DECIMALS = {"_deg_per_mm": 9, "_deg": 6, "_mm": 4, "_um": 1, "_ratio": 9}


class Setting(NamedTuple):
    """`sense` is what the value's sign comes to, so that nobody need work it out."""

    key: str
    label: str
    value: str
    meaning: str
    sense: str


def settings(setup: Setup, gear: GearData) -> Iterator[Setting]:
    """Those that have a value. One that differs between the flanks has a row for each."""
    given: list[tuple[str, str, object, str]] = [
        ("teeth", "Teeth", gear.teeth, "Of the work"),
        ("hob_module_mm", "Hob's module", gear.module_mm, "Normal"),
        ("hob_pressure_angle_deg", "Hob's pressure angle", gear.pressure_angle_deg, "Normal"),
    ]
    given += [
        (key, field.label, getattr(setup, key), field.meaning)
        for key, field in Setup.declared.items()
        if key != "notes"
    ]
    for key, label, value, meaning in given:
        texts = {"": _text(key, value)}
        if isinstance(value, dict):
            texts = {side: _text(key, each) for side, each in value.items()}
            texts = {"": texts["drive"]} if texts["drive"] == texts["coast"] else texts
        for side, text in texts.items():
            sense = SENSES[key][text[0] == "-"] if key in SENSES and text not in ("", "0") else ""
            names = (f"{side}_{key}", f"{label}, {side}") if side else (key, label)
            if text:
                yield Setting(*names, text, meaning, sense)


def _text(key: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return "" if value is None else str(value)
    decimals = next(count for suffix, count in DECIMALS.items() if key.endswith(suffix))
    decimals = 7 if key in ("hob_module_mm", "path_tolerance_mm") else decimals
    return "" if math.isnan(value) else f"{value:z.{decimals}f}".rstrip("0").rstrip(".")
