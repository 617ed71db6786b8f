"""The verdict on each row of a sweep: the findings of a run, as far as its values tell of them."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from hobbing.sides import MEMBERS
from meshing.fit.faults import Standing, edges_close
from meshing.fit.verdict import Flags
from meshing.lubrication.formulas import THIN_FILM
from reports.capacity_rows import required_key
from reports.records.verdict import Caution
from reports.verdict.kinds import KINDS, SUBJECTS
from reports.verdict.verdict import RANKS, STATUSES, of_the_pair, status_of
from tca.stages.part import Arrays
from tca.sweep.plan import Plan, design_inputs
from tca.sweep.running import Rows


def row_statuses(plan: Plan, rows: Rows, warnings: tuple[Caution, ...]) -> NDArray[np.str_]:
    """`warnings` are those of the study as it is given."""
    ranks = np.full(plan.count, STATUSES.index(status_of(_unchanged(plan, warnings))), np.int8)
    for severity, found in _findings(plan, rows):
        ranks[found] = np.maximum(ranks[found], RANKS[severity])
    return np.array(STATUSES)[ranks]


def _unchanged(plan: Plan, warnings: tuple[Caution, ...]) -> list[Caution]:
    """The findings that nothing which is varied can change."""
    varied = {name.split(".")[0] for name in design_inputs(plan.inputs)}
    if not varied:
        return of_the_pair(warnings)
    of_teeth = {kind.code for kind in SUBJECTS["Teeth"]}
    return [
        warning
        for warning in of_the_pair(warnings)
        if warning.code in of_teeth and not varied & {"pair", "mounting", *_members(warning)}
    ]


def _members(warning: Caution) -> tuple[str, ...]:
    return (warning.member,) if warning.member else MEMBERS


def _findings(plan: Plan, rows: Rows) -> Iterator[tuple[str, Flags]]:
    values = rows.values
    yield KINDS["fit_unknown"].severity, rows.reason != 0
    for flank in (each for each in ("", "coast.") if f"{each}standing" in values):
        standing = values[f"{flank}standing"]
        closes = edges_close(standing, values.get(f"{flank}loaded.face_load_factor", np.nan))
        yield "caution", standing > Standing.SOUND
        yield "fail", (standing > Standing.SOUND) & ~closes
    for code, found in _flags(plan, values):
        yield KINDS[code].severity, found


def _flags(plan: Plan, values: Arrays) -> Iterator[tuple[str, Flags]]:
    study = plan.base

    def setting(table: str, key: str) -> NDArray[np.float64] | float:
        given: float = getattr(getattr(study, table), key)
        return plan.inputs.get(f"{table}.{key}", given)

    for name, column in values.items():
        *path, key = name.split(".")
        if key in ("undercut", "pointed", "peak_on_edge"):
            yield key, column == 1
        elif key in ("feed_mark_um", "generating_flat_um"):
            yield (
                f"{key.removesuffix('_um')}s",
                column > 1e3 * setting("contact", "marking_thickness"),
            )
        elif key == "load_on_face_end":
            yield "face_end", column == 1
        elif key == "min_top_land_mm":
            module = plan.inputs.get("pair.module", study.pair.module_at(study.pinion.helix))
            yield "thin_tip", column < setting(path[0], "min_top_land_factor") * module
        elif path[-1:] == ["lubrication"] and key.endswith("_specific_film"):
            yield "thin_film", column < THIN_FILM
        elif key.endswith("_safety") and hasattr(study.capacity, required_key(key)):
            yield "safety_too_low", column < setting("capacity", required_key(key))
        elif key == "edge_safety":
            yield "scuffing_at_edge", column < setting("capacity", "required_scuffing_safety")
