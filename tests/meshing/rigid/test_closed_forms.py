"""Involute pairs, for which contact ratio, backlash and band width have closed forms."""

import math

import numpy as np
import pytest

from hobbing.involute import involute
from hobbing.sides import SIDES
from hobbing.tools.shaper import Shaper
from meshing.fit.remedies import freeing_distance
from meshing.fit.tolerance import tolerances
from meshing.kernels.records import LINE_CONTACT, NO_CONTACT, POINT_CONTACT
from meshing.pair import Mounting, assemble
from meshing.rigid.contact import analyse
from meshing.rigid.solver import MARKING_THICKNESS, Solver
from tests.published.chao import mounting
from tests.support import make_tooth

RING = {"internal": True, "tool": Shaper(30), "addendum_factor": 0.8}
PAIRS = {
    "spur": ({}, {}),
    "helical": ({"helix": 22, "profile_shift": 0.3}, {"helix": -22, "face": 26}),
    "thinned": ({"thickness_reduction": 0.1}, {"thickness_reduction": 0.05, "profile_shift": -0.2}),
    "asymmetric": ({"angle": (28, 18), "helix": -8}, {"angle": (28, 18), "helix": 8}),
    "internal": ({"helix": 10}, {"helix": 10, "thickness_reduction": 0.1, **RING}),
}


def involute_pair(name):
    pinion, gear = PAIRS[name]
    return assemble(make_tooth(27, **pinion), make_tooth(64, **gear))


def working_angle(pair, side, distance):
    pinion, gear = pair.pinion.gear, pair.gear.gear
    return math.acos((gear.base_radius(side) + gear.outward * pinion.base_radius(side)) / distance)


def total_contact_ratio(pair, side, distance):
    pinion, gear = pair.pinion.gear, pair.gear.gear
    roll, mate_roll = (
        math.sqrt(g.tip_radius**2 - g.base_radius(side) ** 2) for g in (pinion, gear)
    )
    length = roll + gear.outward * (
        mate_roll - distance * math.sin(working_angle(pair, side, distance))
    )
    overlap = min(pinion.face_width, gear.face_width) * abs(pinion.twist)
    return (length / pinion.base_radius(side) + overlap) / pinion.pitch_angle


def normal_backlash(pair, side, distance):
    pinion, gear = pair.pinion.gear, pair.gear.gear
    opening = sum(
        involute(working_angle(pair, flank, distance))
        - involute(working_angle(pair, flank, pair.center_distance))
        for flank in SIDES
    )
    parted = (gear.outward * gear.teeth + pinion.teeth) * gear.module / 2 * opening
    thinned = pinion.thickness_reduction + gear.thickness_reduction
    return (parted + thinned) * math.cos(pinion.pressure_angle[side])


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("parting", [0.0, 0.6])
@pytest.mark.parametrize("name", PAIRS)
def test_parallel_involutes_touch_on_lines(name, parting, side):
    pair = involute_pair(name)
    error = pair.gear.gear.outward * parting
    row, distance = Solver(pair, side).summarise([0, 0, error, 0])[0], pair.center_distance + error
    assert row["contact_type"] == LINE_CONTACT
    assert row["contact_ratio"] == pytest.approx(
        total_contact_ratio(pair, side, distance), abs=1e-4
    )
    assert row["backlash"] == pytest.approx(normal_backlash(pair, side, distance), abs=1e-6)
    assert row["transmission_error"] < 1e-9


def test_lines_of_a_spur_pair_span_the_face_and_their_band_follows_the_curvature():
    pair = involute_pair("spur")
    contact = analyse(Solver(pair), Mounting())
    ends = contact.path.contours.lines[0]
    assert ends[..., 2] == pytest.approx(np.tile([-10, 10], (61, 1)), abs=1e-6)
    roll = np.sqrt(contact.path.points[0].radius ** 2 - pair.pinion.gear.base_radius("drive") ** 2)
    curvature = 1 / roll + 1 / (pair.center_distance * math.sin(math.radians(20)) - roll)
    widths = 2 * np.sqrt(2 * MARKING_THICKNESS / curvature)
    assert contact.summary["band_width"] == pytest.approx(widths.mean(), rel=1e-4)


@pytest.mark.parametrize("helices", [(20, 25), (45, 45), (-30, 0)])
def test_crossed_involutes_have_no_kinematic_error_however_mounted(helices):
    pair = assemble(
        *(make_tooth(teeth, face=60, helix=h) for teeth, h in zip((25, 40), helices, strict=True))
    )
    errors = np.random.default_rng(2).uniform(
        [-0.004, -0.004, 0, -0.5], [0.004, 0.004, 0.5, 0.5], (12, 4)
    )
    rows = Solver(pair).summarise(errors)
    assert (rows["contact_type"] == POINT_CONTACT).all()
    assert rows["kinematic_error"].max() < 1e-9
    assert rows["transmission_error"].max() < 1e-9


def test_tolerance_of_a_spur_pair():
    pair = assemble(make_tooth(27), make_tooth(64, face=26))
    vertical, horizontal, (deepest, furthest), shift = tolerances(Solver(pair)).contact
    assert [bound.value for bound in (*vertical, *horizontal)] == pytest.approx([0] * 4, abs=1e-4)
    assert deepest == (pytest.approx(-1.0), "root_clearance")
    assert furthest.limit == "contact_ratio"
    ratio = total_contact_ratio(pair, "drive", pair.center_distance + furthest.value)
    assert 1 - 1e-5 <= ratio <= 1.001
    assert [bound.value for bound in shift] == [-3, 3]


@pytest.mark.parametrize("name", ["helical", "internal"])
def test_the_freeing_distance_leaves_no_backlash(name):
    solver, skewed = Solver(involute_pair(name)), mounting(horizontal=1.0)
    jam = solver.summarise(skewed)[0]["backlash"]
    change = freeing_distance(solver, skewed)
    assert jam < -0.1 and change * solver.pair.gear.gear.outward > 0
    freed = solver.summarise(skewed._replace(center_distance_error=change))[0]
    assert freed["backlash"] == pytest.approx(0, abs=1e-5)


def test_parted_teeth_have_no_contact_and_no_figures():
    contact = analyse(Solver(involute_pair("spur")), Mounting(center_distance_error=8.1))
    assert contact.summary["contact_type"] == NO_CONTACT
    assert np.isnan(contact.summary["backlash"]) and contact.path is contact.patterns is None
