"""The rows of a sweep: every input of every case, before any is solved."""

import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import InputError, InputFault
from hobbing.numerics.points import Array
from meshing.pair import Mounting
from tca.design.design import MOUNTING_SCALE
from tca.study.reader.csv_tables.cells import as_array
from tca.study.reader.keys import Value
from tca.study.root import Study
from tca.study.sweep import MAX_ROWS, SweepTable, too_many
from tca.study.sweep_keys import variable_keys
from tca.study.variations import Distribution, Normal, Uniform

Inputs = Mapping[str, NDArray[Any]]

COVERED_DEVIATIONS = 3
TRIAL_ROWS = 200


@dataclass(frozen=True, eq=False)
class Plan:
    """`base` is the study without its sweep, and with its first case alone.

    `inputs` holds each varied key's values (count,), in the study's units. The first key of
    `grid`, which gives each one's steps, changes slowest, then the table's rows, then the samples.
    """

    base: Study
    sweep: SweepTable
    inputs: Inputs
    grid: dict[str, int]
    names: NDArray[np.str_] | None

    @property
    def count(self) -> int:
        return len(next(iter(self.inputs.values())))

    @cached_property
    def both_flanks(self) -> bool:
        """Whether any row has both."""
        return self.base.both_flanks or "both" in self.inputs.get("contact.flank", ())

    @cached_property
    def design_numbers(self) -> NDArray[np.intp]:
        """For each row (count,), a number that the rows of one design share.

        Designs that differ only in load are numbered in a run, so that a gear's model is reused
        while it is still in memory.
        """
        numbers = np.zeros(self.count, dtype=np.intp)
        for name in sorted(design_inputs(self.inputs), key=lambda key: key.startswith("load.")):
            levels, level = np.unique(self.inputs[name], return_inverse=True)
            numbers = np.unique(numbers * len(levels) + level, return_inverse=True)[1]
        return numbers

    def study_of(self, row: int) -> Study:
        """The study whose one case is the row of that number, counted from 1."""
        if not 1 <= row <= self.count:
            remedy = f"Use 1 to {self.count}."
            if self.names is not None and str(row) in self.names:
                remedy += f' The one named "{row}" is row {np.argmax(self.names == str(row)) + 1}.'
            raise InputError(f"--row {row}: the sweep has no such row. {remedy}")
        errors = mounting_errors(self.base, {k: v[row - 1 : row] for k, v in self.inputs.items()})
        name = "" if self.names is None else str(self.names[row - 1])
        case = dict(zip(Mounting._fields, errors[0].tolist(), strict=True))
        changes = {"case": [{"name": name or f"row {row}", **case}]}
        return self.base.changed(design_changes(self.inputs, row - 1) | changes)


def design_inputs(inputs: Inputs) -> Inputs:
    return {name: values for name, values in inputs.items() if name not in Mounting._fields}


def design_changes(inputs: Inputs, index: int) -> dict[str, Any]:
    """Sorted, so that a pressure angle is set before that of one flank."""
    return {name: inputs[name][index].item() for name in sorted(design_inputs(inputs))}


def mounting_errors(base: Study, inputs: Inputs) -> Array:
    """(rows, 4) in the study's units. An error that is not varied is the first case's."""
    errors = np.empty((len(next(iter(inputs.values()))), len(Mounting._fields)))
    for column, name in enumerate(Mounting._fields):
        errors[:, column] = inputs.get(name, getattr(base.case[0], name))
    return errors


