"""The last trial of a remedy: the study is changed by it, and the whole pair is judged again.

A search in `hobbing` sees one gear, and one in `meshing` sees one fault. A remedy is offered only
if, applied as it stands, it cures its fault and brings no gear or case a new one. Where it would
bring one, a second change may go with it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from hobbing.checks.remedies import with_two_keys
from hobbing.errors import ConvergenceError, InputError, Notice, Remedy
from hobbing.feed import ConicFeed
from hobbing.gear import Gear
from hobbing.sides import MEMBERS, SIDES
from meshing.pair import Mounting, tight_distance
from tca.design.design import Design
from tca.design.restating import applicable, restated, together
from tca.stages.teeth.flaws import flaws, least_top_land

if TYPE_CHECKING:
    from meshing.fit.remedies import Trials
    from meshing.fit.verdict import Flags

SHAPE_FLAWS = ("undercut", "pointed")
TIP_FAULTS = ("involute_interference", "tip_in_fillet", "tip_in_root", "tip_interference")
MOST_THINNING = 0.25  # modules, that may go with another change
MATE_RADIUS_FACTORS = (1, 3)  # times the radius that keeps a concave mate in proportion
NONE_SOUND = " No change that was tried cures it and leaves a pair that runs."
MORE_TEETH = " Try more teeth, or another pressure angle."


def with_sound_remedies(notices: Sequence[Notice], design: Design) -> list[Notice]:
    """The notices, with those of their remedies that pass, in the study's own terms."""
    given = Variant(design)
    return [
        _sifted(notice, given) if notice.remedies or notice.code in SHAPE_FLAWS else notice
        for notice in notices
    ]


@dataclass(frozen=True, eq=False)
class Variant:
    """A design, judged when asked. Its mountings are the ideal one, and then the study's cases."""

    design: Design
    _changed: dict[Remedy, "Variant | None"] = field(default_factory=dict)

    def changed(self, remedy: Remedy) -> "Variant | None":
        """None if its keys or its gears would be refused."""
        if remedy not in self._changed:
            try:
                variant = Variant(Design(self.design.study.changed(dict(remedy.changes))))
                variant.flaws  # noqa: B018 (refuses what cannot be cut)
                self._changed[remedy] = variant
            except (InputError, ConvergenceError):
                self._changed[remedy] = None
        return self._changed[remedy]

    def applicable(self, remedy: Remedy) -> Remedy:
        return applicable(remedy, self.design.study, self.design.members)

    @cached_property
    def flaws(self) -> set[tuple[str, str | None]]:
        """Each code with its member."""
        return {
            (code, gear.name)
            for gear in self.design.members
            for code in flaws(gear, least_top_land(self.design, gear))
        }

    @cached_property
    def fits(self) -> tuple["Trials", ...]:
        """Of each flank that works in the study; none if there is no pair to mount."""
        if not self.design.study.gear or self.design.study.pair.is_coupling:
            return ()
        from meshing.fit.remedies import Trials
        from meshing.rigid.solver import Solver

        design, contact = self.design, self.design.study.contact
        sides = SIDES if design.study.both_flanks else (design.side,)
        settings = contact.positions, contact.marking_thickness
        try:
            solvers = [Solver(design.pair, side, *settings) for side in sides]
        except (InputError, ConvergenceError):
            return ()
        return tuple(Trials.of(each, [Mounting(), *design.mountings]) for each in solvers)

    @property
    def fit(self) -> "Trials | None":
        """Either flank's tells of jams and strikes, which are the pair's."""
        return self.fits[0] if self.fits else None

    def has(self, notice: Notice) -> bool:
        """Whether it has this finding. One that no term or mate can bring back counts as gone."""
        if self.fit is not None:
            from meshing.fit.remedies import tips_hit

            verdict, names = self.fit.before, self.design.study.case_names
            row = 0 if notice.case is None else 1 + names.index(notice.case)
            if notice.code == "jammed":
                return bool(verdict.jammed[row])
            if notice.code == "flatter_than_mate":
                return any(each.before.faults["face_end"][row] for each in self.fits)
            if notice.code in TIP_FAULTS:
                member = MEMBERS.index(notice.member)
                return bool(tips_hit(verdict, member, self.design.gears[member].internal)[row])
        return (notice.code, notice.member) in self.flaws

    def new_flaws(self, given: "Variant") -> bool:
        """A thinner tip is the usual price of a shift, and is accepted."""
        return any(code != "thin_tip" for code, _ in self.flaws - given.flaws)

    def new_faults(self, given: "Variant") -> dict[str, "Flags"]:
        """The mountings that have a fault here, on either flank, and not on that flank of the given
        design. If that had no pair, its cases may be at fault whatever the gears, and the ideal
        mounting alone counts."""
        new: dict[str, Flags] = {}
        for flank, fit in enumerate(self.fits):
            for name, rows in fit.before.faults.items():
                if given.fits:
                    old = given.fits[flank].before.faults
                    # Where a collision moves the gear, or a solve fails, other faults are unknown.
                    counts = ~(old[name] | old["tip_collision"] | old["not_converged"])
                else:
                    counts = np.arange(len(rows)) == 0
                new[name] = (rows & counts) | new.get(name, False)
        return {name: rows for name, rows in new.items() if rows.any()}


