"""What a stage gives, and how it is remembered."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import Notice
from reports.records.summary import Summary
from tca.design.design import Design
from tca.progress import Progress

Arrays = dict[str, NDArray[Any]]
R = TypeVar("R")
P = ParamSpec("P")

MOST_PARTS, MOST_BYTES = 512, 128 * 2**20  # remembered, over all stages


@dataclass(frozen=True)
class Part(Generic[R]):
    """`arrays` are named by their path in the results file, which ends with their unit."""

    record: R
    arrays: Arrays = field(default_factory=dict)
    notices: Sequence[Notice] = ()


# Given the summary so far, a stage returns it with its own results added.
Stage = Callable[[Design, Summary, Progress], Part[Summary]]

_kept: OrderedDict[object, tuple[Part[Any], int]] = OrderedDict()
_keeping = threading.Lock()


def joined(record: R, folders: dict[str, Part[Any]], notices: Sequence[Notice] = ()) -> Part[R]:
    """A record with the notices of its parts, and with each one's arrays in a folder."""
    arrays = {
        f"{folder}/{name}": values
        for folder, part in folders.items()
        for name, values in part.arrays.items()
    }
    return Part(record, arrays, [*notices, *(n for p in folders.values() for n in p.notices)])


def remembered(compute: Callable[P, Part[R]]) -> Callable[P, Part[R]]:
    """Keep a function's parts by its arguments, which must be all that it depends on.

    Those unused for longest go first. Each caller gets arrays of its own, and may change them.
    """

    @wraps(compute)
    def recall(*args: P.args, **named: P.kwargs) -> Part[R]:
        key = compute, args, *named.items()
        with _keeping:
            kept = _kept.pop(key, None)
        part = kept[0] if kept else compute(*args, **named)
        arrays = {name: np.array(values) for name, values in part.arrays.items()}
        with _keeping:
            _kept[key] = part, sum(values.nbytes for values in arrays.values())
            while not kept and (len(_kept) > MOST_PARTS or _kept_bytes() > MOST_BYTES):
                _kept.popitem(last=False)
        return replace(part, arrays=arrays, notices=list(part.notices))

    return recall


def _kept_bytes() -> int:
    return sum(size for _, size in _kept.values())


def forget() -> None:
    with _keeping:
        _kept.clear()
