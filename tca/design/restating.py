"""A drawing's terms restated as the settings that they came to, for remedies and optimisers.

A span fixes the thickness whatever the shift, and a root diameter fixes the tool's depth. So a
change that was tried on the gears as they are cut holds only once such terms are out of its way.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from hobbing.errors import Notice, Remedy, Setting
from hobbing.gear import Gear
from hobbing.trials import rounded_up
from tca.design.drawing import given_size
from tca.study.drawing_rules import thickness_keys
from tca.study.members.gears import GearTable
from tca.study.root import Study

Gears = Sequence[Gear]  # a pair, or a gear alone
Kind = Literal["size", "backlash", "fit", "root"]

# A key that a remedy sets for a member, and that member's terms which would undo or refuse it.
UNDONE_BY: dict[str, tuple[Kind, ...]] = {
    "profile_shift": ("size", "root"),
    "tool.addendum_factor": ("root",),
    "thickness_reduction": ("size",),
}
FEED_KEYS = ("spherical_radius", "feed_path", "feed_axis_ratio")
# In modules: an allowance outside these is more likely a profile shift that was left out.
USUAL_ALLOWANCES = -0.25, 0.01


class Term(NamedTuple):
    """The dotted `key` of a drawing's term, and the `setting` and `value` that it came to."""

    kind: Kind
    key: str
    setting: str
    value: float


def terms(study: Study, gears: Gears) -> Iterator[Term]:
    for gear in gears:
        name = gear.name
        table: GearTable = getattr(study, name)
        allowance = f"{name}.thickness_allowance", gear.thickness_allowance
        if table.profile_shift == "fit":
            yield Term("fit", f"{name}.profile_shift", f"{name}.profile_shift", gear.profile_shift)
        if size := given_size(table):
            yield Term("size", f"{name}.{size[0].split('.')[0]}", *allowance)
        elif study.pair.backlash is not None and not thickness_keys(table):
            yield Term("backlash", "pair.backlash", *allowance)
        if table.root_diameter is not None:
            depth = gear.tool.addendum_factor
            yield Term("root", f"{name}.root_diameter", f"{name}.tool.addendum_factor", depth)


def restated(study: Study, gears: Gears, *kinds: Kind) -> dict[str, float | None]:
    """Changes that give the same gears without terms of these kinds."""
    return _in_place_of([term for term in terms(study, gears) if term.kind in kinds])


def _in_place_of(chosen: list[Term]) -> dict[str, float | None]:
    removed: dict[str, float | None] = dict.fromkeys(term.key for term in chosen)
    return removed | {term.setting: round(float(term.value), 7) + 0.0 for term in chosen}


def applicable(remedy: Remedy, study: Study, gears: Gears) -> Remedy:
    """A remedy for the gears as they are cut, made one that `study.changed` applies as it stands:
    each term that would undo it or refuse it gives way to the setting that it came to."""
    changes = _thinning_as_backlash(dict(remedy.changes), study, gears)
    of_pair: set[Kind] = {"backlash", "fit"} if "pair.center_distance" in changes else set()
    fitted = [getattr(study, gear.name).profile_shift == "fit" for gear in gears]
    shifted = [_moves_shift(changes, gear) for gear in gears]
    chosen, removed = [], []
    for member, gear in enumerate(gears):
        name = gear.name
        keys = {key for key in UNDONE_BY if f"{name}.{key}" in changes}
        if not shifted[member]:
            keys.discard("profile_shift")
        elif study.pair.center_distance and not (fitted[member - 1] or shifted[member - 1]):
            of_pair.add("backlash")  # which would thin the tooth back to what it was
        if f"{name}.tip_diameter" in changes:
            if getattr(study, name).addendum_factor is not None:
                removed.append(f"{name}.addendum_factor")
            if all(fitted) and not any(shifted):
                of_pair.add("fit")  # because the tips decide how the shifts are shared
        if changes.get(f"{name}.form") == "cylindrical":
            given = getattr(study, name).model_dump(exclude_defaults=True)
            removed += [f"{name}.{key}" for key in FEED_KEYS if key in given]
        kinds = {kind for key in keys for kind in UNDONE_BY[key]}
        chosen += [t for t in terms(study, gears) if t.kind in kinds and t.key.startswith(name)]
    chosen += [term for term in terms(study, gears) if term.kind in of_pair]
    return together(changes, dict.fromkeys(removed) | _in_place_of(chosen), remedy.onward)


def together(
    changes: Mapping[str, Setting], more: Mapping[str, Setting], onward: str = ""
) -> Remedy:
    """`changes` come first, and hold where both set a key."""
    return Remedy.of({**changes, **more, **changes}, onward)


def _moves_shift(changes: Mapping[str, Setting], gear: Gear) -> bool:
    shift = changes.get(f"{gear.name}.profile_shift")
    return isinstance(shift, float | int) and abs(shift - gear.profile_shift) > 1e-6


def _thinning_as_backlash(
    changes: dict[str, Setting], study: Study, gears: Gears
) -> dict[str, Setting]:
    """A study that gives its backlash sets its thicknesses by that."""
    thinned = {f"{gear.name}.thickness_reduction": gear.thickness_reduction for gear in gears}
    given = thinned.keys() & changes.keys()
    if study.pair.backlash is None or "pair.backlash" in changes or not given:
        return changes
    more = sum(float(changes.pop(key) or 0) - thinned[key] for key in sorted(given))
    backlash = study.pair.backlash + more * math.cos(gears[0].pressure_angle.drive)
    return changes | {"pair.backlash": rounded_up(backlash)}


def _gauge_notices(table: GearTable, gear: Gear) -> Iterator[Notice]:
    """Of sizes that drawings of helical gears mean in two ways."""
    name = gear.name
    if (pins := table.over_pins) and pins.count is None and table.has_skew_pins:
        message = (
            f"{name}.over_pins is read as DIN 3960's size, which on a helical gear with odd teeth "
            "is that over three pins. Two pins read less: for their size, add count = 2."
        )
        yield Notice("gauge_assumed", message, member=name, key=f"{name}.over_pins.count")
    if table.chordal_thickness and gear.helix_angle:
        message = (
            f"{name}.chordal_thickness is read as the transverse chord. A gear caliper reads the "
            "normal one: for that, give its arc as tooth_thickness."
        )
        yield Notice("gauge_assumed", message, member=name, key=f"{name}.chordal_thickness")


def allowance_notices(study: Study, gears: Gears) -> Iterator[Notice]:
    for each in gears:
        yield from _gauge_notices(study.members[each.name], each)
    for term in terms(study, gears):
        gear: Gear = gears[term.setting.startswith("gear.")]
        low, high = (share * gear.module for share in USUAL_ALLOWANCES)
        if term.kind in ("size", "backlash") and not low <= term.value <= high:
            yield Notice(
                "unusual_allowance",
                f"{term.key} gives the {gear.name} a thickness allowance of {term.value:+.3g} mm, "
                f"as if its profile shift were {gear.cutting_shift:.3f}. Its default tip and "
                f"centre distance still follow the shift of {gear.profile_shift:.4g}. Give its "
                'profile_shift, or "fit" with pair.center_distance.',
                member=gear.name,
                key=term.key,
            )
