"""The gap between a wall of the hub's tooth and one of the sleeve's, anywhere round the hub.

A tooth's *place* is its angle from the direction in which the hub's +z end leans. The kernels see
the flank that faces toward growing places, and the other as its mirror image. The gap is the turn
that the sleeve needs to touch, times the base radius: a length along the sleeve's normal.
"""

import math
from typing import NamedTuple

from hobbing.numerics.points import Array
from meshing.coupling.walls import Wall
from meshing.kernels.compiled import entry_kernel, kernel

SCAN, NARROWINGS = 17, 8  # sections over the face, and golden sections round the best of them
GOLDEN = (3 - math.sqrt(5)) / 2
FLAT = 1e-9  # mm at a face end: decides for mid-face where the gap is the same all along

# The columns that `nearest` fills. ON_END is -1 or +1 at that end of the shared face, and else 0.
# ACROSS is by how much the further end is more open.
GAP, Z, RADIUS, ON_END, ACROSS = range(5)
# And those of `probe`, after the first three: the point in the sleeve's frame, with its angle
# counted from the place; the radial depth that both walls share; the ends of the face they share.
SLEEVE_RADIUS, SLEEVE_ANGLE, SLEEVE_Z, DEPTH, Z_LOW, Z_HIGH = range(3, 9)


class Facing(NamedTuple):
    """Two walls, the cosine and sine of the misalignment, and the sleeve's axial shift."""

    hub: Wall
    sleeve: Wall
    half_pitch: float
    cos: float
    sin: float
    shift: float


@kernel
def _section(wall: Wall, z: float) -> tuple[int, float, float, float]:
    """The section before `z`, the share of the way to the next, and the wall's radii there."""
    cells = len(wall.low) - 1
    along = min(max((z / wall.half_face + 1) / 2, 0.0), 1.0) * cells
    row = min(int(along), cells - 1)
    t = along - row
    low = wall.low[row] + t * (wall.low[row + 1] - wall.low[row])
    return row, t, low, wall.high[row] + t * (wall.high[row + 1] - wall.high[row])


@kernel
def _base_angle(wall: Wall, radius: float, z: float) -> float:
    """Straight between radii, and Catmull and Rom's cubic between sections."""
    row, t, low, high = _section(wall, z)
    table, cells = wall.base_angle, wall.base_angle.shape[1] - 1
    up = min(max((radius - low) / max(high - low, 1e-12), 0.0), 1.0) * cells
    k = min(int(up), cells - 1)
    s = up - k
    a = table[row, k] + s * (table[row, k + 1] - table[row, k])
    b = table[row + 1, k] + s * (table[row + 1, k + 1] - table[row + 1, k])
    c = table[row + 2, k] + s * (table[row + 2, k + 1] - table[row + 2, k])
    d = table[row + 3, k] + s * (table[row + 3, k + 1] - table[row + 3, k])
    return float(b + t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))) / 2)


@kernel
def _involute(wall: Wall, radius: float) -> float:
    roll = math.sqrt(max((radius / wall.base_radius) ** 2 - 1, 0.0))
    return roll - math.atan(roll)


@kernel
def _carried(
    facing: Facing, lean: tuple[float, float], radius: float, z: float
) -> tuple[float, float, float]:
    """A point of the hub's wall in the sleeve's frame, as radius, tangent of its angle and z.

    `lean` is the direction of the tilt, as the tooth sees it.
    """
    angle = _base_angle(facing.hub, radius, z) - _involute(facing.hub, radius)
    x, y = radius * math.cos(angle), radius * math.sin(angle)
    out = x * lean[0] + y * lean[1]
    moved = out * (facing.cos - 1) + z * facing.sin
    x, y = x + moved * lean[0], y + moved * lean[1]
    return math.sqrt(x * x + y * y), y / x, z * facing.cos - out * facing.sin - facing.shift


@kernel
def _gap(facing: Facing, point: tuple[float, float, float]) -> float:
    radius, tangent, z = point
    tooth = _base_angle(facing.sleeve, radius, z) + _involute(facing.sleeve, radius)
    return (facing.half_pitch - tooth - math.atan(tangent)) * facing.sleeve.base_radius


@kernel
def _shared_depth(facing: Facing, lean: tuple[float, float], z: float) -> tuple[float, float]:
    """The hub's radii between which it faces the sleeve's wall. They cross if it does not."""
    _, _, low, high = _section(facing.hub, z)
    inner, outer, slack = facing.sleeve.low[0], facing.sleeve.high[0], abs(z * facing.sin)
    if low * facing.cos - slack < inner:
        radius = inner - z * facing.sin * lean[0]
        low = max(low, radius + inner - _carried(facing, lean, radius, z)[0])
    if high + slack > outer:
        radius = outer - z * facing.sin * lean[0]
        high = min(high, radius + outer - _carried(facing, lean, radius, z)[0])
    return low, high


