"""The hexahedral mesh of one pitch of a gear: a tooth on its share of the rim.

Each half of the tooth is a strip of layers under its outline, thinnest at the surface. The two
strips meet on the tooth's centre line and rest on the rim. Every slice across the face has the
same nodes, so node `i` of slice `s` has the number `s * nodes_per_slice + i`.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import GeometryError, InputFault
from hobbing.numerics.points import Array
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.compliance.hexahedra import least_jacobians
from meshing.compliance.outline import SurfaceNodes, cap_radius, least_root_radius, outline

Indices = NDArray[np.intp]

SKIN_DEPTH = 0.6  # modules of rim that belong to the layers under the root
# Thickness of the innermost layer over the outermost: for the usual root radius (in modules), and
# for a sharp one.
USUAL_ROOT, LAYER_GRADING, STEEPEST_GRADING = 0.4, 9.0, 60.0
CAP_DEPTH = 0.7  # modules of tooth that are stretched to fill a chamfered tip
SLICE_LENGTH = 0.25  # modules along the tooth
FEWEST_SLICES, MOST_SLICES = 10, 48


@dataclass(frozen=True)
class Divisions:
    """Elements along a flank and half a root, layers under them, and rows of rim."""

    flank: int = 12
    root: int = 12
    layers: int = 4
    rim: int = 4

    def refined(self, factor: float) -> "Divisions":
        counts = (self.flank, self.root, self.layers, self.rim)
        return Divisions(*(max(2, round(count * factor)) for count in counts))


@dataclass(frozen=True, eq=False)
class Segment:
    """`nodes` (slices, n, 3) are in the gear frame; the index arrays count within one slice.

    `strips` (2, along, layers + 1) holds both halves, from the middle of the space to the tip and
    from the surface inward. `rim` (rows + 1, across) ends at the bore.
    """

    tooth: Tooth
    divisions: Divisions
    nodes: Array
    strips: Indices
    rim: Indices

    @cached_property
    def quads(self) -> Indices:
        """Counter-clockwise cells (q, 4) of a slice. The first edge of each faces the surface."""
        low, high = self.strips
        cells = np.concatenate([grid_cells(low), grid_cells(high[::-1]), grid_cells(self.rim.T)])
        return cells if self.tooth.gear.outward > 0 else cells[:, [1, 0, 3, 2]]

    @cached_property
    def hexahedra(self) -> Indices:
        """Node numbers (slices - 1, q, 8), in the order of VTK and Abaqus."""
        slices, count, _ = self.nodes.shape
        cell = np.concatenate([self.quads, self.quads + count], axis=1)
        return cell + count * np.arange(slices - 1)[:, None, None]

    @property
    def cuts(self) -> Indices:
        """Nodes (2, n) shared with the tooth before and the tooth after, bore left out."""
        return np.concatenate([self.strips[:, 0], self.rim[1:-1, [0, -1]].T], axis=1)

    @property
    def bore(self) -> Indices:
        return self.rim[-1]

    @property
    def roots(self) -> Indices:
        """Surface nodes (2, n) of both root lands and fillets."""
        return self.strips[:, : self.divisions.root + 1, 0]

    def flank(self, side: Side) -> Indices:
        """Surface nodes of a flank, from the fillet to the tip."""
        return self.strips[int(self.tooth.gear.sign(side) > 0), self.divisions.root :, 0]


def untied(count: float) -> float:
    """A count without its rounding error, which must not decide how it is made a whole number."""
    return round(count, 6)


def even_slices(tooth: Tooth, refinement: float = 1.0) -> Array:
    """An even number of equal slices across the face."""
    gear = tooth.gear
    length = gear.face_width / math.cos(gear.helix_angle) / gear.module
    count = min(max(length / SLICE_LENGTH, FEWEST_SLICES), MOST_SLICES) * refinement
    return np.linspace(-0.5, 0.5, 2 * round(untied(count / 2)) + 1) * gear.face_width


def segment(
    tooth: Tooth, z: Array, divisions: Divisions, flank_stations: Array | None = None
) -> Segment:
    """Mesh the reference tooth between the sections `z`, or refuse if an element turns over.

    `flank_stations` (flank + 1,) place the flank's nodes along its length, from 0 to 1.
    """
    if flank_stations is None:
        flank_stations = np.linspace(0, 1, divisions.flank + 1)
    surface = outline(tooth, z, divisions.root, flank_stations)
    # Which node of the fillet faces the foot of the centre line. Deep undercut needs a low one.
    for share in (0.6, 0.45, 0.75, 0.3):
        mesh = _fill(tooth, z, divisions, surface, max(1, round(share * divisions.root)))
        quality = least_jacobians(mesh.nodes.reshape(-1, 3)[mesh.hexahedra])
        if quality.min() > 0:
            return mesh
    worst = z[np.argmin(np.nan_to_num(quality, nan=-1).min(axis=1))]
    raise GeometryError(
        InputFault(
            f"the tooth cannot be meshed for loaded contact, because an element "
            f"turns inside out near z = {worst:.4g} mm. Lessen the helix angle or the undercut, "
            "thicken the rim, or raise loaded.refinement.",
            key=tooth.gear.name,
        )
    )


def _fill(
    tooth: Tooth, z: Array, divisions: Divisions, surface: SurfaceNodes, corner: int
) -> Segment:
    polar = np.stack(surface, axis=-1)
    floor = _floor(tooth, surface, corner)
    sharpness = USUAL_ROOT * tooth.gear.module / max(least_root_radius(tooth), 1e-9)
    grading = min(LAYER_GRADING * max(sharpness, 1) ** 1.2, STEEPEST_GRADING)
    depth = _graded(divisions.layers, grading)[:, None]
    skin = polar[..., None, :] + depth * (floor - polar)[..., None, :]
    for half in skin[..., 1:, :] if tooth.gear.tip_edge else ():
        # The flanks end where the chamfers begin. The inner nodes rise to fill the tip between.
        radius, last = half[..., 0], half[:, -1:, :, 0]
        lift = cap_radius(tooth, z, half[:, -1, :, 1])[:, None] - last
        radius += lift * np.maximum(1 - np.abs(last - radius) / (CAP_DEPTH * tooth.gear.module), 0)

    top = np.concatenate([floor[0, :, : corner + 1], floor[1, :, corner - 1 :: -1]], axis=1)
    bore = np.stack(
        [
            np.full(top.shape[:2], tooth.rim_radius),
            np.linspace(top[:, 0, 1], top[:, -1, 1], top.shape[1], axis=1),
        ],
        axis=-1,
    )
    thickness = np.abs(bore - top)[..., 0].mean() / tooth.gear.module
    rows = round(untied(divisions.rim * min(max(math.log2(1 + thickness) / 1.8, 0.5), 2.5)))
    depth = _graded(max(rows, 1), 1 + 2 * thickness)[:, None, None]
    body = top[:, None] + depth * (bore - top)[:, None]

    strips = np.arange(skin[:, 0, ..., 0].size).reshape(2, -1, divisions.layers + 1)
    rim = strips.size + np.arange(body[0, ..., 0].size).reshape(body.shape[1:3])
    strips[1, corner:, -1] = strips[0, corner:, -1]
    rim[0] = np.concatenate([strips[0, : corner + 1, -1], strips[1, corner - 1 :: -1, -1]])
    used = np.unique(np.concatenate([strips.ravel(), rim.ravel()]))
    every = [skin.swapaxes(0, 1).reshape(len(z), -1, 2), body.reshape(len(z), -1, 2)]
    radius, angle = np.moveaxis(np.concatenate(every, axis=1)[:, used], -1, 0)
    nodes = np.stack([radius * np.cos(angle), radius * np.sin(angle), z[:, None] + 0 * angle], -1)
    return Segment(tooth, divisions, nodes, used.searchsorted(strips), used.searchsorted(rim))


def _floor(tooth: Tooth, surface: SurfaceNodes, corner: int) -> Array:
    """Inner ends (2, sections, nodes, 2) of the lines from the outline, as radius and angle.

    They lie on an arc under the root up to node `corner`, and on the centre line from there on.
    """
    gear, (radius, angle) = tooth.gear, surface
    root = radius[0, :, :1]
    depth = np.minimum(
        SKIN_DEPTH * gear.module / math.cos(gear.helix_angle), np.abs(root - tooth.rim_radius) / 2
    )
    arc = root - gear.outward * depth
    steps = np.hypot(np.diff(radius), radius[..., 1:] * np.diff(angle))
    length = np.concatenate([np.zeros_like(steps[..., :1]), np.cumsum(steps, axis=-1)], axis=-1)

    middle_radius, middle_angle = radius[..., corner:].mean(0), angle[..., corner:].mean(0)
    climbed = (length[..., corner:] - length[..., corner : corner + 1]).mean(0)
    climbed = 0.8 * climbed / climbed[:, -1:] + 0.2 * np.linspace(0, 1, climbed.shape[1])
    centre_radius = arc + climbed * (middle_radius[:, -1:] - arc)
    heights = gear.outward * np.stack([centre_radius, middle_radius])
    centre_angle = np.array([np.interp(*row) for row in zip(*heights, middle_angle, strict=True)])

    along = (length[..., :corner] / length[..., corner : corner + 1]) / 2
    along += np.arange(corner) / corner / 2
    arc_angle = angle[..., :1] + along * (centre_angle[:, :1] - angle[..., :1])
    floor = np.empty((*radius.shape, 2))
    floor[:, :, :corner, 0], floor[:, :, :corner, 1] = arc, arc_angle
    floor[:, :, corner:, 0], floor[:, :, corner:, 1] = centre_radius, centre_angle
    return floor


def _graded(count: int, growth: float) -> Array:
    """Stations (count + 1,) from 0 to 1 whose spacing grows `growth` times."""
    return (growth ** np.linspace(0, 1, count + 1) - 1) / (growth - 1)


def grid_cells(grid: Indices) -> Indices:
    """The quadrilaterals (n, 4) of a grid of node numbers."""
    corners = [grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]]
    return np.stack(corners, axis=-1).reshape(-1, 4)
