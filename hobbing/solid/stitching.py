"""One pitch of a swept tooth as triangles between sections that each have points of their own.

Ledges and bends cross such a tooth aslant, and its parameters slide along it from section to
section. A grid would have to be fine everywhere. Here each section is sampled where it bends, and
neighbours are joined by the shortest path through all edges between them (Fuchs, Kedem and Uselton
1977). A strip that misses the sections inside it is halved. A ledge then leaves many sections that
the rest of the tooth does not need, so a large mesh is thinned.
"""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hobbing.errors import ConvergenceError
from hobbing.fillets.swept import SweptRoot
from hobbing.numerics.points import Array, Complex
from hobbing.solid.finished_sections import finished_sections
from hobbing.solid.outline import flank_breaks, pieces, polar_pitch
from hobbing.solid.tessellation import (
    WELD,
    Indices,
    Pitch,
    divided,
    first_sections,
    is_open,
    require_few_triangles,
    weld,
)
from hobbing.solid.thinning import FIXED, Flags, Witnesses, thinned
from hobbing.tooth import Tooth

# Shares of the tolerance: the sag of a section's own chords; that of the polyline which stands for
# the exact section; and how far a strip may lie from that polyline. The rest is left for what lies
# between the probes, for welding and for files that hold single precision.
RING_SHARE, PROBE_SHARE, STRIP_SHARE = 0.4, 0.06, 0.75
THINNING_SHARE = 0.55  # less, because its points lie further apart
STEPS = {"fillet": 384, "flank": 96}  # of each piece, at a tolerance of `USUAL` modules or more
OTHER_STEPS, USUAL = 24, 1e-3
NARROWEST = 0.02  # of the tolerance: a strip that is no wider stands for a step in the surface
SHORT_EDGES = 1e-3  # what an edge's length counts beside its miss, so that flats get no slivers
FEWEST_PROBES = 4  # chords of a smooth part, so that even a narrow land has witnesses
BATCH = 64  # sections
FEW_TRIANGLES = 500_000  # in a gear: no time is spent on having fewer
WIDE = 0.05  # modules: the quarters of a wider strip are witnesses too


class Line(NamedTuple):
    """A polyline, and the places in it at which the outline's smooth parts meet."""

    points: Complex
    joints: Indices

    def parts(self) -> Iterator[Complex]:
        return (self.points[start : end + 1] for start, end in pairwise(self.joints))


class Section(NamedTuple):
    ring: Line
    probe: Line


class Strip(NamedTuple):
    """The `edges` (n, 2) from the ring at `low` to that at `high`, in order."""

    low: float
    high: float
    edges: Indices

    def cut(self, sections: dict[float, Section], z: float) -> Complex:
        """The polyline in which the section `z` crosses the strip: a chord for each triangle."""
        start = sections[self.low].ring.points[self.edges[:, 0]]
        end = sections[self.high].ring.points[self.edges[:, 1]]
        return start + (end - start) * (z - self.low) / (self.high - self.low)


def stitched(tooth: Tooth, tolerance: float) -> Pitch:
    """Each edge across a strip makes a triangle with the new end of the next."""
    sections, strips = _strips(tooth, tolerance)
    heights = [*(strip.low for strip in strips), strips[-1].high]
    rings = [_in_space(sections[z].ring.points, z) for z in heights]
    numbers = [weld(points[None], WELD * tolerance)[0] for points in rings]
    between = []
    for ring, (_, _, edges) in enumerate(strips):
        low, high = (
            np.column_stack([np.full(len(edges), ring + end), numbers[ring + end][edges[:, end]]])
            for end in (0, 1)
        )
        ahead = np.where(np.diff(edges[:, :1], axis=0) > 0, low[1:], high[1:])
        between.append(np.stack([low[:-1], ahead, high[:-1]], axis=1))
    triangles = np.concatenate(between)
    kept = is_open(triangles)
    pitch = Pitch(rings, numbers, triangles[kept])
    enough = FEW_TRIANGLES // tooth.gear.teeth
    if len(pitch.triangles) > enough:
        points, faces = _witnesses(sections, strips, WIDE * tooth.gear.module)
        faces = np.maximum(np.cumsum(kept) - 1, 0)[faces]
        exact = Witnesses(points, faces, partial(_strays, sections, STRIP_SHARE * tolerance))
        joints = [sections[z].ring.joints for z in heights]
        pitch = _with_fewer_triangles(pitch, joints, exact, THINNING_SHARE * tolerance, enough)
    require_few_triangles(tooth, len(pitch.triangles), tolerance)
    return pitch


def _in_space(points: Complex, z: float) -> Array:
    return np.column_stack([points.real, points.imag, np.full(len(points), z)])


def _witnesses(
    sections: dict[float, Section], strips: list[Strip], wide: float
) -> tuple[Array, Indices]:
    """Exact points, and the triangle that each lies near."""
    points, faces, first = [], [], 0
    for strip in strips:
        low, high, edges = strip
        for z in low, *_probes(low, high)[: 3 if high - low > wide else 1]:
            exact = sections[z].probe.points
            points.append(_in_space(exact, z))
            faces.append(first + _squared_distances(exact, strip.cut(sections, z)).argmin(axis=1))
        first += len(edges) - 1
    return np.concatenate(points), np.concatenate(faces)


