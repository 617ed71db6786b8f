"""The verdict on fit in words, with remedies that were tried."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from hobbing.errors import Notice, Remedy
from hobbing.feed import ConicFeed
from hobbing.numerics.points import Array
from meshing.fit.remedies import Trials, moved_centers, profile_shifts, shorter_tips, thinner_teeth
from meshing.fit.verdict import Flags
from meshing.kernels.records import NO_CONTACT
from meshing.pair import tight_distance, tight_shift_sum

LOOSE = 0.2  # modules of centre distance beyond the tight one: more than backlash ever calls for
RADIUS_RATIO = 1.5  # of a concave gear to its convex mate, in a remedy

# What is said of a fault's cure, and its remedies.
Cure = tuple[str, tuple[Remedy, ...]]


def fit_notices(trials: Trials, cases: list[str | None], given_distance: bool) -> list[Notice]:
    """`cases` names each mounting. One must be the ideal, which may have no name."""
    ideal = int(np.flatnonzero(~trials.mountings.any(axis=1))[0])
    tips = [_tip_cures(trials, member, ideal) for member in range(2)]
    notices = [*_flatter(trials, ideal), *_interference(trials, ideal, tips)]
    frees = _jam_cures(trials)
    if given_distance and trials.before.jammed[ideal]:
        (words, remedies), (more_words, shifts) = frees[ideal], _shifts(trials.pair_alone())
        frees[ideal] = words + more_words, remedies + shifts
    for index, case in enumerate(cases):
        found = [
            *_strikes(trials, index, [cures[index] for cures in tips]),
            *_running(trials, index, ideal, frees[index]),
        ]
        lead = "Mounted ideally, " if case is None else ""
        notices += [replace(n, message=lead + n.message, case=case) for n in found]
    return [*notices, *(_loose(trials, ideal) if given_distance else ())]


def _flatter(trials: Trials, ideal: int) -> Iterator[Notice]:
    """A concave gear's mate must fall away toward the face ends faster than that gear rises."""
    gears, faults = trials.pair.gears, trials.before.faults
    end = np.array(min(gear.face_width for gear in gears) / 2)
    mate, hollow = sorted(gears, key=lambda gear: float(gear.feed.rise(end)))
    overlap = float(mate.feed.rise(end) + hollow.feed.rise(end))
    if overlap <= 0 or not (faults["face_end"][ideal] or faults["jam"][ideal]):
        return
    assert isinstance(hollow.feed, ConicFeed)
    radius, key = hollow.feed.spherical_radius, f"{mate.name}.spherical_radius"
    rounder = {key: float(f"{radius / RADIUS_RATIO:.3g}")}
    if isinstance(mate.feed, ConicFeed) and mate.feed.convex:
        own = f"its spherical radius is {mate.feed.spherical_radius:.4g} mm"
        flatter = float(f"{RADIUS_RATIO * mate.feed.spherical_radius:.3g}")
        remedies = Remedy.of({f"{hollow.name}.spherical_radius": flatter}), Remedy.of(rounder)
    else:
        own, key = "it is not convex", f"{mate.name}.form"
        straight = Remedy.of({f"{hollow.name}.form": "cylindrical"})
        remedies = Remedy.of({key: "convex", **rounder}), straight
    yield Notice(
        "flatter_than_mate",
        f"The {mate.name} is flatter than its concave mate, so the teeth meet at their face ends: "
        f"{own}, and the {hollow.name}'s radius is {radius:.4g} mm.",
        member=mate.name,
        key=key,
        remedies=remedies,
    )


def _interference(trials: Trials, ideal: int, tips: list[list[Cure]]) -> Iterator[Notice]:
    """A tip in a fillet, as a fault of the design itself."""
    for member, (struck, striker) in enumerate((trials.pair.gears, trials.pair.gears[::-1])):
        if trials.before.in_fillet[ideal, member]:
            message = (
                f"Involute interference: the {striker.name}'s tip reaches past the start of the "
                f"{struck.name}'s working flank, and strikes its fillet."
            )
            yield _of_tips("involute_interference", message, striker.name, tips[1 - member][ideal])


def _strikes(trials: Trials, index: int, tips: list[Cure]) -> Iterator[Notice]:
    verdict, gears = trials.before, trials.pair.gears
    for member, (struck, striker) in enumerate((gears, gears[::-1])):
        for place, depths in (("fillet", verdict.in_fillet), ("root", verdict.in_root)):
            if depth := depths[index, member]:
                text = f"the {striker.name}'s tip runs {depth:.2g} mm into the {struck.name}'s"
                yield _of_tips(
                    f"tip_in_{place}", f"{text} {place}.", striker.name, tips[1 - member]
                )
    if overlap := verdict.collision[index]:
        where = "as they part"
        if math.isinf(overlap):
            where = "opposite the mesh"
        elif verdict.rows["contact_ratio"][index] > 0:
            where += f", by {overlap:.2g} mm"
        message = f"the tips of pinion and ring collide {where}."
        yield _of_tips("tip_interference", message, gears[1].name, tips[1])


