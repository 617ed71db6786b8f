"""Where the gears stand, and which teeth touch, as the pinion turns. Angles are in radians."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.pair import rotation
from reports.results import Results
from reports.scene.members import Member, group

STEPS_PER_PITCH = 24
MOST_STEPS = 120
CARRYING_GAP = 2e-5  # modules: a pair that is nearer than this to touching counts as carrying


class PairInMesh(NamedTuple):
    """The pinion's and the gear's tooth, and the position of the stored path that they are at."""

    pinion_tooth: int
    gear_tooth: int
    position: int
    carrying: bool


@dataclass(frozen=True, eq=False)
class Roll:
    """Steps (n,) over whole pitches, so that playing them in a loop shows no jump.

    They cover the reference pair's contact. Without a path there is one step.
    """

    pinion_axes: Array
    gear_center: Array
    pinion_angle: Array
    gear_angle: Array
    touches: list[list[PairInMesh]]

    def poses(self, step: int) -> tuple[Array, Array]:
        """Transforms (4, 4) from the pinion's and the gear's frame to the fixed frame."""
        pinion, gear = np.eye(4), np.eye(4)
        pinion[:3, :3] = self.pinion_axes @ rotation(2, -self.pinion_angle[step])
        gear[:3, :3], gear[:3, 3] = rotation(2, self.gear_angle[step]), self.gear_center
        return pinion, gear

    def nearest_step(self, pinion_angle: float) -> int:
        """An angle outside the roll is brought into it by whole loops, which look the same."""
        if len(self.touches) == 1:
            return 0
        step = (pinion_angle - self.pinion_angle[0]) / (self.pinion_angle[1] - self.pinion_angle[0])
        return round(step) % len(self.touches)

    @property
    def first_shown(self) -> int:
        """The step in the middle of the reference pair's turn at carrying."""
        steps = [
            step
            for step, touches in enumerate(self.touches)
            if any(touch.carrying and touch.pinion_tooth == 0 for touch in touches)
        ]
        return steps[len(steps) // 2] if steps else len(self.touches) // 2


def in_place_of_path(results: Results, case: int) -> str:
    """What a picture says of a case that has no path of contact."""
    return "contact on edges only" if results.typed.cases[case].edges else "no contact"


def _revolution(results: Results, case: int, teeth: int) -> Roll:
    """A coupling turns once. Its reference tooth is followed all round, and others while they
    carry: under the load, or else within the marking thickness of the first to touch."""
    stored = group(results, f"cases/{case}")
    hub, sleeve = stored["cycle/pinion_angle_deg"], stored["cycle/gear_angle_deg"]
    places = np.add.outer(-hub - stored["coupling/lean_deg"], np.arange(teeth) * 360 / teeth)
    gaps = stored["coupling/gap_mm"]
    positions = np.rint(places / 360 * len(gaps)).astype(int) % len(gaps)
    carrying = gaps[positions] <= results.study["contact"]["marking_thickness"]
    if "coupling/tooth_force_n" in stored:
        solved, force = stored["coupling/tooth_place_deg"], stored["coupling/tooth_force_n"]
        carrying = np.interp(places, solved.ravel(), force.ravel(), period=360) > 0
    touches = [
        [
            PairInMesh(tooth, tooth, int(at[tooth]), bool(carries[tooth]))
            for tooth in range(teeth)
            if carries[tooth] or tooth == 0
        ]
        for at, carries in zip(positions, carrying, strict=True)
    ]
    mounting = stored["pinion_axes"], stored["gear_center_mm"]
    return Roll(*mounting, np.radians(hub), np.radians(sleeve), touches)


def roll(
    results: Results, case: int, pair: tuple[Member, ...], through: float | None = None
) -> Roll:
    """One step lies on the pinion angle `through`, or whole loops from it."""
    pinion, gear = pair
    pitch, ratio = pinion.pitch_angle, gear.outward * pinion.teeth / gear.teeth

    def stored(name: str) -> Array:
        return results.arrays[f"cases/{case}/{name}"]

    mounting = stored("pinion_axes"), stored("gear_center_mm")
    if f"cases/{case}/coupling/place_deg" in results.arrays:
        return _revolution(results, case, pinion.teeth)
    if f"cases/{case}/pinion_angle_deg" not in results.arrays:
        facing = math.pi * (1 + gear.outward) / 2 + gear.outward * gear.pitch_angle / 2
        return Roll(*mounting, np.zeros(1), np.array([facing]), [[]])

    path = np.radians(stored("pinion_angle_deg"))
    pitches = max(math.ceil(np.ptp(path) / pitch - 1e-6), 1)
    count = min(STEPS_PER_PITCH * max(pitches, 2), MOST_STEPS)
    angles = (path[0] + path[-1]) / 2 + pitch * pitches * (np.arange(count) / count - 0.5)
    if through is not None:
        angles += (through - angles[0]) % (angles[1] - angles[0])

    cycle = np.radians(stored("cycle/pinion_angle_deg"))
    lead = np.radians(stored("cycle/gear_angle_deg")) - ratio * cycle
    known = np.isfinite(lead)
    gear_angles = ratio * angles + np.interp(angles, cycle[known], lead[known], period=pitch)

    behind = stored("cycle/transmission_error_arcsec") - stored("cycle/kinematic_error_arcsec")
    gaps = np.radians(behind / 3600) * (results.typed.pair.lever_arm_mm or 0)
    carrying = gaps <= CARRYING_GAP * results.typed.pair.module_mm
    touches: list[list[PairInMesh]] = [[] for _ in angles]
    for tooth in range(-pitches, pitches + 1):
        own = angles - tooth * pitch
        for step in np.flatnonzero((own >= path.min() - 1e-9) & (own <= path.max() + 1e-9)):
            position, near = (int(np.abs(row - own[step]).argmin()) for row in (path, cycle))
            touches[step].append(
                PairInMesh(tooth, -gear.outward * tooth, position, bool(carrying[near]))
            )
    return Roll(*mounting, angles, gear_angles, touches)
