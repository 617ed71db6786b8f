"""A coupling without load: against a search over the whole flank, and against closed forms."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import tca
from hobbing.shape.place import Place
from meshing.coupling.coupling import Tilt
from meshing.coupling.ranges import freeing_thinning, jam_angle
from meshing.coupling.rigid import RigidCoupling, centered_poses
from meshing.pair import Mounting, rotation
from tca.design.design import Design

# From a search over the hub's whole flank at 144 places, written apart from the product.
SEARCHED = json.loads((Path(__file__).parents[2] / "independent/couplings.json").read_text())


def coupling_of(row, **changes):
    return Design(tca.Study(**row["study"]).changed(changes)).pair


def at(coupling, degrees, shift=0.0, side="drive"):
    return RigidCoupling(coupling, Tilt(math.radians(degrees), shift), side)


@pytest.mark.parametrize("row", SEARCHED, ids=[row["id"] for row in SEARCHED])
def test_gaps_agree_with_a_search_over_the_whole_flank(row):
    coupling = coupling_of(row)
    for case, expected in zip(row["study"]["case"], row["cases"], strict=True):
        rigid = at(coupling, case["vertical_misalignment"])
        assert rigid.backlash == pytest.approx(expected["backlash_mm"], abs=0.002)
        assert rigid.largest_gap == pytest.approx(expected["largest_gap_mm"], abs=0.002)
        travel = pytest.approx(expected["contact_travel_mm"], rel=0.02, abs=1e-3)
        assert np.ptp(rigid.path_ends) == travel
        assert rigid.faults == ()
    angle = math.degrees(jam_angle(coupling, "drive"))
    assert angle == pytest.approx(row["jam_angle_deg"], rel=0.005)


def test_a_ground_crown_loses_the_backlash_of_its_circle():
    """Tilted by g across its flank, a crown of radius R rises by R g² / 2, and a roll length
    shortens by its own g² / 2: least at the sleeve's tip."""
    straight = {"pinion.form": "cylindrical", "pinion.spherical_radius": None, "pinion.tool": None}
    coupling = coupling_of(SEARCHED[0], **straight, **{"pinion.modifications.lead_crowning": 0.1})
    radius, angle = 10**2 / (2 * 0.1), math.radians(0.5)
    lost = at(coupling, 0).backlash - at(coupling, 0.5).backlash
    roll = math.sqrt(63.6**2 - coupling.base_radius("drive") ** 2)
    assert lost == pytest.approx((radius - roll) * angle**2, rel=0.01)
    assert np.ptp(at(coupling, 0.5).path_ends) == pytest.approx(2 * radius * angle, rel=0.02)
    assert at(coupling, 1.4).faults == ("face_end",)


def test_pitch_errors_cost_backlash_and_the_thinning_restores_it():
    coupling = coupling_of(SEARCHED[0])
    one_forward = Place(pitch=(0.02, *[0.0] * 43))
    uneven = replace(coupling, places=(one_forward, Place()))
    lost = at(coupling, 0).backlash - at(uneven, 0).backlash
    assert lost == pytest.approx(0.02 * math.cos(math.radians(20)))
    jammed = at(coupling, 3.8)
    thinner = coupling_of(SEARCHED[0], **{"gear.thickness_reduction": freeing_thinning(jammed)})
    assert jammed.jammed and at(thinner, 3.8).backlash == pytest.approx(0, abs=1e-5)


def test_tips_meet_the_roots_where_the_sphere_reaches_them():
    """A blank rounder than a sphere about the hub's centre reaches no further when it tilts."""
    room = [at(coupling_of(SEARCHED[0]), degrees).root_clearances[1] for degrees in (0, 3)]
    assert room == pytest.approx([1.2, 1.2], abs=0.002)
    shallow = at(coupling_of(SEARCHED[0], **{"gear.tool.addendum_factor": 0.9}), 0)
    assert shallow.in_root[1] == pytest.approx(0.3) and "tip_strike" in shallow.faults


def test_the_plane_of_the_tilt_does_not_matter():
    """Posed in the fixed frame, the hub clears the sleeve by as much as the one angle says."""
    coupling = coupling_of(SEARCHED[1])
    mounting = Mounting(math.radians(3), math.radians(-4), 0.0, 1.0)
    hub_pose, sleeve_pose = centered_poses(coupling, mounting)
    tilt = coupling.tilt(mounting)
    assert math.cos(tilt.angle) == pytest.approx(hub_pose[2, 2])
    turns, play = rotation(2, coupling.tooth_places(0.0)), []
    for side, sign in (("drive", -1), ("coast", 1)):
        flank = coupling.pinion.survey.flank(side, np.linspace(0, 1, 101)).position.reshape(-1, 3)
        to_sleeve = sleeve_pose[:3, :3].T @ hub_pose[:3, :3] @ turns
        x, y, _ = np.moveaxis(flank @ to_sleeve.swapaxes(1, 2), -1, 0)
        radius, mate = (
            np.hypot(x, y),
            coupling.gear.sections(0.0).flank(side, np.linspace(1, 0, 201)),
        )
        wall = np.interp(radius, mate.radius[0], mate.angle[0], left=np.nan)
        free = (sign * (wall - np.arctan2(y, x)) + 0.01) % (2 * math.pi / 31) - 0.01
        play.append(np.nanmin(free) * coupling.base_radius(side))
    assert play == pytest.approx([RigidCoupling(coupling, tilt).backlash / 2] * 2, abs=0.002)
