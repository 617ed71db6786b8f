"""An optimum as a table in the terminal."""

from dataclasses import replace

from reports.records.record import TERMINAL, Record
from reports.records.tables import Row, rows
from reports.results import Results
from tca.cli.terminal.rating import FINER
from tca.cli.terminal.tables import print_lines, print_records, print_table, shown, titled


def describe_optimum(results: Results) -> None:
    """A result whose key has `_after` stands beside the one that has `_before` there."""
    optimum = results.typed.optimum
    assert optimum is not None
    records: dict[str, Record | None] = {
        "": optimum,
        "Pinion: ": optimum.pinion,
        "Gear: ": optimum.gear,
    }
    flanks = {"Pinion": optimum.pinion_flank, "Gear": optimum.gear_flank}
    changes, others = [], list[tuple[str, Row]]()
    for lead, record in records.items():
        for row in rows([record], TERMINAL):
            field, (after,) = row
            if "_after" in field.key:
                before = getattr(record, field.key.replace("_after", "_before"))
                compared = before and field.kind is not bool
                change = f"{100 * (after / before - 1):+.1f} %" if compared else "-"
                both = (shown(value, field.unit, FINER) for value in (before, after))
                label = field.label.replace(" after", "") if lead else optimum.label_of(field)
                changes.append([lead + titled(replace(field, label=label)), *both, change])
            elif "_before" not in field.key:
                others.append((lead, row))
    objective = optimum.objective.replace("_", " ").capitalize()
    print_table([f"{objective}, at equal torque", "before", "after", "change"], changes)
    print_records("Working flank", {name: flank for name, flank in flanks.items() if flank})
    for lead, row in others:
        print_lines([row], lead)
    print()
