"""Teeth that a hob recuts or leaves unfinished, and the lengths of hob that messages offer."""

import math

import numpy as np
import pytest

from hobbing.checks.hob_length import least_hob_length, length_notices
from hobbing.errors import UnformedToothError
from hobbing.sides import SIDES
from hobbing.tooth import cut
from hobbing.trials import with_tool
from tests.hobbing.survey import distances, gear_of, is_severed, outcome, random_machines
from tests.independent.hobbing_machine import Machine
from tests.published.swept import pinion
from tests.support import cached_cut


def notices_of(tooth):
    return {each.code: each for each in length_notices(tooth, least_hob_length(tooth))}


def offered_length(finding):
    ((key, length),) = finding.remedies[0].changes
    assert key.endswith(".tool.length")
    return length


def test_a_steep_convex_pinion_keeps_a_whole_undercut_tooth():
    # Independent figures: the transverse top land before thinning, at mid-face and the face end.
    tooth = pinion("steep-helix")
    gear, sections = tooth.gear, tooth.sections([0.0, 9.0])
    drive, coast = (sections.flank(side, [1.0]).angle[:, 0] for side in SIDES)
    thinning = gear.thickness_reduction / (gear.pitch_radius * math.cos(gear.helix_angle))
    land = sections.tip_radius * (coast - drive + thinning)
    assert land == pytest.approx([2.79, 2.46], abs=0.005)
    assert sections.joints.drive.undercut.tolist() == [False, True]
    assert max(table.error for table in (*tooth.flanks, *tooth.root.tables)) < 1e-3


@pytest.mark.release
def test_the_length_offered_against_recutting_generates_the_flank_and_does_not_recut():
    tooth = pinion("steep-helix")
    length = offered_length(notices_of(tooth)["recut"])
    shorter = cut(with_tool(tooth.gear, length=length))
    assert notices_of(shorter) == {}
    for side in SIDES:
        assert (shorter.survey.form_radius(side) < shorter.survey.tip_radius).all()


def test_the_least_hob_length_is_where_stock_begins():
    gear = gear_of(Machine(47, 4, 30, -97.3, helix=-15), 20)
    least = least_hob_length(cached_cut(gear))
    assert not cut(with_tool(gear, length=1.001 * least)).swept
    short = cut(with_tool(gear, length=0.9 * least))
    assert offered_length(notices_of(short)["short_hob"]) == math.ceil(10 * least) / 10
    machine = Machine(47, 4, 30, -97.3, helix=-15, length=0.9 * least)
    assert max(distances(machine, short, 3)) < 1e-4
    assert max(distances(machine, cached_cut(gear), 3)) > 1e-3


def test_the_pieces_of_a_side_join_from_root_to_tip():
    sections = pinion("helix-45-hob-40").survey
    for side in SIDES:
        lows, highs = map(np.array, zip(*sections.pieces(side).values(), strict=True))
        assert (highs >= lows - 1e-9).all() and (lows[1:] == highs[:-1]).all()
        assert list((highs > lows).any(axis=1)) == [True] * 4 + [False]  # it has no chamfer
        assert not sections.has_flank(side).all()
        gap = sections.fillet(side, [1.0]).position - sections.flank(side, [0.0]).position
        assert np.abs(gap).max() < 1e-9


@pytest.mark.release
def test_a_gear_that_is_refused_is_really_severed_and_its_remedy_gives_a_tooth():
    machine = Machine(15, 4, 30, 37.4, helix=-36.6)
    with pytest.raises(UnformedToothError, match="cuts through the teeth") as refusal:
        cut(gear_of(machine, 24))
    assert is_severed(machine, 24)
    length = offered_length(refusal.value.faults[0])
    assert cut(with_tool(gear_of(machine, 24), length=length)).swept


@pytest.mark.release
def test_random_gears_are_what_the_machine_leaves():
    found = [outcome(*each, sections=3) for each in random_machines(4, seed=1)]
    assert {each.kind for each in found} == {"envelope", "swept"}
    assert max(each.flank for each in found) < 2e-4 and max(each.fillet for each in found) < 2e-3
