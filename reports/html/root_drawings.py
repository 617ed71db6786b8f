"""A rated tooth in section: its load, each method's critical section, and its stress field."""

import numpy as np

from hobbing.points import Array
from reports.colors import INK, METAL, MUTED, SERIES, VERMILION, Scale, signed_scale
from reports.html.blocks import Block, Drawing, Grid, Key
from reports.html.svg import Sheet, true_scale
from reports.html.words import fixed, short
from reports.results import Results
from reports.scene.members import MEMBERS, group

METHODS = {
    "modified_iso": "Modified ISO (Orak)",
    "iso_b": "ISO 6336-3, method B",
    "din_c": "DIN 3990, method C",
    "dogan": "Dogan",
    "vaghela": "Vaghela",
    "fe": "Finite elements",
}
DASHES = ((), (7, 4), (2, 3), (10, 3, 2, 3))
TALLEST = 290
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
        self.window = np.sort([[-half, self.outward * bottom], [half, self.outward * top]], axis=0)
        scale = true_scale(2 * half, top - bottom, TALLEST)
        self.sheet = Sheet([-half, half], [self.outward * bottom, self.outward * top], [scale] * 2)

    def placed(self, points: Array) -> Array:
        """Points (..., 2) of the gear frame on the sheet; those beyond it, on its border."""
        return np.clip(points[..., ::-1] * [self.outward, 1], *self.window)

    def profile(self, outline: Array) -> Array:
        """The outline with the neighbouring pitches, as far as the sheet shows it."""
        turns = np.exp(1j * self.pitch * np.arange(-2, 2))[:, None] * (outline @ [1, 1j])
        near = turns[np.abs(np.angle(turns)) < 1.2]
        return self.placed(np.column_stack([near.real, near.imag]))

    def metal(self, outline: Array, color: str) -> None:
        profile, base = self.profile(outline), self.sheet.limits[1][0]
        corners = [[profile[-1, 0], base], [profile[0, 0], base]]
        self.sheet.path([np.vstack([profile, corners])], fill=color)

    def edge(self, outline: Array, color: str = INK, dash: tuple[float, ...] = ()) -> None:
        profile = self.profile(outline)
        inside = np.flatnonzero(((profile > self.window[0]) & (profile < self.window[1])).all(1))
        runs = np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1)
        lines = [profile[max(run[0] - 1, 0) : run[-1] + 2] for run in runs if len(run)]
        self.sheet.path(lines, color, width=1.5, dash=dash)

    def load(self, stored: dict[str, Array], words: str) -> None:
        direction = stored["load_direction"][::-1] * [self.outward, 1]
        tail = self.sheet.arrow(self.placed(stored["load_point_mm"]), direction, INK)
        self.sheet.text(tail, words, shift=(0, -8), color=INK)

    def drawing(
        self, title: str, note: str = "", legend: tuple[tuple[str, str, bool], ...] = ()
    ) -> Drawing:
        self.sheet.axes("Across the tooth (mm)", "Height from the axis (mm)")
        return Drawing(title, self.sheet.svg(title), note, legend)


def section_drawing(results: Results, name: str) -> Drawing | None:
    stored = group(results, f"rating/{name}")
    if "outline_mm" not in stored:
        return None
    root = RootSheet(results, name, stored["outline_mm"], below=0.25)
    root.metal(stored["outline_mm"], f"{METAL[name]}80")
    root.edge(stored["outline_mm"])
    root.sheet.path(
        [np.array([[0, root.window[0, 1]], [0, root.window[1, 1]]])],
        MUTED,
        width=0.7,
        dash=DASHES[3],
    )
    legend = []
    sections = [
        (method, ends)
        for method in METHODS
        if (ends := stored.get(f"{method}/section_mm")) is not None
    ]
    for (method, ends), color, dash in zip(sections, SERIES, DASHES, strict=False):
        root.sheet.path([root.placed(ends)], color, width=2.2, dash=dash)
        legend.append((METHODS[method], color, bool(dash)))
    root.load(stored, _force(results, name))
    return root.drawing(f"{name.capitalize()}: load and critical sections", legend=tuple(legend))


def field_drawings(results: Results) -> list[Block]:
    """Both members' fields on one scale, and its key."""
    rating = results.summary["rating"]
    names = [name for name in MEMBERS if f"rating/{name}/fe/triangles" in results.arrays]
    if not names:
        return []
    lowest = min(rating[name]["fe"]["compressive_stress_mpa"] for name in names)
    highest = max(rating[name]["fe"]["stress_mpa"] for name in names)
    scale = signed_scale("Stress (MPa)", min(lowest, 0), highest)
    return [Grid([_field(results, name, scale) for name in names]), Key(scale, note=FIELD_NOTE)]


def _force(results: Results, name: str) -> str:
    force = results.summary["rating"][name]["fe"].get("force_n")
    return f"{short(force, 4)} N" if force else "load"


def _field(results: Results, name: str, scale: Scale) -> Drawing:
    from matplotlib.figure import Figure
    from matplotlib.tri import Triangulation

    stored, entry = group(results, f"rating/{name}"), results.summary["rating"][name]["fe"]
    root = RootSheet(results, name, stored["outline_mm"], below=0.8)
    stress = stored["fe/max_principal_mpa"].astype(float) + stored["fe/min_principal_mpa"]
    points, triangles = stored["fe/points_mm"], stored["fe/triangles"]
    bounds = [
        min(stress.min(), scale.levels[0]) - 1,
        *scale.levels[1:-1],
        max(stress.max(), scale.levels[-1]) + 1,
    ]
    mesh = Triangulation(points[:, 0], points[:, 1], triangles)
    bands = Figure().add_subplot().tricontourf(mesh, stress, levels=bounds)
    for band, color in zip(bands.get_paths(), scale.colors, strict=True):
        rings = [root.placed(np.asarray(ring)) for ring in band.to_polygons()]
        root.sheet.path(rings, color, color, width=0.4)
    root.edge(stored["outline_mm"])
    root.load(stored, _force(results, name))
    for peak, key in (("tension", "stress_mpa"), ("compression", "compressive_stress_mpa")):
        place = root.placed(stored[f"fe/{peak}_point_mm"])
        root.sheet.dot(place, "#ffffff", VERMILION if peak == "tension" else INK)
        words = f"{fixed(entry[key], 1, signed=True)} MPa"
        root.sheet.text(place, words, shift=(0, 36), color=INK, halo=True)
    return root.drawing(f"{name.capitalize()}: stress by finite elements")