def _of_tips(code: str, message: str, member: str, cure: Cure) -> Notice:
    key, (words, remedies) = f"{member}.tip_diameter", cure
    return Notice(code, message + words, member=member, key=key, remedies=remedies)


def _running(trials: Trials, index: int, ideal: int, freeing: Cure) -> Iterator[Notice]:
    verdict, (words, remedies) = trials.before, freeing
    parted = verdict.rows["contact_type"] == NO_CONTACT
    if verdict.jammed[index]:
        message = f"the pair jams, with a backlash of {verdict.play[index]:.3g} mm.{words}"
        yield Notice("jammed", message, remedies=remedies)
    if parted[index]:
        advice = "" if parted[ideal] else " They keep it without this case's errors."
        yield Notice("no_contact", f"the teeth lose contact during the cycle.{advice}")
    if verdict.faults["not_converged"][index]:
        message = "the contact solve did not converge, so a jam cannot be ruled out."
        yield Notice("fit_unknown", message)


def _jam_cures(trials: Trials) -> list[Cure]:
    """For each mounting. One size serves all that it can, so that the user has one value to set."""
    jammed, tightness = trials.before.jammed, -trials.before.play
    thinned = _for_most(partial(thinner_teeth, trials), jammed, tightness)
    moved = _for_most(partial(moved_centers, trials), jammed, tightness)
    neither = " Neither thinning nor a new centre distance alone frees it."
    both = (first + second for first, second in zip(thinned, moved, strict=True))
    return [("" if remedies else neither, remedies) for remedies in both]


def _tip_cures(trials: Trials, member: int, ideal: int) -> list[Cure]:
    """For each mounting in which this member's tips strike or collide."""
    verdict, gear = trials.before, trials.pair.gears[member]
    collision = verdict.collision if gear.internal else np.zeros_like(verdict.collision)
    depths = verdict.in_fillet[:, 1 - member] + verdict.in_root[:, 1 - member] + collision

    def why_none(index: int) -> str:
        if not (collision if collision[index] else depths)[ideal]:
            return " That does not happen without this case's errors."
        return f" No {gear.name}.tip_diameter cures it and keeps the contact ratio."

    found = _for_most(partial(shorter_tips, trials, member), depths > 0, depths)
    return [("" if remedies else why_none(index), remedies) for index, remedies in enumerate(found)]


def _for_most(
    search: Callable[[Flags], Remedy | None], faulty: Flags, severity: Array
) -> list[tuple[Remedy, ...]]:
    """One remedy for all the faulty mountings or, failing that, for the milder half of them, and so
    on. Each mounting gets that one, or none."""
    meant = faulty.copy()
    while meant.any():
        if remedy := search(meant):
            return [(remedy,) if cured else () for cured in meant]
        meant &= severity < np.quantile(severity[meant], 0.5, method="higher")
    return [()] * len(faulty)


def _loose(trials: Trials, ideal: int) -> Iterator[Notice]:
    pair, play = trials.pair, trials.before.play[ideal]
    pinion, gear = pair.gears
    tight = tight_distance(pinion, gear, pair.shaft_angle)
    first, second = (
        replace(g, profile_shift=max(g.profile_shift, g.cutting_shift)) for g in pair.gears
    )
    as_thick = tight_distance(first, second, pair.shaft_angle)  # an allowance may fill the gap
    if gear.outward * (pair.center_distance - as_thick) > LOOSE * pinion.module:
        leaves = "parts the teeth" if math.isnan(play) else f"leaves {play:.3g} mm of backlash"
        words, remedies = _shifts(trials.pair_alone())
        yield Notice(
            "loose_center_distance",
            f"pair.center_distance = {pair.center_distance:g} {leaves}: with these profile shifts "
            f"the gears belong at {tight:.3f} mm.{words}",
            key="pair.center_distance",
            remedies=remedies,
        )


def _shifts(ideal: Trials) -> Cure:
    pair = ideal.pair
    total = tight_shift_sum(*pair.gears, pair.center_distance, pair.shaft_angle)
    if math.isnan(total) or (shifts := profile_shifts(ideal, total)) is None:
        return "", ()
    words = (
        f" To keep this centre distance, the shifts must add up to {total:.3f}. "
        'Write "fit" for a shift to have it worked out.'
    )
    return words, (shifts,)
