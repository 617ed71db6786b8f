"""The verdict on fit: closed forms, rolled outlines, exported solids and the usable ranges."""

import math

import numpy as np
import pytest

from hobbing.solid.mesh import solid
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.shaper import Shaper
from meshing.fit.tolerance import tolerances
from meshing.fit.verdict import judge
from meshing.pair import Mounting, assemble, tight_shift_sum
from meshing.rigid.curves import error_curves
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from tests.independent.rolling import least_gap
from tests.independent.solids import overlap
from tests.meshing.rigid.random_pairs import KINDS
from tests.support import make_gear, make_tooth

SHORT_RING = {"internal": True, "tool": Shaper(20), "addendum_factor": 0.7}


def ring(teeth, shaper, module=4.0, **keys):
    return make_tooth(teeth, module, internal=True, tool=Shaper(shaper), **keys)


def ideal(pinion, gear, **mounting):
    return judge(Solver(assemble(pinion, gear, **mounting)), Mounting())


@pytest.mark.parametrize(
    ("addendum", "in_fillet", "in_root"), [(1.0, False, 0), (1.2, True, 0), (1.35, True, 0.4)]
)
def test_a_long_tip_reaches_the_fillet_and_then_the_root(addendum, in_fillet, in_root):
    gear = make_tooth(150, addendum_factor=addendum, profile_shift=-0.3)
    verdict = ideal(make_tooth(40, profile_shift=0.3), gear)
    assert (verdict.in_fillet[0, 0] > 0) == in_fillet
    assert verdict.in_root[0] == pytest.approx([in_root, 0], abs=1e-6)
    assert verdict.faults_of(0) == ("tip_strike",) * in_fillet


@pytest.mark.parametrize("planet", [12, 16, 20])
def test_a_rings_tip_goes_as_deep_into_a_planet_as_rolled_outlines_do(planet):
    pair = assemble(make_tooth(planet), ring(40, 26))
    verdict = judge(Solver(pair), Mounting())
    band = (pair.pinion.gear.root_radius, pair.pinion.sections(0.0).form_radius("drive")[0])
    arc = -least_gap(pair, 0, "drive", band, reach=0.9)
    assert 0.85 * arc - 0.002 < verdict.in_fillet[0, 0] < arc + 0.002  # a normal is the shorter
    assert not verdict.jammed[0]


@pytest.mark.parametrize(("teeth", "collides"), [(54, True), (52, True), (51, False), (40, False)])
def test_tips_collide_as_rolled_outlines_do(teeth, collides):
    """Standard 20 degree teeth need a difference of nine."""
    pair = assemble(make_tooth(teeth), ring(60, 30))
    collision = judge(Solver(pair), Mounting()).collision[0]
    band = (pair.gear.gear.tip_radius, pair.gear.gear.tip_radius + 0.1)
    gap = least_gap(pair, 1, "drive", band, positions=4000, reach=1.8)
    assert (collision > 0) == collides
    assert collision == pytest.approx(max(-gap, 0), abs=0.03)


def test_tips_collide_as_a_pinion_leaves_its_ring_and_where_no_line_of_action_is_left():
    solver = Solver(assemble(make_tooth(44, 1.0, 5.0), ring(60, 40, 1.0, face=5.0)))
    verdict = judge(solver, np.outer([-0.384, -0.386, -0.5, -0.7], [0, 0, 1, 0]))
    assert list(verdict.collision > 0) == [False, True, True, True]


def test_a_pinion_that_never_leaves_the_rings_teeth_collides():
    assert ideal(make_tooth(59), ring(60, 30)).collision[0] == math.inf


@pytest.mark.parametrize("angle", [20.0, (26.0, 18.0)])
@pytest.mark.parametrize(("helices", "shaft"), [((20, 30), 51.1025), ((50, -15), 35.6)])
def test_shifted_screw_gears_have_no_backlash_at_their_default_distance(angle, helices, shaft):
    teeth = [
        make_tooth(count, 3.0, 25.0, helix, angle=angle, profile_shift=shift)
        for count, helix, shift in zip((15, 24), helices, (0.4, 0.2), strict=True)
    ]
    assert ideal(*teeth, shaft_angle=math.radians(shaft)).play[0] == pytest.approx(0, abs=1e-6)


def test_the_sum_of_shifts_for_a_given_distance_is_the_textbooks():
    working = math.acos(54 * math.cos(math.radians(20)) / 56.5)
    gain = math.tan(working) - working - math.tan(math.radians(20)) + math.radians(20)
    total = tight_shift_sum(make_gear(12, 3.0), make_gear(24, 3.0), 56.5, 0.0)
    assert total == pytest.approx(36 * gain / (2 * math.tan(math.radians(20))))


def test_an_aligned_line_of_contact_ends_at_the_tip_whatever_the_centre_distance():
    pinion = make_tooth(15, angle=(22.0, 20.0), profile_shift=0.1)
    gear = ring(49, 18, face=21.0, angle=(22.0, 20.0), profile_shift=0.16, addendum_factor=0.8)
    solver = Solver(assemble(pinion, gear, 66.5))
    verdict = judge(solver, np.outer(np.linspace(-0.4, 0.2, 1000), [0, 0, 1, 0]))
    assert not verdict.faults["face_end"].any()
    assert np.abs(np.diff(verdict.rows["contact_ratio"], 2)).max() < 1e-4


