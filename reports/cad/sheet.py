"""A DXF sheet that shows the contours beside their gear data.

It is a paper layout of its own, and not the active one, so none of it is among the file's
ENTITIES, where programs that cut a contour look.
"""

import textwrap

from ezdxf.document import Drawing
from ezdxf.layouts.layout import Paperspace

from hobbing.numerics.points import Array
from reports.gear_data import DataBlock

# In mm of an A3 sheet.
WIDTH, HEIGHT, MARGIN = 420, 297, 10
LABELS, CELLS, ROW, LETTER = 58, 54, 6, 2.5
LETTER_WIDTH, LINE = 0.75 * LETTER, 1.7 * LETTER


def add_sheet(drawing: Drawing, block: DataBlock, low: Array, high: Array) -> None:
    """`low` and `high` are the corners of what the model space holds."""
    sheet = drawing.layouts.new("Gear data")
    sheet.page_setup(size=(WIDTH, HEIGHT), margins=(0, 0, 0, 0), units="mm")
    right, top = WIDTH - MARGIN, HEIGHT - MARGIN
    edges = [right - CELLS * column for column in range(len(block.head))][::-1]
    edges.insert(0, left := edges[0] - LABELS)
    rows = [block.head, *block.rows]
    letters = int((right - left) / LETTER_WIDTH)
    lines = [line for note in block.notes for line in textwrap.wrap(note, letters)]
    room = top - MARGIN - LINE * len(lines)
    step = min(max(room / (len(rows) + 1), 1.5 * LETTER), ROW)  # a long table is set closer
    bottom = top - step * len(rows)
    for x in edges:
        sheet.add_line((x, top), (x, bottom))
    for index in range(len(rows) + 1):
        sheet.add_line((left, top - step * index), (right, top - step * index))
    for index, row in enumerate(rows, 1):
        for x, cell in zip(edges, row, strict=False):
            _write(sheet, cell, x + 1.5, top - step * index + (step - LETTER) / 2)
    for index, line in enumerate(lines):
        _write(sheet, line, left, bottom - step - LINE * index)
    side = min(left, HEIGHT) - 2 * MARGIN
    center, size = tuple((low + high) / 2), 1.05 * float((high - low).max())
    sheet.add_viewport((MARGIN + side / 2, HEIGHT / 2), (side, side), center, size)


def _write(sheet: Paperspace, text: str, x: float, y: float) -> None:
    sheet.add_text(text, height=LETTER).set_placement((x, y))
