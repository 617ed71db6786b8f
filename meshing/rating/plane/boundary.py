"""The closed boundary of a sector of teeth, and where its nodes go."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from scipy.spatial import KDTree

from hobbing.numerics.points import Array, Complex
from meshing.rating.plane.outline import SHORTEST, Curve, Outline, at

# Element sizes in modules at a fineness of 1.
ROOT_SIZE, FLANK_SIZE, LOAD_SIZE, LARGEST_SIZE, SMALLEST_SIZE = 0.1, 0.2, 0.12, 0.8, 2e-3
ROOT_TURN = 0.2  # radians of fillet along one element
FAR_ROOT = 2.5  # times coarser in the tooth spaces that are not next to the loaded tooth
GROWTH = 0.45  # of the size, per unit of distance
NUDGE = 1e-8  # of a point's radius: far above rounding, and far below any element


class Role(Enum):
    LOADED_FLANK = auto()
    UNLOADED_FLANK = auto()
    ROOT = auto()  # the two tooth spaces next to the loaded tooth
    FAR_ROOT = auto()
    FREE = auto()
    CUT = auto()
    RIM = auto()


@dataclass(frozen=True)
class Piece:
    """Part of a curve, from parameter `start` to `end`, turned by `turn` about the gear's axis."""

    role: Role
    curve: Curve
    turn: float = 0.0
    start: float = 0.0
    end: float = 1.0

    def points(self, t: Array) -> Complex:
        return self.curve(self.start + t * (self.end - self.start)) * np.exp(1j * self.turn)


def sector(outline: Outline, teeth: int, load: float) -> list[Piece]:
    """Pieces round an odd number of teeth, cut at mid-root.

    The middle tooth's loaded flank is two pieces that meet at its parameter `load`.
    """
    pitch, last, middle = outline.pitch_angle, teeth // 2, outline.middle

    def root(tooth: int, start: float, end: float) -> Piece:
        role = Role.ROOT if tooth in (-1, 0) else Role.FAR_ROOT
        return Piece(role, outline.root, tooth * pitch, start, end)

    pieces = [root(-last - 1, middle, 1.0)]
    for tooth in range(-last, last + 1):
        if tooth == 0:
            pieces += [
                Piece(Role.UNLOADED_FLANK, outline.rising),
                *(Piece(Role.FREE, curve) for curve in outline.top),
                Piece(Role.FREE, outline.falling, end=load),
                Piece(Role.LOADED_FLANK, outline.falling, start=load),
            ]
        else:
            curves = (outline.rising, *outline.top, outline.falling)
            pieces += [Piece(Role.FREE, curve, tooth * pitch) for curve in curves]
        pieces.append(root(tooth, 0.0, middle if tooth == last else 1.0))

    deepest = at(outline.root, middle)
    behind = deepest * outline.rim_radius / abs(deepest)
    return [
        *pieces,
        Piece(Role.CUT, lambda t: deepest + t * (behind - deepest), last * pitch),
        Piece(Role.RIM, lambda t: behind * np.exp(-1j * teeth * pitch * t), last * pitch),
        Piece(Role.CUT, lambda t: behind + t * (deepest - behind), (-last - 1) * pitch),
    ]


@dataclass(frozen=True, eq=False)
class Sizes:
    """Element size at a fineness of 1: given at each group's points, and growing away from them."""

    groups: Sequence[tuple[KDTree, Array]]
    largest: float

    def at(self, points: Complex) -> Array:
        size = np.full(points.shape, self.largest)
        for tree, sizes in self.groups:
            distance, nearest = tree.query(xy(points))
            size = np.minimum(size, sizes[nearest] + GROWTH * distance)
        return size


@dataclass(frozen=True, eq=False)
class Plan:
    """For each piece, the elements that a fineness of 1 needs from its start to each parameter."""

    sizes: Sizes
    parameters: list[Array]
    counts: list[Array]

    def nodes(self, fineness: float) -> list[Array]:
        """Each piece's parameters at its corner and mid-side nodes in turn, without its end."""
        nodes = []
        for parameters, counts in zip(self.parameters, self.counts, strict=True):
            elements = int(np.ceil(np.round(counts[-1] * fineness, 6)))  # a whole count stays whole
            steps = np.linspace(0, counts[-1], 2 * elements, endpoint=False)
            nodes.append(np.interp(steps, counts, parameters))
        return nodes


