"""What a search under load lowers, the ceilings that it keeps, and why it could not."""

from dataclasses import replace

from hobbing.errors import InputFault, LimitError
from hobbing.sides import MEMBERS
from meshing.loaded.cycle import EVEN_PRESSURE
from tca.optimizers.flank.loaded_search import Ceiling, Goal, Search
from tca.optimizers.flank.loaded_trial import EDGE, ERROR, PRESSURE, ROOTS, Trial
from tca.optimizers.flank.spherical_radius import LIMITS, RADIUS
from tca.study.searches.optimize import DEFAULT_RISE, MODIFICATIONS, OptimizeTable

RISES = {
    ERROR: "max_transmission_error_rise_percent",
    PRESSURE: "max_pressure_rise_percent",
    **dict.fromkeys(ROOTS, "max_root_stress_rise_percent"),
}
LEAST_ERROR = 1e-6  # mm: less transmission error than this counts as this
BINDS = 0.01  # of its unit: a ceiling so near is an active one


def goal_of(table: OptimizeTable, before: Trial | None, seed: Trial) -> Goal:
    """`seed` stands in for a given design that cannot be solved."""
    modified = bool(set(table.vary) & set(MODIFICATIONS))
    objective = table.objective or (PRESSURE if RADIUS in table.vary else ERROR)
    # Without crowning, an evenly loaded face is the best that can be had.
    edge = 0.0 if {"lead_crowning", RADIUS} & set(table.vary) else EVEN_PRESSURE
    ceilings = {EDGE: Ceiling(edge, 1.0, "peak_on_edge")} if modified else {}
    for quantity, key in RISES.items():
        rise = getattr(table, key)
        if rise is not None and before is None:
            reason = (
                "the design as given cannot be solved under load, so there is nothing to compare "
                "with. Remove this key, or give radii that run."
            )
            raise LimitError(InputFault(reason, key=f"optimize.{key}", value=f"{rise:g}"))
        if before and (rise is not None or (modified and quantity != objective)):
            given = max(before.worst(quantity), LEAST_ERROR)
            most = given * (1 + (DEFAULT_RISE if rise is None else rise) / 100)
            ceilings[quantity] = Ceiling(most, given, key)
    if RADIUS in table.vary:
        ceilings["face_end"] = Ceiling(0.0, seed.design.gears[0].face_width * 1.5, "face_end")
        ceilings["contact_ratio"] = Ceiling(-table.min_contact_ratio, 1.0, "contact_ratio")
    # A peak on an edge is no measure of the pressure that will be left.
    unit = (before or seed).worst(objective)
    if objective == PRESSURE:
        unit = seed.worst(PRESSURE) / (1 + max(seed.worst(EDGE), 0) * modified)
    return Goal(objective, max(unit, LEAST_ERROR), ceilings)


def binding(goal: Goal, trial: Trial) -> list[str]:
    near = (name for name, over in goal.excess(trial.values).items() if over.max() > -BINDS)
    return list(dict.fromkeys(goal.ceilings[name].name for name in near))


def no_design(search: Search, goal: Goal, nearest: Trial | None) -> LimitError:
    table = search.design.study.optimize
    assert table is not None
    if nearest is None:
        breaches = []
        reason = (
            "none of the designs tried could be made and solved under load. "
            "Check the study with tca run, and lessen its errors or its load."
        )
    else:
        reason = "no design was found that meets all the limits. In the nearest one:"
        broken = (name for name, over in goal.excess(nearest.values).items() if over.max() > 0)
        breaches = [_breach(name, goal.ceilings[name], nearest, table) for name in broken]
    if search.scatter:
        breaches.append(f"That is with optimize.scatter = {1e3 * search.scatter:g} um. Lessen it.")
    if search.design.is_reversed:
        reason = f"for the coast flanks, {reason}"
    return as_typed(LimitError(InputFault(reason, key="optimize.vary"), *breaches), table)


def as_typed(error: LimitError, table: OptimizeTable) -> LimitError:
    """With the `vary` of this table. The coast flanks' search has one without the radii."""
    varied = str(list(table.vary)).replace("'", '"')
    return LimitError(
        *(replace(f, value=varied) if f.key == "optimize.vary" else f for f in error.faults)
    )


def _breach(quantity: str, ceiling: Ceiling, trial: Trial, table: OptimizeTable) -> str:
    worst = trial.worst(quantity)
    if quantity in LIMITS:
        what, remedy = LIMITS[quantity]
        unit = " mm" if quantity == "face_end" else ""
        return f"{what}, by {worst - ceiling.most:.2g}{unit}. {remedy}."
    if quantity == EDGE:
        remedies = [f"vary {n} too" for n in ("tip_relief", "lead_crowning") if n not in table.vary]
        remedies += ["let optimize.members name both gears"] * (set(table.members) != set(MEMBERS))
        remedy = ", or ".join([*remedies, "allow the other limits more, or lessen the errors"])
        return (
            f"the pressure peaks on an edge, {100 * worst:.3g} % above the peak away from edges. "
            f"{remedy[0].upper()}{remedy[1:]}."
        )
    factor, unit = (1e3, "um") if quantity == ERROR else (1, "MPa")
    rise, allowed = (100 * (value / ceiling.unit - 1) for value in (worst, ceiling.most))
    return (
        f"the {quantity.replace('_', ' ')} goes from {factor * ceiling.unit:.4g} to "
        f"{factor * worst:.4g} {unit} ({rise:+.1f} %), and optimize.{ceiling.name} allows "
        f"{allowed:+.4g} %. Raise that, or vary more."
    )
