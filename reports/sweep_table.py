"""A sweep's rows as columns, and as a CSV table."""

import codecs
import os
from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core import to_json

from meshing.kernels.records import edge_names
from reports.files import replacing
from reports.records.sweep import Sweep
from reports.results import Results

BLOCK_CELLS = 200_000

Cells = Callable[[slice], list[bytes]]


def write_sweep_table(path: str | os.PathLike[str], results: Results) -> None:
    """UTF-8, commas and decimal points. Numbers read back exactly; an empty cell has no value."""
    sweep = results.typed.sweep
    assert sweep is not None
    columns = sweep_columns(sweep, results.arrays)
    # Neighbouring columns of one type of number are written together, which is twice as fast.
    runs = [list(run) for _, run in groupby(columns.values(), key=lambda values: values.dtype)]
    writers = [writer for run in runs for writer in _writers(run)]
    step = BLOCK_CELLS // len(columns)
    with replacing(path) as temporary, temporary.open("wb") as file:
        # Excel needs the mark to read accents. Scripts are spared it where there are none.
        texts = (
            v for k, v in results.arrays.items() if k.startswith("sweep/") and v.dtype.kind == "U"
        )
        if any(
            np.ascontiguousarray(values).view(np.uint32).max(initial=0) > 127 for values in texts
        ):
            file.write(codecs.BOM_UTF8)
        file.write(",".join(columns).encode() + b"\n")
        for start in range(0, sweep.count, step):
            block = [cells(slice(start, start + step)) for cells in writers]
            file.write(b"\n".join(map(b",".join, zip(*block, strict=True))) + b"\n")


def sweep_columns(sweep: Sweep, arrays: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    columns = {"row": np.arange(1, sweep.count + 1), "name": arrays.get("sweep/name")}
    columns |= {name: arrays[f"sweep/inputs/{name}"] for name in sweep.inputs}
    states = ("contact_type", "edges", "jammed", "tip_strike", "tip_collision", "status")
    columns |= {name: arrays.get(f"sweep/{name}") for name in states}
    columns |= {name: arrays[f"sweep/values/{name}"] for name in sweep.percentiles}
    found = {name: values for name, values in columns.items() if values is not None}
    if "edges" in found:
        found["edges"] = _decoded(found["edges"], [" ".join(edge_names(b)) for b in range(256)])
    return found | {"reason": _decoded(arrays["sweep/reason"], arrays["sweep/reasons"].tolist())}


def _decoded(codes: NDArray[Any], meanings: list[str]) -> NDArray[Any]:
    """As objects, so that a million rows share each text."""
    return np.array(meanings, dtype=object)[codes]


def _writers(columns: list[NDArray[Any]]) -> list[Cells]:
    if columns[0].dtype.kind in "UO":
        return [partial(_texts, values) for values in columns]
    return [partial(_numbers, columns)]


def _texts(values: NDArray[Any], rows: slice) -> list[bytes]:
    block = values[rows].tolist()
    return list(map({text: _quoted(text) for text in set(block)}.__getitem__, block))


def _numbers(columns: list[NDArray[Any]], rows: slice) -> list[bytes]:
    """The JSON writer prints the shortest exact digits, several times faster than Python does."""
    block = np.stack([values[rows] for values in columns], axis=1)
    text = to_json(block.tolist(), inf_nan_mode="null")
    if block.dtype.kind == "f":
        text = text.translate(None, b"nul")
        if (block == np.rint(block)).any():
            text = text.replace(b".0,", b",").replace(b".0]", b"]")
    return text[2:-2].split(b"],[")


def _quoted(text: str) -> bytes:
    if text.startswith(("=", "+", "-", "@")):  # a spreadsheet would take it for a formula
        text = f"'{text}"
    if any(mark in text for mark in ',";\n'):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode()
