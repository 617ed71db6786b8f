"""The pair that ISO 6336 covers and that is nearest to a given one, and how near it is.

The standard stops at the least asymmetry, spherical form or crossing of the axes, but what it knows
of real gears does not. So its figures for the nearest pair still count, with a weight that falls
evenly from 1 to 0 between the two sizes of each departure below. Those sizes are ours.
"""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hobbing.feed import StraightFeed
from hobbing.gear import Gear
from hobbing.sides import Side, both
from hobbing.tools.hob.cutter import Hob
from meshing.nominal import NominalMesh

# In modules, the crown that spherical forms give a face end. Rated teeth yield by about 0.005.
CROWN = 0.002, 0.01
CROSSING = math.radians(0.25), math.radians(2)
ASYMMETRY = math.radians(1), math.radians(5)  # which bears on the root alone


class Nearness(NamedTuple):
    straight: float
    parallel: float
    symmetric: float

    @property
    def flank(self) -> float:
        return self.straight * self.parallel

    @property
    def root(self) -> float:
        return self.flank * self.symmetric


def nearness(mesh: NominalMesh, side: Side, shaft_angle: float) -> Nearness:
    pinion, gear = gears = mesh.pinion, mesh.gear
    end = np.array([min(each.face_width for each in gears) / 2])
    rise = sum(abs(float(each.feed.rise(end)[0])) for each in gears)
    departures = (
        (rise * math.sin(pinion.pressure_angle[side]) / pinion.module, CROWN),
        (
            max(abs(pinion.helix_angle + gear.outward * gear.helix_angle), abs(shaft_angle)),
            CROSSING,
        ),
        (abs(pinion.pressure_angle.drive - pinion.pressure_angle.coast), ASYMMETRY),
    )
    return Nearness(*(float(np.interp(size, sizes, (1, 0))) for size, sizes in departures))


def cylindrical(mesh: NominalMesh) -> NominalMesh:
    """Whole involutes on parallel axes, with the pinion's helix angle."""
    pinion, gear = (_whole(each) for each in (mesh.pinion, mesh.gear))
    turned = replace(gear, helix_angle=-gear.outward * pinion.helix_angle)
    growth = turned.pitch_radius - gear.pitch_radius
    turned = replace(turned, tip_diameter=2 * (gear.tip_radius + growth))
    return NominalMesh(pinion, turned, mesh.center_distance + growth)


def symmetric(mesh: NominalMesh, side: Side) -> NominalMesh:
    """Both flanks as the working one is."""

    def mirrored(gear: Gear) -> Gear:
        tool: Any = gear.tool
        if rounds := tool.tip_radius_factor:
            tool = replace(tool, tip_radius_factor=both(rounds[side]))
        return replace(gear, tool=tool, pressure_angle=both(gear.pressure_angle[side]))

    return replace(mesh, pinion=mirrored(mesh.pinion), gear=mirrored(mesh.gear))


def _whole(gear: Gear) -> Gear:
    tool = replace(gear.tool, length=math.inf) if isinstance(gear.tool, Hob) else gear.tool
    return replace(gear, feed=StraightFeed(), tool=tool)
