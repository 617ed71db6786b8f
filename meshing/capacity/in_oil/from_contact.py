"""Scuffing and micropitting from a loaded contact.

The standards give the friction, the film, the bulk temperatures and the limits. The solved contact
gives each strip's load, curvature and speeds, in place of their path and their load sharing.

Every strip counts, those on a tip's edge too. There it is taken with the curvature of the flanks,
because the limits come from unrelieved test gears and were worked out in that way. What the edge's
own pressure would give is told beside it.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.capacity.drive import Drive
from meshing.capacity.fatigue import Step
from meshing.capacity.from_contact import torque_levels
from meshing.capacity.in_oil import flash, integral, micropitting
from meshing.capacity.in_oil.flanks import FASTEST, LEAST_LOAD, MeanContact, OiledFlanks
from meshing.capacity.in_oil.path import helical_load_factor
from meshing.capacity.in_oil.standard import Worst, rate_nearest_in_oil
from meshing.capacity.modes import Service
from meshing.loaded.cycle import Cycle
from meshing.loaded.strips.strip import FACE_EDGE
from meshing.lubrication.formulas import flash_temperature, side_leakage
from meshing.lubrication.sliding import mean_load, mean_rolling, motion


class Heat(NamedTuple):
    """`temperatures` are those of the `cycle`'s strips. `at_edge` is the highest with the pressure
    of a rounded edge, and `edge_safety` goes by that."""

    safety: float
    step: Step
    cycle: Cycle
    temperatures: Array
    bulk_temperature: float
    friction: float
    at_edge: float
    edge_safety: float


class Film(NamedTuple):
    """`films` (um) are those of the `cycle`'s strips."""

    safety: float
    step: Step
    cycle: Cycle
    films: Array
    bulk_temperature: float
    friction: float


class InContact(NamedTuple):
    """The worst step's. `floored` says that the standard, on the nearest pair, lowered a safety."""

    heat: Heat | None
    film: Film | None
    floored: bool


class Strips:
    """What all steps take from one cycle. Speeds are in mm/s at 1 rpm."""

    def __init__(self, cycle: Cycle) -> None:
        rows, weights = cycle.strips, cycle.weights[cycle.strips["position"]]
        self.cycle, self.moving = cycle, motion(cycle, 1.0)
        self.load, self.radius = _evened_at_ends(cycle), 1 / rows["curvature"]
        self.edge_pressure = rows["pressure"].copy()
        hertz = np.sqrt(2 * self.load * rows["load"] / (rows["reduced_load"] * self.radius)) / np.pi
        self.pressure = np.minimum(hertz, self.edge_pressure)
        # A patch that an edge cuts off is no ellipse, whatever its length and width.
        self.kept_film = side_leakage(1 / np.maximum(rows["aspect"] * (1 - rows["nearness"]), 1e-3))
        self.area = rows["length"] * weights / (rows["length"] @ weights)
        self.sliding_power = float((rows["force"] * weights) @ self.moving.sliding)
        self.mean_radius, self.mean_rolling = mean_rolling(cycle, self.moving)
        # The standards' friction goes by the load of the worst place along the face.
        self.worst_load = float(self.load[~rows["on_edge"]].max(initial=mean_load(cycle)))


def _evened_at_ends(cycle: Cycle) -> Array:
    """Each strip's load per length; at a face end, at most the mean over `FACE_EDGE` modules.

    The elastic load at the very end has no limit, and would go by the grid alone.
    """
    rows, load = cycle.strips, cycle.strips["load"].copy()
    pinion, gear = cycle.contacts[0].mounted.elastic.pair.gears
    zone = min(FACE_EDGE * pinion.module, min(pinion.face_width, gear.face_width) / 8)
    z = rows["z"]
    room = np.minimum(pinion.face_width / 2 - abs(z[:, 0]), gear.face_width / 2 - abs(z[:, 1]))
    near = np.flatnonzero(room < zone)
    patch = rows["position"][near] * len(cycle.pairs) + rows["pair"][near] - cycle.pairs.start
    end = 2 * patch + (z[near, 0] > 0)
    force, length = (np.bincount(end, rows[name][near])[end] for name in ("force", "length"))
    load[near] = np.minimum(load[near], force / np.maximum(length, zone))
    return load


