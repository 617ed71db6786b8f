"""What contact, fit and finite elements make of chamfered and rounded tips."""

import math
from dataclasses import replace

import numpy as np
import pytest

from hobbing.gear import TipChamfer, TipRound
from hobbing.solid.mesh import solid
from hobbing.solid.outline import pitch_grid
from hobbing.tools.shaper import Shaper
from hobbing.tooth import cut
from meshing.compliance.mesh import Divisions, segment
from meshing.fit.verdict import judge
from meshing.nominal import NominalMesh
from meshing.pair import Mounting, assemble
from meshing.rigid.solver import Solver
from tests.published import swept
from tests.support import make_tooth

CHAMFER, ROUND = TipChamfer(0.5, 0.4), TipRound(0.8)
RING = {"internal": True, "tool": Shaper(30)}


def ideal(pinion, gear):
    return judge(Solver(assemble(pinion, gear)), Mounting())


@pytest.mark.parametrize("edge", [CHAMFER, ROUND])
@pytest.mark.parametrize("mate", [{}, RING | {"addendum_factor": 0.8}])
def test_contact_ends_where_the_edge_begins(edge, mate):
    pair = assemble(make_tooth(32, tip_edge=edge), make_tooth(60, tip_edge=edge, **mate))
    rolls = [
        math.sqrt(t.sections(0.0).chamfer("drive", [0]).radius.item() ** 2 - base**2)
        for t in (pair.pinion, pair.gear)
        for base in [t.gear.base_radius("drive")]
    ]
    outward, angle = pair.gear.gear.outward, math.radians(20)
    length = rolls[0] + outward * (rolls[1] - pair.center_distance * math.sin(angle))
    ratio = length / (4 * math.pi * math.cos(angle))
    assert judge(Solver(pair), Mounting()).rows["contact_ratio"] == pytest.approx(ratio, abs=1e-4)
    nominal = NominalMesh(*pair.gears, pair.center_distance)
    assert nominal.path("drive").contact_ratio == pytest.approx(ratio)


@pytest.mark.parametrize("edge", [CHAMFER, ROUND])
def test_an_edge_clears_the_mates_fillet_but_its_top_still_strikes_the_root(edge):
    def verdict(addendum, tip_edge):
        gear = make_tooth(150, addendum_factor=addendum, profile_shift=-0.3, tip_edge=tip_edge)
        return ideal(make_tooth(40, profile_shift=0.3), gear)

    assert verdict(1.15, None).struck.any()
    assert not verdict(1.15, edge).struck.any()
    assert verdict(1.35, edge).in_root[0] == pytest.approx([0.4, 0], abs=1e-6)


def test_chamfers_let_a_pinions_tips_pass_its_rings():
    sharp, broken = (
        ideal(make_tooth(52, tip_edge=edge), make_tooth(60, tip_edge=edge, **RING))
        for edge in (None, CHAMFER)
    )
    assert sharp.collision[0] > 0 == broken.collision[0]


@pytest.mark.parametrize("edge", [CHAMFER, ROUND])
@pytest.mark.parametrize("keys", [{"helix": 20, "angle": (27, 20)}, RING])
def test_a_finite_element_mesh_fills_the_tip(edge, keys):
    tooth = make_tooth(45, tip_edge=edge, **keys)
    mesh = segment(tooth, np.array([0.0, 1.0]), Divisions())
    top = mesh.nodes[0, mesh.strips[:, -1].ravel()] @ [1, 1j, 0]
    outline = pitch_grid(tooth, 0.0)[0, 18:29] @ [1, 1j, 0]
    heights = np.interp(np.angle(top), np.angle(outline), np.abs(outline))
    assert np.abs(top) == pytest.approx(heights, abs=0.03)


@pytest.mark.release
def test_a_recut_tooth_takes_a_chamfer_that_begins_below_its_form_line():
    """Below the chamfer it is the tooth of a blank that is smaller by the chamfer's height."""
    pinion, gear = swept.design("steep-helix").teeth
    tooth = cut(replace(pinion.gear, tip_edge=TipChamfer(0.4, 0.3)))
    short = cut(replace(pinion.gear, tip_diameter=2 * pinion.gear.tip_radius - 0.8))
    assert (pinion.survey.has_flank("drive") & ~tooth.survey.has_flank("drive")).any()
    corners = [each.survey.flank("drive", [1.0]).position for each in (tooth, short)]
    assert corners[0] == pytest.approx(corners[1], abs=1e-3)
    mountings = np.radians([[0, 0, 0, 0], [0, 2, 0, 0], [3, -2, 0, 0]])
    rows = [Solver(assemble(each, gear)).summarise(mountings) for each in (tooth, short)]
    for name in ("contact_ratio", "backlash"):
        assert rows[0][name] == pytest.approx(rows[1][name], abs=2e-3)
    assert solid(tooth, 0.02).is_watertight
    segment(tooth, np.linspace(-9, 9, 25), Divisions())
