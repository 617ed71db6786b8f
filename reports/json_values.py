"""Records as strict JSON values, and back."""

import math
from dataclasses import MISSING
from typing import Any, TypeVar, get_args, get_origin

import numpy as np

from reports.records.record import Record, without_none

R = TypeVar("R", bound=Record)


def as_json(value: Any) -> Any:
    """New lists and dictionaries, which share nothing with the record."""
    if isinstance(value, Record):
        return {
            key: as_json(getattr(value, key))
            for key, field in value.declared.items()
            if not (field.sparse and getattr(value, key) is None)
        }
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: as_json(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(inner) for inner in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value


def from_json(record: type[R], values: dict[str, Any]) -> R:
    """A key that an earlier release did not store takes its default. Unknown keys are skipped."""
    found = {}
    for key, field in record.declared.items():
        if (value := values.get(key)) is not None or field.default is MISSING:
            found[key] = _parsed(field.kind, value)
    return record(**found)


def _parsed(kind: Any, value: Any) -> Any:
    kind = without_none(kind)
    if isinstance(value, list):
        return tuple(_parsed(get_args(kind)[0], inner) for inner in value)
    if not isinstance(value, dict):
        return value
    if get_origin(kind) is dict:
        return {key: _parsed(get_args(kind)[1], inner) for key, inner in value.items()}
    return from_json(kind, value)