def faults_around_the_bounds(pair):
    """Each usable bound's limit, with the faults just inside it and just outside."""
    solver = Solver(pair, "drive", SMOOTH_CURVE_NODES)
    for direction, both in zip(np.eye(4), tolerances(solver).usable, strict=True):
        for value, limit in both:
            if abs(value) > 0 and limit != "search_range":
                verdict = judge(solver, np.outer([0.3, 0.7, 0.999, 1.004], value * direction))
                inside = [fault for index in range(3) for fault in verdict.faults_of(index)]
                yield limit, inside, verdict.faults_of(3)


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("spherical", {"pattern_lost", "tip_strike"}),
        ("crossed", {"pattern_lost", "contact_ratio"}),
        pytest.param("involute", {"jam", "transverse_ratio"}, marks=pytest.mark.release),
        pytest.param("internal", {"tip_strike"}, marks=pytest.mark.release),
    ],
)
def test_inside_a_usable_bound_is_no_fault_and_outside_is_the_one_named(kind, expected):
    random, limits = np.random.default_rng(KINDS.index(kind)), set()
    for limit, inside, outside in faults_around_the_bounds(loosened(small_pair(random, kind), 0.2)):
        assert not inside and limit in outside
        limits.add(limit)
    assert expected <= limits


def loosened(pair, modules):
    parted = pair.gear.gear.outward * pair.pinion.gear.module * modules
    return assemble(pair.pinion, pair.gear, pair.center_distance + parted)


def shared_volume(pair, mounting, accuracy, positions):
    """The most that the solids share while either flank drives, with `accuracy` mm to spare."""
    solver, most = Solver(pair), 0.0
    solver.summarise(mounting)
    bodies = [solid(tooth, accuracy) for tooth in (pair.pinion, pair.gear)]
    for index, side in enumerate(("drive", "coast")):
        curves = error_curves(solver.meshes[index : index + 1], positions)
        angles = -pair.pinion.gear.sign(side) * curves.angle[:positions]
        leads = curves.envelope[:positions] + 2 * accuracy / solver.meshes["arm"][index]
        for angle, turn in zip(angles, solver.gear_angle(angles, leads, side), strict=True):
            poses = pair.pinion_pose(mounting, angle), pair.gear_pose(mounting, turn)
            placed = (b.copy().apply_transform(p) for b, p in zip(bodies, poses, strict=True))
            most = max(most, overlap(*placed))
    return most


def tightest_fit(pair, mounting):
    """The mounting moved to just short of the centre distance at which it no longer fits, and to
    well past it."""
    module, outward = pair.pinion.gear.module, pair.gear.gear.outward
    errors = np.array(mounting) + np.outer(np.arange(0.6, -0.6, -0.03), [0, 0, outward * module, 0])
    fits = judge(Solver(pair, "drive", SMOOTH_CURVE_NODES), errors).fits
    last = np.flatnonzero(fits[:-1] & ~fits[1:])[0]
    return Mounting(*errors[last - 1]), Mounting(*errors[last + 4])


@pytest.mark.parametrize(
    "kind", [pytest.param(k, marks=[pytest.mark.release] * (k != "crossed")) for k in KINDS]
)
def test_solids_that_are_said_to_fit_do_not_overlap_and_tighter_ones_do(kind):
    random = np.random.default_rng(KINDS.index(kind))
    pair = small_pair(random, kind)
    fitting, misfitting = tightest_fit(pair, Mounting(*random.normal(size=2) * 0.004, 0.0, 0.2))
    assert shared_volume(pair, fitting, 0.004, 3) < 1e-6
    assert shared_volume(pair, misfitting, 0.004, 3) > 1e-5


@pytest.mark.release
def test_a_tip_that_runs_on_a_recut_flank_is_no_strike():
    pinion = make_tooth(24, 2.0, 15.0, 45, "convex", 80, tool=Hob(28))
    pair = assemble(pinion, make_tooth(30, 2.0, 15.0, -45, thickness_reduction=0.6))
    verdict = judge(Solver(pair), [Mounting(), Mounting(0.05, 0, 0.3), Mounting(0, 0, -0.6)])
    assert pinion.swept and list(verdict.fits) == [True, True, False]
    assert verdict.in_root[2] == pytest.approx([0.1, 0.1], abs=1e-3)


def small_pair(random, kind):
    """Of module 2 and few teeth, whose solids are quick to make. Some are thinned so much that
    their tips strike before they jam."""
    helix = random.uniform(-15, 15)
    first, second = {
        "spherical": ({"form": "convex"}, {}),
        "involute": ({}, {}),
        "hobbed": ({"form": "cylindrical"}, {"form": "cylindrical"}),
        "conforming": ({"form": "convex", "radius": 90}, {"form": "concave", "radius": 110}),
        "crossed": ({"face": 12.0}, {"helix": 35, "face": 12.0}),
        "internal": ({}, {"helix": helix, **SHORT_RING}),
    }[kind]
    thinning = 0.6 if kind in ("spherical", "crossed", "internal") else random.uniform(0.05, 0.2)
    shared = {"module": 2.0, "face": 6.0, "thickness_reduction": thinning / 2}
    pinion = make_tooth(int(random.integers(14, 20)), helix=helix, **shared | first)
    teeth = 36 if kind == "internal" else int(random.integers(20, 26))
    return assemble(pinion, make_tooth(teeth, **{"helix": -helix} | shared | second))
