"""A sweep in figures."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from reports.html.blocks import Cell, Table
from reports.html.sweep.columns import Sweep, title
from reports.html.tables import jam
from reports.records.case import Case
from reports.records.record import REPORT
from reports.records.tables import rows as declared_rows
from reports.words import percent, short, value_text

VALUES_LISTED, WORST_VALUES, WORST_ROWS = 7, 4, 3


def faults(sweep: Sweep) -> Iterator[Table]:
    if sweep.summary.bad_fraction is None:
        return
    shares = {field.label: share for field, (share,) in declared_rows([sweep.summary], REPORT)}
    cells = [Cell(percent(share), "caution" if share else "good") for share in shares.values()]
    note = ""
    if interval := sweep.summary.bad_fraction_interval:
        low, high = map(percent, interval)
        note = f"With 95 % confidence, the share with any fault lies from {low} to {high}."
    yield Table(["Fault", *shares], [["Share of rows", *cells]], note)


def every_row(sweep: Sweep) -> Table:
    arrays, names = sweep.results.arrays, sweep.headlines[:VALUES_LISTED]
    head, rows = _described(sweep, list(range(sweep.summary.count)))
    for index, row in enumerate(rows):
        for name in names:
            value = float(sweep.values[name][index])
            jams = name == Case.field(lambda c: c.backlash_mm).key and arrays["sweep/jammed"][index]
            row.append(jam(value) if jams else value_text(name, value))
    return Table([*head, *map(title, names)], rows)


def percentiles(sweep: Sweep) -> Iterator[Table]:
    names = [
        n for n in dict.fromkeys([*sweep.headlines, *sweep.summary.percentiles]) if sweep.varies(n)
    ]
    if columns := list(declared_rows([sweep.summary.percentiles[name] for name in names], REPORT)):
        rows = [
            [title(name), *(value_text(name, float(values[k])) for _, values in columns)]
            for k, name in enumerate(names)
        ]
        note = "Over the rows in which each value applies. sweep.csv holds every row and value."
        yield Table(["Percentiles", *(field.label for field, _ in columns)], rows, note)


def worst(sweep: Sweep) -> Iterator[Table]:
    names = [name for name in sweep.headlines if name in sweep.summary.worst][:WORST_VALUES]
    found = [(name, e) for name in names for e in sweep.summary.worst[name][:WORST_ROWS]]
    head, described = _described(sweep, [entry.row - 1 for _, entry in found])
    rows = [
        [
            title(name) if k == 0 or found[k - 1][0] != name else "",
            value_text(name, e.value),
            *row,
        ]
        for k, ((name, e), row) in enumerate(zip(found, described, strict=True))
    ]
    if rows:
        note = "To see one of these in full, run the study again with --row and its number."
        yield Table(["Worst in", "Value", *head], rows, note)


def failures(sweep: Sweep) -> Iterator[Table]:
    rows = [[f.reason, short(f.count), str(f.first_row)] for f in sweep.summary.failures]
    if rows:
        yield Table(["Why rows failed", "Rows", "First"], rows)


def _described(sweep: Sweep, indices: list[int]) -> tuple[list[str], list[list[str | Cell]]]:
    """The head, and for each row its number, name, inputs and state."""
    arrays = sweep.results.arrays
    columns: dict[str, list[Any]] = {"Row": [str(index + 1) for index in indices]}
    if "sweep/name" in arrays:
        columns["Name"] = arrays["sweep/name"][indices].tolist()
    for name, column in sweep.inputs.items():
        given = column[indices].tolist()
        columns[title(name)] = [v if isinstance(v, str) else short(v, 4) for v in given]
    if "sweep/contact_type" in arrays:
        kinds = arrays["sweep/contact_type"][indices].tolist()
        columns["Contact"] = [Cell(k, "good" if k in ("point", "line") else "bad") for k in kinds]
    if "gear.undercut" in sweep.values:
        teeth = [_teeth(sweep, index) for index in indices]
        if any(cell.status == "bad" for cell in teeth):
            columns["Teeth"] = teeth
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def _teeth(sweep: Sweep, index: int) -> Cell:
    flags = {
        f"{member} {flaw}": sweep.values[f"{member}.{flaw}"][index]
        for member in ("pinion", "gear")
        for flaw in ("undercut", "pointed")
    }
    if flaws := [words for words, flag in flags.items() if flag == 1]:
        return Cell(", ".join(flaws), "bad")
    return Cell("failed", "bad") if np.isnan(list(flags.values())).any() else Cell("sound", "good")
