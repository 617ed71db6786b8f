"""An optimum as a table in the terminal."""

from collections.abc import Iterator
from dataclasses import replace

from reports.records.record import TERMINAL, Record
from reports.records.tables import Row, rows
from reports.results import Results
from tca.cli.terminal.tables import row_cells, row_lines, shown, table_lines, titled, wrapped


def describe_optimum(results: Results) -> None:
    print(*optimum_lines(results, whole=True), sep="\n", end="\n\n")


def brief_optimum_lines(results: Results) -> Iterator[str]:
    return optimum_lines(results, with_duty=False)


def optimum_lines(results: Results, whole: bool = False, with_duty: bool = True) -> Iterator[str]:
    """A result whose key has `_after` stands beside the one that has `_before` there.

    Only the `whole` has each member's own stresses.
    """
    if not (optimum := results.typed.optimum):
        return
    records: dict[str, Record | None] = {
        "": optimum,
        "Pinion: ": optimum.pinion,
        "Gear: ": optimum.gear,
    }
    flanks = {"Pinion": optimum.pinion_flank, "Gear": optimum.gear_flank}
    if coast := optimum.coast:
        flanks |= {"Pinion,\ncoast": coast.pinion_flank, "Gear,\ncoast": coast.gear_flank}
    changes, others = [], list[tuple[str, Row]]()
    for lead, record in records.items():
        if lead and not whole:
            continue
        for row in rows([record], TERMINAL):
            field, (after,) = row
            if "_after" in field.key:
                before = getattr(record, field.key.replace("_after", "_before"))
                compared = before and field.kind is not bool
                change = f"{100 * (after / before - 1):+.1f} %" if compared else "-"
                both = (shown(field.key, value) for value in (before, after))
                label = field.label.replace(" after", "") if lead else optimum.label_of(field)
                changes.append([lead + titled(replace(field, label=label)), *both, change])
            elif "_before" not in field.key:
                others.append((lead, row))
    objective = optimum.objective.replace("_", " ").capitalize()
    title = f"{objective}, {'drive flanks' if coast else 'at equal torque'}"
    yield from table_lines([title, "before", "after", "change"], changes)
    head, duty = optimum.duty_table()
    if duty[1:] and (whole or with_duty):
        yield from ["", *table_lines(head, duty)]
    varied = {name: flank for name, flank in flanks.items() if flank}
    if amounts := row_cells(rows(list(varied.values()), TERMINAL)):
        yield from ["", *table_lines(["Working flank", *varied], amounts)]
    shown_above = ("_before", "_after", "torque_nm")
    of_coast = (
        row for row in rows([coast], TERMINAL) if not any(s in row.field.key for s in shown_above)
    )
    for lead, row in [*others, *(("Coast flanks: ", row) for row in of_coast)]:
        for line in row_lines([row], lead):
            yield from [line] if whole else wrapped(line)
