"""A study as it is put together from a model, with notes on what did not simply carry over."""

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from hobbing.errors import InputError, TcaError
from reports.toml_text import as_toml
from tca.design.design import Design
from tca.study.root import Study

Kind = Literal["Assumed", "Skipped", "Implausible"]
KINDS: tuple[Kind, ...] = ("Implausible", "Assumed", "Skipped")
DIGITS = 10


@dataclass
class Draft:
    """`values` go by dotted key, and always make a study whose gears can be cut."""

    values: dict[str, Any]

    def __post_init__(self) -> None:
        self.notes: dict[tuple[Kind, str], None] = {}
        self.open_lines: list[tuple[str, str]] = []
        self.design = _design(self.values)

    def note(self, kind: Kind, text: str) -> None:
        self.notes[kind, text] = None

    def offer(self, values: Mapping[str, Any], instead_of: str = "") -> bool:
        """Take those that are not None, unless the study would then be refused."""
        given = {key: value for key, value in values.items() if value is not None}
        if not given:
            return False
        changed = {key: value for key, value in self.values.items() if key != instead_of} | given
        try:
            self.design = _design(changed)
        except TcaError as error:
            self.note("Implausible", f"{', '.join(given)}: left out, because {error.faults[0]}")
            return False
        self.values = changed
        return True

    def leave_open(self, key: str, value: Any, why: str) -> None:
        """Write a key as a comment, for the user to settle."""
        table, _, name = key.rpartition(".")
        self.open_lines.append((table, f"# {name} = {_written(value)}   # {why}"))

    def note_lines(self) -> list[str]:
        return [f"{k}: {text}" for kind in KINDS for k, text in self.notes if k == kind]

    def text(self, heading: str, unused: Mapping[str, list[str]]) -> str:
        """`unused` has the attributes that each component keeps to itself."""
        lines = [*_comment(heading), "#"]
        lines += [line for note in self.note_lines() for line in _comment(note)]
        tables: dict[str, list[str]] = {"": []}
        for key, value in self.values.items():
            table, _, name = key.rpartition(".")
            tables.setdefault(table, []).append(f"{name} = {_written(value)}")
        live = set(tables)
        for table, line in self.open_lines:
            tables.setdefault(table, []).append(line)
        order = ["", *Study.model_fields]
        for table in sorted(tables, key=lambda name: order.index(name.split(".")[0])):
            head = f"[{table}]" if table in live else f"# [{table}]"
            lines += ["", *([head] if table else []), *tables[table]]
        for part, entries in unused.items():
            lines += ["", *_comment(f"Not carried over from {part}:")]
            lines += [f"#     {entry}" for entry in entries]
        return "\n".join(lines) + "\n"


def _design(values: Mapping[str, Any]) -> Design:
    keys: dict[str, Any] = {}
    for dotted, value in values.items():
        *names, last = dotted.split(".")
        table = keys
        for name in names:
            table = table.setdefault(name, {})
        table[last] = _rounded(value)
    design = Design(Study(**keys))
    try:
        _ = design.pair
    except TcaError as error:
        raise InputError(*error.faults) from None
    return design


def _rounded(value: Any) -> Any:
    """Without the noise of another program's arithmetic."""
    if isinstance(value, dict):
        return {key: _rounded(inner) for key, inner in value.items() if inner is not None}
    if isinstance(value, list):
        return list(map(_rounded, value))
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.{DIGITS}g}")
    return value


def _written(value: Any) -> str:
    value = _rounded(value)
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_written(v)}" for key, v in value.items()) + " }"
    if isinstance(value, list):
        return "[\n" + "".join(f"    {_written(each)},\n" for each in value) + "]"
    return as_toml({"v": value}).removeprefix("v = ").rstrip("\n")


def _comment(text: str) -> Iterator[str]:
    yield from textwrap.wrap(text, 100, initial_indent="# ", subsequent_indent="#     ")