@kernel
def _shared_face(facing: Facing, lean: tuple[float, float]) -> tuple[float, float]:
    """The hub's sections between which the middle of its wall lies within the sleeve."""
    _, _, low, high = _section(facing.hub, 0.0)
    centre = -_carried(facing, lean, (low + high) / 2, 0.0)[2] / facing.cos
    reach, half = facing.sleeve.half_face / facing.cos, facing.hub.half_face
    return max(centre - reach, -half), min(centre + reach, half)


@kernel
def _least_in_section(
    facing: Facing, lean: tuple[float, float], z: float, steps: int
) -> tuple[float, float]:
    """The least gap at so many steps up the tooth, and its radius."""
    low, high = _shared_depth(facing, lean, z)
    least, where = math.inf, math.nan
    if high > low:
        for step in range(steps + 1):
            radius = low + (high - low) * step / steps
            gap = _gap(facing, _carried(facing, lean, radius, z))
            if gap < least:
                least, where = gap, radius
    return least + FLAT * (z / facing.hub.half_face) ** 2, where


@kernel
def _narrowed(
    facing: Facing, lean: tuple[float, float], low: float, z: float, high: float
) -> float:
    """The section of least gap: golden sections round `z`, then the vertex of a parabola."""
    at_low = at_high = math.inf
    least = _least_in_section(facing, lean, z, 4)[0]
    for _ in range(NARROWINGS):
        trial = z + GOLDEN * (high - z if high - z > z - low else low - z)
        gap = _least_in_section(facing, lean, trial, 4)[0]
        if gap < least:
            z, trial, least, gap = trial, z, gap, least
        if trial < z:
            low, at_low = trial, gap
        else:
            high, at_high = trial, gap
    left, right = (z - low) * (at_high - least), (high - z) * (at_low - least)
    if 0 < left + right < math.inf:
        vertex = z + ((high - z) * right - (z - low) * left) / (2 * (left + right))
        if _least_in_section(facing, lean, vertex, 4)[0] < least:
            return vertex
    return z


@entry_kernel
def nearest(facing: Facing, places: Array, out: Array) -> None:
    """Where a tooth is nearest its mate, at each place. The gap is infinite if it faces none."""
    for index in range(len(places)):
        lean, row = (math.cos(places[index]), -math.sin(places[index])), out[index]
        low, high = _shared_face(facing, lean)
        step, best, least, at_ends = (high - low) / (SCAN - 1), 0, math.inf, -math.inf
        for section in range(SCAN if high > low else 0):
            gap = _least_in_section(facing, lean, low + section * step, 2)[0]
            if gap < least:
                best, least = section, gap
            if section == 0 or section == SCAN - 1:
                at_ends = max(at_ends, gap)
        if least == math.inf:
            row[GAP], row[Z], row[RADIUS] = math.inf, math.nan, math.nan
            row[ON_END], row[ACROSS] = 1.0, math.inf
            continue
        z = low + best * step
        z = _narrowed(facing, lean, max(z - step, low), z, min(z + step, high))
        row[GAP], row[RADIUS] = _least_in_section(facing, lean, z, 16)
        row[Z], row[ACROSS] = z, at_ends - least
        row[ON_END] = int(high - z < 1e-6 * step) - int(z - low < 1e-6 * step)


@entry_kernel
def probe(facing: Facing, places: Array, z: Array, up: Array, by_share: bool, out: Array) -> None:
    """Fill `out` (places, n, 9) at the hub's sections `z` (places, n).

    `up` is a share of the depth that both walls have in common, or else a radius. The gap is
    infinite at a point that faces no wall.
    """
    for index in range(len(places)):
        lean = math.cos(places[index]), -math.sin(places[index])
        z_low, z_high = _shared_face(facing, lean)
        for k in range(z.shape[1]):
            row, section = out[index, k], z[index, k]
            low, high = _shared_depth(facing, lean, section)
            radius = low + up[index, k] * (high - low) if by_share else up[index, k]
            point = _carried(facing, lean, radius, section)
            faces = high > low and low - 1e-6 <= radius <= high + 1e-6
            faces = faces and z_low - 1e-6 <= section <= z_high + 1e-6
            row[GAP], row[Z] = _gap(facing, point) if faces else math.inf, section
            row[RADIUS], row[DEPTH], row[Z_LOW], row[Z_HIGH] = radius, high - low, z_low, z_high
            row[SLEEVE_RADIUS], row[SLEEVE_Z] = point[0], point[2]
            row[SLEEVE_ANGLE] = math.atan(point[1])
