"""Safety factors from `meshing` alone: with no study, and with no tooth cut."""

import math
from dataclasses import replace

import pytest

from hobbing.gear import Gear
from hobbing.sides import both
from hobbing.tools.rack import Rack
from meshing.capacity.drive import Drive
from meshing.capacity.fatigue import Step
from meshing.capacity.materials import Strength
from meshing.capacity.modes import Service
from meshing.capacity.standard import rate
from meshing.material import Material
from meshing.nominal import NominalMesh
from meshing.rating.method import OutOfRange
from meshing.shaft import Shaft


def fzg_gear(name, teeth, shift, tip):
    made = {"profile_shift": shift, "tip_diameter": tip, "thickness_allowance": -0.085}
    tool, angle = Rack(1.39, both(0.25)), both(math.radians(20))
    return Gear(
        teeth=teeth, module=4.5, face_width=14, tool=tool, pressure_angle=angle, name=name, **made
    )


FZG_C = Drive(
    NominalMesh(fzg_gear("pinion", 16, 0.1818, 82.45), fzg_gear("gear", 24, 0.1714, 118.35), 91.5),
    (Strength("case_hardened", 1510, 475, flank_roughness=1.8),) * 2,
    materials=(Material(210000),) * 2,
    accuracy_class=5,
    measured=(7, 8, 8),
    viscosity=90,
    long_life_factor=1,
    cut=lambda gear: pytest.fail("A tooth was cut."),
)


def rated(**changes):
    return rate(Service(replace(FZG_C, **changes), [Step(130e3, 1500, 1)], 20000)).members


def test_the_fzg_pair_has_the_safety_that_stplus_prints():
    members = rated(measured_flexibility=6 / (130e3 / 36 / 14 * 1.03))  # f_sh is 6 um
    assert [each.pitting.safety for each in members] == pytest.approx([1.166, 1.253], rel=0.02)
    assert [each.bending.safety for each in members] == pytest.approx([3.446, 3.661], rel=0.02)


def test_an_overhung_pinion_is_rated_uncut_and_is_less_safe():
    overhung = rated(shafts=(Shaft(100, 90, 25), None))
    assert overhung[0].pitting.safety < 0.9 * rated()[0].pitting.safety


def test_a_pair_that_the_standard_does_not_cover_is_refused():
    with pytest.raises(OutOfRange, match="parallel axes"):
        rated(shaft_angle=0.01)
