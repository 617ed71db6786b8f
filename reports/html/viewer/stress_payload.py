"""The loaded teeth's outer surface and its stress, as compact data for the report's scripts."""

from dataclasses import replace

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS
from reports.colors import Scale, rising_scale
from reports.html.cases import featured
from reports.html.viewer.payload import Data, camera_data, levels_data, packed
from reports.results import Results
from reports.scene.cameras import Camera, framing
from reports.scene.members import Member, group, members
from reports.scene.surface import Indices
from reports.words import short

# Each stress: its array, the summary's value of it in the root, and its name.
MEASURES = {
    "tensile": ("principal_stress_mpa", "root_stress_mpa", "Largest principal stress (MPa)"),
    "von Mises": ("von_mises_mpa", "root_von_mises_mpa", "Von Mises stress (MPa)"),
}
MOST_QUADS = 75_000  # in the whole report, at about 35 bytes each
UNSTRESSED = "#eceff3"
CREASE = 0.8  # the cosine of the angle between two faces beyond which their edge is drawn


def stress_cases(results: Results) -> list[int]:
    """The cases whose fields the report holds: as many of those featured as keep it small."""
    chosen, quads = list[int](), 0
    stored = [
        i
        for i in range(len(results.typed.cases))
        if _path(i, "gear/field/surface") in results.arrays
    ]
    for index in [i for i in featured(results) if i in stored] or stored[:1]:
        quads += sum(len(results.arrays[_path(index, f"{m}/field/surface")]) for m in MEMBERS)
        if not chosen or quads <= MOST_QUADS:
            chosen.append(index)
    return chosen


def stress_scales(results: Results) -> dict[str, Scale]:
    """They end at the root's stress: the mesh does not resolve what lies under the contact."""
    loaded = [results.typed.cases[index].loaded for index in stress_cases(results)]
    scales = {}
    for measure, (_, key, name) in MEASURES.items():
        scale = rising_scale(
            name, max(getattr(c, f"{m}_{key}") for c in loaded for m in MEMBERS), np.inf
        )
        scales[measure] = replace(scale, colors=(UNSTRESSED, *scale.colors[1:]))
    return scales


def stress_data(results: Results) -> Data | None:
    if not (chosen := stress_cases(results)):
        return None
    scales, pair = stress_scales(results), members(results)
    shares = np.linspace(0, 1, 1024, endpoint=False)
    return {
        "ramps": {m: packed(s.lookup(shares * s.levels[-1]), np.uint8) for m, s in scales.items()},
        "cases": [
            {
                "index": index,
                "title": _title(results, index),
                "members": [_member(results, index, member, pair[0], scales) for member in pair],
            }
            for index in chosen
        ],
    }


def _path(index: int, name: str) -> str:
    return f"cases/{index}/loaded/{name}"


def _title(results: Results, index: int) -> str:
    angle = short(float(results.arrays[_path(index, "field_angle_deg")]))
    return f"{results.typed.cases[index].name}: pinion at {angle}°, where root stress peaks"


def _member(
    results: Results, index: int, member: Member, pinion: Member, scales: dict[str, Scale]
) -> Data:
    stored = group(results, _path(index, f"{member.name}/field"))
    used, numbers = np.unique(stored["surface"], return_inverse=True)
    points, quads = stored["points_mm"][used].astype(float), numbers.reshape(-1, 4)
    kind = np.uint16 if len(points) < 2**16 - 1 else np.uint32
    axes = results.arrays[f"cases/{index}/pinion_axes"] if member is pinion else np.eye(3)
    return {
        "points": packed(points, np.float32),
        "quads": packed(quads, kind),
        "edges": packed(_creases(points, quads), kind),
        "levels": {
            measure: levels_data(stored[array][used] / scales[measure].levels[-1])
            for measure, (array, _, _) in MEASURES.items()
        },
        "camera": camera_data(_camera(points, axes, member, pinion)),
        "reach": 2 * float(np.linalg.norm(np.ptp(points, axis=0))),
    }


def _camera(points: Array, axes: Array, member: Member, pinion: Member) -> Camera:
    """Over the next tooth into the loaded fillet."""
    way = 1 if member is pinion else -1
    near = points[np.abs(points[:, 0] - pinion.pitch_radius) < 1.5 * member.depth]
    near = near if len(near) else points
    across = np.abs(near @ axes[:, 1])
    near = near[across <= np.quantile(across, 0.7)]
    toward = axes @ [0.88 * way, 0.4 * way * pinion.flank_sign, 0.26]
    return framing(near, toward, axes @ [way, 0, 0])


def _creases(points: Array, quads: Indices) -> Indices:
    """The edges (e, 2) at which the surface bends sharply."""
    corners = points[quads]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    edges = np.sort(np.stack([quads, np.roll(quads, 1, axis=1)], axis=-1).reshape(-1, 2))
    order = np.lexsort(edges.T)
    shared = (edges[order[1:]] == edges[order[:-1]]).all(axis=1)
    one, other = order[1:][shared], order[:-1][shared]
    return edges[one[np.abs((normals[one // 4] * normals[other // 4]).sum(axis=1)) < CREASE]]
