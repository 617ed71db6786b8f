"""The statics of a loaded coupling, and Hertz's line contact."""

import math
from dataclasses import replace

import numpy as np
import pytest

from hobbing.shape.place import Place
from meshing.coupling.coupling import Tilt
from meshing.coupling.loaded import solve_position
from meshing.coupling.revolution import solve_revolution
from meshing.coupling.rigid import RigidCoupling
from meshing.material import contact_modulus
from tca.design.design import Design
from tca.stages.coupling.loaded import elastic_coupling
from tests.meshing.coupling.studies import small

TORQUE, TILT = 200e3, Tilt(math.radians(2), 0.3)


@pytest.fixture(scope="module")
def elastic():
    return elastic_coupling(Design(small()))


@pytest.fixture(scope="module")
def tilted(elastic):
    return solve_position(elastic, TILT, TORQUE, 0.1)


def test_aligned_teeth_share_alike_and_press_as_hertz_says(elastic):
    at = solve_position(elastic, Tilt(), TORQUE, 0.0)
    assert at.tooth_forces == pytest.approx(TORQUE / elastic.base_radius / 21, rel=1e-4)
    middle = elastic.cells[0] // 2
    row = at.forces[0].reshape(elastic.cells)[middle]
    line_load = row.sum() / (at.area[0].mean() / np.ptp(at.windows.along[0]) * len(row))
    radius = 24 / math.sin(math.radians(30))  # of the crown, along the normal
    hertz = math.sqrt(line_load * contact_modulus(elastic.materials) / (math.pi * radius))
    assert at.pressure[0].reshape(elastic.cells)[middle].max() == pytest.approx(hertz, rel=0.05)


def test_forces_balance_the_torque_with_no_radial_force(tilted):
    assert tilted.moment[2] == pytest.approx(-TORQUE, rel=1e-5)
    net = np.tensordot(tilted.forces, tilted.normals, 2)
    assert np.abs(net).max() < 1e-5 * tilted.forces.sum()
    assert tilted.forces.min() == 0 < np.count_nonzero(tilted.tooth_forces) < 21


def test_the_tilting_moment_is_the_change_of_energy_with_the_angle(elastic, tilted):
    """At a given torque, the energy is that stored less the torque's work."""

    def energy(angle):
        at = solve_position(elastic, TILT._replace(angle=angle), TORQUE, 0.1)
        return at.energy - TORQUE * at.balance.motion[0] / elastic.base_radius

    step = math.radians(0.2)
    slope = (energy(TILT.angle + step) - energy(TILT.angle - step)) / (2 * step)
    assert tilted.moment[1] == pytest.approx(slope, rel=0.02)


def test_the_stiffness_is_the_slope_of_torque_against_wind_up(elastic, tilted):
    less, more = (solve_position(elastic, TILT, share * TORQUE, 0.1) for share in (0.9, 1.1))
    slope = 0.2 * TORQUE / (more.wind_up - less.wind_up)
    assert tilted.stiffness == pytest.approx(slope, rel=0.04)


def test_a_light_load_rests_on_the_rigid_solutions_teeth(elastic):
    at = solve_position(elastic, TILT, 1e-4 * TORQUE, 0.1)
    gaps = RigidCoupling(elastic.coupling, TILT).gaps("drive", np.array([0.1]))[0]
    carrying = np.flatnonzero(at.tooth_forces)
    assert 2 <= len(carrying) <= 4 and set(carrying) <= set(np.argsort(gaps)[:4])
    assert 0 < at.wind_up < 0.01 * solve_position(elastic, TILT, TORQUE, 0.1).wind_up


def test_the_tooth_that_leads_by_a_pitch_error_carries_most(elastic):
    errors = Place(pitch=tuple(-0.004 * (tooth == 5) for tooth in range(21)))  # clockwise leads
    uneven = replace(elastic, coupling=replace(elastic.coupling, places=(errors, Place())))
    solved = solve_revolution(uneven, RigidCoupling(uneven.coupling, Tilt()), TORQUE)
    assert solved.tooth_forces[0].argmax() == 5 and solved.load_factor > 1.3


def test_a_hub_with_no_crown_bears_on_its_whole_face_until_it_tilts():
    straight = {"pinion.form": "cylindrical", "pinion.spherical_radius": None}
    elastic = elastic_coupling(Design(small(straight | {"loaded.refinement": 0.5})))
    aligned, tilted = (
        solve_revolution(elastic, RigidCoupling(elastic.coupling, Tilt(angle)), TORQUE).along_face
        for angle in (0.0, 0.01)
    )
    assert aligned[0] < 1.25 and not aligned[1]
    assert tilted[0] > 2 and tilted[1]


@pytest.mark.release
def test_a_smaller_bore_adds_the_twist_of_a_disc():
    """Which only comes out if every tooth feels the load on every other."""
    wide, narrow = (
        solve_position(
            elastic_coupling(Design(small({"pinion.bore_diameter": bore}))), Tilt(), TORQUE, 0.0
        ).wind_up
        for bore in (20, 12)
    )
    twist = TORQUE / (4 * math.pi * 206000 / 2.6 * 8) * (1 / 6**2 - 1 / 10**2)
    assert narrow - wide == pytest.approx(twist, rel=0.05)
