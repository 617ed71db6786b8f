"""The standards' three methods over a spectrum. No damage adds up, so the worst step governs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from hobbing.errors import GeometryError
from meshing.capacity.fatigue import Step
from meshing.capacity.in_oil.flanks import SLOWEST, OiledFlanks
from meshing.capacity.in_oil.flash import Flash, flash_temperature
from meshing.capacity.in_oil.integral import Integral, integral_temperature
from meshing.capacity.in_oil.micropitting import Micropitting, method_b
from meshing.capacity.in_oil.path import Duty, Path
from meshing.capacity.load_factors import worn_tip
from meshing.capacity.modes import Service
from meshing.capacity.nearest import cylindrical
from meshing.nominal import GEAR, PINION
from meshing.rating.method import OutOfRange, require

Figures = Integral | Flash | Micropitting


class Worst(NamedTuple):
    step: Step
    figures: Figures


class RatedInOil(NamedTuple):
    """Each is the reason where its method does not hold, and None without its load stage."""

    integral: Worst | OutOfRange | None
    flash: Worst | OutOfRange | None
    micropitting: Worst | OutOfRange | None


def rate_in_oil(service: Service, flanks: OiledFlanks) -> RatedInOil:
    """For a pair that ISO 6336 covers. Steps under `SLOWEST` are left out."""
    duties: list[Duty] = []

    def worst(
        method: Callable[[Duty, OiledFlanks], Figures], stage: int | None
    ) -> Worst | OutOfRange | None:
        if stage is None:
            return None
        try:
            duties[:] = duties or _duties(service, flanks)
            found = [Worst(duty.step, method(duty, flanks)) for duty in duties]
        except OutOfRange as reason:
            return reason
        return min(found, key=lambda each: each.figures.safety)

    return RatedInOil(
        worst(integral_temperature, flanks.scuffing_stage),
        worst(flash_temperature, flanks.scuffing_stage),
        worst(method_b, flanks.micropitting_stage),
    )


def rate_nearest_in_oil(service: Service, flanks: OiledFlanks) -> RatedInOil:
    """The same service on whole involutes and parallel axes."""
    drive = replace(service.drive, mesh=cylindrical(service.drive.mesh), shaft_angle=0.0)
    with suppress(GeometryError):
        if not drive.out_of_scope and drive.mesh.path(drive.side).contact_ratio >= 1:
            return rate_in_oil(replace(service, drive=drive), flanks)
    return RatedInOil(None, None, None)


def _duties(service: Service, flanks: OiledFlanks) -> list[Duty]:
    drive, path = service.drive, Path(service.drive)
    worn = worn_tip(drive) if flanks.run_in else 0.0
    pinion, gear = (max(tip, worn) for tip in drive.reliefs.tips)
    duties = [
        Duty(path, step, run, (pinion, gear), driver)
        for step, run in zip(service.steps, service.runs, strict=True)
        if drive.velocity(step.speed) >= SLOWEST
        for driver in ((PINION, GEAR) if flanks.either_drives else (PINION,))
    ]
    require(bool(duties), f"The friction formulas hold from {SLOWEST:g} m/s on the pitch circle.")
    return duties
