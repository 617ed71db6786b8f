"""The cases as columns, named by their dotted paths as a sweep's are."""

from collections.abc import Sequence
from typing import Any, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

from reports.records.record import Record


def case_columns(cases: Sequence[Record | None], prefix: str = "") -> dict[str, NDArray[Any]]:
    """Every single value. A list of words is one text, and lists of numbers are left out."""
    columns: dict[str, NDArray[Any]] = {}
    for key, field in next((case.declared for case in cases if case), {}).items():
        name, values = prefix + key, [getattr(case, key, None) for case in cases]
        if field.record is field.kind:
            columns |= case_columns(values, f"{name}.")
        elif field.kind in (float, int, bool):
            whole = field.kind is not float and None not in values
            columns[name] = np.array(values, dtype=field.kind if whole else float)
        elif get_args(field.kind) == (str, ...):
            columns[name] = np.array([" ".join(words or ()) for words in values])
        elif get_origin(field.kind) not in (tuple, dict):
            columns[name] = np.array([text or "" for text in values])
    return columns
