"""What must hold for every pair, whatever its figures."""

import math
from dataclasses import replace

import numpy as np
import pytest

from meshing.kernels.faces import working_points
from meshing.loaded.cycle import run_cycle
from meshing.loaded.fields import field
from meshing.loaded.model import ElasticPair, Mounted
from meshing.loaded.pattern import pressure_map
from meshing.loaded.position import LoadError, solve
from meshing.pair import Mounting, assemble
from meshing.rigid.solver import Solver
from tests.meshing.loaded.pairs import COARSE, PAIRS, elastic
from tests.support import make_tooth

ASKEW = Mounting(1e-3, -5e-4, 0.0, 0.4)


@pytest.mark.parametrize("side", ["drive", "coast"])
@pytest.mark.parametrize("name", PAIRS)
def test_the_forces_lie_on_both_teeth_and_balance_both_torques(name, side):
    model = elastic(name, side)
    torque = 2000 * model.pair.pinion.gear.pitch_radius
    contact = solve(Mounted(model, ASKEW), 0.03, torque)
    strips = contact.strips
    assert contact.forces.min() > 0
    placed, moments = [], []
    for member, (pose, tooth) in enumerate(zip(contact.poses, model.teeth, strict=True)):
        numbers = np.array([model.tooth_numbers(pair)[member] for pair in strips["pair"]])
        points = working_points(tooth, side, strips["u"][:, member], strips["z"][:, member])
        assert points.radius == pytest.approx(strips["radius"][:, member], abs=2e-3)
        points = points.turned(numbers * tooth.gear.pitch_angle)
        placed.append(points.position @ pose[:3, :3].T + pose[:3, 3])
        moments.append(abs(contact.forces @ np.cross(points.position, points.normal)[:, 2]))
    approach = contact.wind_up * model.pair.gear.gear.pitch_radius
    assert np.linalg.norm(placed[0] - placed[1], axis=1).max() < 1.2 * approach
    assert np.abs(placed[0] - strips["point"]).max() < approach
    # Each flank's own normals are used here, and on a tip they differ a little from the force's.
    assert moments == pytest.approx([torque, torque / model.pair.ratio], rel=0.02)
    assert contact.forces @ strips["arms"][:, 0] == pytest.approx(torque, rel=1e-9)


@pytest.mark.parametrize("name", ["spur", "internal", "helical, unequal faces"])
def test_a_light_load_on_a_corner_gives_the_rigid_error(name):
    """Here the contact is a sliver on a face end, or a speck where a tip meets one."""
    model, mounting = elastic(name), Mounting(0.02, -0.03, 0.0, 0.5)
    rigid = Solver(model.pair).summarise([mounting])[0]["transmission_error"]
    summary = run_cycle(model, mounting, 1.0, positions=11).summary
    assert summary.transmission_error == pytest.approx(rigid, rel=0.02)
    assert summary.peak_on_edge
    assert math.isnan(summary.max_pressure_off_edge)


def measures(contact):
    return [contact.wind_up, contact.pressure.max(), *contact.root_stresses.ravel()]


def test_the_coast_flank_mirrors_the_drive_flank():
    drive = solve(Mounted(elastic("convex-concave")), 0.02, 2e5)
    coast = solve(Mounted(elastic("convex-concave", "coast")), -0.02, 2e5)
    assert measures(coast) == pytest.approx(measures(drive), rel=2e-3)


def test_one_pitch_later_the_next_teeth_do_the_same():
    mounted = Mounted(elastic("internal"), ASKEW)
    first, second = (solve(mounted, 0.1 + turn, 5e4) for turn in (0, 2 * math.pi / 19))
    assert measures(second) == pytest.approx(measures(first), rel=1e-5)
    assert list(second.pair_forces) == [pair - 1 for pair in first.pair_forces]


def test_stress_does_not_change_with_scale():
    small = assemble(make_tooth(33, 0.4, 2.0), make_tooth(47, 0.4, 2.0))
    scaled = solve(Mounted(ElasticPair(small, refinement=COARSE), Mounting(0, 1e-3)), 0.03, 2e2)
    full = solve(Mounted(elastic("spur"), Mounting(0, 1e-3)), 0.03, 2e5)
    assert measures(scaled) == pytest.approx(measures(full), rel=1e-4)


def test_the_half_spaces_dent_is_not_counted_twice():
    """A finer mesh holds more of the local deflection itself, yet the wind-up stays."""
    coarse = elastic("convex-concave")
    found = [solve(Mounted(m), 0.0, 2e5) for m in (coarse, replace(coarse, refinement=0.75))]
    assert found[0].wind_up == pytest.approx(found[1].wind_up, rel=0.01)


def test_a_thicker_rim_yields_more():
    thick = assemble(make_tooth(33, rim_thickness=45.0), make_tooth(47))
    models = elastic("spur"), ElasticPair(thick, refinement=COARSE)
    usual, solid = (solve(Mounted(model), -0.05, 2e5).wind_up for model in models)
    # The added ring, from radius 16 to 49 mm, twists as a disc in plane shear.
    twist = 2e5 / (4 * math.pi * 206000 / 2.6 * 20) * (1 / 16**2 - 1 / 49**2) * 33 / 47
    assert twist < solid - usual < 1.5 * twist


def test_root_stress_is_not_the_stress_of_a_contact_next_to_the_fillet():
    """At this position one ellipse lies just above the pinion's fillet."""
    coarse = elastic("convex-concave")
    models = coarse, replace(coarse, refinement=0.75)
    found = [solve(Mounted(model), -0.02, 2e5).root_stresses[0] for model in models]
    assert found[0] == pytest.approx(found[1], rel=0.05)
    assert found[0][1] < 1.15 * found[0][0]


def test_the_field_and_the_map_agree_with_the_summary():
    cycle = run_cycle(elastic("convex-concave"), Mounting(), 2e4, positions=9)
    contact = cycle.most_stressed
    for member in (0, 1):
        found, pattern = field(contact, member), pressure_map(cycle, member)
        root = found.principal[found.sector.roots].max()
        assert root == pytest.approx(contact.root_stresses[member, 0], rel=0.1)
        assert not found.displacement[found.sector.bore].any()
        assert np.nanmax(pattern.pressure) == pytest.approx(cycle.summary.max_pressure, rel=0.02)
        # The pattern is one unbroken patch, clear of both face ends.
        touched = np.flatnonzero(np.nanmax(pattern.pressure, axis=1) > 0)
        assert len(touched) == np.ptp(touched) + 1 > 30
        assert np.nanmax(pattern.pressure[:, [0, -1]]) == 0


def test_teeth_that_miss_give_nothing_and_an_absurd_load_is_refused():
    assert run_cycle(elastic("spur"), Mounting(center_distance_error=9.0), 1e3) is None
    assert run_cycle(elastic("spur"), Mounting(axial_shift=21.0), 1e3) is None
    with pytest.raises(LoadError, match="outside linear elasticity"):
        solve(Mounted(elastic("spur")), 0.0, 2e8)
    with pytest.raises(LoadError, match="less than the error"):
        solve(Mounted(elastic("spur")), 0.0, 1e-6)
