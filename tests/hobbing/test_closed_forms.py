"""Rack-cut and shaper-cut teeth against involute geometry."""

import math

import numpy as np
import pytest

from hobbing.checks.limits import find_limits
from hobbing.checks.remedies import find_remedies
from hobbing.envelope import generate
from hobbing.involute import involute
from hobbing.sides import SIDES, both
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from tests.support import make_gear, make_tooth


def half_thickness_angle(gear, radius):
    """ISO 21771."""
    normal, transverse = gear.pressure_angle.drive, gear.transverse_pressure_angle("drive")
    thickness = math.pi / 2 + 2 * gear.profile_shift * math.tan(normal)
    thickness -= gear.thickness_reduction / gear.module
    rolled = np.vectorize(involute)(np.arccos(gear.base_radius("drive") / radius))
    return thickness / gear.teeth + gear.outward * (involute(transverse) - rolled)


def least_shift(gear, tip_radius_factor):
    straight = 1.25 - tip_radius_factor * (1 - math.sin(gear.pressure_angle.drive))
    sine = math.sin(gear.transverse_pressure_angle("drive"))
    return straight - gear.pitch_radius / gear.module * sine**2


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"helix": 30, "profile_shift": 0.4},
        {"helix": -50, "thickness_reduction": 0.2, "angle": 25},
        {"tool": Shaper(25), "helix": 12, "profile_shift": -0.2},
        {"tool": Shaper(25), "internal": True, "profile_shift": 0.1, "thickness_reduction": 0.1},
    ],
)
def test_flanks_are_involute_helicoids(keys):
    tooth = make_tooth(48, **keys)
    gear, sections = tooth.gear, tooth.sections([-10, 3, 10])
    for side in SIDES:
        flank = sections.flank(side, np.linspace(0, 1, 9))
        half = gear.sign(side) * (flank.angle - gear.twist * flank.z)
        assert half == pytest.approx(half_thickness_angle(gear, flank.radius), abs=1e-9)
    land = 2 * gear.tip_radius * half_thickness_angle(gear, gear.tip_radius)
    tip_helix = math.atan(gear.tip_radius * gear.twist)
    assert sections.top_land == pytest.approx(land * math.cos(tip_helix))
    chord = 2 * gear.pitch_radius * math.sin(half_thickness_angle(gear, gear.pitch_radius))
    assert tooth.envelope.chordal_thickness(np.zeros(1)) == pytest.approx(chord)


@pytest.mark.parametrize(
    ("teeth", "shift", "undercut"),
    [(17, 0, True), (18, 0, False), (16, 0.1817, False), (16, 0.06, True)],
)
def test_undercut_limit_of_the_standard_rack(teeth, shift, undercut):
    limits = find_limits(generate(make_gear(teeth, profile_shift=shift)), 0.0)
    assert limits.undercut.width == (0 if undercut else math.inf)


@pytest.mark.parametrize(("teeth", "helix", "radius"), [(17, 0, 0.38), (20, 0, 0.0), (9, 25, 0.2)])
def test_least_shift_counts_the_tool_tip_radius(teeth, helix, radius):
    gear = make_gear(teeth, helix=helix, tool=Rack(tip_radius_factor=both(radius)))
    assert 0 <= find_remedies(gear).least_profile_shift - least_shift(gear, radius) <= 1e-3


def test_form_radius():
    tooth = make_tooth(30, profile_shift=0.2)
    gear, sine = tooth.gear, math.sin(math.radians(20))
    roll = (0.2 - least_shift(gear, 0.38)) * gear.module / sine
    expected = math.hypot(gear.base_radius("drive"), roll)
    assert tooth.sections(0).form_radius("drive") == pytest.approx(expected)


def test_pointed_flanks_meet_below_the_blank():
    tooth = make_tooth(12, profile_shift=1.0)
    sections = tooth.sections(0)
    assert sections.pointed.all()
    assert sections.tip_radius < tooth.gear.tip_radius
    assert half_thickness_angle(tooth.gear, sections.tip_radius) == pytest.approx(0, abs=1e-9)
    spare = 2 * sections.tip_radius[0] - find_remedies(tooth.gear).largest_tip_diameter
    assert 0 <= spare <= 0.01
