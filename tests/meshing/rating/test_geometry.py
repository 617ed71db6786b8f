"""Pair geometry and interference, against closed forms, the contact solver and brute force."""

import math
from dataclasses import replace

import pytest

from hobbing.checks.shaper_interference import shaping_faults
from hobbing.involute import involute
from hobbing.sides import SIDES, both
from hobbing.tools.shaper import Shaper
from meshing.nominal import GEAR, PINION, NominalMesh
from meshing.pair import assemble, nominal_mounting
from meshing.rigid.solver import Solver
from tests.support import cached_cut, make_gear


def ring(teeth, shaper=20, **keys):
    keys.setdefault("tool", Shaper(shaper))
    return make_gear(teeth, internal=True, **keys)


def mesh(pinion, gear, distance=None):
    return NominalMesh(
        replace(pinion, name="pinion"), gear, nominal_mounting(pinion, gear, distance, None)[0]
    )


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
        return any(words in each for each in shaping_faults(gear))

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
