"""The standard views. Projection is parallel, as on a drawing."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hobbing.numerics.points import Array
from reports.scene.members import Member, radius
from reports.scene.motion import Roll
from reports.scene.surface import grid_normals, lone_tooth

VIEWS = ("pair", "mesh", "pinion", "gear")


@dataclass(frozen=True, eq=False)
class Camera:
    """Looks at `target` from the side of the unit vector `toward`, with `up` square to that.

    What matters lies within `half_width` and `half_height` of the target, in mm.
    """

    target: Array
    toward: Array
    up: Array
    half_width: float
    half_height: float


def framing(points: Array, toward: ArrayLike, up: ArrayLike, margin: float = 1.08) -> Camera:
    right = _unit(np.cross(np.asarray(up, float), np.asarray(toward, float)))
    axes = np.array([right, np.cross(_unit(toward), right), _unit(toward)])
    seen = points @ axes.T
    low, high = seen.min(axis=0), seen.max(axis=0)
    width, height, _ = margin * (high - low) / 2
    return Camera((low + high) / 2 @ axes, axes[2], axes[1], width, height)


def cameras(pair: tuple[Member, ...], roll: Roll) -> dict[str, Camera]:
    """The pair and its mesh are seen in the fixed frame, and a tooth in its gear's."""
    pinion = pair[0]
    poses = roll.poses(roll.first_shown)
    rims = [
        _envelope(m) @ pose[:3, :3].T + pose[:3, 3] for m, pose in zip(pair, poses, strict=True)
    ]
    side = pinion.flank_sign
    reach = np.array([1.5 * pinion.depth, 2.2 * pinion.depth, 0.55 * pinion.face_width])
    corners = np.array(np.meshgrid(*[[-1, 1]] * 3)).reshape(3, -1).T
    near = (corners * reach + [pinion.pitch_radius, 0, 0]) @ roll.pinion_axes.T
    wide = pinion.face_width > 4 * pinion.depth
    up = roll.pinion_axes @ ([0, -side, 0] if wide else [0, 0, 1])
    return {
        "pair": framing(np.vstack(rims), [0.1, 0.76 * side, 0.64], [0, 0, 1]),
        "mesh": framing(near, roll.pinion_axes @ [0.8, 0.62 * side, 0.4], up),
        **{member.name: _close_up(member) for member in pair},
    }


def tooth_labels(member: Member) -> dict[str, Array]:
    """Words that mark the face ends of a lone tooth, and where they stand in its gear's frame."""
    tips = member.outline[[0, len(member.outline) // 2, -1], member.foot // 2]
    tips[:, :2] *= 1 + (0.3 * member.outward * member.depth / radius(tips))[:, None]
    return dict(zip(("−z", member.name, "+z"), tips, strict=True))


def _close_up(member: Member) -> Camera:
    labels = np.array(list(tooth_labels(member).values()))
    return framing(np.vstack([lone_tooth(member).points, labels]), *_facing(member), margin=1.16)


def _facing(member: Member) -> tuple[Array, Array]:
    """From where the working flank is seen well, and the way to its tip."""
    middle = tuple(size // 2 for size in member.flank.shape[:2])
    normal = grid_normals(member.flank)[middle]
    normal = normal * np.sign(normal[1]) * member.flank_sign
    up = np.array([member.outward, 0.0, 0.0])
    return _unit(normal + 0.12 * up + [0, 0, 0.22]), up


def _envelope(member: Member) -> Array:
    """Circles round both faces."""
    turn = np.linspace(0, 2 * np.pi, 72)
    size = max(member.tip_radius.max(), member.rim_radius)
    x, y = size * np.cos(turn), size * np.sin(turn)
    return np.vstack([np.column_stack([x, y, np.full_like(x, z)]) for z in member.z[[0, -1]]])


def _unit(vector: ArrayLike) -> Array:
    values = np.asarray(vector, dtype=float)
    return values / np.linalg.norm(values)
