"""How the load lies along the face over a mesh cycle, and what the shafts do under it."""

import math
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.fit.faults import MOST_FACE_LOAD_FACTOR
from meshing.loaded.cycle import Cycle
from meshing.shaft import Retreat

PARTS = 20  # of the face
UNMARKED = 0.002  # the share of the load that lies beyond each end of a mark


class FaceLoad(NamedTuple):
    """Normal `forces` on equal parts of one member's face: of all tooth pairs, and over time."""

    forces: Array
    face_width: float

    @property
    def z(self) -> Array:
        return ((np.arange(PARTS) + 0.5) / PARTS - 0.5) * self.face_width

    @property
    def per_length(self) -> Array:
        return self.forces * PARTS / self.face_width

    @property
    def factor(self) -> float:
        return float(self.forces.max() / self.forces.mean())

    @property
    def on_an_end(self) -> bool:
        """Whether the load peaks at a face end, and so steeply that it has left the other."""
        return self.factor > MOST_FACE_LOAD_FACTOR and int(self.forces.argmax()) in (0, PARTS - 1)


def face_load(cycle: Cycle, member: int | None = None) -> FaceLoad:
    """On the pinion (0) or the gear (1); by default on the narrower."""
    faces = [gear.face_width for gear in cycle.contacts[0].mounted.elastic.pair.gears]
    member = int(np.argmin(faces)) if member is None else member
    borders = np.linspace(-0.5, 0.5, PARTS + 1)[1:-1] * faces[member]
    below = _load_below(cycle, member, np.append(borders, np.inf))
    return FaceLoad(np.diff(below, prepend=0), faces[member])


def pattern_center(cycle: Cycle) -> float:
    """Midway between the ends of the loaded zone on the pinion's face. The very last strip that
    carries comes and goes with the grid, so each end is where all but a trace of the load lies."""
    z, run = cycle.strips["z"][:, 0], np.abs(cycle.strips["z_run"][:, 0])
    places = np.linspace((z - run / 2).min(), (z + run / 2).max(), 65)
    below = _load_below(cycle, 0, places)
    return float(np.interp([UNMARKED, 1 - UNMARKED], below / below[-1], places).mean())


def _load_below(cycle: Cycle, member: int, places: Array) -> Array:
    """The mean normal force on a member's face from its -z end up to each place."""
    strips = cycle.strips
    z, run = strips["z"][:, member], np.maximum(np.abs(strips["z_run"][:, member]), 1e-9)
    forces = strips["force"] * cycle.weights[strips["position"]]
    return np.asarray(np.clip((places[:, None] - z) / run + 0.5, 0, 1) @ forces)


def mesh_force(cycle: Cycle) -> Array:
    """The mean force on the pinion in N, along its own unturned axes."""
    mounted, strips = cycle.contacts[0].mounted, cycle.strips
    on_gear = (strips["force"] * cycle.weights[strips["position"]]) @ strips["normal"]
    return np.asarray(-on_gear @ mounted.elastic.pair.pinion_axes(mounted.mounting))


def shaft_retreat(cycle: Cycle, even: bool = False) -> Retreat | None:
    """Of both flanks together, by the pinion's z and along its transverse line of action.

    It is that under the solved load, or under the same force made `even` along the shared face.
    """
    elastic = cycle.contacts[0].mounted.elastic
    if not any(elastic.shafts):
        return None
    gears, total = elastic.pair.gears, np.zeros(3)
    for member, shaft in enumerate(elastic.shafts):
        if shaft:
            # On crossed axes the two faces run at different rates along the teeth.
            rate = math.cos(gears[member].helix_angle) / math.cos(gears[0].helix_angle)
            load = face_load(cycle, member)
            shared = min(gear.face_width for gear in gears) / load.face_width
            covered = np.clip((shared / 2 - np.abs(load.z) / load.face_width) * PARTS + 0.5, 0, 1)
            forces = covered * load.forces.sum() / covered.sum() if even else load.forces
            total += rate ** np.arange(3) * shaft.retreat(forces)
    return Retreat(*total * math.hypot(1, gears[0].twist * gears[0].base_radius(elastic.side)))
