"""The teeth as they are cut: sizes, sections, and undercut and top land along the face."""

import numpy as np

from hobbing.points import Array
from hobbing.sides import SIDES
from reports.colors import BLUE, GREEN, INK, MUTED, VERMILION
from reports.html.blocks import Block, Cell, Chart, Grid, Section
from reports.html.charts import Part, axis, band, dots, figure, line
from reports.html.words import Record, comparison, value_text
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
FACE = "#e9f1f8"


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


def _sections(member: Member) -> Chart:
    """Each section is turned back by its twist, so that they can be compared."""
    traces, count = [], len(member.outline)
    for row, color, dash in ((count // 2, INK, "solid"), (0, BLUE, "dash"), (-1, VERMILION, "dot")):
        points = member.outline[row, : FOOT + 1] @ [1, 1j, 0]
        middle = member.outline[count // 2, [0, FOOT]] @ [1, 1j, 0]
        points *= np.exp(1j * (np.angle(middle.sum()) - np.angle(points[[0, -1]].sum())))
        name = {0: "−z end", -1: "+z end"}.get(row, "mid-face")
        traces.append(line(member.outward * points.imag, points.real, name, color, 1.8, dash))
    y = axis("Height from the axis (mm)", scaleanchor="x", zeroline=False)
    if member.outward < 0:
        y["autorange"] = "reversed"
    x = axis("Across the tooth (mm), drive flank on the left")
    return Chart(f"{member.name.capitalize()}: transverse sections", figure(traces, x, y))


def _along_face(results: Results, name: str, traces: list[Part], title: str) -> Part:
    half = results.study[name]["face_width"] / 2
    y = axis(title, rangemode="tozero", zerolinecolor=INK)
    x = axis("Along the face, z (mm)", zeroline=False)
    return figure(traces, x, y, 280, shapes=[band(-half, half, FACE)], showlegend=True)


def _onsets(results: Results, name: str, key: str, z: Array, words: str) -> list[Part]:
    places = [p for p in results.summary[name][key] or () if p and z[0] <= p <= z[-1]]
    return [dots(places, np.zeros(len(places)), words, VERMILION, "diamond")] if places else []


def _undercut(results: Results, name: str) -> Chart | None:
    curves = group(results, f"{name}/along_face")
    deepest = DEEPEST_SHOWN * results.summary["pair"]["module_mm"]
    traces = [
        line(
            curves["z_mm"],
            np.where(depth < deepest, -depth, np.nan),
            f"{side} flank",
            color,
            2,
            dash,
        )
        for side, color, dash in zip(SIDES, (BLUE, GREEN), ("solid", "dash"), strict=True)
        if (depth := curves.get(f"{side}/undercut_depth_mm")) is not None
        and np.isfinite(depth).any()
    ]
    if not traces:
        return None
    traces += _onsets(results, name, "undercut_z_mm", curves["z_mm"], "undercut begins")
    return Chart(
        f"{name.capitalize()}: margin against undercut",
        _along_face(results, name, traces, "Margin (mm)"),
        "How much deeper the tool’s straight edge could reach. Below zero the flank is undercut.",
    )


def _thickness(results: Results, name: str) -> Chart | None:
    curves = group(results, f"{name}/along_face")
    if results.summary[name]["min_top_land_mm"] is None:  # no whole tooth is left
        return None
    z = curves["z_mm"]
    least = results.study[name]["min_top_land_factor"] * results.summary["pair"]["module_mm"]
    traces = [
        line(z, curves["top_land_mm"], "top land", BLUE),
        line(z, curves["chordal_thickness_mm"], "chordal thickness", GREEN, 2, "dash"),
        line(z[[0, -1]], [least, least], "least allowed", MUTED, 1.2, "dot"),
        *_onsets(results, name, "pointing_z_mm", z, "pointed"),
    ]
    return Chart(
        f"{name.capitalize()}: top land and thickness",
        _along_face(results, name, traces, "Thickness (mm)"),
    )