@dataclass(frozen=True)
class InStep:
    """A cycle at one step. Its loads are `scale` times those that were solved, and they hold the
    load `factor`."""

    strips: Strips
    drive: Drive
    step: Step
    scale: float
    factor: float

    def mean_contact(self, load: float) -> MeanContact:
        strips, speed = self.strips, self.step.speed
        counted = speed * min(FASTEST / self.drive.velocity(speed), 1)
        return MeanContact(load, 2e-3 * strips.mean_rolling * counted, strips.mean_radius)

    def heat(self, flanks: OiledFlanks) -> Heat:
        """By Blok's formula, of which that of ISO/TS 6336-20 is a form."""
        strips, speed = self.strips, self.step.speed
        mu = flash.friction(self.mean_contact(self.scale * strips.worst_load), flanks)
        load, pressure = self.scale * strips.load, math.sqrt(self.scale) * strips.pressure
        rise = flash_temperature(
            mu * speed * load * strips.moving.sliding,
            2 / math.pi * load / pressure,
            speed * strips.moving.speeds,
        )
        bulk = flash.bulk_temperature(flanks, float(rise @ strips.area))
        at_edge = bulk + float((rise * np.sqrt(strips.edge_pressure / strips.pressure)).max())
        return Heat(
            safety=flash.safety(flanks, bulk + float(rise.max())),
            step=self.step,
            cycle=strips.cycle,
            temperatures=bulk + rise,
            bulk_temperature=bulk,
            friction=mu,
            at_edge=at_edge,
            edge_safety=flash.safety(flanks, at_edge),
        )

    def film(self, flanks: OiledFlanks) -> Film:
        """By method A of ISO/TS 6336-22, less what leaks from the sides of an ellipse."""
        strips, speed, drive = self.strips, self.step.speed, self.drive
        load = max(self.scale * strips.worst_load, LEAST_LOAD) * helical_load_factor(drive)
        mu = integral.friction(self.mean_contact(load), flanks)
        loss = mu * strips.sliding_power * speed * self.scale / self.factor / 1e6
        size = drive.mesh.center_distance * drive.face_width
        bulk = micropitting.bulk_temperature(flanks, loss, size)
        contacts = micropitting.Contacts(
            math.sqrt(self.scale) * strips.pressure,
            strips.radius,
            speed / 1e3 * strips.moving.speeds.T,
            speed / 1e3 * strips.moving.sliding,
        )
        films = micropitting.film(contacts, flanks, mu, bulk)[0] * strips.kept_film
        needed = flanks.roughness * micropitting.permissible_specific_film(flanks)
        return Film(float(films.min()) / needed, self.step, strips.cycle, films, bulk, mu)


def rate_contact_in_oil(
    service: Service, flanks: OiledFlanks, cycles_at: Callable[[float], list[Cycle] | None]
) -> InContact:
    """`cycles_at` is as for `rate_contact`, which has found that the teeth keep contact."""
    heat = film = None
    for each in _steps(service, cycles_at):
        if flanks.scuffing_stage:
            hot = each.heat(flanks)
            heat = heat if heat and heat.safety <= hot.safety else hot
        if flanks.micropitting_stage:
            thin = each.film(flanks)
            film = film if film and film.safety <= thin.safety else thin
    return InContact(heat, film, floored=False)


def held_to_standard(service: Service, flanks: OiledFlanks, found: InContact) -> InContact:
    """For a pair that the standard does not cover: its figures for the nearest one still count."""
    if not (weight := service.drive.nearness.flank):
        return found
    nearest = rate_nearest_in_oil(service, flanks)

    def held(safety: float, *methods: object) -> float:
        least = min([safety, *(each.figures.safety for each in methods if isinstance(each, Worst))])
        return float(safety * (least / safety) ** weight) if least < safety else safety

    heat, film, _ = found
    heat = heat and heat._replace(safety=held(heat.safety, nearest.integral, nearest.flash))
    film = film and film._replace(safety=held(film.safety, nearest.micropitting))
    pairs = (heat, found.heat), (film, found.film)
    return InContact(heat, film, any(a and b and a.safety < b.safety for a, b in pairs))


def _steps(service: Service, cycles_at: Callable[[float], list[Cycle] | None]) -> Iterator[InStep]:
    """A step that was not solved takes the next heavier contact, with its loads scaled down."""
    torques, levels = torque_levels(service)
    solved = [[Strips(cycle) for cycle in cycles_at(level) or ()] for level in levels.tolist()]
    for step, torque in zip(service.steps, torques.tolist(), strict=True):
        index = min(int(np.searchsorted(levels, torque)), len(levels) - 1)
        for strips in solved[index] if step.speed else ():
            scale = torque / float(levels[index])
            yield InStep(strips, service.drive, step, scale, torque / step.torque)
