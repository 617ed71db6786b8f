"""One pitch of a gear's outline: six smooth pieces, or eight with chamfers, counter-clockwise.

The pitch starts at the foot of the reference tooth's fillet at y < 0, goes over the tooth, and
ends at the same point of the next tooth.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hobbing.fillets.circle import CircularRoot
from hobbing.gear import Gear
from hobbing.numerics.points import Array, Points
from hobbing.shape.sections import Sections
from hobbing.sides import Side, other
from hobbing.solid.finished_sections import creases
from hobbing.tooth import Tooth

CHAMFER_STEPS = 4
SHORTEST_PART = 1e-3  # of a piece: a shorter one would be a sliver in CAD


class Piece(NamedTuple):
    """A piece of the outline. A land starts on `side`. `rising` pieces lead from root to tip."""

    kind: Literal["fillet", "flank", "chamfer", "top land", "root land"]
    side: Side
    rising: bool


def pieces(gear: Gear) -> tuple[Piece, ...]:
    first: Side = "drive" if gear.sign("drive") < 0 else "coast"
    second = other(first)
    every = (
        Piece("fillet", first, True),
        Piece("flank", first, True),
        Piece("chamfer", first, True),
        Piece("top land", first, False),
        Piece("chamfer", second, False),
        Piece("flank", second, False),
        Piece("fillet", second, False),
        Piece("root land", second, False),
    )
    return tuple(piece for piece in every if gear.tip_edge or piece.kind != "chamfer")


def smooth_parts(tooth: Tooth) -> list[tuple[Piece, float, float]]:
    """The pieces with ranges of their fraction, divided where the curvature jumps and where
    a relief starts."""
    parts = []
    for piece in pieces(tooth.gear):
        ends = flank_breaks(tooth, piece)
        if piece.kind == "fillet" and isinstance(tooth.root, CircularRoot):
            jump = tooth.root.arc_end(piece.side)
            if jump < 1 - SHORTEST_PART:
                ends.insert(1, jump if piece.rising else 1 - jump)
        parts += [(piece, start, end) for start, end in pairwise(ends)]
    return parts


def flank_breaks(tooth: Tooth, piece: Piece) -> list[float]:
    """A piece's ends, and between them the fractions at which a finished flank has a crease."""
    inner = creases(tooth, piece.side)[1] if piece.kind == "flank" else np.zeros(0)
    return [0.0, *sorted(inner if piece.rising else 1 - inner), 1.0]


def trace(sections: Sections, piece: Piece, fraction: ArrayLike) -> tuple[Array, Array]:
    """Radii and angles (n, k) at `fraction` (k,) of the way along a piece, counter-clockwise."""
    along = np.asarray(fraction, dtype=float)
    if piece.kind in ("fillet", "flank", "chamfer"):
        points = surface(sections, piece, along)
        return points.radius, points.angle
    if piece.kind == "top land":
        start, end = (sections.chamfer(side, [1.0]) for side in (piece.side, other(piece.side)))
    else:
        start = sections.fillet(piece.side, [0.0])
        end = sections.fillet(other(piece.side), [0.0]).turned(sections.gear.pitch_angle)
    return (
        start.radius + along * (end.radius - start.radius),
        start.angle + along * (end.angle - start.angle),
    )


def surface(sections: Sections, piece: Piece, fraction: Array) -> Points:
    """Points with normals (n, k) along a fillet, a flank or a chamfer, counter-clockwise."""
    curves = {"fillet": sections.fillet, "flank": sections.flank, "chamfer": sections.chamfer}
    curve = curves[piece.kind]
    return curve(piece.side, fraction if piece.rising else 1 - fraction)


def cartesian(radius: Array, angle: Array, z: Array) -> Array:
    """Points (n, k, 3) from radii and angles (n, k) in the sections `z` (n,)."""
    height = np.broadcast_to(z[:, None], np.shape(angle))
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), height], axis=-1)


def polar_pitch(sections: Sections, fractions: Sequence[Array]) -> tuple[Array, Array]:
    """Radii and angles (n, k) of one pitch, given each piece's fractions from 0 to 1.

    A point that two pieces share appears once. The last point is the next pitch's first.
    """
    traced = [
        trace(sections, piece, along[min(index, 1) :])
        for index, (piece, along) in enumerate(zip(pieces(sections.gear), fractions, strict=True))
    ]
    radii, angles = zip(*traced, strict=True)
    return np.hstack(radii), np.hstack(angles)


def pitch_grid(
    tooth: Tooth, z: ArrayLike, flank: int = 12, fillet: int = 6, land: int = 2
) -> Array:
    """One pitch of the outline as cut, as a grid (sections, points, 3) in the gear frame.

    `flank`, `fillet` and `land` count the steps along each such piece, so there are
    2 (flank + fillet + land) + 1 points, and the last is the first of the next tooth. Chamfers
    add twice `CHAMFER_STEPS`. Points coincide where a piece has no length, as on a pointed tip.
    """
    sections = tooth.sections(z)
    steps = {"fillet": fillet, "flank": flank, "chamfer": CHAMFER_STEPS}
    fractions = [np.linspace(0, 1, steps.get(each.kind, land) + 1) for each in pieces(tooth.gear)]
    return cartesian(*polar_pitch(sections, fractions), sections.z)
