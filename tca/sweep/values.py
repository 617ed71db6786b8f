"""What each group computes for a design or for its rows: the results of a run, by column."""

import threading
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError
from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS
from meshing.kernels.records import FAILED
from meshing.transmission import HARMONICS
from reports.records.case import Case, Harmonics
from reports.records.rating import MethodStress
from reports.records.revolution import Revolution
from reports.records.tables import column_values
from tca.design.design import Design
from tca.stages.contact.values import harmonics_of, with_contact
from tca.stages.teeth.geometry import brief_findings, pair_sizes, with_inspection
from tca.stages.teeth.setup import setup_of

if TYPE_CHECKING:
    from meshing.rigid.solver import Solver

Values = dict[str, Any]  # by column: a number, or one for each row
Reasons = NDArray[np.object_]  # why each row failed; empty for a sound one

# Solved with the contact's values, and stored apart from them. Each fault is a bit.
STATES = ("contact_type", "edges", "faults", "standing")
NOT_CONVERGED = "the contact solve did not converge. Change the mounting errors slightly."

# One thread prepares a design while the others wait for it, so that no gear is cut twice.
PREPARING = threading.Lock()
_THREAD = threading.local()


def _solver(design: Design) -> "Solver":
    """This thread's own."""
    from meshing.rigid.solver import Solver

    if getattr(_THREAD, "design", None) is not design:
        table = design.study.contact
        with PREPARING:
            solver = Solver(design.pair, design.side, table.positions, table.marking_thickness)
        _THREAD.design, _THREAD.solver = design, solver
    own: Solver = _THREAD.solver
    return own


def contact(design: Design, mountings: Array) -> tuple[Values, Reasons]:
    from meshing.fit.verdict import judge

    verdict = judge(_solver(design), mountings)
    rows = verdict.rows
    states = {
        "contact_type": rows["contact_type"],
        "edges": rows["carried_edges"],
        "faults": sum(found << bit for bit, found in enumerate(verdict.faults.values())),
        "standing": verdict.standing,
    }
    reasons = np.array(["", NOT_CONVERGED], object)[1 * (rows["contact_type"] == FAILED)]
    found = states | column_values(with_contact(Case(), rows, design.pair, design.side))
    if any(design.pair.places):
        from tca.stages.contact.revolution import swept

        whole = swept(verdict.solver, mountings)
        whole[verdict.collision > 0] = np.nan
        reasons[np.isnan(whole) & np.isfinite(rows["transmission_error"])] = NOT_CONVERGED
        found |= column_values(Case(revolution=Revolution(transmission_error_arcsec=whole)))
    return found, reasons


def harmonics(design: Design, mountings: Array) -> tuple[Values, Reasons]:
    """Row by row, since they need the whole curve of errors."""
    from meshing.fit.verdict import judge
    from meshing.rigid.curves import error_curves

    solver, reasons = _solver(design), np.full(len(mountings), "", object)
    amplitudes = np.full((HARMONICS, len(mountings)), np.nan)
    for row, mounting in enumerate(mountings):
        verdict = judge(solver, mounting)
        try:
            if verdict.rows["contact_type"][0] == FAILED:
                raise ConvergenceError(NOT_CONVERGED)
            curves = error_curves(solver.meshes[:1]).turned(solver.direction)
        except ConvergenceError:
            reasons[row] = NOT_CONVERGED
            continue
        if not verdict.collision[0] and (found := harmonics_of(curves, design.pair, design.side)):
            amplitudes[:, row] = found
    return column_values(Harmonics(transmission_error_harmonics_um=tuple(amplitudes))), reasons


def state_columns() -> tuple[str, ...]:
    return STATES


def pair(design: Design) -> Values:
    return column_values(pair_sizes(design), "pair.")


def rating(design: Design, fe: bool = False) -> Values:
    from tca.stages.rating.stage import rating_of

    rated = rating_of(design, fe)
    found = column_values(rated, "rating.")
    for member, methods in zip(MEMBERS, (rated.pinion, rated.gear), strict=True):
        for method, entry in methods.items():
            found |= column_values(entry, f"rating.{member}.{method}.")
    return found


def formula_columns() -> list[str]:
    from meshing.rating.formulas import FORMULAS

    stress = MethodStress.field(lambda method: method.stress_mpa).key
    return [f"rating.{member}.{method}.{stress}" for member in MEMBERS for method in FORMULAS]


def fe(design: Design) -> Values:
    return rating(design, fe=True)


def pinion(design: Design) -> Values:
    return _teeth(design, design.gears[0])


def gear(design: Design) -> Values:
    return _teeth(design, design.gears[1])


def _teeth(design: Design, gear: Gear) -> Values:
    record, tool = (
        with_inspection(brief_findings(gear), design, gear),
        design.study.members[gear.name].tool,
    )
    if tool.feed or tool.gashes:  # a set-up has no other columns
        record = replace(record, hobbing=setup_of(design, gear).record)
    return column_values(record, f"{gear.name}.")
