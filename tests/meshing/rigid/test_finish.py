"""Modified flanks in unloaded contact: closed forms, and a search that shares nothing with ours."""

import math
from dataclasses import replace

import numpy as np
import pytest

from hobbing.shape.finish import FlankMap, Modifications, Relief
from hobbing.sides import PerSide, both
from hobbing.tools.shaper import Shaper
from meshing.fit import verdict as fit
from meshing.kernels.records import CONTACT_TYPES, FAILED
from meshing.pair import Mounting, assemble
from meshing.rigid.contact import analyse
from meshing.rigid.curves import errors_at
from meshing.rigid.solver import MARKING_THICKNESS, Solver
from meshing.transmission import along_line_of_action, harmonics
from tests.independent.first_touch import pair_error
from tests.meshing.rigid.random_pairs import KINDS, random_mounting, random_pair, randomly_finished
from tests.published.chao import chapter_4_pair
from tests.support import make_tooth

EVERYTHING = Modifications(
    Relief(0.02, 3.0), Relief(0.01, 2.0, parabolic=True), Relief(0.008, 3.0), 0.004, 0.01, 0.003
)


def plain(helix=0.0, ring=False):
    keys = {"internal": True, "tool": Shaper(18), "addendum_factor": 0.8} if ring else {}
    gear = make_tooth(70, helix=helix if ring else -helix, face=22.0, **keys)
    return assemble(make_tooth(30, helix=helix, thickness_reduction=0.2), gear)


def modified(pair, member="pinion", **asked):
    return replace(pair, **{member: getattr(pair, member).finished(both(Modifications(**asked)))})


def solved(pair, mounting=(0, 0, 0, 0)):
    row = Solver(pair).summarise(mounting)[0]
    return row, CONTACT_TYPES[row["contact_type"]]


@pytest.mark.parametrize("member", ["pinion", "gear"])
@pytest.mark.parametrize("side", ["drive", "coast"])
@pytest.mark.parametrize("ring", [False, True], ids=["external", "ring"])
def test_profile_crowning_gives_parabolic_transmission_error(ring, side, member):
    amount = 5e-4  # so little that contact stays on the line of action
    pair = modified(plain(ring=ring), member, profile_crowning=amount)
    finish, solver = getattr(pair, member).finish[side], Solver(pair, side)
    base_pitch = finish.base_radius * finish.gear.pitch_angle
    depth = amount * (base_pitch / (finish.tip_roll - finish.form_roll)) ** 2
    row = solver.summarise(Mounting())[0]
    cycle = errors_at(solver.meshes[:1], np.arange(-192, 192) / 96 * pair.gears[0].pitch_angle)
    waves = harmonics(along_line_of_action(pair, side, cycle.reshape(4, 96).max(axis=0)))
    assert CONTACT_TYPES[row["contact_type"]] == "line"
    assert along_line_of_action(pair, side, row["transmission_error"]) == pytest.approx(depth, 5e-3)
    assert waves == pytest.approx(4 * depth / (math.pi * np.arange(1, 6)) ** 2, 0.03)


def test_a_lead_slope_cancels_the_matching_misalignment():
    skew = 5e-4
    pair = modified(plain(), lead_slope=-skew * math.cos(math.radians(20)) * 20)
    aligned, against = (solved(pair, Mounting(0, sign * skew))[0] for sign in (1, -1))
    perfect, arm = solved(plain())[0], pair.gears[1].base_radius("drive")
    # The slope turns about mid-face, so matched teeth stand where perfect ones do.
    assert (aligned["leads"][0] - perfect["leads"][0]) * arm == pytest.approx(0, abs=2e-5)
    twice = skew * math.cos(math.radians(20)) * 20
    assert (against["leads"][0] - perfect["leads"][0]) * arm == pytest.approx(twice, 0.01)


def test_lead_crowning_sets_the_ellipse_and_where_misalignment_moves_it():
    row, kind = solved(modified(plain(), lead_crowning=0.01), Mounting(0, 5e-4))
    curvature = 8 * 0.01 / 20**2
    assert kind == "point"
    assert row["semi_major"] == pytest.approx(math.sqrt(2 * MARKING_THICKNESS / curvature), 5e-3)
    assert row["z_start"] == pytest.approx(-5e-4 * math.cos(math.radians(20)) / curvature, 0.02)


@pytest.mark.parametrize("parabolic", [False, True])
@pytest.mark.parametrize("helix", [0.0, 20.0])
def test_a_relief_shortens_a_line_of_contact_and_is_no_edge(helix, parabolic):
    reliefs = {name: Relief(0.02, 3.0, None, parabolic) for name in ("tip_relief", "end_relief")}
    solver = Solver(modified(plain(helix), **reliefs))
    contact = analyse(solver, Mounting())
    assert CONTACT_TYPES[contact.summary["contact_type"]] == "line"
    assert fit.judge(solver, Mounting()).faults_of(0) == ()
    assert np.nanmax(np.abs(contact.path.contours.lines[0][..., 2])) == pytest.approx(7, abs=0.01)


