"""The 3D scene as compact data for the report's scripts."""

import base64
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from hobbing.numerics.points import Array
from reports.colors import METAL, rgb
from reports.html.cases import featured
from reports.results import Results
from reports.scene.cameras import Camera, cameras, tooth_labels
from reports.scene.members import Member, flat, members
from reports.scene.motion import in_place_of_path, roll
from reports.scene.paint import Field, Paint, field, paints
from reports.scene.surface import Surface, gear_pitch, lone_tooth

CONTOUR_POINTS = 24  # the shader holds as many
Data = dict[str, Any]


def packed(values: ArrayLike, kind: DTypeLike) -> Data:
    """An array that the script turns into a typed one."""
    array = np.ascontiguousarray(values, dtype=np.dtype(kind).newbyteorder("<"))
    return {"packed": array.dtype.name, "bytes": base64.b64encode(array.tobytes()).decode()}


def levels_data(levels: Array) -> Data:
    return packed(np.rint(255 * np.clip(levels, 0, 1)), np.uint8)


def camera_data(camera: Camera) -> Data:
    return {name: np.asarray(value).tolist() for name, value in vars(camera).items()}


def scene_data(results: Results) -> Data | None:
    """None if there is no pair to show."""
    if not (pair := members(results)) or "cases/0/pinion_axes" not in results.arrays:
        return None
    painted, detailed = paints(results), featured(results)
    views = cameras(pair, roll(results, 0, pair))
    return {
        "members": [_member(member, results.typed.said) for member in pair],
        "cameras": {name: camera_data(camera) for name, camera in views.items()},
        "ramps": {
            name: packed(paint.colors(np.linspace(0, 1, 1024)), np.uint8)
            for name, paint in painted.items()
        },
        "contact_colors": {name: rgb(paint.contact_color) for name, paint in painted.items()},
        "cases": [
            _case(results, index, pair, painted, 1 if index in detailed else 2)
            for index in range(len(results.typed.cases))
        ],
    }


def _member(member: Member, said: Callable[[str], str]) -> Data:
    return {
        "name": member.name,
        "title": said(member.name.capitalize()),
        "teeth": member.teeth,
        "color": rgb(METAL[member.name]),
        "labels": [(said(words), point.tolist()) for words, point in tooth_labels(member).items()],
        "bounds": _bounds(member).ravel().tolist(),
        "pitch": _surface(gear_pitch(member)),
        "tooth": _surface(lone_tooth(member)),
    }


def _bounds(member: Member) -> Array:
    """The least z and radius of the flank, and their ranges."""
    places = flat(member.flank).reshape(-1, 2)
    return np.array([places.min(axis=0), np.ptp(places, axis=0)])


def _surface(surface: Surface) -> Data:
    return {
        "points": packed(surface.points, np.float32),
        "normals": packed(np.rint(127 * surface.normals), np.int8),
        "uv": packed(np.rint(65535 * surface.uv), np.uint16),
        **{name: packed(getattr(surface, name), np.uint16) for name in ("body", "flank", "edges")},
    }


def _case(
    results: Results, index: int, pair: tuple[Member, ...], painted: dict[str, Paint], stride: int
) -> Data:
    """Of many cases, most keep only every second step of the roll."""
    rolled = roll(results, index, pair)
    touches = rolled.touches[::stride]
    used = sorted({touch.position for step in touches for touch in step})
    contours = []
    for member in pair if used else ():
        outlines = flat(results.arrays[f"cases/{index}/{member.name}/contours_mm"][used])
        low, size = _bounds(member)
        shares = (outlines[:, :: outlines.shape[1] // CONTOUR_POINTS] - low) / size
        contours.append(packed(np.rint(65535 * np.clip(np.nan_to_num(shares), 0, 1)), np.uint16))
    return {
        "pinion_axes": rolled.pinion_axes.T.ravel().tolist(),
        "gear_center": rolled.gear_center.tolist(),
        "pinion_angle": packed(rolled.pinion_angle[::stride], np.float32),
        "gear_angle": packed(rolled.gear_angle[::stride], np.float32),
        "first_shown": rolled.first_shown // stride,
        "touches": [
            [[t.pinion_tooth, t.gear_tooth, used.index(t.position), int(t.carrying)] for t in step]
            for step in touches
        ],
        "contours": contours,
        "remark": "" if used else f". {in_place_of_path(results, index).capitalize()}.",
        "fields": {
            name: [_field(field(results, paint, index, member)) for member in pair]
            for name, paint in painted.items()
        },
    }


def _field(found: Field | None) -> Data | None:
    return {"shape": found.levels.shape, "levels": levels_data(found.levels)} if found else None
