"""The textbook solution that the product is measured against.

Nine equations go to scipy.optimize.fsolve at every position (Chao 2010, section 4.2): two equations
of meshing for each hob, three for a common point and two for a common normal. Each solve starts
from the last. Curvatures come from differences of the normal. It shares no code with the product.
"""

import math
import time
from dataclasses import dataclass

import numpy as np
from scipy.optimize import fsolve

MODULE, PRESSURE_ANGLE, HOB_RADIUS, MARKING = 4.0, math.radians(20), 30.0, 0.00632
LEAD = math.asin(MODULE / (2 * HOB_RADIUS))
SCREW = HOB_RADIUS * math.tan(LEAD)
AXIS = np.array([0.0, 0.0, 1.0])


def turn(axis: int, angle: float) -> np.ndarray:
    i, j = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(3)
    matrix[i, i] = matrix[j, j] = math.cos(angle)
    matrix[j, i], matrix[i, j] = math.sin(angle), -math.sin(angle)
    return matrix


@dataclass(frozen=True)
class HobbedGear:
    """`bulge` is +1 for a convex gear and -1 for a concave one."""

    teeth: int
    helix: float
    bulge: int

    @property
    def radius(self) -> float:
        return self.teeth * MODULE / (2 * math.cos(self.helix))

    def flank(self, length, thread_angle, hob_turn, feed):
        """A point of the hob and its normal in the gear's frame, and both equations of meshing."""
        sin, cos = math.sin(PRESSURE_ANGLE), math.cos(PRESSURE_ANGLE)
        half = math.pi * MODULE / 4
        x, width = math.sqrt(HOB_RADIUS**2 - (half * math.sin(LEAD)) ** 2) - length * cos, half
        across = np.array([0, math.sin(LEAD), -math.cos(LEAD)])
        blade = np.array([x, 0, 0]) + (width - length * sin) * across
        normal = np.cross(
            np.array([cos, 0, 0]) + sin * across, np.cross(AXIS, blade) + SCREW * AXIS
        )

        swivel = self.helix - LEAD
        s, c = math.sin(swivel), math.cos(swivel)
        mount = np.array([[-1, 0, 0], [0, s, c], [0, c, -s]])
        placed = mount @ turn(2, thread_angle + hob_turn)
        path = self.radius + self.bulge * HOB_RADIUS
        root = math.sqrt(path**2 - feed**2)
        center = np.array([self.radius + HOB_RADIUS - self.bulge * (path - root), 0, feed])
        arm = placed @ (blade + SCREW * thread_angle * AXIS)
        point, normal = center + arm, placed @ normal / np.linalg.norm(normal)

        ratio, twist, round_work = (
            -1 / self.teeth,
            math.tan(self.helix) / self.radius,
            np.cross(AXIS, point),
        )
        by_turn = np.cross(mount[:, 2], arm) - ratio * round_work
        by_feed = np.array([-self.bulge * feed / root, 0, 1]) + twist * round_work
        back = turn(2, twist * feed - ratio * hob_turn)
        return back @ point, back @ normal, [normal @ by_turn, normal @ by_feed]

    def curvature(self, parameters) -> np.ndarray:
        """The shape operator (3, 3)."""

        def on_flank(length, feed):
            solved = fsolve(lambda v: self.flank(length, *v, feed)[2], parameters[1:3])
            return np.concatenate(self.flank(length, *solved, feed)[:2])

        middle = parameters[[0, 3]]
        steps = [on_flank(*middle + step) - on_flank(*middle - step) for step in 1e-2 * np.eye(2)]
        return np.transpose(steps)[3:] @ np.linalg.pinv(np.transpose(steps)[:3])


PINION, GEAR = HobbedGear(33, math.radians(15), 1), HobbedGear(47, math.radians(-15), -1)


def solve(mounting, pinion_angles) -> np.ndarray:
    """Kinematic error and both semi-axes (positions, 3) of Chao's convex-concave pair."""
    vertical, horizontal, distance, shift = mounting
    tilt = turn(0, -horizontal) @ turn(1, vertical)
    center = np.array([PINION.radius + GEAR.radius + distance, 0, shift])
    results, unknowns = [], np.zeros(9)
    middle = len(pinion_angles) // 2

    def frames(angle, error):
        ideal = math.pi + (angle * PINION.teeth + math.pi) / GEAR.teeth
        return tilt @ turn(2, -angle), turn(2, ideal + error)

    def equations(values, angle):
        point, normal, meshing = PINION.flank(*values[:4])
        mate_point, mate_normal, mate_meshing = GEAR.flank(*values[4:8])
        first, second = frames(angle, values[8])
        gap = first @ point - second @ mate_point - center
        return [*meshing, *mate_meshing, *gap, *(first @ normal + second @ mate_normal)[[0, 2]]]

    for half in (pinion_angles[middle:], pinion_angles[:middle][::-1]):
        guess = unknowns
        for index, angle in enumerate(half):
            guess, _, status, message = fsolve(equations, guess, args=(angle,), full_output=True)
            if status != 1:
                raise RuntimeError(message)
            unknowns = unknowns if index else guess
            first, second = frames(angle, guess[8])
            relative = first @ PINION.curvature(guess[:4]) @ first.T
            relative += second @ GEAR.curvature(guess[4:8]) @ second.T
            curvatures = np.sort(np.abs(np.linalg.eigvals(relative)))[1:]
            results.append((angle, guess[8], *np.sqrt(2 * MARKING / curvatures)))
    return np.array(sorted(results))[:, 1:]


def seconds_per_case(positions: int = 61) -> float:
    """The least of ten runs, each of one misaligned mounting."""
    times = []
    for _ in range(10):
        start = time.perf_counter()
        solve(
            (math.radians(2), math.radians(0.5), 0, 0), np.radians(np.linspace(-12, 6, positions))
        )
        times.append(time.perf_counter() - start)
    return min(times)
