"""The groups of values that a sweep can give for each row, as `sweep.compute` names them.

A further group is an entry of `GROUPS`, and its word among the choices of that key.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from hobbing.errors import InputError
from hobbing.numerics.points import Array
from reports.records.capacity import Capacity, CaseCapacity
from reports.records.case import Case
from reports.records.loaded import Loaded
from reports.records.lubrication import Lubrication
from reports.records.rating import MethodStress, Rating
from reports.records.tables import columns
from reports.records.teeth import PairSizes, Teeth
from tca.design.design import MEMBERS, Design
from tca.study.root import Study
from tca.sweep import capacity_values, values
from tca.sweep.plan import Plan, design_inputs
from tca.sweep.values import STATES, Reasons, Values


@dataclass(frozen=True, kw_only=True)
class Group:
    """A column's name is the value's dotted path in a case, or else in the summary of a run.

    `by_default` is given the study and the tables in which a key varies. Each of `of_design` gives
    values that the rows of a design share, and fails alone. `of_rows` is given their mountings
    (rows, 4). The seconds are rough: only the sharing out of work depends on them.
    """

    columns: Callable[[], Iterable[str]]
    by_default: Callable[[Study, set[str]], bool] = lambda study, varied: True
    of_design: tuple[Callable[[Design], Values], ...] = ()
    of_rows: Callable[[Design, Array], tuple[Values, Reasons]] | None = None
    needs_load: bool = False
    needs_table: str = ""  # of the study
    cuts_teeth: bool = True  # if that fails, so does the row
    holds_uncut: bool = False  # its values are given even then
    finite_elements: bool = False
    worker_bytes: int = 0
    design_seconds: float
    row_seconds: float = 0.0


def _formula_columns() -> list[str]:
    from meshing.rating.formulas import FORMULAS

    stress = MethodStress.field(lambda method: method.stress_mpa).key
    stresses = (f"rating.{member}.{way}.{stress}" for member in MEMBERS for way in FORMULAS)
    return [*columns(Rating, "rating."), *stresses]


GROUPS = {
    "contact": Group(
        columns=lambda: [*STATES, *columns(Case)],
        of_rows=values.contact,
        design_seconds=0.05,
        row_seconds=1e-4,
    ),
    "loaded": Group(
        columns=lambda: columns(Loaded, "loaded."),
        of_rows=values.loaded,
        needs_load=True,
        finite_elements=True,
        worker_bytes=600 * 2**20,
        design_seconds=1.0,
        row_seconds=0.08,
    ),
    "geometry": Group(
        columns=lambda: (
            columns(Teeth, "pinion.") | columns(Teeth, "gear.") | columns(PairSizes, "pair.")
        ),
        by_default=lambda study, varied: bool(varied & {"pair", *MEMBERS}),
        of_design=(
            lambda design: values.teeth(design, 0),
            lambda design: values.teeth(design, 1),
            values.pair,
        ),
        holds_uncut=True,
        design_seconds=0.2,
    ),
    "rating": Group(
        columns=_formula_columns,
        by_default=lambda study, varied: bool(varied),
        of_design=(values.rating,),
        needs_load=True,
        cuts_teeth=False,
        design_seconds=0.002,
    ),
    "fe": Group(
        columns=lambda: (
            name for m in MEMBERS for name in columns(MethodStress, f"rating.{m}.fe.")
        ),
        by_default=lambda study, varied: False,
        of_design=(lambda design: values.rating(design, fe=True),),
        needs_load=True,
        cuts_teeth=False,
        finite_elements=True,
        design_seconds=0.6,
    ),
    "capacity": Group(
        columns=lambda: columns(Capacity, "capacity."),
        of_design=(capacity_values.standard,),
        needs_table="capacity",
        cuts_teeth=False,
        design_seconds=0.002,
    ),
    "loaded_capacity": Group(
        columns=lambda: columns(CaseCapacity, "case.capacity."),
        of_rows=capacity_values.from_contact,
        needs_table="capacity",
        finite_elements=True,
        worker_bytes=600 * 2**20,
        design_seconds=1.0,
        row_seconds=0.08,
    ),
    "lubrication": Group(
        columns=lambda: columns(Lubrication, "lubrication."),
        of_rows=capacity_values.lubrication,
        needs_table="lubricant",
        finite_elements=True,
        worker_bytes=600 * 2**20,
        design_seconds=1.0,
        row_seconds=0.08,
    ),
}


def groups_of(plan: Plan) -> tuple[str, ...]:
    """The names that `compute` lists; by default, those whose values can differ between rows."""
    varied = {name.split(".")[0] for name in design_inputs(plan.inputs)}
    has_load = plan.base.load is not None or "load" in varied
    possible = [name for name, group in GROUPS.items() if has_load or not group.needs_load]
    for name, group in GROUPS.items():
        if (table := group.needs_table) and (not has_load or getattr(plan.base, table) is None):
            if name in (plan.sweep.compute or ()):
                raise InputError(
                    f'sweep.compute = "{name}": this needs [{table}] and [load]. Add them.'
                )
            possible.remove(name)
    if plan.sweep.compute is None:
        return tuple(name for name in possible if GROUPS[name].by_default(plan.base, varied))
    for name in plan.sweep.compute:
        if name not in possible:
            raise InputError(
                f'sweep.compute = "{name}": this needs a load. Add [load], or vary "load.torque".'
            )
    return tuple(name for name in possible if name in plan.sweep.compute)


@cache
def columns_of(groups: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(column for name in groups for column in GROUPS[name].columns())
