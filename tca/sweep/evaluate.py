"""Solving one chunk of rows. This is all that a worker runs, wherever it is."""

import contextlib
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError, GeometryError, TcaError
from hobbing.numerics.points import Array
from meshing.pair import Mounting
from reports.records.tables import column_values
from reports.twins import coast_column
from tca.analyses import ANALYSES, Analysis, imported
from tca.design.design import MOUNTING_SCALE, Design
from tca.stages.sharing import sharing_cycles
from tca.study.root import Study
from tca.sweep.groups import columns_of, of_a_flank, swept
from tca.sweep.plan import Inputs, design_changes, design_inputs, mounting_errors
from tca.sweep.values import PREPARING, Reasons, Values


@dataclass(frozen=True)
class Chunk:
    """Some rows of a plan, with those of one design side by side."""

    base: Study
    groups: tuple[str, ...]
    inputs: Inputs
    both_flanks: bool = False


class Solved(NamedTuple):
    """`values` (columns, rows) are NaN where there is none. A sound row's reason is empty."""

    values: Array
    reasons: NDArray[np.str_]


class Prepared(NamedTuple):
    """What the rows of a design share. `design` is None if its contact cannot be solved."""

    design: Design | None
    values: dict[str, float]
    reason: str
    coast: "Prepared | None" = None  # with both flanks


def solve(chunk: Chunk) -> Solved:
    """Each row's result depends on its own inputs alone, and a failure stops no other row."""
    names = columns_of(chunk.groups, chunk.both_flanks)
    columns = {name: index for index, name in enumerate(names)}
    mountings = mounting_errors(chunk.base, chunk.inputs) / MOUNTING_SCALE
    values = np.full((len(columns), len(mountings)), np.nan)
    reasons = np.full(len(mountings), "", dtype=object)
    for rows in _designs(chunk.inputs, len(mountings)):
        changes = tuple(design_changes(chunk.inputs, rows.start).items())
        with PREPARING:
            prepared = _prepared(chunk.base, chunk.groups, changes)
        found, reasons[rows] = _of_rows(prepared, chunk.groups, mountings[rows])
        if prepared.coast:
            twins, why = _of_rows(prepared.coast, of_a_flank(chunk.groups), mountings[rows])
            found |= {coast_column(name): value for name, value in twins.items()}
            why = np.where(why == "", why, "on the coast flanks, " + why)
            reasons[rows] = np.where(reasons[rows] == "", why, reasons[rows])
        for name, value in found.items():
            values[columns[name], rows] = value
    return Solved(values, reasons.astype(str))


def _of_rows(
    prepared: Prepared, groups: tuple[str, ...], mountings: Array
) -> tuple[Values, Reasons]:
    """On one flank."""
    solvers = [imported(each) for name in groups if (each := swept()[name].of_rows)]
    if by_case := [ANALYSES[name] for name in groups if ANALYSES[name].of_case]:
        solvers.append(partial(_row_by_row, by_case))
    found: Values = dict(prepared.values)
    reasons = np.full(len(mountings), prepared.reason, dtype=object)
    for of_rows in solvers if prepared.design else ():
        faults: list[Any] = []
        with _noting(faults):
            computed, why = of_rows(prepared.design, mountings)
            found |= computed
            faults.append(why)
        reasons = np.where(reasons == "", faults[0], reasons)
    return found, reasons


def _row_by_row(
    analyses: list[Analysis], design: Design, mountings: Array
) -> tuple[Values, Reasons]:
    """Values are NaN where an analysis fails or the teeth part, and where they are unlimited."""
    from tca.stages.loaded.stage import elastic_pair

    if any(each.swept and each.swept.finite_elements for each in analyses):
        with PREPARING:
            _ = elastic_pair(design).compliances
    values: Values = defaultdict(lambda: np.full(len(mountings), np.nan))
    reasons = np.full(len(mountings), "", object)
    for row, mounting in enumerate(mountings):
        faults: list[str] = []
        with sharing_cycles():
            for analysis in analyses:
                with _noting(faults):
                    for name, value in _of_case(analysis, design, Mounting(*mounting)).items():
                        values[name][row] = value if math.isfinite(value) else math.nan
        reasons[row] = faults[0] if faults else ""
    return values, reasons


def _of_case(analysis: Analysis, design: Design, mounting: Mounting) -> Values:
    from meshing.loaded.position import LoadError

    try:
        record = imported(analysis.of_case)(design, mounting).record
    except (ConvergenceError, GeometryError, LoadError) as error:
        raise TcaError(f"loaded contact: {str(error).rstrip('.')}.") from error
    (path,) = analysis.records
    return column_values(record, path) if record else {}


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
        faults.append(" ".join(map(str, error.faults)))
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
    coast = _of_design(design.coast, of_a_flank(groups)) if design.coast else None
    return _of_design(design, groups)._replace(coast=coast)


def _of_design(design: Design, groups: tuple[str, ...]) -> Prepared:
    faults: list[str] = []
    chosen = [swept()[name] for name in groups]
    if any(group.cuts_teeth for group in chosen):
        with _noting(faults):
            _ = design.pair
    cut = not faults
    found: Values = {}
    for group in chosen:
        for of_design in group.of_design if cut or group.holds_uncut else ():
            with _noting(faults):
                found |= imported(of_design)(design)
    wanted = found.keys() & columns_of(groups)
    numbers = {name: float(found[name]) for name in wanted if math.isfinite(found[name])}
    return Prepared(design if cut else None, numbers, faults[0] if faults else "")