def _sifted(notice: Notice, given: Variant) -> Notice:
    found = [sound for remedy in notice.remedies if (sound := _made_sound(remedy, notice, given))]
    if not found and notice.code in SHAPE_FLAWS:
        gear = given.design.members[MEMBERS.index(notice.member)]
        pairs = with_two_keys(gear, least_top_land(given.design, gear))
        first = next(filter(None, (_made_sound(remedy, notice, given) for remedy in pairs)), None)
        found = [first] if first else []
    more = "" if found else NONE_SOUND + (MORE_TEETH if notice.code in SHAPE_FLAWS else "")
    return replace(notice, message=notice.message + more, remedies=tuple(found))


def _made_sound(remedy: Remedy, notice: Notice, given: Variant) -> Remedy | None:
    """The remedy alone, or with a change of the mate, or else with what makes the teeth fit."""
    ways = [remedy]
    if notice.code in (*SHAPE_FLAWS, "no_whole_tooth") and given.design.study.gear:
        ways = list(_with_mate(remedy, MEMBERS.index(notice.member), given.design))
    curing = []
    for way in ways:
        if (held := _holding(way, notice, given)) is not None:
            if _runs(held, given):
                return held
            curing.append(held)
    for held in curing:
        if (
            (fitted := _fitted(held, given))
            and _cures(fitted, notice, given)
            and _runs(fitted, given)
        ):
            return fitted
    return None


def _cures(remedy: Remedy, notice: Notice, given: Variant) -> bool:
    variant = given.changed(remedy)
    return variant is not None and not variant.new_flaws(given) and not variant.has(notice)


def _runs(remedy: Remedy, given: Variant) -> bool:
    variant = given.changed(remedy)
    assert variant is not None
    if not given.design.study.gear:
        return True
    if given.design.study.pair.is_coupling:
        from tca.design.tilted import runs_as_well

        return runs_as_well(variant.design, given.design)
    if variant.fit is None:  # which is no fault of the remedy's if the mate has no tooth
        return given.fit is None and any(code == "no_whole_tooth" for code, _ in variant.flaws)
    return not variant.new_faults(given)


def _holding(remedy: Remedy, notice: Notice, given: Variant) -> Remedy | None:
    """In the study's terms, if it cures the fault. On hobbed teeth a size or a backlash follows any
    change a little, so such terms give way too if they must."""
    remedy = given.applicable(remedy)
    if _cures(remedy, notice, given):
        return remedy
    settings = restated(given.design.study, given.design.members, "size", "backlash", "root")
    pinned = together(dict(remedy.changes), settings, remedy.onward)
    return pinned if _cures(pinned, notice, given) else None


def _with_mate(remedy: Remedy, member: int, design: Design) -> Iterator[Remedy]:
    """A member's remedy, and then the same with each change by which the rest may follow it."""
    gear, mate = design.gears[member], design.gears[1 - member]
    changes = dict(remedy.changes)
    radius, shift = (
        changes.get(f"{gear.name}.{key}") for key in ("spherical_radius", "profile_shift")
    )
    radii: list[dict[str, float]] = []
    if isinstance(radius, float) and isinstance(mate.feed, ConicFeed) and not mate.feed.convex:
        assert isinstance(gear.feed, ConicFeed)
        remedy = replace(remedy, onward="")  # a still larger radius would pass the mate's
        scaled = mate.feed.spherical_radius * radius / gear.feed.spherical_radius
        key = f"{mate.name}.spherical_radius"
        radii = [{key: float(f"{factor * scaled:.3g}")} for factor in MATE_RADIUS_FACTORS]
    shifts = list(_taking_up(shift, gear, mate, design)) if isinstance(shift, float) else []
    for of_shift in ({}, *shifts):
        for of_radius in ({}, *radii):
            more = {**of_radius, **of_shift}
            yield together(changes, more) if more else remedy


def _taking_up(
    shift: float, gear: Gear, mate: Gear, design: Design
) -> Iterator[Mapping[str, float]]:
    """Room for a member's new shift: the mate gives up as much, or the centres move."""
    yield {f"{mate.name}.profile_shift": round(mate.profile_shift + gear.profile_shift - shift, 4)}
    if (distance := design.study.pair.center_distance) is not None:
        first, second = (replace(g, profile_shift=shift) if g is gear else g for g in design.gears)
        angle = design.nominal_mounting[1]
        growth = tight_distance(first, second, angle) - tight_distance(*design.gears, angle)
        if np.isfinite(growth):
            yield {"pair.center_distance": round(distance + growth, 4)}


def _fitted(remedy: Remedy, given: Variant) -> Remedy | None:
    """With the shorter tips and the thinning that take away its new strikes and jams."""
    from meshing.fit.remedies import shorter_tips, thinner_teeth, tips_hit

    for step in (*MEMBERS, "thinning"):
        variant = given.changed(remedy)
        if variant is None or (fit := variant.fit) is None:
            return None
        new = variant.new_faults(given)
        if "face_end" in new or "contact_ratio" in new:  # which neither would mend
            return None
        if step in MEMBERS:
            member, struck = MEMBERS.index(step), new.get("tip_strike", False)
            meant = struck & tips_hit(fit.before, member, fit.pair.gears[member].internal)
            if not meant.any():
                continue
            more = shorter_tips(fit, member, meant)
        elif "jam" in new:
            more = thinner_teeth(fit, new["jam"], MOST_THINNING * fit.pair.gears[0].module)
        else:
            break
        if more is None:
            return None
        remedy = Remedy.of(dict(remedy.changes) | dict(variant.applicable(more).changes))
    return remedy
