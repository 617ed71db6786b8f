"""A whole gear as one closed triangle mesh, with its bore or its outside cylinder."""

import math
from typing import Any

import numpy as np
import trimesh
from numpy.typing import NDArray

from hobbing.numerics.points import Array, Complex
from hobbing.solid.polygon import triangulate
from hobbing.solid.stitching import stitched
from hobbing.solid.tessellation import SHARE, WELD, Indices, Pitch, is_open, tessellate, weld
from hobbing.tooth import Tooth

COARSEST = 0.02  # modules: beyond this the two flanks of a thin tip could cross
LEAST_RIM_STEPS = 48


def solid(tooth: Tooth, tolerance: float) -> trimesh.Trimesh:
    """The gear in its own frame, nowhere further than `tolerance` (mm) from the exact surface.

    One pitch is meshed and then repeated, so all teeth are alike.
    """
    gear = tooth.gear
    thinnest_rim = float(np.abs(tooth.survey.root_radius - tooth.rim_radius).min())
    sag = min(tolerance, COARSEST * gear.module, thinnest_rim / 4)
    sections, numbers, sides = (stitched if tooth.swept else _gridded)(tooth, sag)
    rings = [_distinct(row, number) for row, number in zip(sections, numbers, strict=True)]
    heights = [row[0, 2] for row in (*sections, sections[0], sections[-1])]
    rings += [_rim(tooth, rings[end][0], sag) for end in (0, -1)]

    turns = np.exp(1j * gear.pitch_angle * np.arange(gear.teeth))
    plane = np.concatenate([np.outer(turns, ring).ravel() for ring in rings])
    sizes = np.array([len(ring) for ring in rings])
    vertices = np.column_stack([plane.real, plane.imag, np.repeat(heights, gear.teeth * sizes)])

    # A corner of one pitch's triangles is (ring, place in the ring), which may run on into the
    # next pitch.
    top, low_rim, high_rim = len(sections) - 1, len(sections), len(sections) + 1
    turn = gear.pitch_angle
    corners = np.concatenate(
        [
            sides,
            _end_face(rings, 0, low_rim, turn)[:, ::-1],
            _end_face(rings, top, high_rim, turn),
            _rim_wall(rings, low_rim, high_rim, turn),
        ]
    )
    ring, place = np.moveaxis(corners[:, :: gear.outward], -1, 0)
    first = gear.teeth * (np.cumsum(sizes) - sizes)
    ahead = np.arange(gear.teeth)[:, None, None] * sizes[ring]
    faces = first[ring] + (place + ahead) % (gear.teeth * sizes[ring])
    used = np.bincount(faces.ravel(), minlength=len(vertices)) > 0
    faces = (np.cumsum(used) - 1)[faces]
    return trimesh.Trimesh(vertices[used], faces.reshape(-1, 3), process=False)


def _distinct(points: Array, numbers: Indices) -> Complex:
    """A section's welded points, without the one that belongs to the next pitch."""
    kept = points[np.unique(numbers, return_index=True)[1][:-1]]
    return kept[:, 0] + 1j * kept[:, 1]


def _rim(tooth: Tooth, start: complex, sag: float) -> Complex:
    """One pitch of the rim's circle, from the same angle as the outline."""
    gear = tooth.gear
    step = min(math.sqrt(8 * SHARE * sag / tooth.rim_radius), 2 * math.pi / LEAST_RIM_STEPS)
    angles = np.linspace(0, gear.pitch_angle, math.ceil(gear.pitch_angle / step), endpoint=False)
    return tooth.rim_radius * start / abs(start) * np.exp(1j * angles)


def _gridded(tooth: Tooth, sag: float) -> Pitch:
    """Each cell is split along its shorter diagonal."""
    grid = tessellate(tooth, sag)
    numbers = weld(grid, WELD * sag)
    rings = np.broadcast_to(np.arange(len(grid))[:, None], numbers.shape)
    cells = _cells(np.stack([rings, numbers], axis=-1))
    points = _cells(grid)
    diagonals = np.linalg.norm(points[:, :2] - points[:, 2:], axis=-1)
    cells = np.where(
        (diagonals[:, 0] > diagonals[:, 1])[:, None, None], np.roll(cells, 1, axis=1), cells
    )
    triangles = cells[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 2)
    return Pitch(list(grid), list(numbers), triangles[is_open(triangles)])


def _cells(grid: NDArray[Any]) -> NDArray[Any]:
    """The four corners (cells, 4, ...) of each cell, counter-clockwise seen from outside."""
    corners = [grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]]
    return np.stack(corners, axis=2).reshape(-1, 4, grid.shape[-1])


def _end_face(rings: list[Complex], outline: int, rim: int, pitch_angle: float) -> Indices:
    """The sector between one pitch of the outline and the rim."""
    corners = [(outline, place) for place in range(len(rings[outline]) + 1)]
    corners += [(rim, place) for place in range(len(rings[rim]), -1, -1)]
    along, back = (
        np.append(rings[ring], rings[ring][0] * np.exp(1j * pitch_angle)) for ring in (outline, rim)
    )
    return np.array(corners)[triangulate(np.concatenate([along, back[::-1]]))]


def _rim_wall(rings: list[Complex], low: int, high: int, pitch_angle: float) -> Indices:
    """The rim's cylinder. Its two rings have turned with the helix, so each vertex is joined to
    the ones nearest above it."""
    steps = len(rings[low])
    shift = math.floor(np.angle(rings[low][0] / rings[high][0]) * steps / pitch_angle + 1e-9)
    strip = np.array(
        [
            [(low, 0), (high, shift), (high, shift + 1)],
            [(low, 0), (high, shift + 1), (low, 1)],
        ]
    )
    return np.concatenate([strip + np.array([0, place]) for place in range(steps)])
