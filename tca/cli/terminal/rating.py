"""A rating as tables in the terminal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from reports.records.rating import MethodStress, Rating
from reports.records.record import TERMINAL
from reports.records.tables import rows
from reports.results import Results
from reports.words import METHODS
from tca.cli.terminal.tables import (
    heading,
    print_lines,
    print_table,
    row_lines,
    shown,
    table_lines,
    titled,
    wrapped,
)

ON_SCREEN = (Rating.field(lambda r: r.contact_ratio), Rating.field(lambda r: r.contact_stress_mpa))


def stress_lines(results: Results) -> Iterator[str]:
    """Each method's root stress, unless safety factors or loaded contact say more."""
    summary, field = results.typed, MethodStress.field(lambda m: m.stress_mpa)
    if not (rating := summary.rating) or summary.optimum or any(c.loaded for c in summary.cases):
        return
    if summary.capacity and summary.capacity.governing:
        return
    cells = []
    for way in rating.pinion:
        stresses = [methods[way].stress_mpa for methods in rating.members.values()]
        if any(stress is not None for stress in stresses):
            tips = any(ways[way].load_point == "tip" for ways in rating.members.values())
            name = METHODS.get(way, way) + (", loaded at the tip" if tips else "")
            cells.append([name, *(shown(field.key, each) for each in stresses)])
    yield from table_lines([titled(field), *rating.members], cells)
    yield from row_lines(row for row in rows([rating], TERMINAL) if row.field in ON_SCREEN)
    yield from wrapped(_closing(rating) if cells else _no_method(rating))


def describe_rating(results: Results) -> None:
    if not (rating := results.typed.rating):
        return
    if all(e.stress_mpa is None for ways in rating.members.values() for e in ways.values()):
        print_lines(rows([rating], TERMINAL))
        if not results.typed.cases:  # the rating is all that was asked for
            print(f"{_no_method(rating)}\n")
        return
    for name, methods in rating.members.items():
        rated = {way: entry for way, entry in methods.items() if entry.stress_mpa is not None}
        _print_methods(f"{name.capitalize()} root", rated)
    print_lines(rows([rating], TERMINAL))
    print(f"{_closing(rating)}\n")


def _no_method(rating: Rating) -> str:
    reason = rating.contact.reason or next(iter(rating.pinion.values())).reason
    return f"No rating method applies. {reason}"


def _closing(rating: Rating) -> str:
    factors = f"Root stresses include load factors of {rating.load_factor:.4g} in all. "
    return f"{factors if rating.load_factor != 1 else ''}{rating.note}"


def _print_methods(title: str, methods: dict[str, MethodStress]) -> None:
    """Numbers that methods share make a table. Words, and one method's own numbers, follow."""
    columns, lines = {title: list(methods)}, []
    for at, (field, values) in enumerate(rows(list(methods.values()), TERMINAL)):
        cells = [shown(field.key, value) for value in values]
        if at == 0 or (field.kind is not str and len(values) - values.count(None) > 1):
            columns[heading(field.label, field.unit)] = cells
            continue
        given = (value is not None and cell for value, cell in zip(values, cells, strict=True))
        parts = [
            " ".join([*cell.split("_"), *field.unit.split(), f"({ways})"])
            for cell, ways in _grouped(zip(given, methods, strict=True)).items()
        ]
        lines.append(f"{field.label}: {'; '.join(parts)}\n")
    print_table(list(columns), list(zip(*columns.values(), strict=True)))
    if lines:
        print("".join(lines))


def _grouped(pairs: Iterable[tuple[Any, str]]) -> dict[str, str]:
    """For each text, the methods that have it."""
    ways = defaultdict[str, dict[str, None]](dict)
    for text, way in pairs:
        if text:
            ways[text][way] = None
    return {text: ", ".join(names) for text, names in ways.items()}