def make_plan(study: Study) -> Plan:
    """Read the table and draw the samples. A sweep in which no row can be run is refused."""
    sweep = study.sweep
    if sweep is None:
        raise InputError("--row: the study has no [sweep]. Add one, or leave the option out.")
    table, names = _table(sweep)
    table_rows = len(next(iter(table.values()))) if table else 1
    if sweep.rows_without_table * table_rows > MAX_ROWS:
        fault = too_many(sweep.rows_without_table * table_rows)
        raise InputError(
            InputFault(
                f"with its {table_rows} rows, {fault}", key="sweep.table", value=f'"{sweep.table}"'
            )
        )
    grid = {name: len(levels) for name, levels in sweep.grid.items()}
    shape = [*grid.values(), table_rows, sweep.samples or 1]

    def spread(values: NDArray[Any], axis: int) -> NDArray[Any]:
        return np.tile(np.repeat(values, math.prod(shape[axis + 1 :])), math.prod(shape[:axis]))

    inputs = {
        name: spread(as_array(list[Value](levels)), axis)
        for axis, (name, levels) in enumerate(sweep.grid.items())
    }
    inputs |= {name: spread(values, len(grid)) for name, values in table.items()}
    for name, distribution in sweep.distributions.items():
        inputs[name] = spread(_drawn(name, distribution, sweep), len(grid) + 1)
    base = study.model_copy(update={"sweep": None, "case": study.case[:1]})
    plan = Plan(base, sweep, inputs, grid, None if names is None else spread(names, len(grid)))
    _check_some_design(plan)
    return plan


def mounting_ranges(study: Study) -> Array:
    """Lowest and highest (4, 2) of each mounting error in the sweep, in internal units.

    A normal distribution reaches three standard deviations to each side of its mean.
    """
    vary = study.sweep.vary if study.sweep else {}
    table = _table(study.sweep)[0] if study.sweep else {}
    ranges = []
    for name in Mounting._fields:
        how: Any = table[name] if name in table else vary.get(name, [getattr(study.case[0], name)])
        if isinstance(how, Normal):
            how = [how.mean + sign * COVERED_DEVIATIONS * how.sd for sign in (-1, 1)]
        elif isinstance(how, Uniform):
            how = [how.low, how.high]
        ranges.append((min(how), max(how)))
    return np.array(ranges) / MOUNTING_SCALE[:, None]


def _table(sweep: SweepTable) -> tuple[Inputs, NDArray[np.str_] | None]:
    if sweep.table is None:
        return {}, None
    from tca.sweep.table import read_table

    rows = read_table(sweep.table)
    if twice := [name for name in rows.values if name in sweep.vary]:
        reason = f"{' and '.join(twice)} is also a column of {sweep.table}. Remove one."
        raise InputError(InputFault(reason, key="sweep.vary"))
    return rows.values, rows.names


def _drawn(name: str, distribution: Distribution, sweep: SweepTable) -> Array:
    """Each key has its own stream, so that other keys and further samples leave it unchanged."""
    generator = np.random.Generator(np.random.PCG64([zlib.crc32(name.encode()), sweep.seed]))
    if not isinstance(distribution, Normal):
        return generator.uniform(distribution.low, distribution.high, sweep.samples or 1)
    values = generator.normal(distribution.mean, distribution.sd, sweep.samples or 1)
    key = variable_keys()[name]
    # A design value out of its range fails that row alone, when its study is checked.
    for value in (values.min(), values.max()) if key.is_mounting else ():
        try:
            key.read(value)
        except ValueError as error:
            reason = f"it draws {value:.6g}, and {error} Lower sd, or give its unit."
            fault = InputFault(reason, key=f"sweep.vary.{name}.sd", value=f"{distribution.sd:.6g}")
            raise InputError(fault) from None
    return values


def _check_some_design(plan: Plan) -> None:
    """Refuse a key that conflicts with the rest of the study whatever its value."""
    if not design_inputs(plan.inputs):
        return
    first_rows = np.unique(plan.design_numbers, return_index=True)[1]
    errors = []
    for index in first_rows[:: math.ceil(len(first_rows) / TRIAL_ROWS)]:
        try:
            plan.base.changed(design_changes(plan.inputs, index))
        except InputError as error:
            errors.append(error)
        else:
            return
    raise InputError(
        *(InputFault(f"in its rows, {fault}", key="sweep") for fault in errors[0].faults)
    )
