"""A coupling under torque, at one position of the hub."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.coupling.balance import Balance, balance, on_springs
from meshing.coupling.bodies import Body, body_of
from meshing.coupling.cells import Cells
from meshing.coupling.coupling import Coupling, Tilt
from meshing.coupling.gap import GAP, RADIUS, SLEEVE_ANGLE, SLEEVE_RADIUS, SLEEVE_Z, Z
from meshing.coupling.windows import MARGIN, Windows
from meshing.loaded.model import LARGEST_APPROACH
from meshing.loaded.position import LoadError
from meshing.material import Material, contact_modulus
from meshing.threads import one_blas_thread

ROWS, COLUMNS = 8, 12  # of cells on a flank: up its depth, and along its face
FITTINGS, MOST_FITTINGS = 4, 14  # of the windows: to resolve the contact, and to hold all of it
# For a first guess: a tooth pair's compliance times E* and the module, and the modules of face
# over which a load on one section bends it.
GUESSED_COMPLIANCE, BENT_LENGTH = 2.0, 3.0
LEAST_APPROACH = 1e-8  # modules: less is lost in the rounding of the gap
VANISHING = 1e-6  # modules by which teeth yield under a load that only seats the hub


@dataclass(frozen=True, eq=False)
class ElasticCoupling:
    """A coupling with its materials and working flanks. `refinement` scales every mesh and grid."""

    coupling: Coupling
    materials: tuple[Material, Material] = (Material(), Material())
    side: Side = "drive"
    refinement: float = 1.0

    @cached_property
    def bodies(self) -> tuple[Body, Body]:
        hub, sleeve = (
            body_of(tooth, material, self.side, self.refinement)
            for tooth, material in zip(
                (self.coupling.pinion, self.coupling.gear), self.materials, strict=True
            )
        )
        return hub, sleeve

    @property
    def base_radius(self) -> float:
        return self.coupling.base_radius(self.side)

    @property
    def cells(self) -> tuple[int, int]:
        """Rows and columns."""
        return round(ROWS * self.refinement), round(COLUMNS * self.refinement)


@dataclass(frozen=True, eq=False)
class Position:
    """The solved contact with the teeth at `places`. Arrays of cells are (teeth, cells).

    `normals` (teeth, cells, 3) point into the sleeve, in a frame whose X is the direction of the
    lean. `seat` is the motion's first part when a vanishing torque has centred the hub.
    """

    elastic: ElasticCoupling
    tilt: Tilt
    places: Array
    windows: Windows
    points: Array
    area: Array
    normals: Array
    balance: Balance
    seat: float
    energy: float

    @property
    def forces(self) -> Array:
        return self.balance.forces

    @property
    def tooth_forces(self) -> Array:
        return np.asarray(self.forces.sum(axis=1))

    @property
    def pressure(self) -> Array:
        return self.forces / self.area

    @property
    def wind_up(self) -> float:
        """In radians."""
        return float(self.balance.motion[0] - self.seat) / self.elastic.base_radius

    @property
    def stiffness(self) -> float:
        """The tangent of torque against wind-up, in N mm a radian."""
        return self.balance.stiffness * self.elastic.base_radius**2

    @cached_property
    def positions(self) -> Array:
        """Of the cells (teeth, cells, 3), from the hub's centre, in the frame of the normals."""
        angle = self.places[:, None] + self.points[..., SLEEVE_ANGLE]
        radius, z = self.points[..., SLEEVE_RADIUS], self.points[..., SLEEVE_Z] + self.tilt.shift
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)

    @property
    def moment(self) -> Array:
        """On the sleeve (3,), in N mm. Its Y part is the tilting moment, and its Z the torque."""
        return np.tensordot(self.forces, np.cross(self.positions, self.normals), 2)

    @property
    def sliding(self) -> Array:
        """How far each cell slides for a radian of the shafts, in mm: they differ in their axes."""
        axes = np.array([math.sin(self.tilt.angle), 0, math.cos(self.tilt.angle) - 1])
        moved = np.cross(axes, self.positions)
        return np.linalg.norm(np.cross(moved, self.normals), axis=-1)

    @cached_property
    def root_stresses(self) -> Array:
        """(2, teeth, 2): of hub and sleeve, the largest tensile principal and von Mises stress."""
        hub, sleeve = self.elastic.bodies
        points, forces = np.moveaxis(self.points, -1, 0), self.forces
        with one_blas_thread():
            return np.stack(
                [
                    hub.root_peaks(points[RADIUS], points[Z], forces),
                    sleeve.root_peaks(points[SLEEVE_RADIUS], points[SLEEVE_Z], forces),
                ]
            )


def solve_position(elastic: ElasticCoupling, tilt: Tilt, torque: float, first: float) -> Position:
    """With the hub's tooth 0 at the place `first`, and a torque in N mm."""
    with one_blas_thread():
        return _solved(elastic, tilt, torque / elastic.base_radius, first)


