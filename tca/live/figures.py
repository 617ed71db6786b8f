"""The figures by which designs are compared: every declared number that has a worse end."""

from collections.abc import Iterator
from typing import Any

from reports.records.record import Record
from reports.records.summary import Summary
from reports.words import unit_of, value_text

Figure = dict[str, Any]


def figures(summary: Summary, whole: bool) -> list[Figure]:
    """Of the first case, and then of the pair. `key` is the dotted path in either.

    The least safety factors are known only from a `whole` run.
    """
    records = [*summary.cases[:1], summary]
    found = [figure for record in records for figure in _figures(record, "", "")]
    for mode in ("pitting", "bending") if whole else ():
        if some := [each for each in found if each["key"].endswith(f"{mode}_safety")]:
            least = min(some, key=lambda each: each["value"])
            named = {"key": f"least.{mode}_safety", "group": "", "label": f"Least {mode} safety"}
            found.append(least | named)
    return found


def _figures(record: Record, prefix: str, group: str) -> Iterator[Figure]:
    for name, field in record.declared.items():
        value = getattr(record, name)
        if isinstance(value, Record):
            within = f"{group}, {field.label.lower()}" if group else field.label
            path = f"{prefix or 'summary.' * isinstance(record, Summary)}{name}."
            yield from _figures(value, path, within)
        elif field.worse and isinstance(value, int | float) and not isinstance(value, bool):
            yield {
                "key": prefix + name,
                "group": group,
                "label": field.label,
                "unit": unit_of(name),
                "value": value,
                "text": value_text(name, float(value)),
                "worse": field.worse,
            }
