"""Safety factors and lubrication for the rows of a sweep."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from hobbing.errors import ConvergenceError, GeometryError
from hobbing.numerics.points import Array
from meshing.pair import Mounting
from reports.records.capacity import CaseCapacity
from reports.records.lubrication import Lubrication
from reports.records.record import Record
from reports.records.tables import column_values, columns
from tca.design.design import Design
from tca.sweep.values import PREPARING, Reasons, Values


def standard(design: Design) -> Values:
    from tca.stages.capacity.standard import by_the_standard

    return column_values(by_the_standard(design).record, "capacity.")


def from_contact(design: Design, mountings: Array) -> tuple[Values, Reasons]:
    from tca.stages.capacity import cases as capacity_cases

    solve = partial(capacity_cases.from_contact, design)
    return _by_row(design, mountings, solve, CaseCapacity, "case.capacity.")


def lubrication(design: Design, mountings: Array) -> tuple[Values, Reasons]:
    from tca.stages.lubrication import in_oil

    return _by_row(
        design,
        mountings,
        lambda mounting: in_oil(design, mounting).record,
        Lubrication,
        "lubrication.",
    )


def _by_row(
    design: Design,
    mountings: Array,
    solve: Callable[[Mounting], Record | None],
    record: type[Record],
    prefix: str,
) -> tuple[Values, Reasons]:
    """Values are NaN in a row that fails or loses contact, and where they are unlimited."""
    from meshing.loaded.position import LoadError
    from tca.stages.loaded.stage import elastic_pair

    with PREPARING:
        _ = elastic_pair(design).compliances
    values = {name: np.full(len(mountings), np.nan) for name in columns(record, prefix)}
    reasons = np.full(len(mountings), "", object)
    for row, mounting in enumerate(mountings):
        try:
            found = solve(Mounting(*mounting))
            for name, value in column_values(found, prefix).items() if found else ():
                values[name][row] = value if math.isfinite(value) else math.nan
        except (ConvergenceError, GeometryError, LoadError) as error:
            reasons[row] = f"loaded contact: {str(error).rstrip('.')}."
    return values, reasons
