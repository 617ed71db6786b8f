"""Two dimensioned views of a hobbing set-up, to scale."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from hobbing.numerics.points import Array
from reports.colors import BLUE, INK, METAL, MUTED, VERMILION
from reports.drawing.svg import DASHES, Sheet, to_scale, true_scale
from reports.html.blocks import Drawing
from reports.records.inspection import GearData
from reports.records.setup import Setup
from reports.words import short

TALLEST = 330  # pixels
HALO = {"stroke": "#fff", "stroke_width": 3, "paint_order": "stroke"}
CENTER_LINE = DASHES[3]
Point = Sequence[float]


def side_view(name: str, setup: Setup, gear: GearData, arrays: Mapping[str, Array]) -> Drawing:
    """In the plane of the work's axis and the path of the hob's centre."""
    path = np.column_stack([arrays["path/center_distance_mm"], arrays["path/z_mm"]])
    blank = np.column_stack([arrays["blank/diameter_mm"] / 2, arrays["blank/z_mm"]])
    hob, center, half = setup.hob_outside_diameter_mm / 2, setup.center_distance_mm, blank[-1, 1]
    root, (start, end) = center - hob, path[[0, -1]]
    left, right = max(min(root, path[:, 0].min() - hob) - hob, 0), path[:, 0].max() + hob
    low, high = min(start[1] - hob, -half), max(end[1] + hob, half)
    room = max(right - left, high - low) / 9
    x, y = (left - 2 * room, right + 3 * room), (low - room / 3, high + room)
    sheet = to_scale(x, y, [true_scale(x[1] - x[0], y[1] - y[0], TALLEST)] * 2)
    section = np.vstack([[left, -half], blank, [left, half]])
    sheet.path([section], INK, METAL[name], name="blank")
    sheet.path([np.array([[left, 0], [right, 0]])], MUTED, dash=CENTER_LINE, width=0.7)
    turn = np.linspace(0, 2 * math.pi, 91)
    circle = hob * np.column_stack([np.cos(turn), np.sin(turn)])
    sheet.path([start + circle, end + circle], BLUE, dash=DASHES[2], name="hob at start and end")
    sheet.path([circle + np.array([center, 0])], BLUE, width=1.6, name="hob at z = 0")
    sheet.path([path], VERMILION, width=2.2, name="path of its centre")
    sheet.dots(np.array([start, [center, 0]]), VERMILION, "#fff")
    _arrow(sheet, path[-2], end, VERMILION, shaft=False)
    _arrow(sheet, [center - 0.8 * hob, -0.1 * hob], [center - 0.72 * hob, -0.42 * hob], BLUE)

    top = high + room / 3
    _thin(sheet, [center, 0], [center, top + room / 6])
    if not left:
        sheet.path([np.array([[0, low], [0, top + room / 6]])], MUTED, dash=CENTER_LINE)
    _dimension(sheet, [left, top], [center, top], both=not left)
    _label(sheet, [(left + center) / 2, top], f"{_mm(center)} from the work’s axis", shift=(0, -5))
    for place, words in ((start, "start"), (end, "end")):
        _thin(sheet, place, [right + room / 2, place[1]])
        _label(sheet, [right + room / 2, place[1]], f"{words}, z = {short(place[1], 4)}", "start")
    _dimension(sheet, [right + room / 3, start[1]], [right + room / 3, end[1]])
    for z in (-half, half):
        _thin(sheet, [left - room / 2, z], [left, z])
    _dimension(sheet, [left - room / 3, -half], [left - room / 3, half])
    tip = root + setup.depth_mm
    sheet.path([np.array([[root, 0], [tip, 0]])], INK, width=2.5, name="depth")
    sizes = {"face ": gear.face_width_mm, "blank ⌀": 2 * tip, "depth ": setup.depth_mm}
    for line, (words, size) in enumerate(sizes.items()):
        _label(sheet, [left - room / 2, 0], words + _mm(size), "end", (-3, 15 * line - 11))
    if radius := setup.path_radius_mm:
        _label(
            sheet,
            [right + room / 2, start[1]],
            f"path R {_mm(radius)}",
            "start",
            (4, 19),
            VERMILION,
        )
    title = f"{name.capitalize()}: from the side (mm)"
    note = f"The hob of ⌀{_mm(2 * hob)} is drawn at its middle, unswivelled. It cuts downward."
    return Drawing(title, sheet.svg(title), note)


def rear_view(name: str, setup: Setup, gear: GearData, arrays: Mapping[str, Array]) -> Drawing:
    """From behind the hob, facing the work, with the hob at mid-face."""
    length, hob = setup.hob_length_mm / 2, setup.hob_outside_diameter_mm / 2
    swivel, half = math.radians(setup.swivel_deg), gear.face_width_mm / 2
    axis = np.array([math.cos(swivel), -math.sin(swivel)])
    across = np.array([math.sin(swivel), math.cos(swivel)])
    reach = 1.9 * max(length, hob)
    high = max(half, length * abs(axis[1]) + hob * abs(axis[0]), reach * abs(axis[1]))
    room = max(reach, high) / 5
    x, y = (-reach - room, reach + room), (-high - 1.5 * room, high + room)
    sheet = to_scale(x, y, [true_scale(x[1] - x[0], y[1] - y[0], TALLEST)] * 2)
    rim = np.column_stack([arrays["blank/diameter_mm"] / 2, arrays["blank/z_mm"]])
    sheet.path([np.vstack([rim, rim[::-1] * [-1, 1]])], INK, METAL[name], name="blank")
    trace = np.array([math.tan(math.radians(gear.helix_angle_deg)), 1]) * half
    sheet.path([np.array([-trace, trace])], INK, width=2.2, name="a tooth, on the near side")
    corners = np.array([[1, 1], [1, -1], [-1, -1], [-1, 1]]) @ [length * axis, hob * across]
    sheet.path([corners], BLUE, width=1.6, closed=True, name="hob")
    sheet.path([np.array([-axis, axis]) * reach], BLUE, dash=CENTER_LINE)
    _thin(sheet, [0, 0], [reach, 0])
    angles = np.linspace(0, -swivel, 17)
    arc = 0.9 * reach * np.column_stack([np.cos(angles), np.sin(angles)])
    sheet.path([arc], VERMILION, width=1.6)
    words = f"swivel {short(setup.swivel_deg, 5, signed=True)}°"
    _label(sheet, [reach, 0], words, "end", (0, -6 if swivel > 0 else 15), VERMILION)
    ends = [(hob + room / 3) * across + sign * length * axis for sign in (-1, 1)]
    _dimension(sheet, *ends)
    _label(sheet, (hob + room / 3) * across, f"length {_mm(2 * length)}", shift=(0, -9))
    way, below = (1 if setup.work_rotation == "counter-clockwise" else -1), -high - room / 2
    _arrow(sheet, [-way * reach / 3, below], [way * reach / 3, below], INK)
    _label(sheet, [0, below], "the work’s near side moves this way", shift=(0, 17))
    title = f"{name.capitalize()}: from behind the hob (mm)"
    note = f"Seen from above, the work turns {setup.work_rotation}."
    return Drawing(title, sheet.svg(title), note)


def _mm(value: float) -> str:
    return short(round(value, 3), 9)


def _thin(sheet: Sheet, start: Point | Array, end: Point | Array) -> None:
    sheet.path([np.array([start, end])], MUTED, width=0.7)


def _label(
    sheet: Sheet,
    at: Point | Array,
    words: str,
    anchor: str = "middle",
    shift: Point = (4, 4),
    color: str = INK,
) -> None:
    sheet.text(at, words, anchor, shift, color, **HALO)


def _arrow(
    sheet: Sheet, start: Point | Array, end: Point | Array, color: str, shaft: bool = True
) -> None:
    """Its head is 8 pixels long."""
    line = np.array([start, end], dtype=float)
    back = (line[0] - line[1]) * 8 / np.hypot(*(line[0] - line[1])) / abs(sheet.gain[0])
    side = 0.35 * back[::-1] * [1, -1]
    sheet.path([line[1] + np.array([back + side, [0, 0], back - side])], color, color)
    if shaft:
        sheet.path([line], color, width=0.9)


def _dimension(sheet: Sheet, start: Point | Array, end: Point | Array, both: bool = True) -> None:
    _arrow(sheet, start, end, INK)
    if both:
        _arrow(sheet, end, start, INK, shaft=False)
