"""The cells of all tooth pairs at one position of the hub, and how far they part under load."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from meshing.compliance.halfspace import Parallelograms, influence
from meshing.compliance.mesh import Indices
from meshing.coupling.bodies import Body
from meshing.coupling.gap import DEPTH, RADIUS, SLEEVE_RADIUS, SLEEVE_Z, Z
from meshing.coupling.windows import Windows


class Cells:
    """`points` (teeth, rows, columns, 9) are the rows of `gap.probe` at the cells' centres.

    As in a mesh, a flank yields as a half-space with a mirror in each face end, plus the smooth
    remainder of its finite elements.
    """

    def __init__(
        self, bodies: tuple[Body, Body], windows: Windows, points: Array, base_radius: float
    ) -> None:
        teeth, self.rows, self.columns, _ = points.shape
        self.bodies, self.windows, self.points = bodies, windows, points.reshape(teeth, -1, 9)
        radius, depth = self.points[..., RADIUS], np.maximum(self.points[..., DEPTH], 1e-6)
        # An involute is longer than its rise in radius by the radius over the base radius.
        self.height = depth * radius / base_radius * np.diff(windows.up) / self.rows
        self.width = np.diff(windows.along)[:, 0] / self.columns
        self._felt = [np.zeros((*radius.shape, body.felt.shape[1])) for body in bodies]
        self._shapes = []
        for member, body in enumerate(bodies):
            shapes = body.model.grid.shapes(*(part.ravel() for part in self.on(member)))
            self._shapes.append(shapes.reshape(*radius.shape, -1))
            self._felt[member] = (shapes @ body.felt).reshape(*radius.shape, -1)
        self._own, self._built = np.zeros((*radius.shape, radius.shape[1])), set[int]()

    def reuse(self, earlier: "Cells") -> NDArray[np.bool_]:
        """Take over what was built for the teeth whose cells are the same, and tell which."""
        same = (self.points == earlier.points).all(axis=(1, 2))
        self._built = {tooth for tooth in earlier._built if same[tooth]}
        self._own = earlier._own
        return np.asarray(same)

    @property
    def area(self) -> Array:
        return self.height * self.width[:, None]

    def on(self, member: int) -> tuple[Array, Array]:
        """Radius and section (teeth, cells) in the frame of the hub (0) or the sleeve (1)."""
        radius, z = (SLEEVE_RADIUS, SLEEVE_Z) if member else (RADIUS, Z)
        return self.points[..., radius], self.points[..., z]

    def own(self, tooth: int) -> Array:
        """Built when the tooth first touches."""
        if tooth not in self._built:
            matrix = self._half_spaces(tooth)
            for body, shapes in zip(self.bodies, self._shapes, strict=True):
                used = np.flatnonzero(shapes[tooth].any(axis=0))
                some = slice(used[0], used[-1] + 1)
                near = shapes[tooth, :, some]
                matrix += near @ body.model.remainder(0)[some, some] @ near.T
            self._own[tooth] = (matrix + matrix.T) / 2
            self._built.add(tooth)
        return np.asarray(self._own[tooth])

    def deflection(self, forces: Array) -> Array:
        total = self._own @ forces[..., None]
        for body, felt in zip(self.bodies, self._felt, strict=True):
            total += felt @ body.from_other_teeth((forces[:, None] @ felt)[:, 0])[..., None]
        return np.asarray(total[..., 0])

    def _half_spaces(self, tooth: int) -> Array:
        """The window is laid flat, as a lattice of equal cells."""
        windows, (offsets, between, steps) = self.windows, _lattice(self.rows, self.columns)
        slant = windows.shear[tooth] * (windows.up[tooth, 1] - windows.up[tooth, 0]) / self.rows
        edges = np.array([[self.height[tooth].mean(), 0, slant], [0, 0, self.width[tooth]]])
        one = Parallelograms(np.zeros((1, 3)), edges[:1], edges[1:])
        moduli = [body.model.material.plane_strain_modulus for body in self.bodies]
        matrix = influence(one, offsets @ edges)[between, 0] * sum(1 / each for each in moduli)
        centres, size = steps @ edges, math.hypot(edges[0, 0], edges[1, 2])
        across = np.subtract.outer(centres[:, 0], centres[:, 0]) ** 2
        for member, body in enumerate(self.bodies):
            z = centres[:, 2] - centres[:, 2].mean() + self.on(member)[1][tooth].mean()
            for end in body.model.grid.z[[0, -1]]:
                room = np.maximum(np.sign(end) * (end - z), edges[1, 2] / 2)
                if room.min() > size:  # each image is a point force
                    images = 1 / (math.pi * np.sqrt(across + np.add.outer(room, room) ** 2))
                else:
                    placed = np.column_stack([centres[:, :2], room])
                    square = (np.tile(edge, (len(room), 1)) for edge in edges * np.eye(3)[::2])
                    images = influence(Parallelograms(placed, *square), placed * [1, 1, -1])
                matrix += images / moduli[member]
        return np.asarray(matrix)


@cache
def _lattice(rows: int, columns: int) -> tuple[Array, Indices, Array]:
    """Every offset (k, 2) between two cells, which one each two have, and the cells' own steps."""
    steps = np.indices((rows, columns)).reshape(2, -1).T
    offsets, between = np.unique(
        (steps[:, None] - steps).reshape(-1, 2), axis=0, return_inverse=True
    )
    return offsets.astype(float), between.reshape(len(steps), -1), steps.astype(float)
