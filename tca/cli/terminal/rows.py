"""A small sweep, row by row, in the terminal."""

import re
import shutil
from collections import defaultdict
from typing import Any

from numpy.typing import NDArray

from meshing.kernels.records import edge_names
from reports.records.record import TERMINAL
from reports.records.summary import Summary, declaration_of
from reports.records.sweep import Sweep
from reports.records.tables import Ends
from reports.units import split_unit
from tca.cli.terminal.tables import heading, print_table, shown

MOST_ROWS = 40
PIPE_SIZE = (120, 24)  # taken for output that is no terminal

Arrays = dict[str, NDArray[Any]]
Columns = dict[str, list[str]]


def describe_rows(sweep: Sweep, arrays: Arrays) -> None:
    """Each table repeats the inputs, if the terminal has room for them."""
    named = {"name": arrays["sweep/name"].tolist()} if "sweep/name" in arrays else {}
    inputs = _inputs(arrays, list(sweep.inputs))
    design = _inputs(arrays, [name for name in sweep.inputs if "." in name])
    tables, room = _tables(sweep, arrays), shutil.get_terminal_size(PIPE_SIZE).columns
    if not tables or max(_width(named | inputs | columns) for columns in tables.values()) > room:
        _print("Inputs", named | inputs)
        inputs, design = {}, {}
    for path, columns in tables.items():
        title = " ".join(path).capitalize() or "Unloaded"
        if not path or path[0] not in Summary.declared:  # of a case, so of each row
            _print(title, named | inputs | columns)
        elif not design or any(len(set(cells)) > 1 for cells in columns.values()):
            _print(title, design | columns, repeats=False)


def _inputs(arrays: Arrays, names: list[str]) -> Columns:
    return {
        heading(re.sub("[._]", " ", stem), unit): [
            value if isinstance(value, str) else f"{value:.6g}"
            for value in arrays[f"sweep/inputs/{name}"].tolist()
        ]
        for name, (stem, unit) in zip(names, map(split_unit, names), strict=True)
    }


def _tables(sweep: Sweep, arrays: Arrays) -> dict[tuple[str, ...], Columns]:
    """The values that judge a row: those with a worse end, and where a fault of a tooth begins.

    A table is the first two steps of their path. Any further step, a method, is the heading.
    """
    tables = defaultdict[tuple[str, ...], Columns](dict)
    if "sweep/contact_type" in arrays:
        tables[()]["Contact"] = _contacts(arrays)
    for name, spread in sweep.percentiles.items():
        field, path = declaration_of(name), name.split(".")[:-1]
        if spread and field and TERMINAL in field.to and (field.worse or field.kind == Ends):
            columns = tables[tuple(path[:2])]
            words = " ".join([*path[2:], field.label]).replace("iso_b", "iso_b (2006)")
            cells = [shown(value, field.unit) for value in arrays[f"sweep/values/{name}"].tolist()]
            columns[heading(words, field.unit)] = cells
    return tables


def _contacts(arrays: Arrays) -> list[str]:
    """The type of contact; for an edge, whether it is a face end, a tip or a form line."""
    kinds, edges = arrays["sweep/contact_type"].tolist(), arrays["sweep/edges"].tolist()
    places = (dict.fromkeys(name.split("_")[1] for name in edge_names(bits)) for bits in edges)
    return [
        f"edge: {', '.join(where)}" if kind == "edge" else kind
        for kind, where in zip(kinds, places, strict=True)
    ]


def _width(columns: Columns) -> int:
    """With the gaps, and with the rows' numbers under a title."""
    return 8 + sum(3 + max(map(len, [*name.split("\n"), *columns[name]])) for name in columns)


def _print(title: str, columns: Columns, repeats: bool = True) -> None:
    rows = list(zip(*columns.values(), strict=True))
    kept = [at for at, cells in enumerate(rows) if repeats or cells not in rows[:at]]
    print_table([heading(f"{title} row", ""), *columns], [[str(at + 1), *rows[at]] for at in kept])
