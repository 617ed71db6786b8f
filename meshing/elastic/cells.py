"""The contact grid: strips across the face, each cut into cells just over the contact's width."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.points import Array, Points
from meshing.elastic.halfspace import Parallelograms
from meshing.elastic.mesh import Indices
from meshing.elastic.model import Mounted
from meshing.elastic.valley import Rows, touches
from meshing.elastic.zones import Band

MARGIN = 1.2  # width of a strip's cells over that of the contact expected there
LEAST_LOAD = 0.1  # of a band's largest: unloaded strips are laid out as if they carried this
LEAST_CURVATURE = 1e-3  # per module; the gap on an edge need not be convex
HAIR = 1e-11  # modules
# A contact on a face end is a sliver that lies across the strips. Plane theory would make it far
# too wide, so a strip's load counts up to this many times the band's force over its width.
SLIVER_LOAD, SLIVER_STEPS = 6.0, 6
# Cells that are wider than this many strip lengths must line up from strip to strip. Staggered,
# they give a pressure that zigzags.
STUBBY = 1.0


@dataclass(frozen=True, eq=False)
class Strips:
    """n strips in the order of their bands, leaving out those where the flanks do not face.

    `place` counts along the band. `edges` (n, cells + 1) are the pinion's profile parameters.
    """

    band: Indices
    place: Indices
    pair: Indices
    z: Array
    length: Array
    load: Array
    widening: Array
    valley: Rows
    edges: Array

    @property
    def cut_off(self) -> NDArray[np.bool_]:
        """Whether the first and last cell (n, 2) end on a tip or form line."""
        return self.edges[:, [0, -1]] == np.stack([self.valley["low"], self.valley["high"]], 1)


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells of all strips, strip by strip, in the fixed frame unless said otherwise.

    `corners` (strips, 2, cells + 1, 3) lie on the pinion. `points` are the centres on the
    pinion's and the gear's reference tooth. `normal` points from the pinion into the gear, and
    `arms` are its moment arms about their axes.
    """

    strips: Strips
    pair: Indices
    corners: Array
    shapes: Parallelograms
    points: tuple[Points, Points]
    turn: Array
    normal: Array
    arms: tuple[Array, Array]


def lay_strips(
    mounted: Mounted, angle: float, bands: Sequence[Band], counts: Sequence[int], across: int
) -> Strips:
    """Cut each band into `counts` strips of `across` cells."""
    heaviest = max(band.load.max() for band in bands)
    columns = []
    for index, (band, count) in enumerate(zip(bands, counts, strict=True)):
        place, length = np.arange(count), (band.end - band.start) / count
        z = band.start + (place + 0.5) * length
        load, tilt, widening = (
            np.interp(z, band.z, values) for values in (band.load, band.tilt, band.widening)
        )
        floor = max(LEAST_LOAD * load.max(), 1e-3 * heaviest)
        constants = np.outer([index, band.pair, length, floor], np.ones(count))
        columns.append(np.stack([*constants, place, z, load, tilt, widening]))
    table = np.concatenate(columns, axis=1)
    pitch = mounted.elastic.pair.pinion.gear.pitch_angle
    valley = mounted.valleys(angle + table[1] * pitch, table[5])
    facing = np.isfinite(valley["turn"])
    owner, pair, lengths, floors, places, z, load, tilt, widening = table[:, facing]
    valley = valley[facing]
    owners, numbers, pairs = (column.astype(np.intp) for column in (owner, places, pair))
    forces = np.bincount(owners, np.maximum(load, floors) * lengths)[owners]
    pressed = wanted = np.maximum(load, floors)
    elastic = mounted.elastic
    for _ in range(SLIVER_STEPS):
        window = _window(
            valley, pressed * elastic.softness, tilt, MARGIN * widening, elastic.module
        )
        width = (window[1] - window[0]) * valley["stretch"]
        if (pressed * width < 1.2 * SLIVER_LOAD * forces).all():
            break
        pressed = np.sqrt(pressed * np.minimum(wanted, SLIVER_LOAD * forces / width))
    for index in np.unique(owners):
        own = owners == index
        if (kept := bands[index].kept) is not None:
            low, high = (valley["u"][own] + np.interp(z[own], bands[index].z, end) for end in kept)
            window[:, own] = np.minimum(window[0, own], low), np.maximum(window[1, own], high)
            width = (window[1] - window[0]) * valley["stretch"]
        if width[own].max() / across > STUBBY * lengths[own][0]:
            offsets = window[:, own] - valley["u"][own]
            window[:, own] = valley["u"][own] + [[offsets.min()], [offsets.max()]]
    edges = np.linspace(*np.clip(window, valley["low"], valley["high"]), across + 1, axis=1)
    return Strips(owners, numbers, pairs, z, lengths, load, widening, valley, edges)


