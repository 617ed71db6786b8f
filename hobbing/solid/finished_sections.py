"""Sections of a tooth with its finish taken off: what solids and exports are made from."""

from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.gear import TipRound
from hobbing.numerics.points import Array, Points
from hobbing.numerics.solve import bracketed, changes
from hobbing.shape.finish import Finish
from hobbing.shape.profile import profile, samples_from
from hobbing.shape.sections import Sections
from hobbing.shape.tip_edge import shortened
from hobbing.sides import SIDES, Side
from hobbing.tooth import Tooth

# In modules.
SHORTEST_RELIEF = 1e-3  # of roll: a crease nearer than this to another or to an end is none
RUN_ON = (1e-3, 0.1)  # least and most of the fillet over which a finish goes on changing
APART = 0.02  # of a flank's parameter: the least between its creases


@dataclass(frozen=True, eq=False)
class FadedFinish(Finish):
    """The `whole` finish above the radii `top`. Below them it levels off and fades, to nothing at
    `root`, so that it leaves no step and no corner in the fillet."""

    whole: Finish
    root: Array
    top: Array

    def removed(self, radius: ArrayLike, z: ArrayLike) -> Array:
        radii, outward = np.asarray(radius, dtype=float), self.gear.outward
        below, height = (
            np.maximum(outward * (self.top - radii), 0),
            outward * (self.top - self.root),
        )
        # It stops short of the base circle, where roll changes without bound.
        run = np.clip(
            self.form_roll**2 / (4 * self.base_radius), *np.multiply(RUN_ON, self.gear.module)
        )
        level = radii + outward * (below - run * np.tanh(below / run))
        x = np.minimum(below / np.maximum(height, RUN_ON[0] * self.gear.module), 1)
        return np.asarray(self.whole.removed(level, z) * (1 - x * x * (3 - 2 * x)))


@dataclass(frozen=True, eq=False)
class FinishedSections(Sections):
    """A flank's `fraction` is stretched so that each crease has the same one in every section."""

    cut: Sections
    tooth: Tooth

    def finish(self, side: Side) -> Finish:
        """For points (n, k) of the cut. A swept tooth's holds on its recut piece too."""
        whole, root, top = self.tooth.finish[side], self.cut.root_radius, self.form_radius(side)
        if self.tooth.swept:
            top = np.minimum(
                top, np.maximum(whole.radius(whole.form_roll, self.z), (root + top) / 2)
            )
        own = {field.name: getattr(whole, field.name) for field in fields(Finish)}
        return FadedFinish(**own, whole=whole, root=root[:, None], top=top[:, None])

    def fillet(self, side: Side, fraction: ArrayLike) -> Points:
        return self.finish(side).applied(self.cut.fillet(side, fraction))

    def flank(self, side: Side, fraction: ArrayLike) -> Points:
        rolls, places = creases(self.tooth, side)
        along = np.asarray(fraction, dtype=float)
        if rolls.size:
            inner = [_fraction_at(self.cut, self.tooth.finish[side], roll) for roll in rolls]
            knots = np.column_stack([0 * self.z, *inner, 0 * self.z + 1])
            rows = np.broadcast_to(along, (len(self.z), along.shape[-1]))
            along = np.array(
                [np.interp(r, [0, *places, 1], k) for r, k in zip(rows, knots, strict=True)]
            )
        return self.finish(side).applied(self.cut.flank(side, along))

    def chamfer(self, side: Side, fraction: ArrayLike) -> Points:
        """A chamfer moves with the flank's end. Over a round the finish runs on, with no corner."""
        if isinstance(self.gear.tip_edge, TipRound):
            return self.finish(side).applied(self.cut.chamfer(side, fraction))
        corner = self.cut.flank(side, [1.0])
        turn = self.finish(side).applied(corner).angle - corner.angle
        return self.cut.chamfer(side, fraction).turned(turn)

    @property
    def tip_radius(self) -> Array:
        return self.cut.tip_radius

    @property
    def top_land(self) -> Array:
        return np.where(self.pointed, 0.0, self.between_corners)


def finished_sections(tooth: Tooth, z: ArrayLike) -> Sections:
    """A tip that the finish has thinned to nothing ends where its two sides now meet."""
    cut, gear = tooth.sections(z), tooth.gear
    if not any(tooth.finish):
        return cut
    whole = _finished(tooth, cut)
    crossed = whole.between_corners < -1e-9 * gear.module
    if gear.tip_edge and crossed.any():
        raise gear.refusal(
            "modifications",
            "{ ... }",
            f"with the tip's chamfer or round they take {-whole.between_corners.min():.3g} mm more "
            "than the whole top land. Lessen either by half of that.",
        )
    if not cut.pointed.any() and not crossed.any():
        return whole
    # Where a finish adds metal to a ridge, it leaves a narrow land.
    pointed = whole.between_corners < 1e-9 * gear.module
    ridge = bracketed(
        lambda radius: _finished(tooth, shortened(cut, radius, pointed)).between_corners,
        cut.tip_radius
        - gear.outward * np.minimum(gear.module, np.abs(cut.tip_radius - cut.root_radius)) / 2,
        cut.tip_radius,
        1e-11 * gear.module,
    )
    if np.isnan(ridge[crossed]).any():
        reason = "they take the tip off the teeth. Use smaller amounts; these are in mm."
        raise gear.refusal("modifications", "{ ... }", reason)
    return _finished(tooth, shortened(cut, np.where(crossed, ridge, cut.tip_radius), pointed))


