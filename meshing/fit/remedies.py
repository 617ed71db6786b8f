"""Changes that make a pair fit. Each is tried: the teeth are cut again, and judged again.

A change works if it takes its fault from every mounting that it is meant for, and brings no
mounting a misfit or a contact ratio below 1 that it did not have. So remedies cannot contradict.
Each search gives None if it finds nothing that works.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hobbing.errors import ConvergenceError, GeometryError, Remedy
from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.sides import SIDES, Side
from hobbing.tooth import Tooth, cut
from hobbing.trials import nearest, round_step, rounded_up
from meshing.fit.faults import MISFITS
from meshing.fit.verdict import JAMMED_BELOW, Flags, Verdict, judge
from meshing.pair import Mounting, Pair
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver

HARMS = (*MISFITS, "not_converged", "contact_ratio", "transverse_ratio")
# In modules: the cuts off a tip that are tried in turn, when the nominal involutes give no lead.
TIP_CUTS = (0.02, 0.06, 0.15, 0.3, 0.5, 0.8)
SHARES_OF_SHIFT = (0.5, 0.0, 1.0, 0.25, 0.75)  # the pinion's, of what the sum lacks

Faulty = Callable[[Verdict], Flags]


class Trials(NamedTuple):
    """A pair with the `mountings` (n, 4) that a remedy must suit, and the verdict on them."""

    pair: Pair
    side: Side
    mountings: Array
    before: Verdict

    @classmethod
    def of(cls, solver: Solver, mountings: ArrayLike) -> "Trials":
        errors = np.atleast_2d(np.asarray(mountings, dtype=float))
        return cls(solver.pair, solver.side, errors, judge(solver, errors))

    def pair_alone(self) -> "Trials":
        """The same pair, mounted ideally."""
        return self.of(Solver(self.pair, self.side, SMOOTH_CURVE_NODES), Mounting())

    def after(self, gears: tuple[Gear, Gear]) -> Verdict | None:
        """The verdict with these gears; None if they cannot be cut, or only with a new flaw."""
        pair = self.pair
        try:
            pinion, gear = (
                tooth if gear == tooth.gear else cut(gear).finished(tooth.modifications)
                for tooth, gear in zip((pair.pinion, pair.gear), gears, strict=True)
            )
        except (GeometryError, ConvergenceError):
            return None
        if _flaws(pinion) - _flaws(pair.pinion) or _flaws(gear) - _flaws(pair.gear):
            return None
        changed = replace(pair, pinion=pinion, gear=gear)
        return judge(Solver(changed, self.side, SMOOTH_CURVE_NODES), self.mountings)

    def harmless(self, after: Verdict) -> bool:
        # Where a misfit moves the gear, or a solve fails, the other faults are not to be trusted.
        known = ~(self.before.faults["tip_collision"] | self.before.faults["not_converged"])
        return not any((after.faults[k] & ~self.before.faults[k] & known).any() for k in HARMS)

    def cures(self, after: Verdict | None, fault: Faulty, meant: Flags) -> bool:
        if after is None:
            return False
        remains = fault(after) | after.faults["not_converged"]
        return not remains[meant].any() and self.harmless(after)


def freeing_thinning(solver: Solver, mountings: Array) -> float:
    """The further thinning that frees all of some jammed mountings; NaN if none does."""
    trials = Trials.of(solver, mountings)
    return thinning(trials, trials.before.jammed) or math.nan


def thinner_teeth(trials: Trials, meant: Flags, most: float = math.inf) -> Remedy | None:
    """The `thinning` as each gear's `thickness_reduction`, unless it is more than `most`."""
    if (amount := thinning(trials, meant)) is None or amount > most:
        return None
    return Remedy.of(
        {
            f"{gear.name}.thickness_reduction": round(gear.thickness_reduction + amount / 2, 9)
            for gear in trials.pair.gears
        }
    )


def thinning(trials: Trials, meant: Flags) -> float | None:
    """The further thinning, half on each gear, that frees the `meant` mountings."""
    pinion, gear = trials.pair.gears
    cosine = math.cos(pinion.pressure_angle[trials.side])
    amount, play = 0.0, trials.before.play[meant].min()
    for _ in range(3):
        amount = rounded_up(amount - play / cosine)
        first, second = (
            replace(each, thickness_reduction=each.thickness_reduction + amount / 2)
            for each in (pinion, gear)
        )
        after = trials.after((first, second))
        if trials.cures(after, _jam, meant):
            return amount
        if after is None or not (play := after.play[meant].min()) < JAMMED_BELOW * gear.module:
            break
    return None


def moved_centers(trials: Trials, meant: Flags) -> Remedy | None:
    """The centre distance that frees the `meant` mountings."""
    solver, outward = (
        Solver(trials.pair, trials.side, SMOOTH_CURVE_NODES),
        trials.pair.gears[1].outward,
    )
    tightest = np.flatnonzero(meant)[trials.before.play[meant].argmin()]
    change = freeing_distance(solver, Mounting(*trials.mountings[tightest]))
    if change is None or outward * change <= 0:
        return None
    old, step = trials.pair.center_distance, round_step(trials.pair.gears[0].module / 1000)
    new = round(outward * math.ceil(outward * (old + change) / step) * step, 9)
    after = judge(solver, trials.mountings + Mounting(center_distance_error=new - old))
    return Remedy.of({"pair.center_distance": new}) if trials.cures(after, _jam, meant) else None


