"""What a picture needs to know of each gear."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS, Side
from reports.results import Results

ZONES = ("undercut", "recut", "stock left by the hob’s end", "tip chamfer or round")


@dataclass(frozen=True, eq=False)
class Member:
    """One cut gear, in its own frame and in mm.

    `outline` (sections, points, 3) is one pitch, as `hobbing.solid.outline.pitch_grid` gives it.
    `flank` (sections, profile, 3) is the working flank up to its tip, with any recut face below it.
    The three radii and `pointed` belong to its sections. `zones` holds the radii (2, sections)
    between which that side is undercut, recut or left unfinished, for those of them that occur.
    """

    name: str
    teeth: int
    outward: int
    side: Side
    pitch_radius: float
    rim_radius: float
    outline: Array
    flank: Array
    root_radius: Array
    form_radius: Array
    tip_radius: Array
    zones: dict[str, Array]
    pointed: Array

    @property
    def z(self) -> Array:
        return self.flank[:, 0, 2]

    @property
    def face_width(self) -> float:
        return float(np.ptp(self.z))

    @property
    def pitch_angle(self) -> float:
        return 2 * np.pi / self.teeth

    @property
    def joints(self) -> tuple[int, ...]:
        """The outline's columns at which its pieces meet, from the first fillet's foot."""
        if self.outline.shape[1] == 41:
            return 0, 6, 18, 20, 32, 38, 40
        return 0, 6, 18, 22, 24, 28, 40, 46, 48  # with chamfers

    @property
    def foot(self) -> int:
        """The column at which the tooth ends and the root land begins."""
        return self.joints[-2]

    @property
    def depth(self) -> float:
        """Of the tooth, from tip to root."""
        return float(np.abs(self.tip_radius - self.root_radius).max())

    @property
    def recut_columns(self) -> int:
        """How many columns of `flank` lie below the form line."""
        below = self.outward * (self.form_radius[:, None] - radius(self.flank))
        return int((below > 1e-9 * self.depth).sum(axis=1).max())

    @property
    def flank_sign(self) -> int:
        """-1 if the working flank lies at y < 0, else +1."""
        return -self.outward if self.side == "drive" else self.outward


def members(results: Results, side: Side | None = None) -> tuple[Member, ...]:
    """Pinion and gear, with the working flank's radii unless another `side` is given.

    Neither, if the tool leaves no tooth on one of them.
    """
    if not all(f"{name}/tooth/outline_mm" in results.arrays for name in MEMBERS):
        return ()
    working: Side = "coast" if results.study["contact"]["flank"] == "coast" else "drive"
    return tuple(_member(results, name, side or working) for name in MEMBERS)


def _member(results: Results, name: str, side: Side) -> Member:
    tooth, along = group(results, f"{name}/tooth"), group(results, f"{name}/along_face")
    root, form = tooth["root_radius_mm"], tooth[f"{side}/form_radius_mm"]
    missing = np.array([form, form])  # earlier releases stored no zones
    recut, *above = (
        tooth.get(f"{side}/{zone}_mm", missing.T).T for zone in ("recut", "hob_end", "chamfer")
    )
    undercut = tooth[f"{side}/undercut"] & (recut[0] == recut[1])
    zones = dict(
        zip(ZONES, (np.array([root, np.where(undercut, form, root)]), recut, *above), strict=True)
    )
    known = np.isfinite(along["top_land_mm"])
    return Member(
        name=name,
        teeth=results.study[name]["teeth"],
        outward=-1 if results.study[name]["internal"] else 1,
        side=side,
        pitch_radius=results.typed.members[name].pitch_radius_mm,
        rim_radius=float(tooth["rim_radius_mm"]),
        outline=tooth["outline_mm"],
        flank=tooth["flank_mm"],
        root_radius=root,
        form_radius=form,
        tip_radius=tooth["tip_radius_mm"],
        zones={zone: radii for zone, radii in zones.items() if np.ptp(radii, axis=0).any()},
        pointed=np.interp(tooth["z_mm"], along["z_mm"][known], along["top_land_mm"][known]) <= 0,
    )


def group(results: Results, path: str) -> dict[str, NDArray[Any]]:
    """The arrays under a path, by the rest of their names."""
    prefix = f"{path}/"
    return {
        name[len(prefix) :]: values
        for name, values in results.arrays.items()
        if name.startswith(prefix)
    }


def radius(points: Array) -> Array:
    return np.hypot(points[..., 0], points[..., 1])


def flat(points: Array) -> Array:
    """Points (..., 3) as a flank map shows them: (..., 2) of z and radius."""
    return np.stack([points[..., 2], radius(points)], axis=-1)
