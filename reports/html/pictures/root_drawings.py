"""A rated tooth in section: its load, each method's critical section, and its stress field."""

from itertools import pairwise
from typing import Any

import numpy as np

from hobbing.numerics.points import Array
from reports.colors import INK, METAL, MUTED, SERIES, VERMILION, Scale, signed_scale
from reports.drawing.svg import DASHES, to_scale, true_scale
from reports.html.blocks import Block, Drawing, Grid, Key
from reports.records.rating import Rating
from reports.results import Results
from reports.scene.members import group
from reports.words import METHODS, fixed, short

TALLEST = 290
HALO: dict[str, Any] = {"stroke": "#fff", "stroke_width": 4, "paint_order": "stroke"}
FIELD_NOTE = (
    "The colour is the sum of the principal stresses in the plane, which on a free surface is the "
    "stress along it. Under the point load it has no limit, and is cut off."
)


class RootSheet:
    """One tooth with its tip up and its drive flank on the left, between its neighbours."""

    def __init__(self, results: Results, name: str, outline: Array, below: float = 0.45) -> None:
        """`outline` (n, 2) is one pitch. The sheet reaches `below` tooth depths under the root."""
        self.outward = -1 if results.study[name]["internal"] else 1
        self.pitch = 2 * np.pi / results.study[name]["teeth"]
        radii = self.outward * np.hypot(*outline.T)
        depth = np.ptp(radii)
        bottom, top = radii.min() - below * depth, radii.max() + 0.2 * depth
        half = max(0.75 * (top - bottom), 0.66 * self.pitch * np.abs(radii).mean())
        self.scale = true_scale(2 * half, top - bottom, TALLEST)
        heights = [self.outward * bottom, self.outward * top]
        self.sheet = to_scale([-half, half], heights, [self.scale] * 2)

    def placed(self, points: Array) -> Array:
        """Points (..., 2) of the gear frame, on the sheet."""
        return points[..., ::-1] * [self.outward, 1]

    def profile(self, outline: Array) -> Array:
        """The outline with the neighbouring pitches."""
        turns = np.exp(1j * self.pitch * np.arange(-2, 2))[:, None] * (outline @ [1, 1j])
        near = turns[np.abs(np.angle(turns)) < 1.2]
        return self.placed(np.column_stack([near.real, near.imag]))

    def metal(self, outline: Array, color: str, name: str = "") -> None:
        profile, base = self.profile(outline), self.sheet.limits[1][0]
        corners = [[profile[-1, 0], base], [profile[0, 0], base]]
        self.sheet.path([np.vstack([profile, corners])], fill=color, closed=True)
        self.sheet.path([profile], INK, width=1.5, name=name)

    def load(self, stored: dict[str, Array], words: str) -> None:
        tip, along = (self.placed(stored[key]) for key in ("load_point_mm", "load_direction"))
        along = along / np.linalg.norm(along) / self.scale  # one pixel
        neck, tail, across = tip - 11 * along, tip - 46 * along, 4.5 * along[::-1] * [-1, 1]
        self.sheet.path([np.array([tail, neck])], INK, width=2.2)
        self.sheet.path([np.array([tip, neck + across, neck - across])], fill=INK)
        self.sheet.text(tail, words, shift=(0, -8), color=INK)

    def drawing(self, title: str) -> Drawing:
        self.sheet.axis("bottom", "Across the tooth (mm)")
        self.sheet.axis("left", "Height from the axis (mm)")
        return Drawing(title, self.sheet.svg(title))


def section_drawing(results: Results, name: str) -> Drawing | None:
    stored = group(results, f"rating/{name}")
    if "outline_mm" not in stored:
        return None
    root = RootSheet(results, name, stored["outline_mm"], below=0.25)
    root.metal(stored["outline_mm"], f"{METAL[name]}80")
    centre_line = np.column_stack([(0, 0), root.sheet.limits[1]])
    root.sheet.path([centre_line], MUTED, width=0.7, dash=DASHES[3])
    drawn = [method for method in METHODS if f"{method}/section_mm" in stored]
    for method, color, dash in zip(drawn, SERIES, DASHES, strict=False):
        ends = root.placed(stored[f"{method}/section_mm"])
        root.sheet.path([ends], color, width=2.2, dash=dash, name=METHODS[method])
    root.load(stored, _force(results, name))
    return root.drawing(f"{name.capitalize()}: load and critical sections")


def field_drawings(results: Results, rating: Rating) -> list[Block]:
    """Both members' fields on one scale, and its key."""
    peaks = {
        name: (entries["fe"].stress_mpa or 0, entries["fe"].compressive_stress_mpa or 0)
        for name, entries in rating.members.items()
        if f"rating/{name}/fe/triangles" in results.arrays
    }
    if not peaks:
        return []
    scale = signed_scale(
        "Stress (MPa)", min(0, *map(min, peaks.values())), max(map(max, peaks.values()))
    )
    fields = [_field(results, name, scale, both) for name, both in peaks.items()]
    return [Grid(fields), Key(scale, note=FIELD_NOTE)]


def _force(results: Results, name: str) -> str:
    force = (rating := results.typed.rating) and rating.members[name]["fe"].force_n
    return f"{short(force, 4)} N" if force else "load"


def _field(results: Results, name: str, scale: Scale, peaks: tuple[float, float]) -> Drawing:
    stored = group(results, f"rating/{name}")
    root = RootSheet(results, name, stored["outline_mm"], below=0.8)
    stress = stored["fe/max_principal_mpa"].astype(float) + stored["fe/min_principal_mpa"]
    triangles = stored["fe/triangles"]
    corners, (low, high) = (
        root.placed(stored["fe/points_mm"])[triangles],
        np.sort(root.sheet.limits).T,
    )
    seen = ((corners.max(axis=1) > low) & (corners.min(axis=1) < high)).all(axis=1)
    corners, stress = corners[seen], stress[triangles[seen]]
    bounds = [stress.min() - 1, *scale.levels[1:-1], np.inf]
    for (bottom, top), color in zip(pairwise(bounds), scale.colors, strict=True):
        within = (stress.max(axis=1) >= bottom) & (stress.min(axis=1) < top)
        root.sheet.path(
            _positive_parts(corners[within], stress[within] - bottom), color, color, 0.5
        )
    root.metal(stored["outline_mm"], "none")
    root.load(stored, _force(results, name))
    for peak, value in zip(("tension", "compression"), peaks, strict=True):
        place = root.placed(stored[f"fe/{peak}_point_mm"])
        root.sheet.dots(place, VERMILION if peak == "tension" else INK, "#ffffff")
        words = f"{fixed(value, 1, signed=True)} MPa"
        root.sheet.text(place, words, shift=(0, 36), color=INK, **HALO)
    return root.drawing(f"{name.capitalize()}: stress by finite elements")


def _positive_parts(corners: Array, values: Array) -> Array:
    """Polygons (t, 6, 2), padded with NaN, in which a value that is linear on triangles is >= 0."""
    ends, at_ends = np.roll(corners, -1, axis=1), np.roll(values, -1, axis=1)
    share = values / np.where((values < 0) != (at_ends < 0), values - at_ends, np.nan)
    kept = np.where(values[..., None] >= 0, corners, np.nan)
    return np.stack([kept, corners + share[..., None] * (ends - corners)], axis=2).reshape(-1, 6, 2)