def _solved(elastic: ElasticCoupling, tilt: Tilt, total: float, first: float) -> Position:
    coupling, side, modulus = elastic.coupling, elastic.side, contact_modulus(elastic.materials)
    places, advances = coupling.tooth_places(first), coupling.advances(side)
    compliance = GUESSED_COMPLIANCE / (modulus * coupling.module)
    _require_elastic(compliance * total / coupling.teeth / coupling.module, slack=4)

    def probe(z: Array, share: Array) -> Array:
        return coupling.probe(side, tilt, places, z, share)

    nearest = coupling.nearest(side, tilt, places)
    near = np.isfinite(nearest[:, GAP])
    z, radius = (np.nan_to_num(nearest[:, [k]], nan=elastic.base_radius) for k in (Z, RADIUS))
    touch = coupling.probe(side, tilt, places, z, radius, by_share=False)
    springs = (nearest[:, GAP] - advances)[near], _arms(_normals(elastic, places, touch))[near, 0]
    guess = np.zeros(coupling.teeth)
    guess[near], motion = on_springs(*springs, total, compliance)
    guess = np.maximum(guess, 0.3 * guess.max())
    bending = compliance * guess / (BENT_LENGTH * coupling.module) ** 2
    windows = Windows.expected(probe, guess, modulus, bending)
    shape, earlier = elastic.cells, None
    for fitting in range(1, MOST_FITTINGS + 1):
        cells = Cells(elastic.bodies, windows, probe(*windows.centres(*shape)), elastic.base_radius)
        normals = _normals(elastic, places, cells.points)
        gaps, arms = cells.points[..., GAP] - advances[:, None], _arms(normals)
        touching = _likely(arms @ motion - gaps, shape)
        if earlier:
            same = cells.reuse(earlier[0])
            touching[same] = earlier[1][same] > 0
        found = balance(cells, gaps, arms, total, (touching, motion), compliance)
        forces = found.forces.reshape(-1, *shape)
        refitted, cut_short, coarse = windows.refitted(forces, may_shrink=fitting < FITTINGS)
        if not (cut_short or coarse):
            _require_elastic(compliance * found.forces.sum(axis=1).max() / coupling.module)
            energy = float(np.vdot(found.forces, cells.deflection(found.forces))) / 2
            solved = (
                cells.points,
                cells.area,
                normals,
                found,
                _seat(springs, gaps, arms, coupling.module),
                energy,
            )
            return Position(elastic, tilt, places, windows, *solved)
        windows, motion, earlier = refitted, found.motion, (cells, found.forces)
    raise ConvergenceError("the extent of the contact on the coupling's teeth did not settle")


def _likely(overlap: Array, shape: tuple[int, int]) -> NDArray[np.bool_]:
    """A guess at the cells that touch: of those that rigid teeth would overlap, as many in each
    row as a window expects."""
    rows = overlap.reshape(-1, *shape)
    least = np.sort(rows, axis=2)[..., [round(shape[1] * (1 - 1 / MARGIN))]]
    return np.asarray(rows >= np.maximum(least, min(0, overlap.max()))).reshape(overlap.shape)


def _seat(nearest: tuple[Array, Array], gaps: Array, arms: Array, module: float) -> float:
    """Where rigid teeth would centre the hub. As it shifts, other points of a flank may come
    nearest, so the nearest cells are taken in too."""
    motion = on_springs(*nearest, 1.0, VANISHING * module)[1]
    teeth = np.flatnonzero(np.isfinite(gaps).any(axis=1))
    cells = teeth, (gaps - arms @ motion).argmin(axis=1)[teeth]
    points = np.append(nearest[0], gaps[cells]), np.vstack([nearest[1], arms[cells]])
    return float(on_springs(*points, 1.0, VANISHING * module)[1][0])


def _require_elastic(approach: float, slack: float = 1.0) -> None:
    if approach > LARGEST_APPROACH * slack:
        raise LoadError(
            f"the teeth would yield by over {LARGEST_APPROACH} modules, which is beyond linear "
            "elasticity. Lower the load, or check its unit and the modulus"
        )
    if approach * slack < LEAST_APPROACH:
        raise LoadError("the teeth yield too little to be solved. Raise the load, or leave it out")


def _normals(elastic: ElasticCoupling, places: Array, points: Array) -> Array:
    """The sleeve's, scaled to a unit transverse part, which is tangent to the base circle."""
    radius, z = points[..., SLEEVE_RADIUS], points[..., SLEEVE_Z]
    pressure_angle = np.arccos(np.minimum(elastic.base_radius / radius, 1))
    sign = elastic.coupling.pinion.gear.sign(elastic.side)
    angle = places[:, None] + points[..., SLEEVE_ANGLE] + sign * (math.pi / 2 - pressure_angle)
    axial, step = np.zeros_like(z), 1e-4 * elastic.coupling.module
    if finish := elastic.coupling.gear.finish[elastic.side]:
        axial = (finish.removed(radius, z - step) - finish.removed(radius, z + step)) / (2 * step)
    return np.stack([np.cos(angle), np.sin(angle), axial], axis=-1)


def _arms(normals: Array) -> Array:
    return np.concatenate([np.ones_like(normals[..., :1]), normals[..., :2]], axis=-1)
