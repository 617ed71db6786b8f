"""One pitch of a gear's outline as four curves, in the complex plane of the loaded side.

The tooth lies on the real axis and its loaded flank has positive imaginary parts, so that a left
and a right flank, or a ring and a pinion, make the same kind of model.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hobbing.numerics.points import Array, Complex, Points
from hobbing.sides import Side, other
from hobbing.tooth import Tooth

# Points at parameters from 0 to 1.
Curve = Callable[[Array], Complex]

SHORTEST = 2e-3  # modules: a land or a fillet that is shorter gets no elements of its own


@dataclass(frozen=True)
class Outline:
    """Counter-clockwise come `rising` (the unloaded flank), `top` (the land between any
    chamfers), `falling` (the loaded flank) and `root`, which ends on the next tooth.

    `middle` is the root's parameter at its deepest point.
    """

    rising: Curve
    falling: Curve
    root: Curve
    middle: float
    pitch_angle: float
    module: float
    rim_radius: float
    chamfers: tuple[Curve, ...] = ()

    @property
    def top(self) -> tuple[Curve, ...]:
        before, after = self.chamfers or (self.rising, self.falling)
        land = arc(at(before, 1), at(after, 0))
        return (before, land, after) if self.chamfers else (land,)


def outline_of(tooth: Tooth, loaded: Side) -> Outline:
    """The mid-face section as it was cut."""
    gear, sections, unloaded = tooth.gear, tooth.sections(0.0), other(loaded)

    def plane(points: Points) -> Complex:
        return points.radius[0] * np.exp(1j * gear.sign(loaded) * points.angle[0])

    def down(t: Array) -> Complex:
        return plane(sections.fillet(loaded, 1 - t))

    def up(t: Array) -> Complex:
        return plane(sections.fillet(unloaded, t)) * np.exp(1j * gear.pitch_angle)

    def on(t: Array) -> Complex:
        return plane(sections.chamfer(unloaded, t))

    def off(t: Array) -> Complex:
        return plane(sections.chamfer(loaded, 1 - t))

    pieces = (down, arc(at(down, 1), at(up, 0)), up)
    root, bounds = chained(pieces)
    return Outline(
        rising=lambda t: plane(sections.flank(unloaded, t)),
        falling=lambda t: plane(sections.flank(loaded, 1 - t)),
        root=root,
        middle=float(bounds[1] + bounds[2]) / 2,
        pitch_angle=gear.pitch_angle,
        module=gear.module,
        rim_radius=tooth.rim_radius,
        chamfers=(on, off) if gear.tip_edge else (),
    )


def at(curve: Curve, parameter: float) -> complex:
    return complex(curve(np.array([parameter], dtype=float))[0])


def arc(start: complex, end: complex) -> Curve:
    """The shorter way round the gear's axis."""
    exponent = np.log(end / start)
    return lambda t: start * np.exp(exponent * t)


def chained(pieces: Sequence[Curve]) -> tuple[Curve, Array]:
    """One curve whose parameter is shared out by length, and the parameters between its pieces."""
    lengths = [np.abs(np.diff(piece(np.linspace(0, 1, 17)))).sum() for piece in pieces]
    bounds = np.cumsum([0.0, *lengths]) / sum(lengths)

    def curve(t: Array) -> Complex:
        points = np.empty(t.shape, dtype=complex)
        for piece, low, high in zip(pieces, bounds, bounds[1:], strict=False):
            chosen = (t >= low) | (low == 0)
            chosen &= (t <= high) | (high > 1 - 1e-12)
            if high > low and chosen.any():
                points[chosen] = piece((t[chosen] - low) / (high - low))
        return points

    return curve, bounds
