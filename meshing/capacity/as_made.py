"""The loaded contact of teeth as they may be made: with the errors of their accuracy class.

ISO 6336-1 puts these into K_Hbeta and K_Halpha. The loaded contact replaces those factors, so here
the same errors go into the gap. A crowned or relieved tooth earns its credit from the solution.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from meshing.capacity.load_factors import pitch_error, running_in
from meshing.capacity.modes import Service
from meshing.loaded.cycle import Cycle
from meshing.loaded.model import PERFECT, ToothErrors
from meshing.loaded.revolution import loaded_revolution
from meshing.nominal import GEAR, PINION
from meshing.pair import Pair

# Pitches from one proud tooth to the next, at most. If two are then in mesh, both are at its ends.
LONGEST_PERIOD = 4


class Applied(NamedTuple):
    """In um along the line of action: the gap across the shared face, and one pair's lead."""

    misalignment: float
    pitch_error: float


@dataclass(frozen=True)
class AsMade:
    """One mounting of a `pair`. `solve` takes a torque in N mm, and gives None if the teeth lose
    contact."""

    service: Service
    pair: Pair
    solve: Callable[[float, ToothErrors], Cycle | None]

    def applied(self, torque: float) -> Applied:
        """At a torque that has its load factors. A shaft that is solved stands in for f_sh, and
        the measured pitches of both gears for the class's."""
        drive = self.service.drive
        velocity = drive.velocity(max(step.speed for step in self.service.steps))  # runs in least
        load = torque / (drive.gears[PINION].pitch_radius * drive.face_width)
        shaft = 0.0 if drive.shafts[drive.smaller] else drive.shaft_flexibility * load
        initial = 1.33 * shaft + drive.deviations.mesh_misalignment
        known = all(place.pitch for place in self.pair.places) and drive.measured[:2] == (
            None,
            None,
        )
        return Applied(
            initial - running_in(drive, initial, velocity, times=2),
            0.0 if known else pitch_error(drive, velocity),
        )

    def cycles(self, torque: float) -> list[Cycle] | None:
        """With the misalignment each way, and each worst spacing of the teeth."""
        drive, (misalignment, pitch) = self.service.drive, self.applied(torque)
        slope = misalignment / 1e3 * drive.gears[PINION].face_width / drive.face_width
        spacings = [*self._measured, *([self._one_proud(pitch)] if pitch else [])] or [PERFECT]
        cycles = []
        for errors in dict.fromkeys(e._replace(slope=s) for e in spacings for s in (slope, -slope)):
            if not (cycle := self.solve(torque, errors)):
                return None
            cycles.append(cycle)
        return cycles

    def _one_proud(self, error: float) -> ToothErrors:
        """A pair that stands ahead of all others in mesh, on its whole way through."""
        drive = self.service.drive
        in_mesh = math.ceil(drive.action.transverse_ratio + drive.mesh.overlap_ratio)
        period = min(max(in_mesh, 2), LONGEST_PERIOD)
        advance = error / 1e3 / drive.gears[GEAR].base_radius(drive.side)
        return ToothErrors(0.0, (advance, *[0.0] * (period - 1)), period)

    @cached_property
    def _measured(self) -> list[ToothErrors]:
        """The meshes of given pitch errors with the highest pressure and root stresses."""
        solve = partial(self.solve, self.service.steps[0].torque)
        even = solve(PERFECT) if any(place.pitch for place in self.pair.places) else None
        if not (even and (whole := loaded_revolution(even, solve))):
            return []
        measures: tuple[Callable[[Cycle], float], ...] = (
            lambda cycle: cycle.summary.max_pressure,
            lambda cycle: cycle.summary.max_pressure_off_edge,
            lambda cycle: cycle.summary.root_stress[PINION],
            lambda cycle: cycle.summary.root_stress[GEAR],
        )
        return [max(whole.cycles, key=each).contacts[0].mounted.errors for each in measures]
