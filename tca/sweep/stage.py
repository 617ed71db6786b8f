"""Many cases, one row each, and what they add up to."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from hobbing.errors import Notice
from hobbing.numerics.points import Array
from meshing.fit.faults import FAULTS
from meshing.kernels.records import CONTACT_TYPES, EDGE_CONTACT, FAILED, NO_CONTACT
from reports.records.summary import Summary
from reports.records.sweep import GridAxis, Influence, Sweep, WorstRow
from reports.verdict.kinds import KINDS
from tca.design.design import Design
from tca.progress import Progress
from tca.stages.part import Arrays, Part, Stage
from tca.study.root import Study
from tca.study.sweep_keys import variable_keys
from tca.sweep import statistics
from tca.sweep.chunks import Work
from tca.sweep.groups import groups_of
from tca.sweep.plan import Plan, make_plan
from tca.sweep.ranking import bins_of, ranked
from tca.sweep.running import Rows, Running, solve_rows
from tca.sweep.status import row_statuses
from tca.sweep.values import STATES

# A sweep's released names for some faults. Its misfits are columns, too.
MISFITS = {"jam": "jammed", "tip_strike": "tip_strike", "tip_collision": "tip_collision"}
NAMES = {"contact_ratio": "contact_ratio_below_one"} | MISFITS
FAULTY = (EDGE_CONTACT, NO_CONTACT, FAILED)
RANKED_FAULTS = ("edge_contact", "jammed", "bad")


def stage_for(study: Study, running: Running | None = None) -> Stage:
    """The rows are planned now, so that a faulty table is refused before any stage has run."""
    plan = make_plan(study)
    return partial(_stage, Work(plan, groups_of(plan)), running or Running())


def _stage(
    work: Work, running: Running, design: Design, so_far: Summary, progress: Progress
) -> Part[Summary]:
    plan, rows = work.plan, solve_rows(work, running, progress)
    columns = {name: variable_keys()[name].column for name in plan.inputs}
    inputs = {columns[name]: values for name, values in plan.inputs.items()}
    values = {k: v for k, v in rows.values.items() if k.removeprefix("coast.") not in STATES}
    faults = _faults(rows)
    ranking = _ranking(plan, columns, faults, values)  # first, as it takes the most memory
    labels = _labels(plan, rows, faults) | {"status": row_statuses(plan, rows, so_far.warnings)}
    sweep = Sweep(
        count=plan.count,
        failed=int(np.count_nonzero(rows.reason)),
        inputs=tuple(inputs),
        grid=tuple(GridAxis(input=columns[name], steps=steps) for name, steps in plan.grid.items()),
        repeats=plan.count // int(np.prod(list(plan.grid.values()))),
        samples=plan.sweep.samples,
        seed=plan.sweep.samples and plan.sweep.seed,
        **_fractions(faults, random=plan.count == plan.sweep.samples),
        percentiles={name: statistics.percentiles(column) for name, column in values.items()},
        ranking=ranking,
        worst=dict(_worst(inputs, values, labels)),
        failures=statistics.failures(rows.reason, rows.reasons),
    )
    arrays = {f"sweep/inputs/{name}": column for name, column in inputs.items()}
    arrays |= {f"sweep/values/{name}": column for name, column in values.items()}
    arrays |= {f"sweep/{name}": column for name, column in labels.items()}
    return Part(replace(so_far, sweep=sweep), arrays, list(_notices(sweep, faults, values)))


def _ranking(
    plan: Plan, columns: dict[str, str], faults: Arrays, values: Arrays
) -> dict[str, tuple[Influence, ...]]:
    bins = {columns[name]: bins_of(plan.inputs[name], name in plan.grid) for name in columns}
    judged = {name: faults[name] for name in RANKED_FAULTS if faults} | values
    orders = {name: ranked(np.asarray(column, float), bins) for name, column in judged.items()}
    return {name: order for name, order in orders.items() if order}


def _labels(plan: Plan, rows: Rows, faults: Arrays) -> Arrays:
    """All that is stored beside inputs and values."""
    labels: Arrays = {} if plan.names is None else {"name": plan.names}
    if "contact_type" in rows.values:
        kind = np.nan_to_num(rows.values["contact_type"], nan=FAILED).astype(np.uint8)
        edges = np.where(kind == FAILED, 0, rows.values["edges"])
        if "coast.contact_type" in rows.values:  # the worse flank names the row's contact
            coast = rows.values["coast.contact_type"]
            worse = np.isin(coast, FAULTY) & ~np.isin(kind, FAULTY)
            kind = np.where(worse, coast, kind).astype(np.uint8)
            edges = np.where(worse & (kind != FAILED), rows.values["coast.edges"], edges)
        labels["contact_type"] = np.array(CONTACT_TYPES)[kind]
        labels["edges"] = edges.astype(np.uint8)
        labels |= {name: faults[name] == 1 for name in MISFITS.values()}
    return labels | {"reason": rows.reason, "reasons": np.array(rows.reasons)}


def _faults(rows: Rows) -> dict[str, Array]:
    """1 in the rows that have each fault, on either flank, 0 in the others, and NaN where contact
    is not known."""
    if "contact_type" not in rows.values:
        return {}
    kind = rows.values["contact_type"]
    coast = rows.values.get("coast.contact_type", kind)
    unknown = np.isnan(kind) | (kind == FAILED) | (coast == FAILED)
    bits = np.where(unknown, 0, rows.values["faults"]).astype(np.uint16)
    bits |= np.nan_to_num(rows.values.get("coast.faults", 0)).astype(np.uint16)
    faults = {NAMES.get(word, word): bits & 1 << bit != 0 for bit, word in enumerate(FAULTS)}
    faults |= {"no_contact": (kind == NO_CONTACT) | (coast == NO_CONTACT), "bad": bits != 0}
    faults[NAMES["contact_ratio"]] &= ~faults["no_contact"]
    del faults["not_converged"]
    return {name: np.where(unknown, np.float32(np.nan), found) for name, found in faults.items()}


def _fractions(faults: dict[str, Array], random: bool) -> dict[str, Any]:
    known = int(np.isfinite(faults["bad"]).sum()) if faults else 0
    fractions: dict[str, Any] = {
        f"{name}_fraction": np.count_nonzero(found == 1) / known
        for name, found in faults.items()
        if known
    }
    interval = None
    if known and random:
        interval = statistics.wilson_interval(int((faults["bad"] == 1).sum()), known)
    return fractions | {"bad_fraction_interval": interval}


def _worst(
    inputs: Arrays, values: Arrays, labels: Arrays
) -> Iterator[tuple[str, tuple[WorstRow, ...]]]:
    def described(index: int, value: float) -> WorstRow:
        texts = {key: labels[key][index] for key in WorstRow.declared if key in labels}
        given = {name: column[index] for name, column in inputs.items()}
        return WorstRow(row=index + 1, value=value, inputs=given, **texts)

    for name, column in values.items():
        if indices := statistics.worst_rows(name, column):
            yield name, tuple(described(index, column[index]) for index in indices)


def _notices(sweep: Sweep, faults: dict[str, Array], values: Arrays) -> Iterator[Notice]:
    of_all = f"of the sweep's {sweep.count} rows"
    for first in sweep.failures[:1]:
        yield Notice(
            "sweep_failed",
            f"{sweep.failed} {of_all} failed. The shares and percentiles leave out what they "
            f"lack. Row {first.first_row}: {first.reason}",
        )
    clauses = {NAMES.get(word, word): fault.clause for word, fault in FAULTS.items()}
    clauses["no_contact"] = KINDS["no_contact"].clause
    flags = {
        f"sweep_{name}": (faults[name], clause.capitalize())
        for name, clause in clauses.items()
        if name in faults
    }
    for fault in ("undercut", "pointed"):
        if f"gear.{fault}" in values:
            either = np.fmax(values[f"pinion.{fault}"], values[f"gear.{fault}"])
            flags[f"sweep_{fault}"] = (either, f"Teeth are {fault}")
    for code, (found, text) in flags.items():
        if (rows := np.flatnonzero(found == 1)).size:
            yield Notice(code, f"{text} in {rows.size} {of_all}, first in row {rows[0] + 1}.")
