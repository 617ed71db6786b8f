"""From where the marks lie along the face to the misalignment that puts them there.

A flank feels one combination of the two misalignments, its mismatch: the angle at which its gap
closes toward +z. On involutes that is v sin a -/+ h cos a, with a the transverse pressure angle
and the minus for the drive flank. These weights start the search, and the contact itself then
corrects them. Angles are in radians from the design mounting, as (v, h).
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from hobbing.errors import ConvergenceError, InputError, InputFault
from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.kernels.records import Record
from meshing.pair import Mounting, Pair

DOUBT = 1.0  # mm. On a face under ten times that, a tenth of the face is tried and scaled up
FIRST_STEP, LARGEST_ANGLE = 1e-4, math.radians(30)
MOST_SWEEPS, MOST_TRIALS = 12, 60
ASKEW = math.cos(math.radians(30))  # weights further than this from an involute's are noise


class Mark(NamedTuple):
    """`center` is NaN if there is no mark. One that is `on_end` shows nothing but a face end."""

    center: float
    on_end: bool = False

    @classmethod
    def unloaded(cls, row: Record, module: float) -> "Mark":
        """Teeth that gape by a module at one end show nothing that a fitter would ask about."""
        on_end = row["face_gap"] > 0 and not np.isfinite(row["semi_major"])
        gaping = on_end and row["face_gap"] > module
        return cls(math.nan if gaping else float(row["pattern_center"]), bool(on_end))


Marking = Callable[[Mounting], Mark]


@dataclass(frozen=True)
class FlankFit:
    """The `mismatch` is `weights` times the misalignments, and 1 mm moves it by `uncertainty`.

    If it is a `bound`, the true one lies further from zero.
    """

    weights: Array
    mismatch: float
    uncertainty: float
    bound: bool
    mark: Mark
    designed_center: float


@dataclass(frozen=True)
class Fit:
    """`mounting` gives the marks. Unless it is `fixed`, it is only one of many that do."""

    mounting: Mounting
    flanks: dict[Side, FlankFit]

    @property
    def fixed(self) -> bool:
        return len(self.flanks) == 2 and not any(each.bound for each in self.flanks.values())

    @property
    def uncertainty(self) -> Array:
        """Of both misalignments, with each mark 1 mm off in its worse sense."""
        inverse = np.linalg.inv([each.weights for each in self.flanks.values()])
        return np.asarray(np.abs(inverse) @ [each.uncertainty for each in self.flanks.values()])


class _Flank:
    """One flank's part in the search. `target` is where its mark is sought."""

    def __init__(self, pair: Pair, side: Side, marking: Marking, seen: float, accuracy: float):
        pinion = pair.pinion.gear
        angle = pinion.transverse_pressure_angle(side)
        self.weights = self.nominal = np.array(
            [math.sin(angle), pinion.sign(side) * math.cos(angle)]
        )
        self.side, self.seen, self.target, self.accuracy = side, seen, seen, accuracy
        self.doubt = min(DOUBT, min(gear.face_width for gear in pair.gears) / 10)
        self.step, self.bound, self._marking = FIRST_STEP, False, cache(marking)
        self.designed = self.mark(np.zeros(2)).center

    def mark(self, angles: Array) -> Mark:
        if np.abs(angles).max() > LARGEST_ANGLE:
            return Mark(math.nan)
        return self._marking(Mounting(*angles.tolist()))

    def move(self, angles: Array, way: Array, to: float) -> float:
        """How far along `way` the mark comes `to` that place, or NaN."""
        return crossing(
            lambda s: self.mark(angles + s * way).center - to, self.step, self.accuracy, self.doubt
        )

    def begin(self, angles: Array, way: Array) -> Array:
        """A first fit, by way of the mark's inner doubt, which tells whether it is only a bound."""
        off = self.seen - self.designed
        inner = self.seen - math.copysign(self.doubt, off)
        near = self.move(angles, way, inner) if abs(off) > self.doubt else 0.0
        if math.isnan(near):
            raise self.refusal()
        angles = angles + near * way
        self.step = max(abs(near) * self.doubt / max(abs(off), self.doubt), FIRST_STEP)
        self.bound = bool(near) and self.mark(angles).on_end
        rest = 0.0 if self.bound else self.move(angles, way, self.seen)
        if math.isnan(rest) and not near:
            raise self.refusal()
        if self.bound or math.isnan(rest):
            self.bound, self.target = True, inner
            return angles
        self.step = max(abs(rest), self.step) if near else self.step
        return np.asarray(angles + rest * way)

    def weigh(self, angles: Array) -> None:
        """Take the weights from how the mark moves here."""
        if self.bound or self.mark(angles).on_end:
            return
        steps = self.step / 2 * np.eye(2)
        rates = np.array(
            [self.mark(angles + s).center - self.mark(angles - s).center for s in steps]
        )
        size = np.linalg.norm(rates)
        if size > 10 * self.accuracy and rates @ self.nominal > ASKEW * size:
            self.weights = rates / size

    def settled(self, angles: Array, within: float) -> bool:
        return abs(self.mark(angles).center - self.target) <= within

    def result(self, angles: Array, way: Array) -> FlankFit:
        moves = [
            abs(self.move(angles, way, self.seen + sign * self.doubt)) * DOUBT / self.doubt
            for sign in (() if self.bound else (-1, 1))
        ]
        known = [move for move in moves if not math.isnan(move)]
        if moves and not known:
            raise self.refusal("the mark hardly moves with the misalignment, and so fixes none.")
        mismatch, mark = float(self.weights @ angles), self.mark(angles)
        spread = max(known, default=math.nan)
        return FlankFit(self.weights, mismatch, spread, self.bound, mark, self.designed)

    def refusal(self, reason: str = "") -> InputError:
        reason = reason or (
            f"no misalignment puts the mark there. As designed it is at {self.designed:.3g} mm."
        )
        remedy = "Check that z counts from the pinion's mid-face, and that the study has its crown."
        key = f"observed.{self.side}_center"
        return InputError(InputFault(f"{reason} {remedy}", key=key, value=f"{self.seen:.6g}"))


