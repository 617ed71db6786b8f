"""Pair geometry and interference, against closed forms, the contact solver and brute force."""

import math
import re
from dataclasses import replace

import pytest

from hobbing.involute import involute
from hobbing.sides import SIDES, both
from hobbing.tools.shaper import Shaper
from meshing.pair import assemble, nominal_mounting
from meshing.rating.interference import internal_notices, running_notices, tip_overlap
from meshing.rating.nominal import GEAR, PINION, NominalMesh
from meshing.rigid.solver import Solver
from tests.rolling import least_gap
from tests.support import cached_cut, make_gear


def ring(teeth, shaper=20, **keys):
    keys.setdefault("tool", Shaper(shaper))
    return make_gear(teeth, internal=True, **keys)


def mesh(pinion, gear, distance=None):
    return NominalMesh(
        replace(pinion, name="pinion"), gear, nominal_mounting(pinion, gear, distance, None)[0]
    )


def messages(pair, code):
    notices = internal_notices(pair.pinion, pair.gear, pair.center_distance)
    return [each.message for each in notices + running_notices(pair) if each.code == code]


ASYMMETRIC = {"angle": (30, 20), "thickness_reduction": 0.1}
PAIRS = {
    "shifted": (make_gear(21, profile_shift=0.4, **ASYMMETRIC), make_gear(34, **ASYMMETRIC)),
    "undercut": (make_gear(12, thickness_reduction=0.1), make_gear(40)),
    "ring": (
        make_gear(24, profile_shift=0.3, **ASYMMETRIC),
        ring(70, 40, profile_shift=-0.5, **ASYMMETRIC),
    ),
}


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("name", PAIRS)
def test_contact_ratio_and_backlash_agree_with_the_contact_solver(name, side):
    pair = mesh(*PAIRS[name])
    (solved,) = Solver(assemble(*map(cached_cut, PAIRS[name])), side=side).summarise([[0, 0, 0, 0]])
    assert pair.path(side).contact_ratio == pytest.approx(solved["contact_ratio"], abs=2e-3)
    assert pair.backlash(side) == pytest.approx(solved["backlash"], abs=1e-4)


@pytest.mark.parametrize("name", PAIRS)
def test_the_default_centre_distance_leaves_no_backlash(name):
    pair = mesh(*(replace(gear, thickness_reduction=0) for gear in PAIRS[name]))
    assert [pair.backlash(side) for side in SIDES] == pytest.approx([0, 0], abs=1e-10)


@pytest.mark.parametrize("thinned", [PINION, GEAR])
def test_a_rings_backlash_grows_with_thinning_and_as_the_centres_close(thinned):
    gears = [make_gear(24), ring(60, addendum_factor=0.7)]
    for thinning in (0.05, 0.2):
        gears[thinned] = replace(gears[thinned], thickness_reduction=thinning)
        wanted = thinning * math.cos(math.radians(20))
        (solved,) = Solver(assemble(*map(cached_cut, gears))).summarise([[0, 0, 0, 0]])
        assert mesh(*gears).backlash("drive") == pytest.approx(wanted)
        assert solved["backlash"] == pytest.approx(wanted, abs=1e-4)
    closer = wanted + 2 * 0.01 * math.sin(math.radians(20))
    assert mesh(*gears, 72 - 0.01).backlash("drive") == pytest.approx(closer, abs=1e-5)
    assert messages(mesh(*gears, 72.5), "jammed")


@pytest.mark.parametrize("name", PAIRS)
def test_one_members_highest_single_contact_is_the_others_lowest(name):
    pair = mesh(*PAIRS[name])
    pinion, gear = pair.path("drive").spans
    assert pair.facing_roll(GEAR, "drive", pinion.highest_single) == pytest.approx(
        gear.lowest_single
    )
    assert pair.facing_roll(GEAR, "drive", pinion.lowest_single) == pytest.approx(
        gear.highest_single
    )


def test_involute_interference_names_a_tip_that_cures_it():
    pinion, gear = make_gear(20), ring(60, 40)
    (message,) = messages(mesh(pinion, gear), "involute_interference")
    cured = replace(gear, tip_diameter=float(re.search(r"at least ([\d.]+)", message)[1]))
    assert not messages(mesh(pinion, cured), "involute_interference")
    assert messages(
        mesh(pinion, replace(cured, tip_diameter=cured.tip_diameter - 0.01)),
        "involute_interference",
    )
    band = (pinion.root_radius, cached_cut(pinion).sections(0.0).form_radius("drive")[0])
    gaps = [
        least_gap(assemble(cached_cut(pinion), cached_cut(g)), PINION, "drive", band)
        for g in (gear, cured)
    ]
    assert gaps[0] < -5e-3
    assert gaps[1] > -1e-4


@pytest.mark.parametrize(("teeth", "collides"), [(54, True), (52, True), (51, False), (40, False)])
def test_tip_interference_agrees_with_rolled_outlines(teeth, collides):
    """Standard 20 degree teeth need a difference of nine."""
    pair = mesh(make_gear(teeth), ring(60, 30))
    assert bool(messages(pair, "tip_interference")) == collides
    cut_pair = assemble(cached_cut(pair.pinion), cached_cut(pair.gear))
    band = (pair.gear.tip_radius, pair.gear.tip_radius + 0.1)
    gap = least_gap(cut_pair, GEAR, "drive", band, positions=4000, reach=1.8)
    assert gap == pytest.approx(-tip_overlap(pair, "drive"), abs=0.03)


def test_a_pinion_that_never_leaves_the_rings_teeth_interferes():
    assert messages(mesh(make_gear(59), ring(60, 30)), "tip_interference")


def trims(shaper, teeth):
    """The textbook condition for trimming by a sharp shaper that is fed radially."""
    angle = math.radians(20)
    tool = math.acos(shaper * math.cos(angle) / (shaper + 2.5))
    work = math.acos(teeth * math.cos(angle) / (teeth - 2))
    ratio = math.cos(tool) / math.cos(work)
    first = math.asin(math.sqrt((1 - ratio**2) / (1 - (shaper / teeth) ** 2)))
    second = math.asin(math.sqrt((ratio**-2 - 1) / ((teeth / shaper) ** 2 - 1)))
    left = first + involute(tool) - involute(angle)
    return left < teeth / shaper * (second + involute(work) - involute(angle))


def test_cutting_interference_agrees_with_the_textbook_conditions():
    def found(shaper, words):
        gear = ring(60, tool=Shaper(shaper, 1.25, both(0.0)))
        return any(
            words in each for each in messages(mesh(make_gear(30), gear), "cutting_interference")
        )

    shapers = range(26, 55)
    assert [found(each, "trims") for each in shapers] == [trims(each, 60) for each in shapers]
    assert not found(30, "trims")
    assert found(54, "as it generates")
    # The tip circle must reach the point where the line of action touches the shaper's base circle.
    least = 60 - 2 * math.sqrt(29**2 - (30 * math.cos(math.radians(20))) ** 2) / math.sin(
        math.radians(20)
    )
    assert found(math.floor(least), "base circle")
    assert not found(math.ceil(least), "base circle")
