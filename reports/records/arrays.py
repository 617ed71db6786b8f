"""Arrays are declared with their record, and stored in its folder of the results file."""

import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from functools import cache
from itertools import product
from typing import get_origin

from reports.records.record import Record
from reports.records.summary import Summary

# What a capital stands for in a declared path. I is any index, and * any one name.
CHOICES = {"M": ("pinion", "gear"), "F": ("drive", "coast"), "S": ("before", "after")}


def folders(record: type[Record] = Summary, folder: str = "") -> Iterator[tuple[type[Record], str]]:
    """Each record that has arrays, with its folder: its path in the summary."""
    if record.arrays:
        yield record, folder
    for key, field in record.declared.items():
        if field.record and not (field.twin and folder.endswith(f"{key}/")):
            each = {tuple: "I/", dict: "*/"}.get(get_origin(field.kind), "")
            yield from folders(field.record, f"{folder}{key}/{each}")


@cache
def declared_paths() -> frozenset[str]:
    found: set[str] = set()
    for record, folder in folders():
        for path in (folder + path for each in record.arrays for path in each.paths):
            pieces = (CHOICES.get(piece, (piece,)) for piece in re.split("([A-Z])", path))
            found.update(map("".join, product(*pieces)))
    return frozenset(found)


def undeclared(paths: Iterable[str]) -> list[str]:
    rest = {re.sub(r"/\d+/", "/I/", path) for path in paths} - declared_paths()
    patterns = [path for path in declared_paths() if "*" in path]
    return sorted(path for path in rest if not any(fnmatchcase(path, each) for each in patterns))
