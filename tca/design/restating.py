"""A drawing's terms restated as the settings that they came to, for remedies and optimisers.

A span fixes the thickness whatever the shift, and a root diameter fixes the tool's depth. So a
change that was tried on the gears as they are cut holds only once such terms are out of its way.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from hobbing.errors import Notice
from hobbing.gear import Gear
from tca.design.drawing import Gears, given_size
from tca.study.drawing_rules import thickness_keys
from tca.study.members.gears import GearTable
from tca.study.root import Study

Kind = Literal["size", "backlash", "fit", "root"]

# What a message offers, and the terms that would undo it or refuse it.
UNDONE_BY: dict[str, tuple[Kind, ...]] = {
    r"profile_shift = \S+ or more|cures it: .*profile_shift =": ("size", "backlash", "root"),
    r"for example pinion\.profile_shift": ("size", "root"),
    r"tool\.addendum_factor": ("root",),
    r"mm of thickness_reduction": ("size",),
    r"(?i:widen|narrow) the centre distance": ("backlash", "fit"),
}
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
    chosen = [term for term in terms(study, gears) if term.kind in kinds]
    removed: dict[str, float | None] = dict.fromkeys(term.key for term in chosen)
    return removed | {term.setting: round(term.value, 7) + 0.0 for term in chosen}


def explained(message: str, study: Study, gears: Gears) -> str:
    """The message, with what must be written first for its remedy to hold."""
    kinds = {k for offer, some in UNDONE_BY.items() if re.search(offer, message) for k in some}
    shared = study.pinion.profile_shift == study.gear.profile_shift == "fit"
    if shared and re.search(r"tip_diameter (= \S+ or|at least|at most)", message):
        kinds.add("fit")  # because the tips decide how the shifts are shared
    named = re.match(r"(?:The )?(pinion|gear)\b", message)
    others = tuple(f"{gear.name}." for gear in gears if named and gear.name != named[1])
    chosen = [t for t in terms(study, gears) if t.kind in kinds and not t.key.startswith(others)]
    if re.search("mm of thickness_reduction", message) and study.pair.backlash is not None:
        message = re.sub(
            r"([Aa]dd \S+ mm) of thickness_reduction, shared between the gears",
            r"\1 to pair.backlash",
            message,
        )
        chosen = [term for term in chosen if term.kind != "size"]
    if not chosen:
        return message
    settings = " and ".join(f"{term.setting} = {round(term.value, 5) + 0.0:g}" for term in chosen)
    keys = dict.fromkeys('"fit"' if term.kind == "fit" else term.key for term in chosen)
    moved = {term.kind for term in chosen} <= {"backlash", "fit"} and "centre distance" in message
    lead = "Before moving the centres" if moved else "First"
    return f"{message} {lead}, write {settings} in place of {' and '.join(keys)}."


def allowance_notices(study: Study, gears: Gears) -> Iterator[Notice]:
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