def _window(valley: Rows, pressed: Array, tilt: Array, margin: Array, module: float) -> Array:
    """Parameters (2, n) round a plane contact whose load over the contact modulus is `pressed`.

    It is Hertz's, or a punch's where a flank ends inside it.
    """
    curvature = np.maximum(valley["curvature"], LEAST_CURVATURE / module)
    centre = -(valley["slope"] + tilt) / curvature
    half = np.sqrt(4 * pressed / (math.pi * curvature))
    first, last = ((valley[end] - valley["u"]) * valley["stretch"] for end in ("low", "high"))

    def from_edge(inside: Array) -> Array:
        """Width of a contact that starts on an edge, `inside` which the gap would be least."""
        return 2 / 3 * (inside + np.sqrt(inside**2 + 3 * half**2))

    cut_low, cut_high = centre - half < first, centre + half > last
    low = np.where(cut_high, last - margin * from_edge(last - centre), centre - margin * half)
    high = np.where(cut_low, first + margin * from_edge(centre - first), centre + margin * half)
    # An edge that is reached is passed by a hair, so that clipping lands exactly on it.
    offsets = np.stack([np.where(cut_low, first, low), np.where(cut_high, last, high)])
    offsets = np.clip(offsets, first, last) + HAIR * module * np.array([[-1], [1]])
    return np.asarray(valley["u"] + offsets / valley["stretch"])


def place_cells(mounted: Mounted, angle: float, strips: Strips) -> Cells:
    elastic = mounted.elastic
    pair, side = elastic.pair, elastic.side
    across = strips.edges.shape[1] - 1
    strip_angles = angle + strips.pair * pair.pinion.gear.pitch_angle
    angles, z, guess, pairs = (
        np.repeat(values, across)
        for values in (
            strip_angles,
            strips.z,
            strips.valley["mate_u"],
            strips.pair,
        )
    )
    u = ((strips.edges[:, 1:] + strips.edges[:, :-1]) / 2).ravel()
    turn, mate_u, mate_z = touches(mounted.meshes, elastic.direction * angles, u, z, guess)
    own, mate = pair.pinion.flanks[side].points(u, z), pair.gear.flanks[side].points(mate_u, mate_z)

    axes = pair.pinion_axes(mounted.mounting)
    halves = np.array([[-0.5], [0.5]]) * strips.length[:, None, None]
    corner_u = strips.edges[:, None] + halves * _course(strips)[:, None, None]
    on_flank = pair.pinion.flanks[side].points(corner_u, strips.z[:, None, None] + halves)
    corners = on_flank.turned(-strip_angles[:, None, None]).position @ axes.T

    # An edge has no normal of its own, so the member whose edge is further away gives it.
    gear = pair.gear.gear
    nearer_end = pair.pinion.gear.face_width / 2 - np.abs(z) < gear.face_width / 2 - np.abs(mate_z)
    cut_low, cut_high = np.repeat(strips.cut_off, across, axis=0).T
    on_pinion_edge = cut_high | (nearer_end & ~cut_low)
    gear_angles = pair.gear_angle(angles, elastic.direction * turn)
    turned = own.turned(-angles)
    mate_normal = mate.turned(gear_angles + elastic.tooth_numbers(0)[1] * gear.pitch_angle).normal
    normal = np.where(on_pinion_edge[:, None], -mate_normal, turned.normal @ axes.T)
    centre = turned.position @ axes.T
    arms = (
        -elastic.direction * np.cross(centre, normal) @ axes[:, 2],
        elastic.direction
        * gear.outward
        * np.cross(centre - pair.gear_center(mounted.mounting), normal)[:, 2],
    )
    shapes = Parallelograms.between(corners)
    return Cells(strips, pairs, corners, shapes, (own, mate), turn, normal, arms)


def _course(strips: Strips) -> Array:
    """Slope of the valley in the pinion's parameters, which the cells' long edges follow."""
    course = np.zeros(len(strips.z))
    for band in np.unique(strips.band):
        rows = strips.band == band
        if rows.sum() > 1:
            course[rows] = np.gradient(strips.valley["u"][rows], strips.z[rows])
    return np.clip(course, -2, 2)
