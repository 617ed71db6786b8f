"""An optimum under load as results: before and after, the trade, and what grinding errors do."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hobbing.errors import Notice
from hobbing.sides import MEMBERS
from meshing.loaded.pattern import pressure_map
from reports.records.searches.optimum import GrindingError, Optimum, OptimumFlank
from tca.optimizers.flank.crowning import Pattern, loaded_half_length
from tca.optimizers.flank.limits import binding
from tca.optimizers.flank.loaded_search import UNSOLVED, Goal, Point, Search
from tca.optimizers.flank.loaded_trial import ERROR, HARMONIC, PRESSURE, ROOTS, Service, Trial
from tca.optimizers.flank.spherical_radius import LIMITS, RADIUS, Radii, radius_of
from tca.optimizers.flank.variables import LENGTH
from tca.optimizers.outcome import Outcome
from tca.stages.loaded.record import harris_arrays
from tca.stages.loaded.stage import elastic_pair
from tca.stages.part import Arrays, Part, joined
from tca.stages.teeth.shape import deviation_arrays
from tca.study.searches.optimize import MODIFICATIONS

GRINDING_ERROR = 2e-3  # mm
HARRIS_SHARES = (0.25, 0.5, 0.75, 1.25)  # of a lone torque
CURVE_POINTS = 12
INTERRUPTED = Notice(
    "interrupted",
    "The search was interrupted. This is the best design so far: it keeps the limits, but a better "
    "one may exist.",
)


def outcome_of(
    search: Search,
    goal: Goal,
    point: Point,
    before: Trial | None,
    after: Trial,
    radii: Radii | None,
    interrupted: bool = False,
) -> Outcome:
    modified = any(each.name in MODIFICATIONS for each in search.variables)
    harmonic, scattered = goal.objective == HARMONIC, search.scatter and search.trial(point)
    record = Optimum(
        objective=goal.objective,
        pinion_flank=_flank(search, point, "pinion"),
        gear_flank=_flank(search, point, "gear"),
        transmission_error_before_um=1e3 * before.worst(ERROR) if before else math.nan,
        transmission_error_after_um=1e3 * after.worst(ERROR),
        first_harmonic_before_um=1e3 * before.worst(HARMONIC) if before and harmonic else None,
        first_harmonic_after_um=1e3 * after.worst(HARMONIC) if harmonic else None,
        stress_before_mpa=before.worst(PRESSURE) if before else math.nan,
        stress_after_mpa=after.worst(PRESSURE),
        root_stress_before_mpa=max(map(before.worst, ROOTS)) if before else math.nan,
        root_stress_after_mpa=max(map(after.worst, ROOTS)),
        peak_on_edge_before=before.peak_on_edge if before else None,
        peak_on_edge_after=after.peak_on_edge,
        torque_nm=max(search.service.torques) / 1e3,
        active_constraints=tuple(binding(goal, scattered or after)),
    )
    if scattered and goal.objective != PRESSURE:
        record = replace(record, scattered_error_um=1e3 * scattered.worst(goal.objective))
    if scattered:
        record = replace(record, scattered_pressure_mpa=scattered.worst(PRESSURE))
    states = {"before": before, "after": after}
    parts = {
        f"optimum/{name}": Part(None, _pictures(search.service, trial, before or after))
        for name, trial in states.items()
        if trial
    }
    notices = [INTERRUPTED] * interrupted
    if modified:
        parts["optimum/tried"] = Part(None, _tried(search, goal))
        if not interrupted:
            record = replace(record, grinding_errors=tuple(_grinding_errors(search, point)))
    if radii:
        given = [radius_of(gear) for gear in after.design.gears]
        tightest = (m for m, r in zip(MEMBERS, given, strict=True) if r and r == radii.least.get(m))
        record = replace(
            record,
            pinion_spherical_radius_mm=given[0],
            gear_spherical_radius_mm=given[1],
            pattern_margin_mm=-after.worst("face_end"),
            active_constraints=(
                *record.active_constraints,
                *(f"{m}_least_radius" for m in tightest),
            ),
        )
        notices += _radius_notices(search.service, radii, before, after)
        if not interrupted:
            parts[f"optimum/{RADIUS}"] = Part(None, _radius_curve(search, goal, radii, after))
    return Outcome(search.changes(point), joined(record, parts, notices))


def _flank(search: Search, point: Point, member: str) -> OptimumFlank | None:
    found = {
        f"{each.name}_mm" if each.name == LENGTH else f"{each.name}_um": (
            round(value if each.name == LENGTH else 1e3 * value, 6) + 0.0
        )
        for each, value in zip(search.variables, point, strict=True)
        if member in each.members and each.name not in MEMBERS
    }
    return OptimumFlank(**found) if found else None


def _pictures(service: Service, trial: Trial, given: Trial) -> Arrays:
    """The flanks; the pinion's pressure map and the Harris map, each where the design `given` is
    at its worst."""
    design, torques, arrays = trial.design, list(service.torques), Arrays()
    for tooth in design.teeth:
        found = deviation_arrays(tooth, design.side)
        arrays |= {f"{tooth.gear.name}/deviation/{name}": row for name, row in found.items()}

    def worst(quantity: str, power: int) -> Service:
        ends = np.cumsum([len(angles) ** power for angles in given.angles])
        own = given.values[quantity][: ends[len(service.mountings) * len(torques) - 1]]
        row = np.searchsorted(ends, own.argmax(), "right") // len(torques)
        return Service(service.mountings[[row]], torques[-1:])

    pattern = pressure_map(worst(PRESSURE, 1).cycles(design)[0], 0)
    arrays |= {
        "map_z_mm": pattern.z,
        "map_radius_mm": pattern.radius,
        "pressure_map_mpa": pattern.pressure.astype(np.float32),
    }
    cycles, noisiest = {}, worst(ERROR, 2)
    for torque in torques + [share * torques[0] for share in HARRIS_SHARES] * (len(torques) == 1):
        with contextlib.suppress(*UNSOLVED):
            (cycles[torque],) = replace(noisiest, torques=[torque]).cycles(design)
    return arrays | {f"harris/{name}": row for name, row in harris_arrays(cycles).items()}


def _tried(search: Search, goal: Goal) -> Arrays:
    trials = [trial for trial in search.tried.values() if trial]
    return {
        "transmission_error_um": np.array([1e3 * trial.worst(ERROR) for trial in trials]),
        "pressure_mpa": np.array([trial.worst(PRESSURE) for trial in trials]),
        "meets_limits": np.array([not goal.breach(trial.values) for trial in trials]),
    }


def _grinding_errors(search: Search, point: Point) -> Iterator[GrindingError]:
    """A relief is taken as wrong on both gears alike, and cannot be less than none."""
    for index, variable in enumerate(search.variables):
        for error in (-GRINDING_ERROR, GRINDING_ERROR) * (variable.name in MODIFICATIONS):
            error = max(error, -point[index]) if variable.name == "tip_relief" else error
            wrong = (*point[:index], point[index] + error, *point[index + 1 :])
            search.tick()
            if error and (trial := search.as_drawn(wrong)):
                yield GrindingError(
                    modification=variable.name,
                    error_um=round(1e3 * error, 6),
                    transmission_error_um=1e3 * trial.worst(ERROR),
                    pressure_mpa=trial.worst(PRESSURE),
                    peak_on_edge=trial.peak_on_edge,
                )


def _radius_notices(
    service: Service, radii: Radii, before: Trial | None, after: Trial
) -> Iterator[Notice]:
    loaded = "face_end" if before and before.worst("face_end") > 0 else ""
    if fault := radii.fault(radii.design) or loaded:
        text = f"With the radii as given, {LIMITS[fault][0]}."
        yield Notice("start_breaks_limits", f"{text} So the pressure may have to rise.")
    if not service.mountings.any():
        text = "The study has no mounting error, so these radii tolerate next to none. Add cases."
        yield Notice("no_mounting_errors", text, key="case")
    if radii.design.torque is None:
        text = f"With no [load], pressures are for {service.torques[0] / 1e3:.3g} N m. A heavier "
        yield Notice(
            "no_load", text + "load widens the pattern, and may call for tighter radii.", key="load"
        )
    elif after.peak_on_edge:
        yield Notice(
            "radii_leave_edge_peak",
            "With these radii the pressure still peaks on an edge, which the pressures given leave "
            'out. Add "tip_relief" to optimize.vary.',
            key="optimize.vary",
        )


def _radius_curve(search: Search, goal: Goal, radii: Radii, after: Trial) -> Arrays:
    """Over the convex gear's radius, with all else as at the optimum."""
    member, service, study = radii.convex, search.service, after.design.study
    chosen = radius_of(after.design.gears[MEMBERS.index(member)])
    assert chosen is not None
    others = np.geomspace(radii.least.get(member, chosen), 2 * chosen, CURVE_POINTS)
    rows, models = [], elastic_pair(after.design).compliances
    for radius in sorted({chosen, *(float(f"{each:.4g}") for each in others)}):
        search.tick()
        design = replace(after.design, study=study.changed({f"{member}.{RADIUS}": radius}))
        with contextlib.suppress(*UNSOLVED):
            cycles = service.cycles(design, models)
            trial = after if radius == chosen else service.trial(design, cycles)
            pattern = Pattern(design, radii.min_contact_ratio, loaded_half_length(cycles))
            rows.append(
                {
                    "pressure_mpa": trial.worst(PRESSURE),
                    "meets_limits": not goal.breach(trial.values),
                    "vertical_misalignment_deg": math.degrees(pattern.tolerated(0)),
                    "horizontal_misalignment_deg": math.degrees(pattern.tolerated(1)),
                    "chosen": trial is after,
                    **{f"{g.name}_{RADIUS}_mm": r for g in design.gears if (r := radius_of(g))},
                }
            )
    return {key: np.array([row[key] for row in rows]) for key in rows[0]}
