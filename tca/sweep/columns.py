"""The values that a sweep gives for each row."""

from functools import cache

from hobbing.errors import InputError
from reports.records.case import Case
from reports.records.loaded import Loaded
from reports.records.rating import MethodStress, Rating
from reports.records.tables import columns
from reports.records.teeth import PairSizes, Teeth
from tca.design import MEMBERS
from tca.study.sweep import GROUPS
from tca.sweep.plan import Plan, design_inputs

# Solved with the contact's values, and stored apart from them.
STATES = ("contact_type", "edges", "jammed")

NEED_LOAD = ("rating", "fe", "loaded")


def groups_of(plan: Plan) -> tuple[str, ...]:
    """What `compute` lists; by default, all that can differ between rows but finite elements."""
    tables = {name.split(".")[0] for name in design_inputs(plan.inputs)}
    has_load = plan.base.load is not None or "load" in tables
    if plan.sweep.compute is None:
        wanted = {
            "geometry": bool(tables & {"pair", *MEMBERS}),
            "contact": True,
            "rating": has_load and bool(tables),
            "loaded": has_load,
        }
        return tuple(group for group in GROUPS if wanted.get(group))
    for group in plan.sweep.compute:
        if group in NEED_LOAD and not has_load:
            raise InputError(
                f'sweep.compute = "{group}": this needs a load. Add [load], or vary "load.torque".'
            )
    return tuple(group for group in GROUPS if group in plan.sweep.compute)


@cache
def columns_of(groups: tuple[str, ...]) -> tuple[str, ...]:
    """A name is the value's dotted path in the summary of a single run."""
    names: list[str] = []
    if "contact" in groups:
        names += [*STATES, *columns(Case)]
    if "loaded" in groups:
        names += columns(Loaded, "loaded.")
    if "geometry" in groups:
        names += [name for member in MEMBERS for name in columns(Teeth, f"{member}.")]
        names += columns(PairSizes, "pair.")
    if "rating" in groups:
        from meshing.rating.formulas import FORMULAS

        names += columns(Rating, "rating.")
        names += [f"rating.{member}.{way}.stress_mpa" for member in MEMBERS for way in FORMULAS]
    if "fe" in groups:
        names += [name for m in MEMBERS for name in columns(MethodStress, f"rating.{m}.fe.")]
    return tuple(names)
