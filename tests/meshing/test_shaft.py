"""A gear's shaft against the closed forms of beams."""

import math

import numpy as np
import pytest

from meshing.material import Material
from meshing.shaft import SHEAR_FACTOR, GearShaft, Shaft, gear_shaft
from tests.meshing.loaded.pairs import PAIRS

STEEL = Material(208000, 0.3)
EI, KGA = 208000 * math.pi * 30**4 / 64, SHEAR_FACTOR * 80000 * math.pi * 15**2
RADIAL, TANGENTIAL = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)


def mounted(offset, normal=RADIAL, face=20.0, body=15.0):
    return GearShaft(Shaft(200.0, offset, 30.0), STEEL, face, (0.0, body), 17.0, normal)


def test_a_plain_beam_bends_and_shears():
    z = np.array([-10.0, 3.0, 10.0])
    near, far = np.minimum.outer(z, z) + 130, 70 - np.maximum.outer(z, z)
    expected = near * far / 200 * ((200**2 - near**2 - far**2) / (6 * EI) + 1 / KGA)
    assert mounted(30.0).flexibility(z) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("offset", "reach"), [(150.0, 50.0), (-180.0, 80.0)])
def test_an_overhung_gear_sags(offset, reach):
    expected = reach**2 * (200 + reach) / (3 * EI) + reach * (1 + reach / 200) / KGA
    assert mounted(offset).flexibility(np.zeros(1))[0, 0] == pytest.approx(expected, rel=1e-9)


def test_the_twist_grows_from_the_end_where_the_torque_enters():
    z = np.linspace(-10, 10, 5)
    twist = mounted(30.0, TANGENTIAL).flexibility(z) - mounted(30.0).flexibility(z)
    expected = 17**2 * (np.minimum.outer(z, z) + 10) / (80000 * math.pi * 30**4 / 32)
    assert twist == pytest.approx(expected, abs=1e-9 * expected.max())


def test_a_stout_gear_tilts_with_its_shaft_and_bows_by_its_own_shear():
    found = mounted(30.0, face=2.0, body=500.0).retreat(np.full(20, 1 / 20))
    assert found.slope == pytest.approx(130 * 70 * (70 - 130) / (3 * EI * 200), rel=0.005)
    assert found.bow == pytest.approx(-1 / (2 * 2.0 * KGA * (500 / 15) ** 2), rel=0.01)


def test_axial_force_tilts_the_gear_as_a_couple():
    found = mounted(0.0, (0.0, 0.0, 1.0)).flexibility(np.zeros(1))[0, 0]
    assert found == pytest.approx(17**2 * (200 / (12 * EI) + 1 / (KGA * 200)), rel=1e-9)


@pytest.mark.parametrize("side", ["drive", "coast"])
@pytest.mark.parametrize("name", ["helical, unequal faces", "internal"])
def test_the_load_lies_along_the_real_flanks_normal(name, side):
    pair = PAIRS[name]()
    for member, tooth in enumerate((pair.pinion, pair.gear)):
        shaft = gear_shaft(pair, member, side, Shaft(200.0, 0.0, 30.0), STEEL)
        flank = tooth.sections(0.0).flank(side, np.linspace(0, 1, 401))
        nearest = np.abs(flank.radius[0] - shaft.radius).argmin()
        assert shaft.normal == pytest.approx(flank.local_normal[0, nearest], abs=2e-3)
