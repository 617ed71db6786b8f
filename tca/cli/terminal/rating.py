"""A rating as tables in the terminal."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from reports.records.rating import MethodStress
from reports.records.record import TERMINAL
from reports.records.tables import rows
from reports.results import Results
from tca.cli.terminal.tables import DIGITS, heading, print_lines, print_table, shown

FINER = DIGITS | {"MPa": 1}  # methods often differ by less than 1 MPa


def describe_rating(results: Results) -> None:
    if not (rating := results.typed.rating):
        return
    members = {"pinion": rating.pinion, "gear": rating.gear}
    for name, methods in members.items():
        rated = {way: entry for way, entry in methods.items() if entry.stress_mpa is not None}
        _print_methods(f"{name.capitalize()} root", rated)
    print_lines(rows([rating], TERMINAL))
    refused = _grouped(
        (entry.reason, way if entry.reason == mate[way].reason else f"{way} ({name})")
        for (name, methods), mate in zip(members.items(), (rating.gear, rating.pinion), strict=True)
        for way, entry in methods.items()
    )
    if list(refused) == [rating.contact.reason]:
        print(f"No rating method applies. {rating.contact.reason}\n")
        return
    if rating.contact.reason:
        print(f"No contact stress: {rating.contact.reason}")
    for reason, ways in refused.items():
        print(f"No {ways}: {reason}")
    if rating.load_factor != 1:
        print(f"Root stresses include load factors of {rating.load_factor:.4g} in all.")
    print(f"{rating.note}\n")


def _print_methods(title: str, methods: dict[str, MethodStress]) -> None:
    """Numbers that methods share make a table. Words, and one method's own numbers, follow."""
    columns, lines = {title: list(methods)}, []
    for at, (field, values) in enumerate(rows(list(methods.values()), TERMINAL)):
        cells = [shown(value, field.unit, FINER) for value in values]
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
