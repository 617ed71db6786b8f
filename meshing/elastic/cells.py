"""The contact grid: strips across the face, each cut into cells just over the contact's width.

A strip that expects the load q per mm gets the width w(q) of a plane Hertz contact. On a face end
the contact is a sliver that lies across the strips, for which w(q) is far too wide. So the load
that sets the width is the fixed point of

    q' = min(q, SLIVER_LOAD x the band's force / w(q')),

found by taking the geometric mean of both sides, as plain substitution would swing about it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError
from hobbing.points import Array, Points
from meshing.elastic.creases import on_crease
from meshing.elastic.halfspace import Parallelograms
from meshing.elastic.mesh import Indices
from meshing.elastic.model import Mounted
from meshing.elastic.valley import Rows, touches
from meshing.elastic.zones import Band
from meshing.rigid.faces import working_points

MARGIN = 1.2  # width of a strip's cells over that of the contact expected there
LEAST_LOAD = 0.1  # of a band's largest: unloaded strips are laid out as if they carried this
LEAST_CURVATURE = 1e-3  # per module; the gap on an edge need not be convex
HAIR = 1e-11  # modules
SLIVER_LOAD, SLIVER_STEPS = 6.0, 6
SLIVER_SLACK = 1.2  # the iteration stops this near its bound: a grid need not fit closely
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
    on_crease: NDArray[np.bool_]


def lay_strips(
    mounted: Mounted, angle: float, bands: Sequence[Band], counts: Sequence[int], across: int
) -> Strips:
    """Cut each band into `counts` strips of `across` cells."""
    heaviest = max(band.load.max() for band in bands)
    parts = []
    for index, (band, count) in enumerate(zip(bands, counts, strict=True)):
        length = (band.end - band.start) / count
        z = band.start + (np.arange(count) + 0.5) * length
        pitch = mounted.elastic.pair.pinion.gear.pitch_angle
        valley = mounted.valleys(angle + band.pair * pitch, z)
        place = np.flatnonzero(np.isfinite(valley["turn"]))
        if not place.size:
            continue
        z, valley = z[place], valley[place]
        load, widening = (np.interp(z, band.z, values) for values in (band.load, band.widening))
        floored = np.maximum(load, max(LEAST_LOAD * load.max(), 1e-3 * heaviest))
        edges = _edges(mounted, band, z, valley, floored, length, across)
        owner, pair, lengths = (np.full(len(z), value) for value in (index, band.pair, length))
        parts.append((owner, place, pair, z, lengths, load, widening, valley, edges))
    if not parts:
        raise ConvergenceError("the contact is too small a corner of the flanks to lay a grid on")
    return Strips(*map(np.concatenate, zip(*parts, strict=True)))


def _edges(
    mounted: Mounted, band: Band, z: Array, valley: Rows, load: Array, length: float, across: int
) -> Array:
    """The cells' edges (n, across + 1) in the strips of one band, which expect `load`."""
    elastic = mounted.elastic
    tilt, widening = (np.interp(z, band.z, values) for values in (band.tilt, band.widening))
    counted, bound = load, SLIVER_LOAD * load.sum() * length
    for _ in range(SLIVER_STEPS):
        low, high = _plane_contact(
            valley, counted / elastic.contact_modulus, tilt, MARGIN * widening, elastic.module
        )
        if (counted * (high - low) < SLIVER_SLACK * bound).all():
            break
        counted = np.sqrt(counted * np.minimum(load, bound / (high - low)))
    # From mm to the profile's parameter; then cover the last grid, line up, and stay on the flank.
    low, high = low / valley["stretch"], high / valley["stretch"]
    if band.kept is not None:
        low = np.minimum(low, np.interp(z, band.z, band.kept[0]))
        high = np.maximum(high, np.interp(z, band.z, band.kept[1]))
    if ((high - low) * valley["stretch"]).max() > STUBBY * length * across:
        low, high = low.min(), high.max()
    low, high = (np.clip(valley["u"] + end, valley["low"], valley["high"]) for end in (low, high))
    return np.linspace(low, high, across + 1, axis=1)


def _plane_contact(valley: Rows, load: Array, tilt: Array, margin: Array, module: float) -> Array:
    """Distances (2, n) from the valley that enclose a plane contact.

    `load` is per mm and over the contact modulus. The contact is Hertz's, or a punch's where a
    flank ends inside it.
    """
    curvature = np.maximum(valley["curvature"], LEAST_CURVATURE / module)
    centre = -(valley["slope"] + tilt) / curvature
    half = np.sqrt(4 * load / (math.pi * curvature))
    first, last = ((valley[end] - valley["u"]) * valley["stretch"] for end in ("low", "high"))

    def from_edge(inside: Array) -> Array:
        """Width of a contact that starts on an edge, `inside` which the gap would be least."""
        return 2 / 3 * (inside + np.sqrt(inside**2 + 3 * half**2))

    cut_low, cut_high = centre - half < first, centre + half > last
    low = np.where(cut_high, last - margin * from_edge(last - centre), centre - margin * half)
    high = np.where(cut_low, first + margin * from_edge(centre - first), centre + margin * half)
    # An edge that is reached is passed by a hair, so that clipping lands exactly on it.
    offsets = np.stack([np.where(cut_low, first, low), np.where(cut_high, last, high)])
    return np.asarray(np.clip(offsets, first, last) + HAIR * module * np.array([[-1], [1]]))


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
    own = working_points(pair.pinion, side, u, z)
    mate = working_points(pair.gear, side, mate_u, mate_z)
    creased = on_crease(pair.pinion, side, own, across), on_crease(pair.gear, side, mate, across)

    axes = pair.pinion_axes(mounted.mounting)
    halves = np.array([[-0.5], [0.5]]) * strips.length[:, None, None]
    corner_u = strips.edges[:, None] + halves * _course(strips)[:, None, None]
    on_flank = working_points(pair.pinion, side, corner_u, strips.z[:, None, None] + halves)
    corners = on_flank.turned(-strip_angles[:, None, None]).position @ axes.T

    # An edge has no normal of its own, so the member whose edge is further away gives it.
    gear = pair.gear.gear
    nearer_end = pair.pinion.gear.face_width / 2 - np.abs(z) < gear.face_width / 2 - np.abs(mate_z)
    cut_low, cut_high = np.repeat(strips.cut_off, across, axis=0).T
    on_pinion_edge = cut_high | creased[0] | (nearer_end & ~cut_low & ~creased[1])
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
    return Cells(
        strips, pairs, corners, shapes, (own, mate), turn, normal, arms, creased[0] | creased[1]
    )


def _course(strips: Strips) -> Array:
    """Slope of the valley in the pinion's parameters, which the cells' long edges follow."""
    course = np.zeros(len(strips.z))
    for band in np.unique(strips.band):
        rows = strips.band == band
        if rows.sum() > 1:
            course[rows] = np.gradient(strips.valley["u"][rows], strips.z[rows])
    return np.clip(course, -2, 2)