def fit_marks(
    pair: Pair, markings: Mapping[Side, Marking], seen: Mapping[Side, float], accuracy: float
) -> Fit:
    """Each flank in turn changes its own mismatch and leaves the other's, until both marks lie
    within `accuracy` of where they are `seen`. With one flank the mounting is the least that fits.
    """
    flanks = [_Flank(pair, side, markings[side], seen[side], accuracy) for side in seen]
    for flank in flanks:
        if math.isnan(flank.designed):
            raise flank.refusal("as designed, the pair leaves no mark on these flanks.")

    def ways() -> list[tuple[_Flank, Array]]:
        inverse = np.linalg.pinv(np.array([flank.weights for flank in flanks]))
        return list(zip(flanks, inverse.T, strict=True))

    angles = np.zeros(2)
    for flank, way in ways():
        angles = flank.begin(angles, way)
    for _ in range(MOST_SWEEPS):
        for flank in flanks:
            flank.weigh(angles)
        if all(flank.settled(angles, accuracy) for flank in flanks):
            break
        for flank, way in ways():
            if math.isnan(move := flank.move(angles, way, flank.target)):
                raise flank.refusal()
            angles = angles + move * way
    # On a wavy flank the mark jumps from crest to crest, and may pass over its place.
    if not all(flank.settled(angles, flank.doubt) for flank in flanks):
        raise ConvergenceError(
            "no mounting was found that gives both marks. Diagnose each flank alone."
        )
    return Fit(Mounting(*angles.tolist()), {f.side: f.result(angles, way) for f, way in ways()})


def crossing(excess: Callable[[float], float], step: float, accuracy: float, jump: float) -> float:
    """Where a rising function is within `accuracy` of zero, sought outward from 0; or NaN.

    The function may be flat in places, be NaN beyond some point, and jump. A jump over zero counts
    if one side of it is within `jump`. Steps grow until they hold a root, which the Illinois rule
    then finds.
    """
    near, at_near = 0.0, excess(0.0)
    if not abs(at_near) > accuracy:
        return math.nan if math.isnan(at_near) else 0.0
    far, at_far, trial = math.nan, math.nan, -math.copysign(step, at_near)
    best, weights, last = (abs(at_near), near), [1.0, 1.0], -1
    for _ in range(MOST_TRIALS):
        value = excess(trial)
        if abs(value) <= accuracy:
            return trial
        best = min(best, (abs(value), trial))
        if (moved := int(not value * at_near > 0)) == 1:
            far, at_far = trial, value
        else:
            near, at_near = trial, value
        weights[moved], weights[1 - moved] = 1.0, weights[1 - moved] / (2 if moved == last else 1)
        last = moved
        if math.isnan(far):
            trial = 3 * near
        elif abs(far - near) < 1e-4 * max(abs(far), step):
            break
        else:
            low, high = weights[0] * at_near, weights[1] * at_far
            trial = near + (far - near) * (0.5 if math.isnan(high) else low / (low - high))
    return best[1] if best[0] <= jump and not math.isnan(at_far) else math.nan
