"""Two cut outlines rolled through the mesh by brute force, with no gearing theory."""

import numpy as np

from hobbing.sides import SIDES
from meshing.pair import Mounting


def _flat(points):
    return points.radius[0] * np.exp(1j * points.angle[0])


def least_gap(pair, member, side, band, positions=1500, reach=0.6):
    """Least arc (mm) from the mate's tip to the member's wall on `side`, between two radii, while
    that side's flanks touch. Negative where they overlap."""
    own, mate = (pair.pinion, pair.gear)[:: 1 - 2 * member]
    gear, sections, sign = own.gear, own.sections(0.0), own.gear.sign(side)
    fraction = np.linspace(0, 1, 4001)
    wall = np.concatenate(
        [_flat(each(side, fraction)) for each in (sections.fillet, sections.flank)]
    )
    mate_sections = mate.sections(0.0)
    corners = [_flat(mate_sections.flank(each, [1]))[0] for each in SIDES]
    land = abs(corners[0]) * np.exp(1j * np.linspace(*np.angle(corners), 7))
    flank = _flat(mate_sections.flank(side, np.linspace(0, 1, 400)))
    center = pair.gear_center(Mounting())[0]
    turn = np.linspace(-reach, reach, positions)[:, None]

    def gaps(points, error, low, high):
        points = points * np.exp(1j * mate.gear.pitch_angle * np.array([[[-1]], [[0]], [[1]]]))
        gear_turn = np.exp(1j * pair.gear_angle(turn, error))
        if member == 0:
            seen = (points * gear_turn + center) * np.exp(1j * turn)
        else:
            seen = (points * np.exp(-1j * turn) - center) / gear_turn
        radius, angle = np.abs(seen), sign * np.angle(seen)
        near = (radius > low) & (radius < high) & (angle > 0) & (angle < gear.pitch_angle)
        radius, angle = radius[near], angle[near]
        rising = gear.outward * np.abs(wall)
        return radius * (angle - np.interp(gear.outward * radius, rising, sign * np.angle(wall)))

    # Take up the backlash, until the flanks touch halfway up the tooth.
    middle = (gear.pitch_radius + gear.tip_radius) / 2
    working = sorted([gear.pitch_radius, middle])
    step = 1e-4 * pair.gear.gear.pitch_angle
    at_zero, at_step = (gaps(flank[::8], error, *working).min() for error in (0, step))
    touching = -at_zero * step / (at_step - at_zero)
    return float(gaps(land, touching, *sorted(band)).min(initial=np.inf))
