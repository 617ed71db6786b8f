"""Film, flash temperature and loss, against published figures and closed forms."""

import math

import numpy as np
import pytest

from meshing.lubrication import formulas
from meshing.lubrication.oil import Lubricant
from tests.published.iso6336 import FZG_C, flash_at_single_contact, in_oil, loss_factor


def test_oil_against_stplus_and_kisssoft():
    assert Lubricant(90, 10.4, 0.884, 60).viscosity == pytest.approx(30.93, rel=0.01)
    assert 1e9 * Lubricant(220, 19).at(80).viscosity == pytest.approx(30.09, rel=0.01)
    assert Lubricant(220, 19).at(38).pressure_viscosity == pytest.approx(0.02162, rel=0.01)


def test_flash_temperature_against_stplus():
    """It prints whole kelvins, and its friction to two digits. We lie 1 K above both figures."""
    assert flash_at_single_contact() == pytest.approx((31, 29), rel=0.05)


def test_the_two_film_formulas_meet_on_a_long_ellipse():
    oil, modulus, radius, half_width = Lubricant(220, 19).at(70), 113e3, 10.0, 0.2
    load = math.pi * modulus * half_width**2 / (4 * radius)
    line = formulas.line_film(load, radius, 3e3, modulus, oil)
    point = formulas.point_film(load * 20 * half_width * 4 / 3, 20, radius, 3e3, modulus, oil)
    assert point == pytest.approx(line, rel=0.1)


def test_the_loss_of_the_fzg_pair_is_the_closed_forms():
    part = in_oil(FZG_C)
    found, arrays = part.record, part.arrays
    assert loss_factor(FZG_C) == pytest.approx(0.195, abs=5e-4)  # as STplus prints it
    assert (1 - found.efficiency) / found.friction == pytest.approx(loss_factor(FZG_C), rel=0.03)
    assert found.friction == pytest.approx(0.045, abs=1e-3)
    # At the pitch point one pair carries, and the flanks roll at the same speed.
    pitch = np.hypot(arrays["pinion_radius_mm"] - 36.6, arrays["pinion_z_mm"] / 100).argmin()
    # Dowson and Higginson's dimensional form, in SI units, with STplus's viscosity:
    # 2.65 alpha^0.54 (eta u)^0.7 R^0.43 / (E'^0.03 w^0.13).
    by_hand = 2.65 * 1.70e-8**0.54 * (0.03093 * 2.195) ** 0.7 * 8.382e-3**0.43
    by_hand /= 230.8e9**0.03 * 274.5e3**0.13
    assert arrays["film_um"][pitch] == pytest.approx(1e6 * by_hand, rel=0.03)
    # Rz 1.8 um is Ra 0.3 and Rq 0.375 on each flank, and 0.530 on both.
    assert arrays["specific_film"][pitch] == pytest.approx(by_hand / 0.530e-6, rel=0.03)
    assert arrays["flash_temperature_k"][pitch] < 0.1 * found.max_flash_temperature_k
