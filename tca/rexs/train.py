"""Torque and speed at a stage. Models put them on shafts, so they are carried through the train."""

import math
from collections.abc import Iterator

from tca.rexs.model import Component, Model
from tca.rexs.stages import RING, Stage, gear_data, teeth
from tca.study.reader.quantities import POWER, SPEED, TORQUE

LOSSLESS = ("cylindrical_stage", "bevel_stage")
MOST_SHAFTS = 100


def is_planetary(model: Model, stage: Stage) -> bool:
    return any(_is_planet(model, gear) for gear in stage.members.values())


def pinion_speed(model: Model, stage: Stage) -> float | None:
    """In rpm. None in a planetary stage, whose mesh turns with a carrier of unknown speed."""
    if is_planetary(model, stage) or not (shaft := model.shaft_of(stage.pinion)):
        return None
    return _speed(model, shaft)


def pinion_torque(model: Model, stage: Stage) -> float | None:
    """In N m, or None unless one given load accounts for it."""
    for gear in stage.members.values():
        for data in gear_data(model, stage.component, gear):
            if torque := data.number("torque", units=TORQUE):
                return abs(torque) * teeth(stage.pinion) / teeth(gear)
    if is_planetary(model, stage):
        return _planetary_torque(model, stage)
    for gear in stage.members.values():
        if (torque := _torque_behind(model, gear, {stage.component.id})) is not None:
            return torque * teeth(stage.pinion) / teeth(gear)
    return None


def _planetary_torque(model: Model, stage: Stage) -> float | None:
    """The sun's torque, shared equally among its planets."""
    planet = next(gear for gear in stage.members.values() if _is_planet(model, gear))
    for _, sun in _meshes(model, planet):
        if sun.type != RING and not _is_planet(model, sun):
            meshes = {mesh.id for mesh, _ in _meshes(model, sun)}
            if torque := _torque_behind(model, sun, meshes):
                return torque / len(meshes) * teeth(stage.pinion) / teeth(sun)
    return None


def _torque_behind(model: Model, gear: Component, cut: set[str]) -> float | None:
    """The torque on a gear from the part of the train that lies behind the `cut` meshes."""
    shaft = model.shaft_of(gear)
    ratios, closed = _ratios(model, shaft, cut) if shaft else ({}, False)
    loads = [
        (load, shaft)
        for shaft in ratios
        for load in model.linked("assembly", "assembly", shaft, "part")
        if load.type == "external_load"
        and (load.flag("transmits_torque") or load.number("torque_around_u_axis", "power"))
    ]
    if len(loads) != 1 or not closed:
        return None
    load, shaft = loads[0]
    torque = load.number("torque_around_u_axis", units=TORQUE)
    power = load.number("power", units=POWER)
    if not torque and power and (speed := _speed(model, shaft)):
        torque = 1e3 * power / (speed * math.pi / 30)
    return None if torque is None else abs(torque) * ratios[shaft]


def _speed(model: Model, shaft: Component) -> float | None:
    for other, ratio in _ratios(model, shaft, set())[0].items():
        if speed := other.number("rotational_speed", units=SPEED):
            return abs(speed) / ratio
    return None


def _ratios(model: Model, start: Component, cut: set[str]) -> tuple[dict[Component, float], bool]:
    """The speed of each shaft that is geared to `start`, over that of `start`; and whether torque
    has no other way out of them, such as a coupling, a planet, a worm or a second path."""
    ratios, waiting, crossed, closed = {start: 1.0}, [start], set(cut), True
    while waiting and len(ratios) < MOST_SHAFTS:
        shaft = waiting.pop()
        joints = [
            joint
            for role in ("inner_part", "outer_part")
            for joint in model.linked("side", role, shaft, "assembly")
        ]
        closed &= not any("coupling" in joint.type for joint in joints)
        closed &= not any(model.links("planet_carrier_shaft", "shaft", shaft))
        for gear in model.linked("assembly", "assembly", shaft, "part"):
            for mesh, mate in _meshes(model, gear):
                if mesh.id in crossed:
                    continue
                crossed.add(mesh.id)
                other = model.shaft_of(mate)
                if (
                    not other
                    or other in ratios
                    or mesh.type not in LOSSLESS
                    or _is_planet(model, mate)
                ):
                    closed = False
                else:
                    ratios[other] = ratios[shaft] * teeth(gear) / teeth(mate)
                    waiting.append(other)
    return {s: r for s, r in ratios.items() if 0 < r < math.inf}, closed and not waiting


def _meshes(model: Model, gear: Component) -> Iterator[tuple[Component, Component]]:
    for own, other in (("gear_1", "gear_2"), ("gear_2", "gear_1")):
        for link in model.links("stage", own, gear):
            if "stage" in link and other in link:
                yield link["stage"], link[other]


def _is_planet(model: Model, gear: Component) -> bool:
    shaft = model.shaft_of(gear)
    return bool(shaft and any(model.links("planet_shaft", "shaft", shaft)))
