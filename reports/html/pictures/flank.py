"""A flank laid flat, as on an inspection sheet: along the face, and by radius with the tip up."""

from typing import Any

import numpy as np
from contourpy import contour_generator

from hobbing.numerics.points import Array
from reports.colors import INK, MUTED, VERMILION
from reports.drawing.svg import Sheet, to_scale, true_scale
from reports.html.blocks import Drawing
from reports.records.diagnosis import Diagnosis
from reports.results import Results
from reports.scene.members import ZONES, Member, flat
from reports.scene.motion import in_place_of_path
from reports.scene.paint import Field, Paint, field

FLANK, FILLET, RIDGE = "#f7f8fa", "#dde2e8", "#96122a"
ZONE_COLORS = dict(zip(ZONES, ("#f0c05a", "#e3b1cd", "#8fd3bd", "#b9c9e6"), strict=True))
OBSERVED = "#008a5e"
TALLEST, SHORTEST = 230, 120  # pixels; a wide face is stretched in height to the least
ELLIPSES = 7
OUTLINE_MARKS = [("fillet", "root fillet"), ("pitch", "reference circle")]


def flank_maps(
    results: Results, pair: tuple[Member, ...], paint: Paint, case: int
) -> list[Drawing]:
    """Pinion and gear, at one scale."""
    drawings = []
    for member in pair:
        sheet = _blank(member, pair)
        if painted := field(results, paint, case, member):
            _paint(sheet, painted, paint)
        _outline(sheet, member)
        path = f"cases/{case}/{member.name}"
        if f"cases/{case}/coupling/z_mm" in results.arrays:
            if paint.name == "pattern":
                _extremes(sheet, flat(results.arrays[f"{path}/contours_mm"]))
        elif f"{path}/path_mm" not in results.arrays:
            words = in_place_of_path(results, case)
            sheet.text((0, member.pitch_radius), words, shift=(0, -8), color=VERMILION)
        elif paint.name == "pattern":
            _contact(sheet, results, path)
        if member is pair[0] and (found := results.typed.diagnosis):
            _marks(sheet, member, found, paint)
        title = results.typed.said(f"{member.name.capitalize()}, {member.side} flank")
        drawings.append(Drawing(title, sheet.svg(f"{title}: {paint.name}")))
    return drawings


def painted_map(
    member: Member, title: str, painted: Field, paint: Paint, marked: tuple[float, float] | None
) -> Drawing:
    """One flank, left bare where the field's levels are NaN, with a z and radius `marked`."""
    sheet = _blank(member, (member,))
    _paint(sheet, painted, paint)
    _outline(sheet, member)
    if marked:
        sheet.dots(np.array(marked), INK, "#ffffff")
    return Drawing(title, sheet.svg(title))


def zone_map(member: Member) -> Drawing:
    """One side of a tooth as it is cut."""
    sheet = _blank(member, (member,))
    _outline(sheet, member)
    title = f"{member.name.capitalize()}, {member.side} flank as cut"
    return Drawing(title, sheet.svg(title))


def scale_note(pair: tuple[Member, ...]) -> str:
    across, up = _scales(pair)
    times = round(up / across)
    shape = f", with heights stretched {times} times" if times > 1 else ", in true proportion"
    return f"All maps are at one scale{shape}."


def _radii(member: Member) -> Array:
    return np.concatenate([member.root_radius, member.tip_radius])


def _extent(pair: tuple[Member, ...]) -> tuple[float, float]:
    return 1.06 * max(m.face_width for m in pair), 1.1 * max(np.ptp(_radii(m)) for m in pair)


def _scales(pair: tuple[Member, ...]) -> tuple[float, float]:
    width, height = _extent(pair)
    scale = true_scale(width, height, TALLEST)
    return scale, scale * np.ceil(SHORTEST / (scale * height))


def _blank(member: Member, pair: tuple[Member, ...]) -> Sheet:
    width, height = _extent(pair)
    middle = (_radii(member).min() + _radii(member).max()) / 2
    radii = [middle + end * member.outward * height / 2 for end in (-1, 1)]
    sheet = to_scale([-width / 2, width / 2], radii, _scales(pair))
    sheet.axis("bottom", "Along the face, z (mm)")
    sheet.axis("left", "Radius (mm)")
    sheet.path([_between(member.z, member.form_radius, member.tip_radius)], fill=FLANK)
    sheet.path([_between(member.z, member.root_radius, member.form_radius)], fill=FILLET)
    for name, (low, high) in member.zones.items():
        sheet.path([_between(member.z, low, high)], fill=ZONE_COLORS[name], name=name)
    return sheet


