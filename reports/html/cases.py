"""What the sections say about a case, and which cases they show."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from reports.html.blocks import Block, ForCase, Table, Text
from reports.html.tables import Row
from reports.records.case import Case, MountingErrors
from reports.results import Results
from reports.units import split_unit
from reports.words import quantity

MOST_FEATURED = 6


def mounting_text(case: Case) -> str:
    errors = [
        f"{field.label.lower()} {quantity(key, value, 4, signed=True)}"
        for key, field in MountingErrors.declared.items()
        if (value := getattr(case, key))
    ]
    return ", ".join(errors) or "no mounting error"


def design_mounting(study: dict[str, Any]) -> str:
    """Empty for a pair that is aligned by design."""
    given = study.get("mounting") or {}
    values = {key: given.get(split_unit(key)[0], 0.0) for key in MountingErrors.declared}
    return mounting_text(Case(**values)) if any(values.values()) else ""


def micrometres_per_arcsecond(results: Results) -> float:
    """Along the line of action, for a turn of the gear. Format 1 stored only the normal's arm."""
    pair = results.typed.pair
    return math.radians(1 / 3600) * (pair.gear_base_radius_mm or pair.lever_arm_mm or 0) * 1000


def featured(results: Results) -> list[int]:
    """All of a few cases. Of many, the first and the worst in each respect."""
    every = results.typed.cases
    if len(every) <= MOST_FEATURED:
        return list(range(len(every)))
    badness: list[Callable[[Case], float | None]] = [
        lambda case: case.loaded.max_pressure_mpa if case.loaded else None,
        lambda case: case.transmission_error_arcsec,
        lambda case: case.pattern_margin_mm and -case.pattern_margin_mm,
        lambda case: case.contact_ratio and -case.contact_ratio,
        lambda case: case.backlash_mm and -case.backlash_mm,
    ]
    chosen = {0}
    for measure in badness:
        values = [-math.inf if (value := measure(case)) is None else value for case in every]
        chosen.add(values.index(max(values)))
    return sorted(chosen)


def for_each_case(
    results: Results, draw: Callable[[int], Sequence[Block]], remark: bool = True
) -> list[ForCase]:
    shown = featured(results)
    return [
        ForCase(index, index in shown, case.name, mounting_text(case) if remark else "", blocks)
        for index, case in enumerate(results.typed.cases)
        if (blocks := draw(index))
    ]


def selection_note(results: Results) -> Iterator[Text]:
    if (count := len(results.typed.cases)) > MOST_FEATURED:
        yield Text(
            f"Of the {count} cases, the first and the worst in each respect are shown. "
            "Choose any other in the report’s top bar to add it."
        )


def case_table(results: Results, rows: Iterable[Row], note: str = "") -> Table:
    """A column for each of a few cases, or a row for each of many."""
    head = ["Case", *(case.name for case in results.typed.cases)]
    if len(head) <= MOST_FEATURED + 1:
        return Table(head, list(rows), note)
    names, *turned = zip(head, *rows, strict=True)
    return Table(list(map(str, names)), turned, note)
