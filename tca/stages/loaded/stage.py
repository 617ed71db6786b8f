"""Loaded contact in each case."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from hobbing.errors import ConvergenceError, GeometryError, InputError, InputFault, Notice
from hobbing.sides import Side
from meshing.loaded.cycle import Cycle, lost_contact
from meshing.loaded.model import PERFECT, ElasticPair, ToothErrors
from meshing.loaded.position import LoadError
from meshing.loaded.revolution import loaded_revolution
from meshing.material import Material
from meshing.pair import Mounting, Pair
from meshing.shaft import GearShaft, gear_shaft
from reports.records.case import Case
from reports.records.loaded import AtTorque, Loaded
from reports.records.summary import Summary
from tca.design.design import Design, mounting_of
from tca.progress import Progress
from tca.stages.loaded.arrays import cycle_arrays, field_arrays
from tca.stages.loaded.notices import cycle_notices, rim_notices
from tca.stages.loaded.record import harris_arrays, loaded_record, revolution_record, values_of
from tca.stages.part import Part, joined, remembered
from tca.stages.sharing import shared_cycle
from tca.study.loaded import LoadedTable

CASES_WITH_FIELDS = 12  # each adds some megabytes to the results file


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    cases, parts = list(summary.cases or design.cases), dict[str, Part[Any]]()
    progress("Finite element models", 0, 1)
    try:
        _ = elastic_pair(design).compliances
    except (ConvergenceError, GeometryError) as error:
        return Part(summary, notices=[Notice("loaded_not_solved", str(error))])
    finally:
        progress("Finite element models", 1, 1)

    members = design.pair, design.materials, _shafts(design), design.side
    loading = *members, design.study.loaded, torque_of(design)
    for index, case in enumerate(design.cases):
        progress("Loaded contact", index, len(cases))
        try:
            with naming_case(design, index):
                part = _under_load(case, *loading, with_fields=index < CASES_WITH_FIELDS)
        except (ConvergenceError, GeometryError, LoadError) as error:
            part = Part(None, notices=[Notice("loaded_not_solved", str(error))])
        whole = _over_all_teeth(design, replace(cases[index], loaded=part.record))
        parts[f"cases/{index}/loaded"], parts[f"cases/{index}"] = part, whole
        cases[index] = whole.record
    progress("Loaded contact", len(cases), len(cases))
    return joined(replace(summary, cases=tuple(cases)), parts, rim_notices(design))


def _over_all_teeth(design: Design, case: Case) -> Part[Case]:
    """The case with its `revolution` under load, if it has pitch errors or runout."""
    if not (case.revolution and case.loaded):
        return Part(case)
    solve = partial(cycle_at, design, mounting_of(case), torque_of(design))
    try:
        if not ((even := solve(PERFECT)) and (whole := loaded_revolution(even, solve))):
            raise lost_contact()
    except (ConvergenceError, GeometryError, LoadError) as error:
        why = f"with the pitch errors, {str(error).rstrip('.')}."
        return Part(case, notices=[Notice("loaded_not_solved", why, case=case.name)])
    return Part(replace(case, revolution=replace(case.revolution, loaded=revolution_record(whole))))


@remembered
def _under_load(
    case: Case,
    pair: Pair,
    materials: tuple[Material, Material],
    shafts: tuple[GearShaft | None, GearShaft | None],
    side: Side,
    settings: LoadedTable,
    torque: float,
    with_fields: bool,
) -> Part[Loaded | None]:
    elastic = ElasticPair(pair, materials, side, settings.refinement, shafts)
    cycle = _cycle(elastic, case, torque, settings.positions)
    arrays = cycle_arrays(cycle) | (field_arrays(cycle.most_stressed) if with_fields else {})
    record, notices = loaded_record(cycle), cycle_notices(case.name, cycle)
    if not settings.torques:
        return Part(record, arrays, notices)
    harris = _at_torques(case, cycle, torque, settings)
    record = replace(record, torques=harris.record)
    return Part(record, arrays | harris.arrays, [*notices, *harris.notices])


def _at_torques(
    case: Case, own: Cycle, torque: float, settings: LoadedTable
) -> Part[tuple[AtTorque, ...]]:
    """A torque that cannot be solved is left out, with a warning. Zero is the map's first curve."""
    cycles, notices, elastic = {torque: own}, [], own.contacts[0].mounted.elastic
    for further in sorted({1e3 * each for each in settings.torques or ()} - {0}):
        if math.isclose(further, torque):
            continue
        try:
            cycles[further] = _cycle(elastic, case, further, settings.positions)
        except (ConvergenceError, GeometryError, LoadError) as error:
            place = f'Case "{case.name}": loaded.torques = {further / 1e3:.6g} N m is left out'
            notices.append(Notice("loaded_not_solved", f"{place}: {str(error).rstrip('.')}."))
    records = tuple(AtTorque(torque_nm=at / 1e3, **values_of(cycles[at])) for at in sorted(cycles))
    arrays = {f"harris/{name}": values for name, values in harris_arrays(cycles).items()}
    return Part(records, arrays, notices)


def of_case(design: Design, mounting: Mounting) -> Part[Loaded | None]:
    """With no record if the teeth lose contact."""
    cycle = cycle_at(design, mounting, torque_of(design))
    return Part(loaded_record(cycle) if cycle else None)


def cycle_at(
    design: Design, mounting: Mounting, torque: float, errors: ToothErrors = PERFECT
) -> Cycle | None:
    """The loaded cycle for any analysis that needs one. None if the teeth lose contact."""
    positions = design.study.loaded.positions
    return shared_cycle(elastic_pair(design), mounting, torque, positions, errors)


def elastic_pair(design: Design) -> ElasticPair:
    refinement = design.study.loaded.refinement
    return ElasticPair(design.pair, design.materials, design.side, refinement, _shafts(design))


def _shafts(design: Design) -> tuple[GearShaft | None, GearShaft | None]:
    pinion, gear = (
        gear_shaft(design.pair, member, design.side, shaft, design.materials[member])
        if shaft
        else None
        for member, shaft in enumerate(design.shafts)
    )
    return pinion, gear


def torque_of(design: Design) -> float:
    if design.torque is None:
        raise InputError(
            InputFault("loaded contact needs a load. Add [load] with a torque in N m.", key="load")
        )
    return design.torque


def case_cycle(design: Design, elastic: ElasticPair, index: int) -> Cycle:
    """One case's cycle, or an error that names the case."""
    with naming_case(design, index):
        return _cycle(
            elastic, design.cases[index], torque_of(design), design.study.loaded.positions
        )


def _cycle(elastic: ElasticPair, case: Case, torque: float, positions: int) -> Cycle:
    cycle = shared_cycle(elastic, mounting_of(case), torque, positions, PERFECT)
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
