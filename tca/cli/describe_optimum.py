"""An optimum as a table in the terminal."""

import re

from reports.records.record import TERMINAL, Record
from reports.records.tables import Row, rows
from reports.results import Results
from tca.cli.describe_rating import FINER
from tca.cli.tables import print_lines, print_table, shown, titled


def describe_optimum(results: Results) -> None:
    """A result whose key has `_after` stands beside the one that has `_before` there."""
    optimum = results.typed.optimum
    assert optimum is not None
    records: dict[str, Record | None] = {
        "": optimum,
        "Pinion: ": optimum.pinion,
        "Gear: ": optimum.gear,
    }
    changes, others = [], list[tuple[str, Row]]()
    for lead, record in records.items():
        for row in rows([record], TERMINAL):
            field, (after,) = row
            if "_after" in field.key:
                before = getattr(record, field.key.replace("_after", "_before"))
                change = f"{100 * (after / before - 1):+.1f} %" if before else "-"
                both = (shown(value, field.unit, FINER) for value in (before, after))
                changes.append([lead + re.sub(r" after\b", "", titled(field)), *both, change])
            elif "_before" not in field.key:
                others.append((lead, row))
    objective = optimum.objective.replace("_", " ").capitalize()
    print_table([f"{objective}, at equal torque", "before", "after", "change"], changes)
    for lead, row in others:
        print_lines([row], lead)
    print()