def _finished(tooth: Tooth, cut: Sections) -> FinishedSections:
    own = {field.name: getattr(cut, field.name) for field in fields(Sections)}
    return FinishedSections(**own, cut=cut, tooth=tooth)


@lru_cache(maxsize=16)
def creases(tooth: Tooth, side: Side) -> tuple[Array, Array]:
    """The roll lengths at which reliefs start within a flank, from root to tip, and their
    fractions in `FinishedSections.flank`."""
    finish, outward, least = (
        tooth.finish[side],
        tooth.gear.outward,
        SHORTEST_RELIEF * tooth.gear.module,
    )
    if not finish.profile_breaks:
        return np.zeros(0), np.zeros(0)
    ends = tooth.survey.flank(side, [0.0, 1.0])
    reached = finish.roll(ends.radius, ends.z)
    rolls = np.array(finish.profile_breaks)
    rolls = rolls[(rolls > reached.min() + least) & (rolls < reached.max() - least)]
    rolls = rolls[np.diff(rolls, prepend=-np.inf) > least][::outward]
    middle = tooth.sections(0.0)
    shares = np.array([_fraction_at(middle, finish, roll)[0] for roll in rolls])
    return rolls, shares * (1 - APART * (len(rolls) + 1)) + APART * np.arange(1, len(rolls) + 1)


def _fraction_at(cut: Sections, finish: Finish, roll: float) -> Array:
    """Where (n,) a flank has this roll length; its nearer end if it has it nowhere."""
    side, radius = finish.side, finish.radius(roll, cut.z)
    curves, low, high = cut.curves[side], cut.joints[side].flank, cut.tip[side]
    u = bracketed(lambda u: curves.radius(u) - radius, low, high, 1e-12 * cut.gear.module)
    above = cut.gear.outward * (radius - curves.radius(low)) > 0
    return np.divide(u - low, high - low, out=above * 1.0, where=np.isfinite(u) & (high > low))


@lru_cache(maxsize=16)
def finished_kinks(tooth: Tooth) -> Array:
    """The tooth's `kinks`, and the sections at which a finish adds one."""
    if not any(tooth.finish):
        return tooth.kinks

    def states(z: Array) -> NDArray[np.bool_]:
        sections = finished_sections(tooth, z)
        found = [sections.pointed]
        for side in SIDES:
            radii = [tooth.finish[side].radius(roll, z) for roll in creases(tooth, side)[0]]
            ends = sections.form_radius(side), sections.tip_form_radius(side)
            found += [radius > end for radius in radii for end in ends]
        return np.stack(found)

    reliefs = [z for finish in tooth.finish for z in finish.face_breaks]
    return np.sort([*tooth.kinks, *reliefs, *changes(states, tooth.survey.z)])


def finished_body(tooth: Tooth, points: Array) -> Array:
    """Points (n, 3) anywhere in a gear as cut, moved with its finish.

    Across a tooth the turn passes evenly from one side's to the other's, so that no layer of a
    mesh is squeezed flat.
    """
    if not any(tooth.finish):
        return points
    gear, plane = tooth.gear, points[:, 0] + 1j * points[:, 1]
    heights, rows = np.unique(points[:, 2], return_inverse=True)
    for row, z in enumerate(heights):
        cut = tooth.sections(z)
        sections, here = _finished(tooth, cut), plane[rows == row]
        angles, turns = [], []
        for side in SIDES:
            wall = profile(cut, side, samples_from(np.zeros(1)))
            radius = np.clip(np.abs(here), wall.radius.min(), wall.radius.max())
            angles.append(
                np.interp(gear.outward * radius, gear.outward * wall.radius[0], wall.angle[0])
            )
            finish = sections.finish(side)
            turns.append(-gear.sign(side) * finish.removed(radius[None], z)[0] / finish.base_radius)
        half = gear.pitch_angle / 2
        off_middle = (np.angle(here) - sum(angles) / 2 + half) % gear.pitch_angle - half
        width = gear.outward * np.maximum(gear.outward * (angles[1] - angles[0]), 1e-12)
        share = np.clip(0.5 + off_middle / width, 0, 1)
        plane[rows == row] = here * np.exp(1j * (turns[0] + share * (turns[1] - turns[0])))
    return np.column_stack([plane.real, plane.imag, points[:, 2]])
