"""Neighbouring teeth joined into one mesh."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.compliance.mesh import Indices, Segment
from meshing.pair import rotation

# The corners of a brick's faces, counter-clockwise from outside, in the order of Abaqus's S1 to S6.
FACES = np.array(
    [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
)


@dataclass(frozen=True, eq=False)
class Sector:
    """`points` (n, 3) are in the gear frame. Teeth count counter-clockwise from the reference.

    `numbers` give, for each tooth, the point (slices, nodes) that each of its nodes became.
    """

    segments: Mapping[int, Segment]
    numbers: Mapping[int, Indices]
    points: Array

    def cells(self, tooth: int) -> Indices:
        return self.numbers[tooth].ravel()[self.segments[tooth].hexahedra].reshape(-1, 8)

    @cached_property
    def hexahedra(self) -> Indices:
        return np.concatenate([self.cells(tooth) for tooth in self.segments])

    @property
    def bore(self) -> Indices:
        return np.unique(
            np.hstack([self.numbers[at][:, s.bore] for at, s in self.segments.items()])
        )

    @property
    def roots(self) -> Indices:
        """Points on the root lands and fillets."""
        return np.unique(
            np.hstack([self.numbers[at][:, s.roots.ravel()] for at, s in self.segments.items()])
        )

    def flank_cells(self, tooth: int, side: Side) -> Indices:
        """The hexahedra whose third face lies on one flank."""
        tooth = index_in(self.segments, tooth)
        flank = self.numbers[tooth][:, self.segments[tooth].flank(side)]
        return np.flatnonzero(np.isin(self.hexahedra[:, FACES[2]], flank).all(axis=1))

    @cached_property
    def surface(self) -> Indices:
        """The outer faces (f, 4)."""
        faces = self.hexahedra[:, FACES].reshape(-1, 4)
        # A face is known by its lowest corner and the one opposite.
        each, lowest = np.arange(len(faces)), faces.argmin(axis=1)
        names = faces[each, lowest] * len(self.points) + faces[each, lowest - 2]
        _, first, count = np.unique(names, return_index=True, return_counts=True)
        return np.asarray(faces[first[count == 1]])


def around(teeth: range, count: int) -> range:
    """`teeth`, or the middle of them that goes once round a gear of `count` teeth."""
    spare = max(len(teeth) - count, 0)
    return teeth[spare // 2 :][:count]


def index_in(segments: Mapping[int, Segment], tooth: int) -> int:
    """The key under which a tooth is held, which may differ from its index by whole turns."""
    first = min(segments)
    return first + (tooth - first) % segments[first].tooth.gear.teeth


def join(segments: Mapping[int, Segment]) -> Sector:
    """Join consecutive teeth that share their slices, layers and rim. A full ring is closed."""
    teeth = sorted(segments)
    gear = segments[teeth[0]].tooth.gear
    numbers, points, count = {}, [], 0
    for tooth in teeth:
        nodes = segments[tooth].nodes
        numbers[tooth] = count + np.arange(nodes.size // 3).reshape(nodes.shape[:2])
        points.append(nodes.reshape(-1, 3) @ rotation(2, tooth * gear.pitch_angle).T)
        count += nodes.size // 3

    def seam(tooth: int, end: int) -> Indices:
        return np.append(segments[tooth].cuts[end], segments[tooth].bore[end])

    closing = [(teeth[-1], teeth[0])] if len(teeth) == gear.teeth else []
    for before, after in [*pairwise(teeth), *closing]:
        numbers[after][:, seam(after, 0)] = numbers[before][:, seam(before, -1)]
    used = np.bincount(np.concatenate([own.ravel() for own in numbers.values()]), None, count) > 0
    renumbered = np.cumsum(used) - 1
    return Sector(
        {tooth: segments[tooth] for tooth in teeth},
        {tooth: renumbered[own] for tooth, own in numbers.items()},
        np.concatenate(points)[used],
    )
