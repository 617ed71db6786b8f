"""Loaded contact in each case."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.errors import ConvergenceError, GeometryError, InputError, Notice
from meshing.elastic.cycle import Cycle, Summary, lost_contact, run_cycle
from meshing.elastic.model import ElasticPair
from meshing.elastic.position import LoadError
from meshing.pair import Mounting
from tca.design import MEMBERS, Design
from tca.progress import Progress
from tca.stages.case_values import ARCSECONDS
from tca.stages.loaded_arrays import Arrays, cycle_arrays, field_arrays
from tca.stages.loaded_notices import cycle_notices, rim_notices
from tca.stages.part import Part

CASES_WITH_FIELDS = 12  # each adds some megabytes to the results file

KEYS = (
    "max_pressure_mpa",
    "max_pressure_off_edge_mpa",
    "subsurface_von_mises_mpa",
    "subsurface_depth_mm",
    "transmission_error_arcsec",
    "mean_wind_up_arcsec",
    "mean_mesh_stiffness_n_per_um",
    "contact_ratio",
    *(f"{member}_root_stress_mpa" for member in MEMBERS),
    *(f"{member}_root_von_mises_mpa" for member in MEMBERS),
)


def stage(design: Design, progress: Progress) -> Part:
    elastic, names = elastic_pair(design), design.study.case_names
    progress("Finite element models", 0, 1)
    try:
        _ = elastic.compliances
    except (ConvergenceError, GeometryError) as error:
        return Part(notices=[Notice("loaded_not_solved", str(error))])
    finally:
        progress("Finite element models", 1, 1)

    cases: list[dict[str, Any]] = [{"loaded": None} for _ in names]
    arrays, notices = Arrays(), rim_notices(design)
    for index, name in enumerate(names):
        progress("Loaded contact", index, len(names))
        try:
            cycle = case_cycle(design, elastic, index)
        except (ConvergenceError, GeometryError, LoadError) as error:
            notices.append(Notice("loaded_not_solved", str(error)))
            continue
        summary = cycle.summary
        cases[index]["loaded"] = {**_values(summary), "peak_on_edge": summary.peak_on_edge}
        found = cycle_arrays(cycle)
        if index < CASES_WITH_FIELDS:
            found |= field_arrays(cycle.most_stressed)
        arrays |= {f"cases/{index}/loaded/{key}": values for key, values in found.items()}
        notices += cycle_notices(name, cycle)
    progress("Loaded contact", len(names), len(names))
    return Part({"cases": cases}, arrays, notices)


def loaded_values(
    design: Design, mountings: ArrayLike, torques: ArrayLike | None = None
) -> dict[str, NDArray[Any]]:
    """`KEYS` (n,) for mountings (n, 4) and torques (n,) in N mm, by default the study's.

    Values are NaN where the teeth lose contact, and where "failed" marks a row that could not be
    solved or is overloaded, as "reason" says. Both gears' compliances are kept between calls.
    """
    errors = np.atleast_2d(np.asarray(mountings, dtype=float))
    loads = np.broadcast_to(torque_of(design) if torques is None else torques, len(errors))
    elastic, positions = elastic_pair(design), design.study.loaded.positions
    _ = elastic.compliances
    values, reason = np.full((len(KEYS), len(errors)), np.nan), np.full(len(errors), "", object)
    for row, (mounting, torque) in enumerate(zip(errors, loads, strict=True)):
        try:
            if cycle := run_cycle(elastic, Mounting(*mounting), float(torque), positions):
                values[:, row] = list(_values(cycle.summary).values())
        except (ConvergenceError, GeometryError, LoadError) as error:
            reason[row] = f"loaded contact: {str(error).rstrip('.')}."
    return {**dict(zip(KEYS, values, strict=True)), "failed": reason != "", "reason": reason}


def elastic_pair(design: Design) -> ElasticPair:
    return ElasticPair(design.pair, design.materials, design.side, design.study.loaded.refinement)


def torque_of(design: Design) -> float:
    if design.torque is None:
        raise InputError("load: loaded contact needs a load. Add [load] with a torque in N m.")
    return design.torque


def case_cycle(design: Design, elastic: ElasticPair, index: int) -> Cycle:
    """One case's cycle, or an error that names the case."""
    mounting, torque = Mounting(*design.mountings[index]), torque_of(design)
    with naming_case(design, index):
        cycle = run_cycle(elastic, mounting, torque, design.study.loaded.positions)
        if cycle is None:
            raise lost_contact()
    return cycle


@contextmanager
def naming_case(design: Design, index: int) -> Iterator[None]:
    """Add the case's name and the study's remedy to what loaded contact raises."""
    case = f'Case "{design.study.case_names[index]}"'
    try:
        yield
    except LoadError as error:
        load = f"at a load of {torque_of(design) / 1e3:.6g} N m"
        raise LoadError(f"{case}: {load} {error}.") from error
    except ConvergenceError as error:
        raise ConvergenceError(
            f"{case}: {error}. Change loaded.refinement or the load slightly."
        ) from error
    except GeometryError as error:
        raise GeometryError(f"{case}: {error}") from error


def _values(summary: Summary) -> dict[str, float]:
    values = (
        summary.max_pressure,
        summary.max_pressure_off_edge,
        summary.subsurface_stress,
        summary.subsurface_depth,
        summary.transmission_error * ARCSECONDS,
        summary.mean_wind_up * ARCSECONDS,
        summary.mean_stiffness / 1e3,
        summary.contact_ratio,
        *summary.root_stress,
        *summary.root_von_mises,
    )
    return dict(zip(KEYS, values, strict=True))
