"""Chamfered and rounded tips: their shape and their refusals."""

import re
from dataclasses import replace

import numpy as np
import pytest

from hobbing.errors import GeometryError
from hobbing.gear import TipChamfer, TipRound
from hobbing.nominal.tooth import NominalTooth
from hobbing.sides import SIDES
from hobbing.solid.mesh import solid
from hobbing.tools.shaper import Shaper
from hobbing.tooth import cut
from tests.support import cached_cut, make_gear

GEARS = {
    "asymmetric helical": make_gear(21, helix=25, angle=(28, 20)),
    "ring": make_gear(50, helix=15, internal=True, tool=Shaper(20)),
    "convex": make_gear(33, helix=15, form="convex"),
}
CHAMFER, ROUND = TipChamfer(0.5, 0.3), TipRound(0.6)
ALONG = np.linspace(0, 1, 9)


def plane(points):
    return points.radius * np.exp(1j * points.angle)


def both_sections(name, edge):
    gear = GEARS[name]
    return [cached_cut(each).sections([-9, 0, 7]) for each in (gear, replace(gear, tip_edge=edge))]


@pytest.mark.parametrize("name", GEARS)
def test_a_chamfer_is_a_straight_line_of_its_height_and_width(name):
    sharp, sections = both_sections(name, CHAMFER)
    assert sections.top_land == pytest.approx(sharp.top_land - 0.6, abs=1e-9)
    for side in SIDES:
        points = sections.chamfer(side, ALONG)
        heights = sections.gear.outward * (sharp.tip_radius[:, None] - points.radius[:, [0, -1]])
        assert heights == pytest.approx(np.tile([0.5, 0], (3, 1)), abs=1e-9)
        assert plane(points)[:, :1] == pytest.approx(plane(sections.flank(side, [1])), abs=1e-9)
        assert np.abs(np.diff(plane(points), 2)).max() < 1e-9


@pytest.mark.parametrize("name", GEARS)
def test_a_round_is_a_circle_that_touches_the_flank_and_the_top_land(name):
    sharp, sections = both_sections(name, ROUND)
    outward = sections.gear.outward
    for side in SIDES:
        points, end = sections.chamfer(side, ALONG), sections.flank(side, [1])
        centre = (sharp.tip_radius - outward * 0.6) * np.exp(1j * points.angle[:, -1])
        assert np.abs(plane(points) - centre[:, None]) == pytest.approx(0.6, abs=1e-9)
        normal = end.normal[:, 0] @ [1, 1j, 0]
        assert plane(end)[:, 0] - 0.6 * normal / np.abs(normal) == pytest.approx(centre, abs=1e-8)


@pytest.mark.parametrize("edge", [CHAMFER, ROUND])
@pytest.mark.parametrize("name", ["asymmetric helical", "ring"])
def test_the_closed_forms_agree_with_the_cut(name, edge):
    tooth = cached_cut(replace(GEARS[name], tip_edge=edge))
    nominal, sections = NominalTooth(tooth.gear), tooth.sections(0.0)
    lands = [nominal.top_land, tooth.envelope.top_land(0.0)]
    assert lands == pytest.approx([sections.top_land[0]] * 2, abs=1e-7)
    for side in SIDES:
        assert nominal.tip_form_radius(side) == pytest.approx(sections.tip_form_radius(side)[0])


def test_a_solid_loses_the_volume_of_its_chamfers():
    gear = make_gear(20, face=5.0)
    sharp, chamfered = (solid(cut(replace(gear, tip_edge=e)), 2e-4) for e in (None, CHAMFER))
    assert chamfered.is_watertight
    assert sharp.volume - chamfered.volume == pytest.approx(20 * 5 * 0.5 * 0.3, rel=0.05)


@pytest.mark.parametrize(
    ("edge", "words"),
    [
        (TipChamfer(2, 2), "tip_chamfer = 2: it takes the whole top land"),
        (TipChamfer(9, 1), "tip_chamfer = { height = 9, width = 1 }: it takes the whole flank"),
        (TipChamfer(1, 0.02), "tip_chamfer = { height = 1, width = 0.02 }: it lies within 5"),
        (TipRound(4), "tip_round = 4: it takes the whole top land"),
        (TipRound(150), "tip_round = 150: it takes the whole"),
    ],
)
def test_an_edge_that_does_not_fit_is_refused_with_one_that_does(edge, words):
    with pytest.raises(GeometryError, match=re.escape(f"gear.{words}")) as refusal:
        cut(make_gear(20, tip_edge=edge))
    (remedy,) = refusal.value.faults[0].remedies
    sizes = [size for _, size in remedy.changes] * (len(vars(edge)) // len(remedy.changes))
    assert cut(make_gear(20, tip_edge=type(edge)(*sizes))).survey.top_land.min() > 0


def test_a_pointed_tooth_takes_no_chamfer():
    with pytest.raises(GeometryError, match=r"0 mm wide.*shorten the teeth"):
        cut(make_gear(8, profile_shift=0.9, tip_edge=TipChamfer(0.1, 0.1)))
