"""A small sweep, row by row, in the terminal."""

import re
import shutil
from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from meshing.kernels.records import edge_names
from reports.records.record import TERMINAL, Declared
from reports.records.summary import Summary, declaration_of
from reports.records.sweep import Sweep
from reports.records.tables import Ends
from reports.units import split_unit
from tca.cli.terminal.cases import FIGURES
from tca.cli.terminal.tables import heading, print_table, screen_width, shown, table_lines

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
    if "sweep/status" in arrays:
        named["Status"] = arrays["sweep/status"].tolist()
    if not tables or max(_width(named | inputs | columns) for columns in tables.values()) > room:
        _print("Inputs", named | inputs)
        inputs, design = {}, {}
    for path, columns in tables.items():
        title = " ".join(path).capitalize() or "Unloaded"
        if not path or path[0] not in Summary.declared.keys() - {
            "coupling"
        }:  # of a case, so of each row
            _print(title, named | inputs | columns)
        elif not design or any(len(set(cells)) > 1 for cells in columns.values()):
            _print(title, design | columns, repeats=False)


def row_table(sweep: Sweep, arrays: Arrays) -> list[str]:
    """One table, with as many values as the screen is wide enough for. Empty if none fits."""
    columns = {"name": arrays["sweep/name"].tolist()} if "sweep/name" in arrays else {}
    columns |= _inputs(arrays, list(sweep.inputs))
    if "sweep/status" in arrays:
        columns["Status"] = arrays["sweep/status"].tolist()
    if "sweep/contact_type" in arrays:
        columns["Contact"] = _contacts(arrays)
    if _width(columns) > screen_width():
        return []
    values = {
        heading(value_title(name, field), field.unit): (
            [shown(name, value) for value in arrays[f"sweep/values/{name}"].tolist()]
        )
        for name, field in telling_values(sweep, arrays).items()
    }
    while _width(columns | values) > screen_width():
        values.popitem()
    columns |= values
    rows = enumerate(zip(*columns.values(), strict=True), 1)
    return table_lines(["Sweep\nrow", *columns], [[str(number), *cells] for number, cells in rows])


def telling_values(sweep: Sweep, arrays: Arrays) -> dict[str, Declared]:
    """Those that vary and can judge a row. The screen's own figures come first, then those of
    the teeth that vary most. Others are given only for want of these."""
    found = {
        name: field
        for name, spread in sweep.percentiles.items()
        if spread and (field := declaration_of(name)) and _judges(field)
        if shown(name, spread.min) != shown(name, spread.max)
    }
    first = {n: field for f in FIGURES for n, field in found.items() if field is f.field}
    of_teeth = [name for name in found if name.split(".")[0] in ("pinion", "gear")]
    of_teeth.sort(key=lambda name: -len(np.unique(arrays[f"sweep/values/{name}"].round(3))))
    return (first | {name: found[name] for name in of_teeth}) or found


def value_title(name: str, field: Declared) -> str:
    """With the steps of its path, as in "Loaded transmission error"."""
    steps, label = name.split(".")[:-1], field.label
    if figure := next((each for each in FIGURES if each.field is field), None):
        steps = [step for step in steps if step not in ("loaded", "lubrication")]
        label = figure.label or label
    steps = [step for step in steps if not label.lower().startswith(f"{step} ")]
    words = " ".join([*steps, label[0].lower() + label[1:]])
    return words[0].upper() + words[1:]


def _judges(field: Declared) -> bool:
    return TERMINAL in field.to and bool(field.worse or field.kind == Ends)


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
        if spread and field and _judges(field):
            columns = tables[tuple(path[:2])]
            words = " ".join([*path[2:], field.label]).replace("iso_b", "iso_b (2006)")
            cells = [shown(name, value) for value in arrays[f"sweep/values/{name}"].tolist()]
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