def _between(z: Array, lower: Array, upper: Array) -> Array:
    return np.vstack([np.column_stack([z, lower]), np.column_stack([z, upper])[::-1]])


def _paint(sheet: Sheet, painted: Field, paint: Paint) -> None:
    """Each band is drawn over the whole of those that are milder, so no seam shows."""
    contours = contour_generator(painted.places[..., 0], painted.places[..., 1], painted.levels)
    colors, bounds = paint.scale.colors, paint.bounds
    if paint.name == "pattern":
        layers = [(color, -1.0, top) for color, top in zip(colors, bounds[1:], strict=True)][::-1]
    else:
        layers = [(color, bottom, 2.0) for color, bottom in zip(colors, bounds, strict=False)]
    for color, low, high in layers:
        filled: Any = contours.filled(low, high)
        rings = (np.split(points, ends[1:-1]) for points, ends in zip(*filled, strict=True))
        sheet.path([ring for polygon in rings for ring in polygon], fill=color)


def _outline(sheet: Sheet, member: Member) -> None:
    z = member.z
    sheet.path([np.column_stack([z, member.form_radius])], MUTED, width=0.8)
    # The reference circle of a spherical gear follows its blank.
    middle = len(z) // 2
    pitch = member.pitch_radius + member.root_radius - member.root_radius[middle]
    pitch = np.where(member.outward * (member.tip_radius - pitch) >= 0, pitch, np.nan)
    sheet.path([np.column_stack([z, pitch])], MUTED, width=0.7, dash=(9, 3, 1.5, 3))
    sheet.path([_between(z, member.root_radius, member.tip_radius)], INK, width=1.4, closed=True)
    # A lone section has no width, so a ridge takes in its neighbours.
    ridge = np.where(np.convolve(member.pointed, [1, 1, 1], "same"), member.tip_radius, np.nan)
    sheet.path([np.column_stack([z, ridge])], RIDGE, width=4.5, name="pointed")
    for name, radii in (("tip", member.tip_radius), ("root", member.root_radius)):
        sheet.text((z[-1], radii[-1]), name, "start", (6, 4))


def _marks(sheet: Sheet, member: Member, found: Diagnosis, paint: Paint) -> None:
    """The centres of a diagnosis, on the kind of pattern that was observed."""
    if found.loaded != (paint.name == "pressure") or not (flank := found.flanks.get(member.side)):
        return
    for name, z, color, dash in (
        ("centre as designed", flank.designed_center_mm, MUTED, (2, 3)),
        ("observed centre", flank.observed_center_mm, OBSERVED, ()),
    ):
        line = np.column_stack([(z, z), sheet.limits[1]])
        sheet.path([line], color, width=2, dash=dash, name=name)


def _extremes(sheet: Sheet, contours: Array) -> None:
    """Of a coupling's tooth: the contact at both ends of its travel."""
    along = contours[..., 0].mean(axis=1)
    sheet.path(contours[[along.argmin(), along.argmax()]], INK, width=0.8, closed=True)


def _contact(sheet: Sheet, results: Results, path: str) -> None:
    points, contours = (flat(results.arrays[f"{path}/{n}_mm"]) for n in ("path", "contours"))
    rows = np.unique(np.linspace(0, len(points) - 1, ELLIPSES).round().astype(int))
    lines = results.arrays.get(f"{path}/lines_mm")
    if lines is not None and len(lines := lines[np.isfinite(lines).all(axis=(1, 2))]):
        # A line of contact is straight in space. It has no one point, and so no path.
        rows = np.unique(np.linspace(0, len(lines) - 1, 2 * ELLIPSES - 3).round().astype(int))
        curves = flat(np.linspace(lines[rows, 0], lines[rows, 1], 13, axis=1))
        sheet.path(curves, "#ffffff", width=2.8)
        sheet.path(curves, VERMILION, width=1.4)
        return
    sheet.path(contours[rows], INK, width=0.8, closed=True)
    for color, width in (("#ffffff", 4.0), (VERMILION, 2.2)):
        sheet.path([points], color, width=width)
    sheet.dots(points[0], VERMILION, "#ffffff")
    sheet.dots(points[-1], "#ffffff", VERMILION)
