"""The manual's reference. `python -m reports.records.reference docs/results.md` renews it."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import get_origin

from reports.records.arrays import folders
from reports.records.record import Record
from reports.records.summary import Summary

BEGIN, END = "<!-- Written from reports/records. -->\n", "<!-- End of what is written. -->\n"
ARRAYS = """
## Arrays

M is `pinion` or `gear`, F is `drive` or `coast`, S is `before` or `after`, and `*` is any name.
I counts the cases from 0. Points are in the member's own frame. A case with no contact, or with no
span, lacks the arrays that need it."""


def renewed(page: str) -> str:
    places: dict[type[Record], list[str]] = {}
    for record, path in _walk(Summary, ""):
        places.setdefault(record, []).append(f"`{path}`")
    lines = []
    for record, paths in places.items():
        if record is not Summary:
            lines += ["", f"### {', '.join(paths)}"]
        lines += ["", "| Key | Meaning |", "|---|---|"]
        for key, field in record.declared.items():
            lines.append(f"| `{key}` | {'. '.join(filter(None, [field.label, field.meaning]))} |")
    lines += _arrays()
    return page.split(BEGIN)[0] + BEGIN + "\n".join(lines) + "\n\n" + END + page.split(END)[1]


def _arrays() -> Iterator[str]:
    yield ARRAYS
    places: dict[type[Record], list[str]] = {}
    for record, folder in folders():
        places.setdefault(record, []).append(f"`{folder}`")
    for record, paths in places.items():
        yield f"\n| Under {' and '.join(paths)} | Shape | Holds |\n|---|---|---|"
        for each in record.arrays:
            names = ", ".join(f"`{path}`" for path in each.paths)
            yield f"| {names} | {each.shape} | {each.meaning} |"


def _walk(record: type[Record], path: str) -> Iterator[tuple[type[Record], str]]:
    yield record, path
    for key, field in record.declared.items():
        if field.record and not field.twin:
            each = {tuple: "[]", dict: ".*"}.get(get_origin(field.kind), "")
            yield from _walk(field.record, f"{path}.{key}{each}".lstrip("."))


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.write_text(renewed(target.read_text(encoding="utf-8")), encoding="utf-8")
