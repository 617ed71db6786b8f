"""From validation errors to lines that name the key, the value and the remedy."""

import json
from collections.abc import Mapping

from pydantic import BaseModel, ValidationError

from hobbing.errors import InputError

MOST_FAULTS = 50
NOT_GIVEN = "\0not given"


def fault_lines(error: ValidationError) -> list[str]:
    """One line for each fault. Entries of a list count from 1."""
    lines = []
    for fault in error.errors():
        key = ""
        for part in fault["loc"]:
            if isinstance(part, int) or part.isdigit():
                key += f"[{part + 1 if isinstance(part, int) else part}]"
            else:
                key += "." + (part if part.isidentifier() else shown(part))
        value = "" if fault["input"] is NOT_GIVEN else f" = {shown(fault['input'])}"
        lines.append(f"{key.removeprefix('.')}{value}: {fault['msg']}")
    return lines


def refusal(lines: list[str], source: object = None) -> InputError:
    """One error for all the faults of a file."""
    if len(lines) > MOST_FAULTS:
        lines = [*lines[:MOST_FAULTS], f"and {len(lines) - MOST_FAULTS} more faults."]
    return InputError("\n".join(f"{source}: {line}" if source else line for line in lines))


def shown(value: object) -> str:
    """A value as a study file spells it, cut short if long."""
    if isinstance(value, Mapping | BaseModel):
        return "{ ... }"
    if isinstance(value, list | tuple):
        return "[...]" if value else "[]"
    if isinstance(value, str | bool):
        text = json.dumps(value, ensure_ascii=not str(value).isprintable())
    else:
        text = f"{value:.10g}" if isinstance(value, float) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."
