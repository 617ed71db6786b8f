"""The table of requirements for `tca size`, and the gears' tables while they are still open."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from tca.study.members.gears import MAX_TEETH, GearTable, PairTable, PressureAngle, table_or
from tca.study.reader.quantities import Angle, Count, Flag, Length, Number, within, words
from tca.study.reader.table import Conflicts, Table, key

MOST_DESIGNS, MOST_MODULES = 9, 100
MODULE_KEYS = "module", "diametral_pitch", "transverse_module", "circular_pitch"

Extent = Annotated[Length, within(0.01, 1e5, "mm")]
Helix = Annotated[Angle, within(0, 45, "degrees")]
Teeth = Annotated[Count, within(5, 500)]
Proportion = Annotated[Number, within(0.01, 5)]
ShiftSum = Annotated[Number, within(-2, 3, "modules")]


class Extents(Table):
    min: Extent | None = key("The least", None)
    max: Extent | None = key("The most", None)


class Helices(Table):
    min: Helix = key("The least. Each whole degree is tried", 0.0)
    max: Helix = key("The most", 30.0)


class PressureAngleRange(Table):
    min: PressureAngle = key("The least. Steps of 2.5 degrees are tried", 15.0)
    max: PressureAngle = key("The most", 25.0)


class TeethRange(Table):
    min: Teeth = key("The fewest", 12)
    max: Teeth = key("The most", 60)


class Proportions(Table):
    min: Proportion = key("The least", 0.2)
    max: Proportion = key("The most", 1.2)


class ShiftSums(Table):
    min: ShiftSum = key("The least", -0.3)
    max: ShiftSum = key("The most", 1.0)


def _modules(value: object) -> object:
    """Take a lone module for a list of one."""
    if isinstance(value, dict):
        raise ValueError("modules are listed one by one. Write them as in [2, 2.5, 3].")
    if isinstance(value, list | tuple) and not 0 < len(value) <= MOST_MODULES:
        raise ValueError(f"there are {len(value)} modules. Give 1 to {MOST_MODULES}.")
    return value if isinstance(value, list | tuple) else [value]


Modules = Annotated[
    tuple[Annotated[Length, within(0.01, 200, "mm")], ...], BeforeValidator(_modules)
]
Objective = Annotated[
    Literal["face_width", "mass", "center_distance", "efficiency"],
    words("face_width", "mass", "center_distance", "efficiency", centre_distance="center_distance"),
]


class SizeTable(Table):
    ratio: Annotated[Number, within(0.02, 50)] | None = key(
        "The gear's teeth over the pinion's",
        None,
        otherwise="required, unless both gears give their teeth",
        common=True,
    )
    ratio_tolerance: Annotated[Number, within(0, 0.25, "", "2 per cent is 0.02.")] = key(
        "As a share of the ratio, either way", 0.02, common=True
    )
    center_distance: Annotated[float | Extents, *table_or(Extents, Extent)] | None = key(
        "One value, or a range", None, otherwise="as the load needs", common=True
    )
    module: Modules | None = key(
        "The normal modules to try", None, otherwise="series I of ISO 54, with 0.5, 0.6 and 0.8"
    )
    helix_angle: Annotated[float | Helices, *table_or(Helices, Helix)] | None = key(
        "One value, or a range",
        None,
        otherwise="0, 10, 15 and 20; for a convex pinion, 0",
        common=True,
    )
    face_width: Annotated[float | Extents, *table_or(Extents, Extent)] | None = key(
        "One value, or a range", None, otherwise="by width_ratio"
    )
    pressure_angle: (
        Annotated[float | PressureAngleRange, *table_or(PressureAngleRange, PressureAngle)] | None
    ) = key("One value, or a range", None, otherwise="that of [pair]")
    form: Annotated[Literal["cylindrical", "convex"], words("cylindrical", "convex")] | None = key(
        "Of the pinion. A convex one also gets its spherical radius",
        None,
        otherwise="that of [pinion]",
        common=True,
    )
    objective: Objective | None = key(
        "What the best design has least of, or for efficiency most",
        None,
        otherwise="face_width at one centre distance, else mass",
        common=True,
    )
    designs: Annotated[Count, within(1, MOST_DESIGNS)] = key("How many to list at most", 3)
    teeth: TeethRange = key("Of the smaller gear, unless a gear gives its own", TeethRange())
    width_ratio: Proportions = key(
        "The face width over the smaller gear's reference diameter. A single given width is exempt",
        Proportions(),
    )
    shift_sum: ShiftSums = key(
        "The sum of the profile shifts. With a ring, its negative", ShiftSums()
    )
    min_contact_ratio: Annotated[Number, within(1, 2.5)] = key("Transverse", 1.2)
    min_top_land_factor: Annotated[Number, within(0.01, 2, "modules")] = key("Of both gears", 0.25)
    balanced_sliding: Flag = key(
        "Share the shifts for equal sliding at both roots, or else try the pinion's in tenths", True
    )
    allow_undercut: Flag = key("Whether a tooth may be undercut", False)
    allow_common_factor: Flag = key(
        "Whether the numbers of teeth may have one. They may if the ratio leaves no others", False
    )

    def _check_ranges(self) -> Conflicts:
        for name, ends in self:
            low, high = getattr(ends, "min", None), getattr(ends, "max", None)
            if low is not None and high is not None and low > high:
                yield f"{name}.max", f"this is less than min, which is {low:g}. Change one."


class OpenPair(PairTable):
    """Its rules, and those of `OpenGear`, are checked on each design."""


class OpenGear(GearTable):
    teeth: Annotated[Count, within(3, MAX_TEETH)] | None = key("Held", None)  # type: ignore[assignment]
    face_width: Annotated[Length, within(1e-3, 1e5, "mm")] | None = key("Held", None)  # type: ignore[assignment]


def holds(table: Table, *names: str) -> bool:
    """Whether it gives one of these keys, even at its default."""
    return any(
        name in table.model_fields_set and getattr(table, name) not in (None, "fit")
        for name in names
    )


def sizing_conflicts(study: Any) -> Conflicts:
    size, pair, pinion, gear = study.size, study.pair, study.pinion, study.gear
    if size.ratio is None and not (pinion.teeth and gear.teeth):
        yield "size.ratio", "this key is required. Add the gear's teeth over the pinion's."
    if gear.internal and (size.ratio or 2) <= 1:
        yield "size.ratio", "a ring has more teeth than its pinion. Give a ratio over 1."
    for name, other in _said_twice(study):
        yield f"size.{name}", f"{other} is given too, and holds it fixed. Remove one of them."
    if pinion.internal:
        yield "pinion.internal", "only the gear may be a ring. Swap the two tables."
    if pair.is_coupling:
        yield "pair.kind", "only a mesh can be sized. Give the coupling in full, without [size]."
    if pair.shaft_angle:
        yield "pair.shaft_angle", "only parallel axes can be sized. Remove this key."
    if pinion.form == "concave" or gear.form != "cylindrical":
        dotted = "pinion.form" if pinion.form == "concave" else "gear.form"
        yield dotted, "the pinion is sized cylindrical or convex, and its mate cylindrical."
    if pinion.hand and gear.hand and (pinion.hand == gear.hand) != gear.internal:
        yield "gear.hand", "these hands cross the shafts, and only parallel axes can be sized."
    if study.sweep:
        yield "sweep", "there is no design to sweep yet. Move this table to a sized study."
    if study.capacity is None:
        yield "capacity", "sizing needs a life. Add [capacity] with life, in hours."
    if study.load and study.load.normal_force:
        yield "load.normal_force", "the force follows from the size. Give torque, or power."


def _said_twice(study: Any) -> Iterator[tuple[str, str]]:
    same = {
        "module": [f"pair.{name}" for name in MODULE_KEYS],
        "center_distance": ["pair.center_distance"],
        "pressure_angle": ["pair.pressure_angle"],
        "helix_angle": [f"{m}.{k}" for m in study.members for k in ("helix_angle", "lead_angle")],
        "face_width": [f"{member}.face_width" for member in study.members],
        "form": ["pinion.form"] if study.pinion.form != study.size.form else [],
    }
    for name, others in same.items():
        for dotted in others if getattr(study.size, name) is not None else ():
            table, last = dotted.split(".")
            if holds(getattr(study, table), last):
                yield name, dotted
