"""From validation errors to faults that name the key, the value and the remedy."""

import json
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from pydantic import BaseModel, ValidationError

from hobbing.errors import InputError, InputFault
from tca.study.reader.hints import meant, question
from tca.study.reader.quantities import spelling

MOST_FAULTS = 50
UNKNOWN = "this key is not known here. "
UNKNOWN_KEY = "unknown_key"  # the type of such a validation error
NOT_GIVEN = "\0not given"


def faults_of(error: ValidationError, keys: Collection[str] = ()) -> list[InputFault]:
    """Each fault, with hints from dotted `keys`. Entries of a list count from 1."""
    faults: list[InputFault] = []
    for fault in error.errors():
        key = ""
        for part in fault["loc"]:
            if isinstance(part, int) or part.isdigit():
                key += f"[{part + 1 if isinstance(part, int) else part}]"
            else:
                key += "." + (part if part.isidentifier() else shown(part))
        value = None if fault["input"] is NOT_GIVEN else shown(fault["input"])
        reason = fault["msg"]
        if fault["type"] == UNKNOWN_KEY and len(faults) < MOST_FAULTS:
            reason = _hinted(fault["loc"], keys) or reason
        faults.append(InputFault(reason, key=key.removeprefix("."), value=value))
    return faults


def _hinted(place: tuple[int | str, ...], keys: Collection[str]) -> str:
    """Keys are named from the table of the unknown one, if they lie within it."""
    *tables, name = (spelling(part) for part in place if isinstance(part, str))
    table = "".join(f"{part}." for part in tables)
    found, mind = meant(table + name, keys)
    return UNKNOWN + question([key.removeprefix(table) for key in found], mind) if found else ""


def refusal(faults: Sequence[InputFault | str], source: object = None) -> InputError:
    """One error for all the faults of a file."""
    if len(faults) > MOST_FAULTS:
        faults = [*faults[:MOST_FAULTS], f"and {len(faults) - MOST_FAULTS} more faults."]
    return InputError(*faults).within(source) if source else InputError(*faults)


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
