"""Awkward gears, and measurements of the solids made from them."""

import manifold3d
import numpy as np

from hobbing.fillets.bezier import BezierFillet, Handles
from hobbing.fillets.circle import CircularFillet
from hobbing.sides import PerSide, both
from hobbing.solid.outline import cartesian, pieces, trace
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from tests.support import make_gear

BEZIER = BezierFillet(PerSide(Handles(0.8, 0.15, 0.3), Handles(0.6, 0.2, 0.35)))
GEARS = {
    "spur": make_gear(20),
    "6 teeth": make_gear(6),
    "7 teeth, left hand": make_gear(7, helix=-25),
    "8 teeth, pointed throughout": make_gear(8, helix=10, profile_shift=0.9),
    "150 teeth": make_gear(150, 2.0, helix=12),
    "400 teeth": make_gear(400, 0.5, 4.0),
    "helix 30 with shift": make_gear(21, helix=30, profile_shift=0.4),
    "convex, undercut at the ends": make_gear(22, helix=15, form="convex"),
    "concave, pointed at the ends": make_gear(
        14, helix=-10, form="concave", radius=30, tool=Hob(20), profile_shift=0.6
    ),
    "helical ring": make_gear(50, helix=15, internal=True, tool=Shaper(20)),
    "asymmetric, no root land": make_gear(18, angle=(30, 20), tool=Rack(1.25, "full")),
    "no fillet": make_gear(40, tool=Rack(1.0, both(0.0)), profile_shift=1.0),
    "circular fillet below a straight line": make_gear(
        11, profile_shift=-0.4, fillet=CircularFillet(0.75)
    ),
    "Bezier fillet": make_gear(25, angle=(25, 20), fillet=BEZIER),
    "thin rim": make_gear(30, face=8.0, helix=30, rim_thickness=0.1),
}


def exact_points(tooth, sections=23, points=17):
    """Points (n, 3) all over one pitch of the exact surface, off any regular grid."""
    random, half = np.random.default_rng(1), tooth.gear.face_width / 2
    cut = tooth.sections(random.uniform(-half, half, sections))
    grids = [
        cartesian(*trace(cut, piece, random.random((sections, points))), cut.z)
        for piece in pieces(tooth.gear)
    ]
    return np.reshape(grids, (-1, 3))


def crossings(mesh, count):
    """How often an edge of any triangle pierces one of the first `count` triangles."""
    ends = mesh.vertices[mesh.edges_unique]
    low, high = ends.min(axis=1), ends.max(axis=1)
    found = 0
    for chunk in np.array_split(mesh.triangles[:count], 1 + count // 64):
        least, most = chunk.min(axis=1), chunk.max(axis=1)
        near = np.flatnonzero(((low <= most.max(axis=0)) & (high >= least.min(axis=0))).all(axis=1))
        rows, columns = np.nonzero(
            ((low[near] <= most[:, None]) & (high[near] >= least[:, None])).all(axis=2)
        )
        (a, b, c), (p, q) = chunk[rows].swapaxes(0, 1), ends[near[columns]].swapaxes(0, 1)
        system = np.stack([b - a, c - a, p - q], axis=-1)
        skew = np.abs(np.linalg.det(system)) > 1e-7 * np.linalg.norm(system, axis=1).prod(axis=1)
        u, v, t = np.linalg.solve(system[skew], (p - a)[skew, :, None])[..., 0].T
        found += np.count_nonzero(np.min([u, v, 1 - u - v, t, 1 - t], axis=0) > 1e-5)
    return found


def overlap(first, second):
    """Volume that two meshes share."""
    bodies = [
        manifold3d.Manifold(
            manifold3d.Mesh(mesh.vertices.astype(np.float32), mesh.faces.astype(np.uint32))
        )
        for mesh in (first, second)
    ]
    assert all(body.volume() > 0 for body in bodies)
    return (bodies[0] ^ bodies[1]).volume()
