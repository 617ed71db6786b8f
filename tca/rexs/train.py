"""Torque and speed at a stage. Models put them on shafts, so they are carried through the train."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from tca.rexs.model import Component, Model
from tca.rexs.stages import RING, Stage, gear_data, teeth
from tca.study.reader.quantities import POWER, SPEED, TORQUE

LOSSLESS = ("cylindrical_stage", "bevel_stage")
FIXED_JOINTS = (
    "feather_key_connection",
    "involute_spline_connection",
    "cylindrical_interference_fit",
    "tapered_interference_fit",
    "coupling",
    "fixed_coupling",
)
# The relations by which a joint names its two sides: the type, the joint's role, and theirs.
SIDES = (
    ("side", "assembly", "inner_part", "outer_part"),
    ("coupling", "assembly", "side_1", "side_2"),
    ("stage", "stage", "gear_1", "gear_2"),
)
MOST_BODIES = 100


class Body(NamedTuple):
    """Parts that turn as one. It is `closed` if torque leaves it by its meshes and loads alone."""

    parts: tuple[Component, ...]
    closed: bool


class Torque(NamedTuple):
    """In N m. Its sign compares only with that of another load case with the same `source`."""

    value: float
    source: str

    def times(self, factor: float) -> "Torque":
        return Torque(self.value * factor, self.source)


class Train:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._bodies: dict[Component, Body] = {}

    def is_planetary(self, stage: Stage) -> bool:
        return any(map(self._is_planet, stage.members.values()))

    def pinion_speed(self, stage: Stage) -> float | None:
        """In rpm. None in a planetary stage, whose mesh turns with a carrier of unknown speed."""
        speed = None if self.is_planetary(stage) else self._speed(stage.pinion)
        return speed and abs(speed)

    def pinion_torque(self, stage: Stage) -> Torque | None:
        """None unless one given load accounts for it."""
        for gear in stage.members.values():
            for data in gear_data(self.model, stage.component, gear):
                if value := data.number("torque", units=TORQUE):
                    return Torque(value * teeth(stage.pinion) / teeth(gear), data.id)
        if self.is_planetary(stage):
            return self._planetary_torque(stage)
        for gear in stage.members.values():
            if torque := self._torque_behind(gear, {stage.component.id}):
                return torque.times(teeth(stage.pinion) / teeth(gear))
        return None

    def _planetary_torque(self, stage: Stage) -> Torque | None:
        """The sun's torque, shared equally among its planets."""
        planet = next(filter(self._is_planet, stage.members.values()))
        for _, sun in self._meshes(planet):
            if sun.type != RING and not self._is_planet(sun):
                meshes = {mesh.id for mesh, _ in self._meshes(sun)}
                if torque := self._torque_behind(sun, meshes):
                    return torque.times(teeth(stage.pinion) / teeth(sun) / len(meshes))
        return None

    def _torque_behind(self, gear: Component, cut: set[str]) -> Torque | None:
        """The torque on a gear from the part of the train that lies behind the `cut` meshes."""
        ratios, closed = self._ratios(gear, cut)
        loads = [
            part
            for part in ratios
            if part.type == "external_load"
            and (
                part.flag("transmits_torque")
                or part.number("torque_around_u_axis")
                or part.number("power")
            )
        ]
        if len(loads) != 1 or not closed:
            return None
        [load] = loads
        torque = load.number("torque_around_u_axis", units=TORQUE)
        power = load.number("power", units=POWER)
        if not torque and power and (speed := self._speed(load)):
            return Torque(1e3 * power / (speed * math.pi / 30) * ratios[load], f"{load.id} power")
        return None if torque is None else Torque(torque * ratios[load], load.id)

    def _speed(self, part: Component) -> float | None:
        """With the sign of the shaft on which it is given. 0 if all that are given are."""
        found = None
        for other, ratio in self._ratios(part, set())[0].items():
            if other.type == "shaft":
                if speed := other.number("rotational_speed", units=SPEED):
                    return speed / ratio
                found = found if speed is None else 0.0
        return found

    def _ratios(self, start: Component, cut: set[str]) -> tuple[dict[Component, float], bool]:
        """The speed of each part that is geared to `start`, over that of `start`; and whether
        torque has no other way out of them, such as a clutch, a planet, a worm or a second path."""
        waiting, crossed, closed = [self._body(start)], set(cut), True
        ratios = dict.fromkeys(waiting[0].parts, 1.0)
        for _ in range(MOST_BODIES):
            if not waiting:
                break
            body = waiting.pop()
            closed &= body.closed
            for gear in body.parts:
                for mesh, mate in self._meshes(gear):
                    if mesh.id in crossed:
                        continue
                    crossed.add(mesh.id)
                    other = self._body(mate)
                    if (
                        len(other.parts) == 1
                        or mate in ratios
                        or mesh.type not in LOSSLESS
                        or self._is_planet(mate)
                    ):
                        closed = False
                    else:
                        ratio = ratios[gear] * teeth(gear) / teeth(mate)
                        ratios |= dict.fromkeys(other.parts, ratio)
                        waiting.append(other)
        return {p: r for p, r in ratios.items() if 0 < r < math.inf}, closed and not waiting

    def _body(self, start: Component) -> Body:
        if start in self._bodies:
            return self._bodies[start]
        model, parts, waiting, closed = self.model, {start: None}, [start], True
        while waiting:
            part = waiting.pop()
            near = [model.shaft_of(part)]
            if part.type == "shaft":
                near += model.linked("assembly", "assembly", part, "part")
                closed &= not any(model.links("planet_carrier_shaft", "shaft", part))
            for joint, other in self._joints(part):
                if joint.type == "switchable_coupling":
                    closed = False
                elif joint.type in FIXED_JOINTS and joint.maybe("rotational_stiffness") != 0:
                    held = other.type in ("gear_casing", "side_plate", "planet_carrier")
                    closed &= not held
                    near += [] if held else [other]
            new = [each for each in dict.fromkeys(near) if each and each not in parts]
            parts |= dict.fromkeys(new)
            waiting += new
        self._bodies |= dict.fromkeys(parts, Body(tuple(parts), closed))
        return self._bodies[start]

    def _joints(self, part: Component) -> Iterator[tuple[Component, Component]]:
        """Each bearing, key, coupling or mesh of a part, with what is on its other side."""
        for kind, joint, *sides in SIDES:
            for own, other in (sides, sides[::-1]):
                for link in self.model.links(kind, own, part):
                    if joint in link and other in link:
                        yield link[joint], link[other]

    def _meshes(self, gear: Component) -> Iterator[tuple[Component, Component]]:
        return (each for each in self._joints(gear) if each[0].type.endswith("_stage"))

    def _is_planet(self, gear: Component) -> bool:
        shafts = (part for part in self._body(gear).parts if part.type == "shaft")
        return any(any(self.model.links("planet_shaft", "shaft", shaft)) for shaft in shafts)
