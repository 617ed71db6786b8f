"""The teeth as they are cut: sizes, sections, and undercut and top land along the face."""

from collections.abc import Sequence

import numpy as np

from hobbing.points import Array
from hobbing.sides import SIDES
from reports.colors import BLUE, GREEN, INK, MUTED, VERMILION
from reports.html.blocks import Block, Cell, Drawing, Grid, Section
from reports.html.charts import Axis, Chart, Curve, padded, series
from reports.html.svg import DASHES, to_scale, true_scale
from reports.html.tables import comparison
from reports.html.words import Record, value_text
from reports.results import Results
from reports.scene.members import MEMBERS, Member, group, members
from reports.scene.surface import FOOT

SIZES = {
    "teeth": "Teeth",
    "face_width_mm": "Face width",
    "pitch_radius_mm": "Reference radius",
    "tip_radius_mm": "Tip radius",
    "root_radius_mm": "Root radius",
    "drive_form_radius_mm": "Form radius, drive",
    "coast_form_radius_mm": "Form radius, coast",
    "chordal_thickness_mm": "Chordal thickness",
}
LIMITS = {
    "undercut": "Undercut",
    "undercut_z_mm": "Undercut begins at z",
    "pointed": "Pointed",
    "pointing_z_mm": "Pointing begins at z",
    "min_top_land_mm": "Least top land",
    "widest_face_mm": "Widest sound face",
    "least_profile_shift": "Cure: least profile shift",
    "least_spherical_radius_mm": "Cure: least spherical radius",
    "largest_tip_diameter_mm": "Cure: largest tip diameter",
}
LEAD = (
    "Undercut weakens the root and shortens the flank, and a thin top land chips. In the charts "
    "the shaded band is the face; curves that go on beyond it show how much wider it could be."
)
DEEPEST_SHOWN = 4  # modules of undercut; deeper lies far outside any tooth


def section(results: Results) -> Section:
    columns = {name.capitalize(): _column(results, name) for name in MEMBERS}
    tables = [comparison("At mid-face", columns, SIZES), comparison("Limits", columns, LIMITS)]
    blocks: list[Block] = [Grid(tables), Grid([_sections(member) for member in members(results)])]
    for draw in (_undercut, _thickness):
        blocks.append(Grid([chart for name in MEMBERS if (chart := draw(results, name))]))
    return Section("Teeth", "The teeth as cut: undercut and top land", LEAD, blocks)


def _column(results: Results, name: str) -> Record:
    found, given = results.summary[name], results.study[name]
    column = found | {"teeth": given["teeth"], "face_width_mm": float(given["face_width"])}
    for side, radius in (found["form_radius_mm"] or {}).items():
        column[f"{side}_form_radius_mm"] = radius
    for flaw in ("undercut", "pointed"):
        column[flaw] = Cell(value_text(flaw, found[flaw]), "bad" if found[flaw] else "good")
    return column


def _sections(member: Member) -> Drawing:
    """Each section is turned back by its twist, so that they can be compared."""
    teeth = member.outline[[len(member.outline) // 2, 0, -1], : FOOT + 1] @ [1, 1j, 0]
    twists = np.angle(teeth[:, [0, -1]].sum(axis=1))
    teeth *= np.exp(1j * (twists[0] - twists))[:, None]
    x, y = padded(member.outward * teeth.imag, 0.3), padded(teeth.real)
    sheet = to_scale(x, y[:: member.outward], [true_scale(x[1] - x[0], y[1] - y[0], 240)] * 2)
    sheet.axis("bottom", "Across the tooth (mm), drive flank on the left", grid=True)
    sheet.axis("left", "Height from the axis (mm)", grid=True)
    looks = zip(("mid-face", "−z end", "+z end"), (INK, BLUE, VERMILION), DASHES, strict=False)
    for tooth, (name, color, dash) in zip(teeth, looks, strict=True):
        points = np.column_stack([member.outward * tooth.imag, tooth.real])
        sheet.path([points], color, width=1.8, dash=dash, name=name)
    title = f"{member.name.capitalize()}: transverse sections"
    return Drawing(title, sheet.svg(title))


def _along_face(
    results: Results, name: str, title: str, y: str, curves: list[Curve], note: str = ""
) -> Chart:
    half = results.study[name]["face_width"] / 2
    zero = Curve(curves[0].points[[0, -1], 0], [0, 0], "", INK, 0.8)
    axes = Axis("Along the face, z (mm)"), Axis(y)
    return Chart(f"{name.capitalize()}: {title}", *axes, [*curves, zero], note, band=(-half, half))


def _onsets(places: Sequence[float | None] | None, z: Array, words: str) -> Curve:
    within = [place for place in places or () if place and z[0] <= place <= z[-1]]
    return Curve(within, np.zeros(len(within)), words, VERMILION, 0, marker="diamond")


def _undercut(results: Results, name: str) -> Chart | None:
    stored = group(results, f"{name}/along_face")
    z, deepest = stored["z_mm"], DEEPEST_SHOWN * results.summary["pair"]["module_mm"]
    curves = [
        Curve(z, np.where(depth < deepest, -depth, np.nan), f"{side} flank", *series(2 * number))
        for number, side in enumerate(SIDES)
        if np.isfinite(depth := stored.get(f"{side}/undercut_depth_mm", np.array(np.nan))).any()
    ]
    if not curves:
        return None
    curves.append(_onsets(results.summary[name]["undercut_z_mm"], z, "undercut begins"))
    note = "How much deeper the tool’s straight edge could reach. Below zero the flank is undercut."
    return _along_face(results, name, "margin against undercut", "Margin (mm)", curves, note)


def _thickness(results: Results, name: str) -> Chart | None:
    stored = group(results, f"{name}/along_face")
    if results.summary[name]["min_top_land_mm"] is None:  # no whole tooth is left
        return None
    z = stored["z_mm"]
    least = results.study[name]["min_top_land_factor"] * results.summary["pair"]["module_mm"]
    curves = [
        Curve(z, stored["top_land_mm"], "top land"),
        Curve(z, stored["chordal_thickness_mm"], "chordal thickness", GREEN, 2, DASHES[1]),
        Curve(z[[0, -1]], [least, least], "least allowed", MUTED, 1.2, DASHES[2]),
        _onsets(results.summary[name]["pointing_z_mm"], z, "pointed"),
    ]
    return _along_face(results, name, "top land and thickness", "Thickness (mm)", curves)