def plan(pieces: list[Piece], module: float) -> Plan:
    sampled = [_sampled(piece, module) for piece in pieces]
    rim = abs(np.diff(next(p for p in pieces if p.role is Role.CUT).points(np.array([0.0, 1.0]))))
    wanted = [
        _wanted(piece.role, points, module, float(rim[0]))
        for piece, (_, points) in zip(pieces, sampled, strict=True)
    ]
    sources = np.concatenate([points for _, points in sampled])
    size = np.concatenate(wanted)
    # Within a group the sizes are alike, so its nearest source is the one that counts.
    level = np.floor(np.log(size / module) / np.log(1.6))
    groups = [
        (KDTree(untied(sources[level == each])), size[level == each])
        for each in np.unique(level[size < LARGEST_SIZE * module])
    ]
    sizes = Sizes(groups, LARGEST_SIZE * module)
    densities = np.split(1 / sizes.at(sources), np.cumsum([len(each) for each in wanted])[:-1])
    counts = []
    for (_, points), density in zip(sampled, densities, strict=True):
        steps = np.abs(np.diff(points))
        steps *= (density[1:] + density[:-1]) / 2 * (steps.sum() > SHORTEST * module)
        counts.append(np.concatenate([[0.0], np.cumsum(steps)]))
    return Plan(sizes, [parameters for parameters, _ in sampled], counts)


def xy(points: Complex) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


def untied(points: Complex) -> Array:
    """Coordinates (n, 2) for choosing neighbours, each nudged by a step that its index sets.

    A tooth is symmetric and its nodes are regular, so many distances are equal and many points
    share a circle. Rounding would settle those ties, and each processor would get its own mesh.
    """
    squares = np.arange(len(points), dtype=float) ** 2
    return xy(points * (1 + NUDGE * (np.sin(squares) + 1j * np.sin(np.sqrt(2) * squares))))


def _turns(points: Complex) -> Array:
    """Angle between the chords on the two sides of each inner point."""
    chords = np.diff(points)
    return np.abs(np.angle(chords[1:] * chords[:-1].conj()))


def _sampled(piece: Piece, module: float) -> tuple[Array, Complex]:
    """Points close enough to show the tightest bend of a root."""
    t = np.linspace(0, 1, 65 if piece.role in (Role.ROOT, Role.FAR_ROOT, Role.RIM) else 25)
    points = piece.points(t)
    while piece.role in (Role.ROOT, Role.FAR_ROOT):
        bent = _turns(points) > ROOT_TURN / 2
        split = np.append(bent, False) | np.append(False, bent)
        split &= np.abs(np.diff(points)) > SMALLEST_SIZE * module / 4
        if not split.any():
            break
        t = np.sort(np.concatenate([t, (t[1:] + t[:-1])[split] / 2]))
        points = piece.points(t)
    return t, points


def _wanted(role: Role, points: Complex, module: float, rim: float) -> Array:
    steps = np.abs(np.diff(points))
    size = np.full(points.shape, LARGEST_SIZE * module)
    if steps.sum() <= SHORTEST * module:
        return size
    if role in (Role.ROOT, Role.FAR_ROOT):
        radius = (steps[1:] + steps[:-1]) / 2 / np.maximum(_turns(points), 1e-9)
        size = np.minimum(ROOT_TURN * np.pad(radius, 1, mode="edge"), ROOT_SIZE * module)
        size = np.minimum(size * (FAR_ROOT if role is Role.FAR_ROOT else 1), rim / 2)
    elif role in (Role.LOADED_FLANK, Role.UNLOADED_FLANK):
        size[:] = FLANK_SIZE * module
        if role is Role.LOADED_FLANK:
            size[0] = LOAD_SIZE * module
    elif role is Role.RIM:
        size[:] = min(size[0], rim / 2, 2 * ROOT_TURN * abs(points[0]))
    elif role is Role.CUT:
        size[[0, -1]] = min(2 * ROOT_SIZE * module, rim / 4)  # clamped corners are singular
    return np.clip(size, SMALLEST_SIZE * module, max(steps.sum(), 10 * SMALLEST_SIZE * module))
