"""Names beside the points of a chart, placed so that each can be read."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from hobbing.numerics.points import Array
from reports.colors import INK
from reports.drawing.svg import TOP, Sheet, text_width

# In pixels.
HEIGHT, MARKER = 12, 6  # of a label, and from a marker's centre to its edge
ASIDE, BASELINES = 9, (13, -5)  # from a point to its label, which stands below it or else above
WIDEST = 235


def place_labels(sheet: Sheet, labelled: Sequence[tuple[Array, str]], frame: float) -> None:
    """Points that coincide share a label. It takes the first corner of its point at which it lies
    in the plot and covers no other label or labelled point. With none, the pointer alone names it.
    """
    if not labelled:
        return
    pixels = sheet.pixels(np.array([point for point, _ in labelled]))
    taken = np.hstack([pixels - MARKER, pixels + MARKER])  # boxes: left, top, right and bottom
    plot_left = min(sheet.pixels([x, 0])[0] for x in sheet.limits[0])
    waiting = np.ones(len(labelled), dtype=bool)
    for index, (x, y) in enumerate(pixels):
        if not waiting[index]:
            continue
        same = waiting & (np.abs(pixels - (x, y)).max(axis=1) < MARKER / 2)
        waiting &= ~same
        words = _joined([labelled[each][1] for each in np.flatnonzero(same).tolist()])
        width = text_width(words)
        for rightward, down in product((True, False), BASELINES):
            left, top = x + ASIDE if rightward else x - ASIDE - width, y + down - HEIGHT + 2
            box = np.array([left, top, left + width, top + HEIGHT])
            inside = plot_left <= left <= frame - width and 0 <= top <= TOP + sheet.size[1] - HEIGHT
            if inside and not ((box[:2] < taken[:, 2:]) & (box[2:] > taken[:, :2])).all(1).any():
                anchor, across = ("start", ASIDE) if rightward else ("end", -ASIDE)
                sheet.text(labelled[index][0], words, anchor, (across, down), INK)
                taken = np.vstack([taken, box])
                break


def _joined(names: Sequence[str]) -> str:
    """Within a width that fits on one side of any point."""
    if text_width(whole := ", ".join(names)) <= WIDEST:
        return whole
    first, rest = names[0], f" and {len(names) - 1} more" if names[1:] else ""
    if text_width(first + rest) <= WIDEST:
        return first + rest
    first = first[:WIDEST]
    while text_width(f"{first}…{rest}") > WIDEST:
        first = first[:-1]
    return f"{first}…{rest}"