def _strays(sections: dict[float, Section], limit: float, edges: Array) -> Flags:
    """Whether each edge (n, 2, 3) misses the section that is nearest to its middle."""
    heights, (start, end) = np.array(sorted(sections)), edges.swapaxes(0, 1)
    nearest = np.searchsorted((heights[1:] + heights[:-1]) / 2, (start[:, 2] + end[:, 2]) / 2)
    rise, up = end[:, 2] - start[:, 2], heights[nearest] - start[:, 2]
    shares = np.divide(up, rise, out=np.full(len(rise), 0.5), where=rise != 0)
    crossings, squares = (start + shares[:, None] * (end - start)) @ [1, 1j, 0], np.zeros(len(rise))
    for index in np.unique(nearest):
        here, line = nearest == index, sections[heights[index]].probe.points
        squares[here] = _squared_distances(crossings[here], line).min(axis=1)
    return squares > limit**2


def _with_fewer_triangles(
    pitch: Pitch, joints: list[Indices], exact: Witnesses, limit: float, enough: int
) -> Pitch:
    """The face ends stay as they are, and so does the seam between two pitches."""
    sizes = np.array([numbers[-1] + 1 for numbers in pitch.numbers])
    first = np.cumsum(sizes) - sizes
    vertices, creases = np.empty((sizes.sum(), 3)), np.zeros(sizes.sum(), np.intp)
    for start, points, numbers, places in zip(first, *pitch[:2], joints, strict=True):
        distinct = points[np.unique(numbers, return_index=True)[1]]
        vertices[start : start + len(distinct)] = distinct
        np.bitwise_or.at(creases, start + numbers[places], 1 << np.arange(len(places)))
    creases[: first[1]] = creases[first[-1] :] = creases[first] = creases[first - 1] = FIXED
    faces = first[pitch.triangles[..., 0]] + pitch.triangles[..., 1]
    faces = thinned(vertices, faces, creases, exact, limit, enough)
    rings = np.searchsorted(first, faces, side="right") - 1
    return pitch._replace(triangles=np.stack([rings, faces - first[rings]], axis=-1))


def _probes(low: float, high: float) -> list[float]:
    """A strip's middle and its quarters, as its halves will have them."""
    middle = (low + high) / 2
    return [middle, (low + middle) / 2, (middle + high) / 2]


def _strips(tooth: Tooth, tolerance: float) -> tuple[dict[float, Section], list[Strip]]:
    """From one face end to the other. Each is tried at the tables' own sections too."""
    assert isinstance(tooth.root, SweptRoot)
    tabulated = np.unique(tooth.root.tables.drive.z)
    sections: dict[float, Section] = {}
    strips: list[Strip] = []
    ends = first_sections(tooth).tolist()
    doubtful = list(pairwise(ends))
    while doubtful:
        probes = [
            _probes(low, high) + tabulated[(low < tabulated) & (tabulated < high)].tolist()
            for low, high in doubtful
        ]
        wanted = sorted({*ends, *(z for each in probes for z in each)} - sections.keys())
        sections |= zip(wanted, _sections(tooth, np.array(wanted), tolerance), strict=True)
        halves = []
        for (low, high), inside in zip(doubtful, probes, strict=True):
            below, above, middle = sections[low].ring, sections[high].ring, inside[0]
            strip = Strip(low, high, _joined(below, above, sections[middle].probe))
            misses = (_apart(strip.cut(sections, z), sections[z].probe.points) for z in inside)
            is_step = high - low < NARROWEST * tolerance
            if is_step or all(miss < STRIP_SHARE * tolerance for miss in misses):
                strips.append(strip)
            else:
                halves += [(low, middle), (middle, high)]
        doubtful = halves
        count = sum(2 * len(sections[low].ring.points) for low, *_ in (*doubtful, *strips))
        require_few_triangles(tooth, count / 4, tolerance)  # before thinning
    return sections, sorted(strips, key=lambda strip: strip.low)


def _sections(tooth: Tooth, z: Array, tolerance: float) -> Iterator[Section]:
    gear, fractions, joints = tooth.gear, [], [0]
    finer = math.sqrt(max(USUAL * gear.module / tolerance, 1))
    # Even where it is straight, a helical section twists away from a long chord.
    least_bend = max(abs(gear.twist), 1 / gear.pitch_radius)
    require_few_triangles(tooth, 500 * finer**2, tolerance)  # the plainest tooth has that many
    for piece in pieces(gear):
        breaks = np.array(flank_breaks(tooth, piece))
        steps = np.ceil(np.diff(breaks) * finer * STEPS.get(piece.kind, OTHER_STEPS)).astype(int)
        fractions.append(divided(breaks, steps))
        joints += (joints[-1] + np.cumsum(steps)).tolist()
    for start in range(0, len(z), BATCH):
        radius, angle = polar_pitch(finished_sections(tooth, z[start : start + BATCH]), fractions)
        if not np.isfinite(radius + angle).all():
            raise ConvergenceError(f"the {gear.name}'s surface could not be tessellated.")
        exact = radius * np.exp(1j * angle)
        rings, probes = (
            _sampled(exact, np.array(joints), share * tolerance, least_bend, fewest)
            for share, fewest in ((RING_SHARE, 1), (PROBE_SHARE, FEWEST_PROBES))
        )
        yield from map(Section, rings, probes)