def freeing_distance(solver: Solver, mounting: Mounting) -> float | None:
    """The change of centre distance that brings a jam's backlash to zero, by secants."""
    pinion, gear = solver.pair.gears
    old, old_play = 0.0, float(judge(solver, mounting).play[0])
    new = -gear.outward * old_play / sum(map(math.sin, pinion.pressure_angle))
    for _ in range(12):
        moved = mounting._replace(center_distance_error=mounting.center_distance_error + new)
        play = float(judge(solver, moved).play[0])
        if abs(play) < 1e-6 * pinion.module:
            return new
        if not abs(play - old_play) > 0:
            break
        old, old_play, new = new, play, new - play * (new - old) / (play - old_play)
    return None


def shorter_tips(trials: Trials, member: int, meant: Flags) -> Remedy | None:
    """The `tip_diameter` with which a member's tips neither strike nor collide in the `meant`
    mountings. Nominal involutes give the first guess."""
    gears, module = list(trials.pair.gears), trials.pair.gears[0].module
    gear, digits = gears[member], max(3, 3 - math.floor(math.log10(module)))

    def hits(verdict: Verdict) -> Flags:
        return tips_hit(verdict, member, gear.internal)

    def diameter(shortening: float) -> float:
        return round(float(2 * (gear.tip_radius - gear.outward * shortening)), digits)

    @cache
    def tried(tip: float) -> Verdict | None:
        gears[member] = replace(gear, tip_diameter=tip)
        return trials.after((gears[0], gears[1]))

    def short_enough(tip: float) -> bool:
        """The tip clears, or it does harm, and a shorter one would do more."""
        after = tried(tip)
        return after is None or not hits(after)[meant].any() or not trials.harmless(after)

    past = _past_involute(trials, member, meant)
    in_fillet = trials.before.in_fillet[meant, 1 - member].any()
    found: float | None = diameter(past)
    if not (past > 0 and in_fillet and trials.cures(tried(found), hits, meant)):
        too_little = trials.before.in_root[meant, 1 - member].max()
        cuts = (diameter(too_little + module * cut) for cut in TIP_CUTS)
        found = nearest(short_enough, diameter(too_little), cuts, round_step(module / 50))
    if found is None or not trials.cures(tried(found), hits, meant):
        return None
    return gear.remedies(("tip_diameter", found, "or more" if gear.internal else "or less"))[0]


def tips_hit(verdict: Verdict, member: int, internal: bool) -> Flags:
    """The mountings in which this member's tips strike its mate or, if it is a ring, collide."""
    return verdict.struck[:, 1 - member] | ((verdict.collision > 0) & internal)


def _past_involute(trials: Trials, member: int, meant: Flags) -> float:
    """How far a member's tip reaches past the start of its mate's involute, at mid-face of the
    deepest mounting, on parallel axes. An undercut mate's involute starts on its base circle."""
    pair = trials.pair
    own, mate = pair.gears[member], (pair.gear, pair.pinion)[member]
    outward, middle = pair.gears[1].outward, len(mate.survey.z) // 2
    distance = pair.center_distance + outward * (outward * trials.mountings[meant, 2]).min()

    def excess(side: Side) -> float:
        bases = [gear.base_radius(side) for gear in pair.gears]
        between = math.sqrt(max(distance**2 - (bases[1] + outward * bases[0]) ** 2, 0.0))
        roll = math.sqrt(
            max(mate.survey.form_radius(side)[middle] ** 2 - bases[1 - member] ** 2, 0)
        )
        roll = 0.0 if mate.survey.joints[side].undercut[middle] else roll
        facing = between + roll if own.internal else between - roll
        return own.outward * (own.tip_radius - math.hypot(bases[member], facing))

    return max(map(excess, SIDES)) if pair.shaft_angle == 0 else 0.0


def profile_shifts(trials: Trials, total: float) -> Remedy | None:
    """Shifts for the pinion and the gear that add up to `total`, and with which the pair fits and
    keeps a contact ratio of 1."""
    pinion, gear = trials.pair.gears
    lacking = total - pinion.profile_shift - gear.profile_shift
    for share in SHARES_OF_SHIFT:
        first = round(pinion.profile_shift + share * lacking, 2)
        second = round(total - first, 4)
        after = trials.after(
            (replace(pinion, profile_shift=first), replace(gear, profile_shift=second))
        )
        if after and (after.fits & ~after.faults["contact_ratio"]).all():
            return Remedy.of(
                {f"{pinion.name}.profile_shift": first, f"{gear.name}.profile_shift": second}
            )
    return None


def _flaws(tooth: Tooth) -> set[str]:
    undercut = any(joint.undercut.any() for joint in tooth.survey.joints)
    found = {"undercut": undercut, "pointed": tooth.survey.pointed.any()}
    return {name for name, present in found.items() if present}


def _jam(verdict: Verdict) -> Flags:
    return verdict.jammed