def test_contact_on_the_crease_of_an_end_relief_has_no_ellipse():
    row, kind = solved(modified(plain(), end_relief=Relief(0.02, 3.0)), Mounting(0, 5e-4))
    assert (kind, row["z_start"]) == ("point", pytest.approx(-7, abs=0.01))
    assert math.isnan(row["semi_major"])


def test_what_either_flank_loses_is_backlash():
    even = Modifications(map=FlankMap((0.0, 99.0), (-10.0, 10.0), ((0.01, 0.01),) * 2))
    pair = plain(20.0)
    thinner = replace(pair, pinion=pair.pinion.finished(PerSide(Modifications(), even)))
    base_helix = math.asin(math.sin(math.radians(20)) * math.cos(math.radians(20)))
    gained = solved(thinner)[0]["backlash"] - solved(pair)[0]["backlash"]
    assert gained == pytest.approx(0.01 * math.cos(base_helix), 1e-4)


def test_relief_follows_the_curved_tip_of_a_spherical_tooth():
    tooth = chapter_4_pair("concave").pinion.finished(both(Modifications(Relief(0.02, 3.0))))
    tips = tooth.survey.flank("drive", [1.0])
    assert np.ptp(tips.radius) > 0.5
    assert tooth.finish.drive.removed(tips.radius, tips.z) == pytest.approx(0.02)


def test_finished_normals_are_those_of_the_finished_surface():
    tooth = chapter_4_pair("concave").gear.finished(both(replace(EVERYTHING, twist=0.05)))
    u, z = 0.3 + 1e-4 * np.array([0, 1, -1, 0, 0]), 4 + 1e-4 * np.array([0, 0, 0, 1, -1])
    points = tooth.finish.coast.applied(tooth.flanks.coast.points(u, z))
    tangents = (points.position[1::2] - points.position[2::2]) / 2e-4
    assert tangents @ points.normal[0] == pytest.approx([0, 0], abs=1e-7)


def assert_agrees_with_brute_force(pair, mounting, side, pitches):
    solver = Solver(pair, side)
    assert solver.summarise(mounting)[0]["contact_type"] != FAILED
    angles, gear = np.array(pitches) * pair.gears[0].pitch_angle, pair.gears[0]
    found = errors_at(solver.meshes[:1], solver.direction * angles)
    expected = [pair_error(pair, mounting, side, angle) for angle in angles]
    assert found == pytest.approx(expected, abs=1e-5 * gear.module / solver.meshes["arm"][0])


def test_spherical_teeth_with_every_modification_agree_with_brute_force():
    pair = chapter_4_pair("concave")
    pinion, gear = (tooth.finished(both(EVERYTHING)) for tooth in (pair.pinion, pair.gear))
    pair = replace(pair, pinion=pinion, gear=gear)
    assert_agrees_with_brute_force(pair, Mounting(0.01, 0.02), "coast", [-0.5, 0.2, 0.8])


@pytest.mark.release
@pytest.mark.parametrize("mapped", [False, True], ids=["designed", "measured"])
@pytest.mark.parametrize("kind", KINDS)
def test_random_finishes_agree_with_brute_force(kind, mapped):
    rng = np.random.default_rng(KINDS.index(kind))
    pair = randomly_finished(rng, random_pair(rng, kind), mapped)
    assert_agrees_with_brute_force(pair, random_mounting(rng, pair), "drive", [-0.37, 0.21])


@pytest.mark.release
def test_a_modified_recut_tooth_agrees_with_brute_force():
    pinion = make_tooth(47, helix=35, form="convex", face=30.0)
    assert pinion.swept
    pair = assemble(pinion.finished(both(EVERYTHING)), make_tooth(67, helix=-35, face=30.0))
    assert_agrees_with_brute_force(pair, Mounting(0, 0.03), "drive", [-0.5, 0.1, 0.6])


@pytest.mark.parametrize("kind", ["spherical", "crossed"])
def test_the_screen_of_tips_hides_no_strike(kind, monkeypatch):
    rng = np.random.default_rng(4)
    pair = random_pair(rng, kind)
    module, solver = pair.gears[0].module, Solver(pair, positions=13)
    mountings = rng.uniform(-1, 1, (150, 4)) * [0.02, 0.01, 0.15 * module, 0.3 * module]
    screened = fit.judge(solver, mountings)
    walls = fit._walls(pair.pinion, pair.gear, "drive").copy()
    walls["regular"] = False
    monkeypatch.setattr(fit, "_walls", lambda *_: walls)
    whole = fit.judge(solver, mountings, screened.rows)
    assert 0 < whole.struck.any(axis=1).sum() < len(mountings)
    assert (screened.in_fillet == whole.in_fillet).all()
    assert (screened.in_root == whole.in_root).all()
