"""The verdict on fit in words, with remedies that were tried."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from hobbing.errors import Notice
from hobbing.numerics.points import Array
from meshing.fit import remedies
from meshing.fit.remedies import Trials
from meshing.fit.verdict import Flags
from meshing.kernels.records import NO_CONTACT
from meshing.pair import tight_distance, tight_shift_sum

LOOSE = 0.2  # modules of centre distance beyond the tight one: more than backlash ever calls for


def fit_notices(trials: Trials, cases: list[str | None], given_distance: bool) -> list[Notice]:
    """`cases` names each mounting. One must be the ideal, which may have no name."""
    ideal = int(np.flatnonzero(~trials.mountings.any(axis=1))[0])
    tips = [_tip_remedies(trials, member, ideal) for member in range(2)]
    notices = list(_interference(trials, ideal, tips))
    frees = _jam_remedies(trials)
    if given_distance and trials.before.jammed[ideal]:
        frees[ideal] += _shifts(trials.pair_alone())
    for index, case in enumerate(cases):
        found = [
            *_strikes(trials, index, ideal, [texts[index] for texts in tips]),
            *_running(trials, index, ideal, frees[index]),
        ]
        lead = "Mounted ideally, " if case is None else ""
        notices += [replace(n, message=lead + n.message, case=case) for n in found]
    return [*notices, *(_loose(trials, ideal) if given_distance else ())]


def _interference(trials: Trials, ideal: int, tips: list[list[str]]) -> Iterator[Notice]:
    """A tip in a fillet, as a fault of the design itself."""
    for member, (struck, striker) in enumerate((trials.pair.gears, trials.pair.gears[::-1])):
        if trials.before.in_fillet[ideal, member]:
            remedy = tips[1 - member][ideal]
            yield Notice(
                "involute_interference",
                f"Involute interference: the {striker.name}'s tip reaches past the start of the "
                f"{struck.name}'s working flank, and strikes its fillet.{remedy}",
                member=striker.name,
                key=f"{striker.name}.tip_diameter",
            )


def _strikes(trials: Trials, index: int, ideal: int, tips: list[str]) -> Iterator[Notice]:
    verdict, gears = trials.before, trials.pair.gears
    for member, (struck, striker) in enumerate((gears, gears[::-1])):
        for place, depths in (("fillet", verdict.in_fillet), ("root", verdict.in_root)):
            if depth := depths[index, member]:
                text = f"the {striker.name}'s tip runs {depth:.2g} mm into the {struck.name}'s"
                given = index == ideal and verdict.in_fillet[ideal, member]  # as interference
                yield Notice(
                    f"tip_in_{place}",
                    f"{text} {place}.{'' if given else tips[1 - member]}",
                    member=striker.name,
                    key=f"{striker.name}.tip_diameter",
                )
    if overlap := verdict.collision[index]:
        where = "as they part"
        if math.isinf(overlap):
            where = "opposite the mesh"
        elif verdict.rows["contact_ratio"][index] > 0:
            where += f", by {overlap:.2g} mm"
        yield Notice(
            "tip_interference",
            f"the tips of pinion and ring collide {where}.{tips[1]}",
            member="gear",
            key="gear.tip_diameter",
        )


def _running(trials: Trials, index: int, ideal: int, freeing: str) -> Iterator[Notice]:
    verdict = trials.before
    parted = verdict.rows["contact_type"] == NO_CONTACT
    if verdict.jammed[index]:
        yield Notice(
            "jammed", f"the pair jams, with a backlash of {verdict.play[index]:.3g} mm.{freeing}"
        )
    if parted[index]:
        remedy = "" if parted[ideal] else " They keep it without this case's errors."
        yield Notice("no_contact", f"the teeth lose contact during the cycle.{remedy}")
    if verdict.faults["not_converged"][index]:
        yield Notice(
            "fit_unknown", "the contact solve did not converge, so a jam cannot be ruled out."
        )


def _jam_remedies(trials: Trials) -> list[str]:
    """For each mounting. One size serves all that it can, so that the user has one value to set."""
    jammed, tightness = trials.before.jammed, -trials.before.play
    thinnings = _for_most(partial(remedies.thinning, trials), jammed, tightness)
    changes = _for_most(partial(remedies.distance_change, trials), jammed, tightness)
    texts = []
    for thinning, change in zip(thinnings, changes, strict=True):
        ways = []
        if not math.isnan(thinning):
            ways.append(f"add {thinning:g} mm of thickness_reduction, shared between the gears")
        if not math.isnan(change):
            ways.append(
                f"{'widen' if change > 0 else 'narrow'} the centre distance by {abs(change):g} mm"
            )
        text = ", or ".join(ways) or "neither thinning nor a new centre distance alone frees it"
        freed = np.count_nonzero((thinnings == thinning) & (changes == change))
        others = f" That frees {freed} jams at once." if freed > 1 else ""
        texts.append(f" {text[0].upper()}{text[1:]}.{others}")
    return texts


def _tip_remedies(trials: Trials, member: int, ideal: int) -> list[str]:
    """For each mounting in which this member's tips strike or collide."""
    verdict, gear = trials.before, trials.pair.gears[member]
    collision = verdict.collision if gear.internal else np.zeros_like(verdict.collision)
    depths = verdict.in_fillet[:, 1 - member] + verdict.in_root[:, 1 - member] + collision
    diameters = _for_most(partial(remedies.tip_diameter, trials, member), depths > 0, depths)
    key, bound = f"{gear.name}.tip_diameter", "at least" if gear.internal else "at most"

    def text(index: int) -> str:
        if not math.isnan(diameters[index]):
            return f" Make {key} {bound} {diameters[index]:.10g} mm."
        if not (collision if collision[index] else depths)[ideal]:
            return " That does not happen without this case's errors."
        return f" No {key} cures it and keeps the contact ratio."

    return [text(index) for index in range(len(depths))]


def _for_most(remedy: Callable[[Flags], float], faulty: Flags, severity: Array) -> Array:
    """One remedy's size for all the faulty mountings or, failing that, for the milder half of them,
    and so on. NaN for the mountings that it does not cure."""
    meant = faulty.copy()
    while meant.any():
        if not math.isnan(size := remedy(meant)):
            return np.where(meant, size, math.nan)
        meant &= severity < np.quantile(severity[meant], 0.5, method="higher")
    return np.full(len(faulty), math.nan)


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
        yield Notice(
            "loose_center_distance",
            f"pair.center_distance = {pair.center_distance:g} {leaves}: with these profile shifts "
            f"the gears belong at {tight:.3f} mm.{_shifts(trials.pair_alone())}",
            key="pair.center_distance",
        )


def _shifts(ideal: Trials) -> str:
    pair = ideal.pair
    total = tight_shift_sum(*pair.gears, pair.center_distance, pair.shaft_angle)
    if math.isnan(total) or (shifts := remedies.profile_shifts(ideal, total)) is None:
        return ""
    return (
        f" To keep this centre distance, the shifts must add up to {total:.3f}: for example "
        f"pinion.profile_shift = {shifts[0]:g} and gear.profile_shift = {shifts[1]:g}. "
        'Write "fit" for a shift to have it worked out.'
    )
