"""The teeth as they are cut: sizes, sections, and undercut and top land along the face."""

from collections.abc import Sequence

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import SIDES
from reports.colors import BLUE, GREEN, INK, MUTED, VERMILION
from reports.drawing.charts import Axis, Chart, Curve, padded, series
from reports.drawing.svg import DASHES, to_scale, true_scale
from reports.html.blocks import Block, Cell, Drawing, Grid, Key, Section, Table
from reports.html.pictures.flank import OUTLINE_MARKS, zone_map
from reports.html.tables import Row, record_rows, row
from reports.records.teeth import Teeth
from reports.results import Results
from reports.scene.members import Member, group, members

LEAD = (
    "Undercut weakens the root and shortens the flank, a hob’s far end may recut the flank that it "
    "has made, and a thin top land chips. In the charts the shaded band is the face; curves that "
    "go on beyond it show how much wider it could be."
)
NOTE = (
    "Radii and thickness are at mid-face. A least profile shift, least spherical radius or largest "
    "tip diameter is one that alone cures undercut or pointing."
)
DEEPEST_SHOWN = 4  # modules of undercut; deeper lies far outside any tooth


def section(results: Results) -> Section:
    names = results.typed.members
    rows, head = _rows(results), ["", *map(str.capitalize, names)]
    half = (len(rows) + 1) // 2
    tables = [Table(head, rows[:half]), Table(head, rows[half:], NOTE)]
    blocks: list[Block] = [Grid(tables), Grid([_sections(member) for member in members(results)])]
    sides = [
        member
        for both in zip(*(members(results, s) for s in SIDES), strict=True)
        for member in both
    ]
    flawed = {member.name for member in sides if member.zones or member.pointed.any()}
    if maps := [zone_map(member) for member in sides if member.name in flawed]:
        blocks += [Grid(maps), Key(marks=OUTLINE_MARKS)]
    for draw in (_undercut, _thickness):
        blocks.append(Grid([chart for name in names if (chart := draw(results, name))]))
    return Section("Teeth", "The teeth as cut", LEAD, blocks)


def _rows(results: Results) -> list[Row]:
    both, form = list(results.typed.members.values()), Teeth.field(lambda t: t.form_radius_mm)
    return [
        row("teeth", "Teeth", (results.study[name]["teeth"] for name in results.typed.members)),
        row(
            "_mm",
            "Face width",
            (float(results.study[name]["face_width"]) for name in results.typed.members),
        ),
        *(
            row(
                form.key,
                f"{form.label}, {side}",
                ((t.form_radius_mm or {}).get(side) for t in both),
            )
            for side in SIDES
        ),
        *record_rows(
            both,
            (Teeth.field(lambda t: t.undercut), lambda t: _flaw(t.undercut)),
            (Teeth.field(lambda t: t.pointed), lambda t: _flaw(t.pointed)),
        ),
    ]


def _flaw(found: bool) -> Cell:
    return Cell("yes", "bad") if found else Cell("no", "good")


def _sections(member: Member) -> Drawing:
    """Each section is turned back by its twist, so that they can be compared."""
    teeth = member.outline[[len(member.outline) // 2, 0, -1], : member.foot + 1] @ [1, 1j, 0]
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
    z, deepest = stored["z_mm"], DEEPEST_SHOWN * results.typed.pair.module_mm
    curves = [
        Curve(z, np.where(depth < deepest, -depth, np.nan), f"{side} flank", *series(2 * number))
        for number, side in enumerate(SIDES)
        if np.isfinite(depth := stored.get(f"{side}/undercut_depth_mm", np.array(np.nan))).any()
    ]
    if not curves:
        return None
    curves.append(_onsets(results.typed.members[name].undercut_z_mm, z, "undercut begins"))
    note = "How much deeper the tool’s straight edge could reach. Below zero the flank is undercut."
    return _along_face(results, name, "margin against undercut", "Margin (mm)", curves, note)


def _thickness(results: Results, name: str) -> Chart | None:
    stored = group(results, f"{name}/along_face")
    if results.typed.members[name].min_top_land_mm is None:  # no whole tooth is left
        return None
    z = stored["z_mm"]
    least = results.study[name]["min_top_land_factor"] * results.typed.pair.module_mm
    curves = [
        Curve(z, stored["top_land_mm"], "top land"),
        Curve(z, stored["chordal_thickness_mm"], "chordal thickness", GREEN, 2, DASHES[1]),
        Curve(z[[0, -1]], [least, least], "least allowed", MUTED, 1.2, DASHES[2]),
        _onsets(results.typed.members[name].pointing_z_mm, z, "pointed"),
    ]
    return _along_face(results, name, "top land and thickness", "Thickness (mm)", curves)
