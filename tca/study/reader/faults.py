"""From validation errors to lines that name the key, the value and the remedy."""

import json
from collections.abc import Collection, Mapping
from pathlib import Path

from pydantic import BaseModel, ValidationError

from hobbing.errors import InputError
from tca.study.reader.hints import meant, question
from tca.study.reader.quantities import spelling

MOST_FAULTS = 50
UNKNOWN = "this key is not known here. "
NOT_GIVEN = "\0not given"


def fault_lines(error: ValidationError, keys: Collection[str] = ()) -> list[str]:
    """One line for each fault, with hints from dotted `keys`. Entries of a list count from 1."""
    lines: list[str] = []
    for fault in error.errors():
        key = ""
        for part in fault["loc"]:
            if isinstance(part, int) or part.isdigit():
                key += f"[{part + 1 if isinstance(part, int) else part}]"
            else:
                key += "." + (part if part.isidentifier() else shown(part))
        value = "" if fault["input"] is NOT_GIVEN else f" = {shown(fault['input'])}"
        reason = fault["msg"]
        if reason.startswith(UNKNOWN) and len(lines) < MOST_FAULTS:
            reason = _hinted(fault["loc"], keys) or reason
        lines.append(f"{key.removeprefix('.')}{value}: {reason}")
    return lines


def _hinted(place: tuple[int | str, ...], keys: Collection[str]) -> str:
    """Keys are named from the table of the unknown one, if they lie within it."""
    *tables, name = (spelling(part) for part in place if isinstance(part, str))
    table = "".join(f"{part}." for part in tables)
    found, mind = meant(table + name, keys)
    return UNKNOWN + question([key.removeprefix(table) for key in found], mind) if found else ""


def refusal(lines: list[str], source: object = None) -> InputError:
    """One error for all the faults of a file."""
    if len(lines) > MOST_FAULTS:
        lines = [*lines[:MOST_FAULTS], f"and {len(lines) - MOST_FAULTS} more faults."]
    return InputError("\n".join(f"{source}: {line}" if source else line for line in lines))


def shown(value: object) -> str:
    """A value as a study file spells it, cut short if long."""
    if file := getattr(value, "file", None):  # data that was read from one
        return shown(Path(file.path).name)
    if isinstance(value, Mapping | BaseModel):
        return "{ ... }"
    if isinstance(value, list | tuple):
        return "[...]" if value else "[]"
    if isinstance(value, str | bool):
        text = json.dumps(value, ensure_ascii=not str(value).isprintable())
    else:
        text = f"{value:.10g}" if isinstance(value, float) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."
