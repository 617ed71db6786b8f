"""Safety factors: by the standard with all its factors, and from each case's loaded contact."""

from collections.abc import Iterable, Iterator
from typing import Any

from reports import capacity_rows
from reports.html.blocks import Block, Cell, Grid, Section, Table, Text
from reports.html.cases import case_table
from reports.html.sections.capacity_in_oil import maps
from reports.html.tables import Row, record_rows
from reports.records import tables
from reports.records.capacity import Capacity
from reports.records.record import REPORT, Declared
from reports.results import Results
from reports.words import label, short, value_text


def section(results: Results) -> Section | None:
    if not (capacity := results.typed.capacity):
        return None
    blocks = [*_cases(results), *_standard(results, capacity)]
    if capacity.assumptions and capacity.governing:
        blocks += [Text("Defaults taken", "heading"), Text("\n".join(capacity.assumptions), "list")]
    lead = capacity.governing.sentence if capacity.governing else ""
    lead += f" The required life is {short(capacity.life_h, 6)} h."
    lead += f" {capacity_rows.SPECTRUM}" * ("spectrum" in results.study["load"])
    return Section("Safety", "Will it last", lead, blocks)


def _standard(results: Results, capacity: Capacity) -> Iterator[Block]:
    yield Text(capacity_rows.title(capacity), "heading")
    yield from map(Text, capacity_rows.refusals(capacity))
    if capacity.reason:
        return
    yield Text(capacity_rows.STANDARD)
    modes = capacity_rows.member_rows([*capacity.members.values()], REPORT)
    yield Grid([Table([m, "Pinion", "Gear"], _rows(results, f)) for m, f in modes.items() if f])
    found = _rows(results, capacity_rows.pair_rows(capacity, REPORT))
    half = (len(found) + 1) // 2
    yield Grid([Table(["The pair", ""], part) for part in (found[:half], found[half:])])
    if methods := capacity_rows.in_oil_rows([capacity], REPORT):
        yield Text("ISO/TS 6336-20, -21 and -22, each in its worst step", "heading")
        yield Grid([Table([name, ""], _rows(results, f)) for name, f in methods.items()])
    if capacity.steps:
        head, *steps = zip(*_rows(results, tables.rows(capacity.steps, REPORT)), strict=True)
        yield Table(
            list(map(str, head)), steps, "Damage is the share of the life that a step uses."
        )


def _cases(results: Results) -> Iterator[Block]:
    rated = [case.capacity for case in results.typed.cases]
    if first := next(filter(None, rated), None):
        yield Text("From each case’s loaded contact", "heading")
        found = _rows(results, capacity_rows.case_rows(rated, REPORT))
        yield case_table(results, [*found, *record_rows(rated)], first.note)
        for name, rows in capacity_rows.in_oil_rows(rated, REPORT).items():
            yield Text(f"{name}, from each case’s loaded contact", "heading")
            yield case_table(results, _rows(results, rows), capacity_rows.IN_OIL[name])
        yield from maps(results)


def _rows(results: Results, found: Iterable[tables.Row]) -> list[Row]:
    return [
        [label(field.key, field.label), *(_cell(results, field, value) for value in values)]
        for field, values in found
    ]


def _cell(results: Results, field: Declared, value: Any) -> str | Cell:
    if not isinstance(value, float):
        return value_text(field.key, value)
    if required := results.study["capacity"].get(capacity_rows.required_key(field.key)):
        return Cell(value_text(field.key, value), "bad" if value < required else "good")
    return value_text(field.key, value)
