"""The figures by which designs are compared: every declared number that has a worse end."""

from collections.abc import Iterator
from typing import Any

from reports.records.record import Record
from reports.records.summary import Summary
from reports.words import unit_of, value_text

Figure = dict[str, Any]


def figures(summary: Summary, whole: bool) -> list[Figure]:
    """Of the first case, and then of the pair. `key` is the dotted path in either.

    The least safety factor is known only from a `whole` run.
    """
    records = [*summary.cases[:1], summary]
    found = [figure for record in records for figure in _figures(record, "", "")]
    if whole and summary.capacity and (least := summary.capacity.governing):
        label = f"Least safety: {least.member} {least.mode}"
        found.append(_figure("least.safety", "", label, least.safety, "low"))
    return found


def _figures(record: Record, prefix: str, group: str) -> Iterator[Figure]:
    for name, field in record.declared.items():
        value = getattr(record, name)
        if isinstance(value, Record):
            within = f"{group}, {field.label.lower()}" if group else field.label
            path = f"{prefix or 'summary.' * isinstance(record, Summary)}{name}."
            yield from _figures(value, path, within)
        elif field.worse and isinstance(value, int | float) and not isinstance(value, bool):
            yield _figure(prefix + name, group, field.label, value, field.worse)


def _figure(key: str, group: str, label: str, value: float, worse: str) -> Figure:
    name = key.rpartition(".")[2]
    return {
        "key": key,
        "group": group,
        "label": label,
        "unit": unit_of(name),
        "value": value,
        "text": value_text(name, float(value)),
        "worse": worse,
    }
