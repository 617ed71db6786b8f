"""Solving one chunk of rows. This is all that a worker runs, wherever it is."""

import contextlib
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.envelope import generate
from hobbing.errors import TcaError
from hobbing.gear import Gear
from hobbing.limits import find_limits
from hobbing.points import Array
from hobbing.remedies import Remedies
from meshing.rigid.records import FAILED
from reports.records.case import JAMMED_BELOW, Case
from reports.records.tables import column_values
from tca.design import MEMBERS, MOUNTING_SCALE, Design
from tca.stages.case_values import with_contact
from tca.stages.geometry import findings, pair_sizes
from tca.study.root import Study
from tca.sweep.columns import columns_of
from tca.sweep.plan import Inputs, design_changes, design_inputs, mounting_errors

NOT_CONVERGED = "the contact solve did not converge. Change the mounting errors slightly."

# One thread prepares a design while the others wait for it, so that no gear is cut twice.
_PREPARING = threading.Lock()
_THREAD = threading.local()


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
        with _PREPARING:
            design, shared, reasons[rows] = _prepared(chunk.base, chunk.groups, changes)
        found: dict[str, Any] = dict(shared)
        for group, each_row in (("contact", _contact), ("loaded", _loaded)):
            if design is not None and group in chunk.groups:
                faults: list[Any] = []
                with _noting(faults):
                    found |= each_row(design, mountings[rows])
                    faults.append(found.pop("reason"))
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
    if {"contact", "loaded", "geometry"}.intersection(groups):
        with _noting(faults):
            _ = design.pair
    cut = not faults
    found: dict[str, Any] = {}
    if "geometry" in groups:
        for gear in design.gears:
            with _noting(faults):
                found |= _gear_values(gear)
        with _noting(faults):
            found |= column_values(pair_sizes(design), "pair.")
    if cut and {"rating", "fe"}.intersection(groups):
        from tca.stages.rating import rating_of

        with _noting(faults):
            rating = rating_of(design, fe="fe" in groups)
            found |= column_values(rating, "rating.")
            for member in MEMBERS:
                for method, entry in getattr(rating, member).items():
                    found |= column_values(entry, f"rating.{member}.{method}.")
    wanted = found.keys() & columns_of(groups)
    numbers = {name: float(found[name]) for name in wanted if np.isfinite(found[name])}
    return Prepared(design if cut else None, numbers, faults[0] if faults else "")


@lru_cache(maxsize=4096)
def _gear_values(gear: Gear) -> dict[str, Any]:
    found = findings(gear, find_limits(generate(gear), 0.0), Remedies(None, None, None))
    return column_values(found, f"{gear.name}.")


def _contact(design: Design, mountings: Array) -> dict[str, Any]:
    if getattr(_THREAD, "design", None) is not design:
        from meshing.rigid.solver import Solver

        contact = design.study.contact
        with _PREPARING:
            solver = Solver(design.pair, design.side, contact.positions, contact.marking_thickness)
        _THREAD.design, _THREAD.solver = design, solver
    rows = _THREAD.solver.summarise(mountings)
    return column_values(with_contact(Case(), rows)) | {
        "contact_type": rows["contact_type"],
        "reason": np.array(["", NOT_CONVERGED], object)[1 * (rows["contact_type"] == FAILED)],
        "edges": rows["carried_edges"],
        "jammed": rows["backlash"] < JAMMED_BELOW * design.gears[0].module,
    }


def _loaded(design: Design, mountings: Array) -> dict[str, Any]:
    from tca.stages.loaded import loaded_values

    with _PREPARING:
        loaded_values(design, mountings[:0])  # builds both members' models
    found = loaded_values(design, mountings)
    reason = found.pop("reason")
    return {f"loaded.{key}": values for key, values in found.items()} | {"reason": reason}
