"""A first, generous estimate of the stretches of each tooth pair that carry load."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.points import Array
from meshing.elastic.model import Mounted

SECTIONS = 33
# The teeth are first taken as a bed of springs with this stiffness per mm, over the contact
# modulus. Real teeth have about 0.13, so the estimate errs on the large side.
SPRING_BED = 0.08
MOST_ZOOMS = 12
SUMMIT_ZOOMS = 4


@dataclass(frozen=True, eq=False)
class Band:
    """A stretch of one tooth pair's face that gets a grid, with what is expected along it.

    `face` holds the pinion's sections at which the shared face ends. At the sections `z`, `load`
    is the force per mm, `tilt` the slope that bending adds to the gap along the profile, and
    `widening` a correction to the width that plane theory gives the contact. The grid covers at
    least `kept` (2, n): the pinion's profile parameters, counted from the valley.
    """

    pair: int
    start: float
    end: float
    face: tuple[float, float]
    z: Array
    load: Array
    tilt: Array
    widening: Array
    kept: Array | None = None


class LoadedZones(NamedTuple):
    """`bands` hold every point that the gear would reach by yielding `cover` from `rigid_turn`."""

    bands: list[Band]
    rigid_turn: float
    cover: float


def estimate(
    mounted: Mounted, angle: float, torque: float, least_cover: float = 0.0
) -> LoadedZones | None:
    """Narrow in on the contact, however small it is. None if no flanks face each other."""
    elastic = mounted.elastic
    pitch = elastic.pair.pinion.gear.pitch_angle
    pairs = np.array(mounted.pairs_at(angle))
    if not pairs.size:
        return None
    z, rows = mounted.survey(angle + pairs * pitch, SECTIONS)
    if not np.isfinite(rows["turn"]).any():
        return None
    faces = {pair: (float(row[0]), float(row[-1])) for pair, row in zip(pairs, z, strict=True)}
    arm = float(rows["arm"].ravel()[rows["turn"].argmax()])
    spring = SPRING_BED * elastic.contact_modulus * arm
    force = torque / (arm * elastic.pair.ratio)

    rigid = -np.inf
    for _ in range(MOST_ZOOMS):
        rigid = max(rigid, float(rows["turn"].max()))
        gaps = rigid - rows["turn"]
        springs = spring * (z[:, 1:2] - z[:, :1]) * np.ones(SECTIONS)
        cover = max(_sinking(gaps.ravel(), springs.ravel(), force), least_cover)
        stretches = [
            (row, max(first - 1, 0), min(last + 1, SECTIONS - 1))
            for row, near in enumerate(_lowest_between(gaps) < cover)
            for first, last in runs(near, 3)
        ]
        if all(last - first > SECTIONS // 3 for _, first, last in stretches):
            break
        pairs = pairs[[row for row, _, _ in stretches]]
        z = np.array([np.linspace(z[row, a], z[row, b], SECTIONS) for row, a, b in stretches])
        rows = mounted.valleys(angle + pairs[:, None] * pitch, z)
    else:
        return estimate(mounted, angle, torque, 2 * cover)

    bands = []
    for row, first, last in stretches:
        load = spring * np.maximum(cover - gaps[row], 0)
        start, end, face = z[row, first], z[row, last], faces[pairs[row]]
        bands.append(Band(int(pairs[row]), start, end, face, z[row], load, 0 * load, 0 * load + 1))
    angles = angle + pairs[[row for row, _, _ in stretches]] * pitch
    ends = np.array([[band.start, band.end] for band in bands])
    return LoadedZones(bands, max(rigid, _summit(mounted, angles, ends)), cover)


def runs(marks: NDArray[np.bool_], least_hole: int) -> list[tuple[int, int]]:
    """First and last index of each run of marks. A shorter hole does not end a run."""
    marked = np.flatnonzero(marks)
    parts = np.split(marked, np.flatnonzero(np.diff(marked) > least_hole) + 1)
    return [(int(part[0]), int(part[-1])) for part in parts if part.size]


def _sinking(gaps: Array, springs: Array, force: float) -> float:
    """How far a force presses into springs that begin `gaps` away."""
    order = np.argsort(gaps)[: np.isfinite(gaps).sum()]
    levels = (force + np.cumsum(springs[order] * gaps[order])) / np.cumsum(springs[order])
    return float(levels.min())


def _lowest_between(gaps: Array) -> Array:
    """A low guess at the gap between samples, so that no narrow dip is missed."""
    with np.errstate(invalid="ignore"):
        rise = np.nan_to_num(np.abs(np.diff(gaps, axis=1)), posinf=0.0)
    rise = np.pad(rise, ((0, 0), (1, 1)))
    return gaps - np.maximum(rise[:, 1:], rise[:, :-1]) / 2


def _summit(mounted: Mounted, pair_angles: Array, ends: Array) -> float:
    """The turn at first touch, among stretches (n, 2) of the face."""
    each = np.arange(len(ends))[:, None]
    for _ in range(SUMMIT_ZOOMS):
        z = np.linspace(ends[:, 0], ends[:, 1], 17, axis=1)
        turn = mounted.valleys(pair_angles[:, None], z)["turn"]
        ends = z[each, np.clip(turn.argmax(axis=1)[:, None] + [-1, 1], 0, 16)]
    return float(turn.max())
