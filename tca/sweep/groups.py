"""The groups of values that a sweep gives for each row: the analyses that `sweep.compute` names."""

from functools import cache

from hobbing.errors import InputError, InputFault
from reports.records.tables import columns
from reports.twins import coast_column
from tca.analyses import ANALYSES, Swept, for_kind, imported
from tca.sweep.plan import Plan, design_inputs

# In a sweep's table. The rest stand in the order of a run.
LEADING = ("contact", "loaded", "coupling_contact", "coupling_loaded")


def swept() -> dict[str, Swept]:
    names = dict.fromkeys([*LEADING, *ANALYSES])
    return {name: how for name in names if (how := ANALYSES[name].swept)}


def groups_of(plan: Plan) -> tuple[str, ...]:
    """The names that `compute` lists; by default, those whose values can differ between rows."""
    varied = {name.split(".")[0] for name in design_inputs(plan.inputs)}
    given = {table for table, keys in plan.base if keys is not None} | (varied & {"load"})
    possible = {name: how for name, how in swept().items() if given >= {*ANALYSES[name].tables}}
    possible = {name: possible[name] for name in possible if name in for_kind(plan.base, ANALYSES)}
    if plan.sweep.compute is None:
        return tuple(name for name, how in possible.items() if how.by_default(varied))
    for word in plan.sweep.compute:
        if (name := for_kind(plan.base, [word])[0]) not in possible:
            needed = " and ".join(f"[{table}]" for table in ANALYSES[name].tables) + ". Add them"
            if ANALYSES[name].tables == ("load",):
                needed = 'a load. Add [load], or vary "load.torque"'
            raise InputError(
                InputFault(f"this needs {needed}.", key="sweep.compute", value=f'"{word}"')
            )
    return tuple(name for name in possible if name in for_kind(plan.base, plan.sweep.compute))


@cache
def columns_of(groups: tuple[str, ...], both_flanks: bool = False) -> tuple[str, ...]:
    """A column's name is the value's dotted path in a case, or else in the summary of a run."""
    found: list[str] = []
    for name in groups:
        for path, record in ANALYSES[name].records.items():
            found += columns(record, path)
        if more := swept()[name].more_columns:
            found += imported(more)()
    if both_flanks:
        found += map(coast_column, columns_of(of_a_flank(groups)))
    return tuple(found)


def of_a_flank(groups: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in groups if ANALYSES[name].of_a_flank)
