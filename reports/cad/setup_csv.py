"""A hobbing set-up as a CSV file of three columns: blocks, each with a head, between empty rows."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from hobbing.numerics.points import Array
from reports.files import replacing
from reports.gear_data import DataBlock
from reports.plain import plain_ascii
from reports.records.teeth import Teeth
from reports.setup_sheet import DATUMS, PATH, settings

SIGNS = str.maketrans({"°": " deg", "µ": "u", "±": "+/-", "α": "a", "β": "b"})


def write(
    path: Path,
    title: str,
    teeth: Teeth,
    arrays: Mapping[str, Array],
    warnings: Sequence[str],
    data: DataBlock,
) -> None:
    """`arrays` are those of the set-up's record, and `data` is of the tooth as it is hobbed."""
    assert teeth.hobbing and teeth.gear_data
    columns = "; ".join(f"{key}: {meaning}" for key, meaning in PATH.items())
    hob_path = np.column_stack([arrays[f"path/{key}"] for key in PATH])
    blank = np.column_stack([arrays["blank/z_mm"], arrays["blank/diameter_mm"]])
    blocks: list[list[Sequence[str]]] = [
        [
            ["setting", "value", "meaning"],
            ["member", data.head[1].lower(), f"Hobbing set-up. {plain_ascii(title, 200)}".strip()],
            *(["warning", "", warning] for warning in warnings),
            *(["datum", "", datum] for datum in DATUMS),
            *(
                [s.key, s.value, f"{s.meaning}. Here: {s.sense}" if s.sense else s.meaning]
                for s in settings(teeth.hobbing, teeth.gear_data)
            ),
            ["path", str(len(hob_path)), f"Rows of the next table. {columns}"],
            ["blank", str(len(blank)), "Rows of the table after it: the blank's turned contour"],
        ],
        [list(PATH), *([f"{z:z.7f}", f"{a:.7f}", f"{turn:z.7f}"] for z, a, turn in hob_path)],
        [["blank_z_mm", "blank_diameter_mm"], *([f"{z:z.7f}", f"{d:.7f}"] for z, d in blank)],
        [["gear as hobbed (mm)", "value"], *data.rows, *(["note", "", n] for n in data.notes)],
    ]
    with (
        replacing(path) as temporary,
        temporary.open("w", newline="", encoding="ascii", errors="replace") as file,
    ):
        rows = [row for block in blocks for row in (*block, [])][:-1]
        csv.writer(file, lineterminator="\n").writerows(
            [cell.translate(SIGNS) for cell in [*row, "", "", ""][:3]] for row in rows
        )
