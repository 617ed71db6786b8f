"""What one tooth sweeps on its flank and on its mate's in a revolution."""

import math
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.compliance.mesh import Indices
from meshing.coupling.gap import GAP, RADIUS, SLEEVE_RADIUS, SLEEVE_Z, Z
from meshing.coupling.revolution import Revolution
from meshing.coupling.rigid import PLACES, RigidCoupling
from meshing.loaded.pattern import PressureMap

OUTLINE_ROWS = 12  # up each side of an outline
SECTIONS, RADII = 96, 24  # of a pressure map
MOST_POINTS = 400_000  # that are scattered on it


class Marking(NamedTuple):
    """`separation` is the least over a revolution, on a flank's grid. `outlines` (places, points,
    2) are rows and columns of that grid, round what is marked at each place."""

    separation: Array
    outlines: Indices


def marking(rigid: RigidCoupling, member: int, z: Array, radius: Array, film: float) -> Marking:
    """On a grid (sections, n) of the hub's (0) or the sleeve's (1) flank. Gaps count from a tooth's
    own nearest point: they show where it bears when a load has pressed it home."""
    coupling, tilt = rigid.coupling, rigid.tilt
    at_z, at_radius = z[None], radius[None]
    if member:  # the hub's point that faces each: by the tilt, and then by what that missed
        out, cos, sin = np.cos(PLACES)[:, None, None], math.cos(tilt.angle), math.sin(tilt.angle)
        at_z = (z + tilt.shift) * cos + radius * out * sin
        at_radius = radius - (z + tilt.shift) * out * sin
        near = coupling.probe(rigid.side, tilt, PLACES, at_z[..., :1], at_radius[..., :1], False)
        at_z = at_z + z[:, :1] - near[..., SLEEVE_Z]
        at_radius = at_radius + radius[:, :1] - near[..., SLEEVE_RADIUS]
    gaps = coupling.probe(rigid.side, tilt, PLACES, at_z, at_radius, by_share=False)[..., GAP]
    least = np.nan_to_num(rigid.nearest[rigid.side][:, GAP], posinf=0.0)
    gaps = np.maximum(gaps - least[:, None, None], 0)
    return Marking(
        np.minimum(gaps.min(axis=0), coupling.module),
        np.array([_outline(each, film) for each in gaps]),
    )


def _outline(gaps: Array, film: float) -> Indices:
    marked = gaps <= gaps.min() + film
    used = np.flatnonzero(marked.any(axis=0))
    columns = used[np.linspace(0, len(used) - 1, OUTLINE_ROWS).round().astype(int)]
    first, last = marked.argmax(axis=0), len(gaps) - 1 - marked[::-1].argmax(axis=0)
    rows = np.append(first[columns], last[columns][::-1])
    return np.column_stack([rows, np.append(columns, columns[::-1])])


def pressure_map(revolution: Revolution, member: int) -> PressureMap:
    """The highest pressure that each point meets. Between two solved places, cells move evenly."""
    elastic = revolution.elastic
    tooth, shape = (elastic.coupling.pinion, elastic.coupling.gear)[member], elastic.cells
    face, survey = tooth.gear.face_width, tooth.survey
    ends = np.concatenate([survey.root_radius, survey.tip_radius])
    z = np.linspace(-face / 2, face / 2, 2 * SECTIONS + 1)[1::2]
    radius = np.linspace(ends.min(), ends.max(), 2 * RADII + 1)[1::2]
    order = np.argsort(revolution.each(lambda at: at.places).ravel() % (2 * math.pi))
    points = revolution.each(lambda at: at.points).reshape(len(order), *shape, -1)
    columns = [SLEEVE_Z, SLEEVE_RADIUS] if member else [Z, RADIUS]
    pixels = (points[..., columns] - [z[0], radius[0]]) / [z[1] - z[0], radius[1] - radius[0]]
    cells = np.concatenate([pixels, revolution.pressure.reshape(len(order), *shape, 1)], axis=-1)
    cells = cells[np.append(order, order[0])]
    carries = cells[..., 2].sum(axis=(1, 2)) > 0
    moves = np.stack([cells[:-1], cells[1:]], axis=1)[carries[:-1] | carries[1:]]
    for axis in (2, 3, 1):
        moves = _subdivided(moves, axis)
    column, row = (
        np.clip(np.rint(moves[..., k]), 0, count - 1).astype(int)
        for k, count in enumerate((SECTIONS, RADII))
    )
    pressure = np.zeros(RADII * SECTIONS)
    np.maximum.at(pressure, (row * SECTIONS + column).ravel(), moves[..., 2].ravel())
    return PressureMap(z, radius, pressure.reshape(RADII, SECTIONS))


def _subdivided(cells: Array, axis: int) -> Array:
    """So finely along one axis that cells which carry lie at most a pixel apart."""
    cells = np.moveaxis(cells, axis, 0)
    carrying = (cells[1:, ..., 2] > 0) | (cells[:-1, ..., 2] > 0)
    apart = np.abs(np.diff(cells[..., :2], axis=0))[carrying].max(initial=0)
    parts = max(min(math.ceil(apart), 3 * MOST_POINTS // cells.size), 1)
    steps = np.arange(parts).reshape(1, -1, *[1] * (cells.ndim - 1)) / parts
    between = cells[:-1, None] + steps * np.diff(cells, axis=0)[:, None]
    return np.moveaxis(np.concatenate([between.reshape(-1, *cells.shape[1:]), cells[-1:]]), 0, axis)
