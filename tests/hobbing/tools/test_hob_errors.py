"""A wrongly set hob: against the brute-force machine, and against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from hobbing.errors import GeometryError, UnformedToothError
from hobbing.feed import ConicFeed
from hobbing.gear import HobErrors
from hobbing.sides import SIDES
from hobbing.tools.hob.cutter import Hob
from hobbing.tooth import cut
from tests.hobbing.survey import distances, gear_of
from tests.independent.hobbing_machine import Machine
from tests.support import cached_cut, make_gear

SPUR, CONVEX = make_gear(30, form="cylindrical"), make_gear(33, helix=15, form="convex")
ALONG = np.linspace(0, 1, 7)


def wrong(gear, **errors):
    return cached_cut(replace(gear, hob_errors=HobErrors(**errors)))


@pytest.mark.parametrize(
    ("machine", "face", "swept"),
    [
        (Machine(33, 4, 30, 68.3, helix=15), 20, False),
        pytest.param(Machine(47, 4, 30, -97.3, helix=-15), 20, False, marks=pytest.mark.release),
        pytest.param(Machine(44, 3, 22.5, 80.6, helix=35), 18, True, marks=pytest.mark.release),
    ],
)
def test_all_four_errors_cut_what_the_machine_cuts(machine, face, swept):
    errors = HobErrors(0.08, math.radians(0.5), math.radians(-0.4), 0.7)
    tooth = cut(replace(gear_of(machine, face), hob_errors=errors))
    as_set = replace(machine, radial=0.08, swivel=0.5, pressure_angle=19.6, path_offset=0.7)
    flank, fillet = distances(as_set, tooth, 4)
    assert tooth.swept == swept
    assert flank < (1e-4 if swept else 1e-6)
    assert fillet < (1e-3 if swept else 1e-6)


def test_a_radial_error_thickens_the_tooth_and_leaves_the_blank():
    right, off = cached_cut(SPUR).sections(0.0), wrong(SPUR, radial=0.05).sections(0.0)
    gain = off.chordal_thickness - right.chordal_thickness
    assert gain == pytest.approx(2 * 0.05 * math.tan(math.radians(20)), rel=0.01)
    assert off.root_radius - right.root_radius == pytest.approx(0.05)
    assert off.tip_radius == pytest.approx(right.tip_radius)


def test_a_pressure_angle_error_changes_the_base_circle():
    def base_radius(tooth):
        points = tooth.sections(0.0).flank("drive", [0.5])
        return (points.radius * np.abs(points.local_normal[..., 1])).item()

    change = base_radius(wrong(SPUR, pressure_angle=0.005)) - base_radius(cached_cut(SPUR))
    angle = math.radians(20)
    assert change == pytest.approx(60 * (math.cos(angle + 0.005) - math.cos(angle)), rel=0.01)


@pytest.mark.parametrize("error", [-0.01, 0.02])
def test_a_swivel_error_on_a_straight_feed_thins_the_tooth_by_its_square_and_keeps_the_lead(error):
    """The thread crosses the tooth at the error, and its flank curves away by tan 20° over the
    hob's radius. So each side loses error² · radius / (2 tan 20°)."""
    off = wrong(SPUR, swivel_angle=error).sections([-10, 0, 10])
    loss = cached_cut(SPUR).sections(0.0).chordal_thickness - off.chordal_thickness
    assert loss == pytest.approx(error**2 * 30 / math.tan(math.radians(20)), rel=0.03)
    assert np.ptp(off.flank("drive", ALONG).angle, axis=0).max() < 1e-10


def test_a_path_offset_screws_the_flank_along_the_face_and_leaves_the_blank():
    right, off = cached_cut(CONVEX), wrong(CONVEX, path_offset=1.5)
    z = np.array([-6.0, 0.0, 7.0])
    assert off.sections(z).tip_radius == pytest.approx(right.sections(z).tip_radius)
    for side in SIDES:
        points = right.sections(z).flank(side, ALONG[1:-1])
        u = off.envelope.edge_parameter(side, points.radius, points.z + 1.5)
        moved = off.flanks[side].points(u, points.z + 1.5)
        assert moved.angle == pytest.approx(points.angle + 1.5 * CONVEX.twist, abs=1e-9)


def test_micrometres_typed_as_mm_are_refused():
    with pytest.raises(GeometryError, match=r'gear.tool.errors.radial = 20: .* 2 either .*"20 um"'):
        wrong(SPUR, radial=20.0)


@pytest.mark.release
def test_a_gear_so_small_that_the_hob_wraps_round_it_is_refused_as_cut_through():
    tool, feed = Hob(7.5, tip_radius_factor="full"), ConicFeed(3.0, True, math.inf)
    with pytest.raises(UnformedToothError, match="cuts through the teeth"):
        cut(make_gear(3, 1.0, 3.945, -17.87, tool=tool, feed=feed))
