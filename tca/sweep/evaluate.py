"""Solving one chunk of rows. This is all that a worker runs, wherever it is."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import TcaError
from hobbing.numerics.points import Array
from tca.design.design import MOUNTING_SCALE, Design
from tca.study.root import Study
from tca.sweep.groups import GROUPS, columns_of
from tca.sweep.plan import Inputs, design_changes, design_inputs, mounting_errors
from tca.sweep.values import PREPARING, Values


@dataclass(frozen=True)
class Chunk:
    """Some rows of a plan, with those of one design side by side."""

    base: Study
    groups: tuple[str, ...]
    inputs: Inputs


class Solved(NamedTuple):
    """`values` (columns, rows) are NaN where there is none. A sound row's reason is empty."""

    values: Array
    reasons: NDArray[np.str_]


class Prepared(NamedTuple):
    """What the rows of a design share. `design` is None if its contact cannot be solved."""

    design: Design | None
    values: dict[str, float]
    reason: str


def solve(chunk: Chunk) -> Solved:
    """Each row's result depends on its own inputs alone, and a failure stops no other row."""
    columns = {name: index for index, name in enumerate(columns_of(chunk.groups))}
    mountings = mounting_errors(chunk.base, chunk.inputs) / MOUNTING_SCALE
    values = np.full((len(columns), len(mountings)), np.nan)
    reasons = np.full(len(mountings), "", dtype=object)
    for rows in _designs(chunk.inputs, len(mountings)):
        changes = tuple(design_changes(chunk.inputs, rows.start).items())
        with PREPARING:
            design, shared, reasons[rows] = _prepared(chunk.base, chunk.groups, changes)
        found: Values = dict(shared)
        for of_rows in (GROUPS[name].of_rows for name in chunk.groups):
            if design and of_rows:
                faults: list[Any] = []
                with _noting(faults):
                    computed, why = of_rows(design, mountings[rows])
                    found |= computed
                    faults.append(why)
                reasons[rows] = np.where(reasons[rows] == "", faults[0], reasons[rows])
        for name, value in found.items():
            values[columns[name], rows] = value
    return Solved(values, reasons.astype(str))


def _designs(inputs: Inputs, count: int) -> Iterator[slice]:
    differs = np.zeros(count - 1, dtype=bool)
    for values in design_inputs(inputs).values():
        differs |= values[1:] != values[:-1]
    return (slice(*ends) for ends in pairwise([0, *np.flatnonzero(differs) + 1, count]))


@contextlib.contextmanager
def _noting(faults: list[Any]) -> Iterator[None]:
    """Note why a block failed, and go on."""
    try:
        yield
    except TcaError as error:
        faults.append(" ".join(str(error).split("\n")))
    except (ArithmeticError, ValueError) as error:
        faults.append(f"a solve broke down ({type(error).__name__}: {error}).")


@lru_cache(maxsize=64)
def _prepared(
    base: Study, groups: tuple[str, ...], changes: tuple[tuple[str, Any], ...]
) -> Prepared:
    faults: list[str] = []
    with _noting(faults):
        design = Design(base.changed(dict(changes)) if changes else base)
        _ = design.gears
    if faults:
        return Prepared(None, {}, faults[0])
    chosen = [GROUPS[name] for name in groups]
    if any(group.cuts_teeth for group in chosen):
        with _noting(faults):
            _ = design.pair
    cut = not faults
    found: Values = {}
    for group in chosen:
        for of_design in group.of_design if cut or group.holds_uncut else ():
            with _noting(faults):
                found |= of_design(design)
    wanted = found.keys() & columns_of(groups)
    numbers = {name: float(found[name]) for name in wanted if math.isfinite(found[name])}
    return Prepared(design if cut else None, numbers, faults[0] if faults else "")