def _sampled(
    points: Complex, joints: Indices, sag: float, least_bend: float, fewest: int
) -> list[Line]:
    """Few of each section's points (n, k), with the `joints`, whose chords keep within `sag`.

    A chord of length l sags by κ l² / 8, so points are spread by the root of the curvature κ. Where
    that is not enough, as at a corner, the worst point is added (Douglas and Peucker 1973).
    """
    steps = np.diff(points)
    lengths = np.abs(steps)
    turns = np.pad(np.abs(np.angle(steps[:, 1:] * steps[:, :-1].conj())), ((0, 0), (1, 1)))
    turns[:, joints] = 0
    bends = np.maximum((turns[:, 1:] + turns[:, :-1]) / 2, least_bend * lengths)
    needed = 1.1 * np.sqrt(bends * lengths / (8 * sag))
    kept = np.zeros(points.shape, bool)
    for start, end in pairwise(joints):
        total = np.cumsum(needed[:, start:end], axis=1) + 1e-12
        counted = np.floor(total / total[:, -1:] * np.ceil(total[:, -1:]).clip(fewest) + 1e-9)
        kept[:, start + 1 : end + 1] = np.diff(counted, prepend=0) > 0
    kept[:, joints] = True
    flat, chosen = points.ravel(), kept.ravel()
    doubtful = np.flatnonzero(~chosen)
    while doubtful.size:
        nodes = np.flatnonzero(chosen)
        after = np.searchsorted(nodes, doubtful)
        off = _off_chords(flat[doubtful], flat[nodes[after - 1]], flat[nodes[after]])
        worst = np.zeros(len(nodes))
        np.maximum.at(worst, after, off)
        sags = worst[after] > sag
        chosen[doubtful[sags & (off == worst[after])]] = True
        doubtful = doubtful[sags & (off < worst[after])]
    return [
        Line(row[mask], np.cumsum(mask)[joints] - 1) for row, mask in zip(points, kept, strict=True)
    ]


def _joined(below: Line, above: Line, between: Line) -> Indices:
    """The edges (n, 2) whose middles keep nearest to the section `between`. Each shares an end
    with the one before, and joints are joined to joints, so that creases are edges."""
    edges = [np.zeros((1, 2), np.intp)]
    for low, high, exact in zip(below.parts(), above.parts(), between.parts(), strict=True):
        misses = _squared_distances((low[:, None] + high) / 2, exact).min(axis=-1)
        costs = misses + (SHORT_EDGES * np.abs(low[:, None] - high)) ** 2
        edges.append(edges[-1][-1] + _cheapest_path(costs)[1:])
    return np.concatenate(edges)


def _cheapest_path(costs: Array) -> Indices:
    """From the first entry to the last, one row or one column on at each step."""
    along = np.cumsum(costs, axis=1)
    totals = along.copy()
    for row in range(1, len(costs)):
        totals[row] += np.minimum.accumulate(totals[row - 1] + costs[row] - along[row])
    row, column = len(costs) - 1, costs.shape[1] - 1
    path = [(row, column)]
    while row or column:
        if row and (not column or totals[row - 1, column] < totals[row, column - 1]):
            row -= 1
        else:
            column -= 1
        path.append((row, column))
    return np.array(path[::-1])


def _apart(one: Complex, other: Complex) -> float:
    """The furthest that a corner of either polyline lies from the other."""
    ways = (one, other), (other, one)
    return math.sqrt(max(_squared_distances(*way).min(axis=1).max() for way in ways))


def _squared_distances(points: Complex, line: Complex) -> Array:
    """From each point to each chord of a polyline, measured along it and across it."""
    start, chords, flat = line[:-1] - line[0], np.diff(line), points.ravel() - line[0]
    lengths = np.abs(chords)
    back = np.divide(chords.conj(), lengths, out=np.ones_like(chords), where=lengths > 0)
    middle = (start + chords / 2) * back
    placed = np.column_stack([flat.real, flat.imag, np.ones(len(flat))])
    along = np.abs(placed @ np.array([back.real, -back.imag, -middle.real]))
    across = placed @ np.array([back.imag, back.real, -middle.imag])
    squares = np.maximum(along - lengths / 2, 0) ** 2 + across**2
    return np.asarray(squares).reshape(*points.shape, -1)


def _off_chords(points: Complex, start: Complex, end: Complex) -> Array:
    chord, offset = end - start, points - start
    along = (offset * chord.conj()).real / np.maximum(np.abs(chord) ** 2, np.finfo(float).tiny)
    return np.asarray(np.abs(offset - np.clip(along, 0, 1) * chord))
