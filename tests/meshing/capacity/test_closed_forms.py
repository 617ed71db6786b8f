"""Miner's rule and the standard's factors, where a hand calculation or an invariant decides."""

import math

import pytest

import tca
from meshing.capacity import fatigue
from meshing.capacity.fatigue import Exposure
from meshing.capacity.materials import KINDS
from meshing.capacity.root_stress import root_stress
from meshing.rating.method import Loading
from tca.design.design import Design
from tca.stages.rating.stage import mesh_of
from tests.published import iso6336
from tests.published.iso6336 import FZG_C, NREL_RING, standard


def changed(keys, **tables):
    return keys | {name: keys.get(name, {}) | table for name, table in tables.items()}


def test_miner_on_one_slope_is_the_equivalent_stress():
    slope = 8
    curve = ((1e3, 1000.0), (1e11, 100.0))
    steps = [Exposure(300, 1e5, curve), Exposure(250, 1e6, curve), Exposure(200, 1e7, curve)]
    damage = sum(cycles / 1e3 * (stress / 1000) ** slope for stress, cycles, _ in steps)
    assert fatigue.damage(steps) == pytest.approx(damage, rel=1e-12)
    assert fatigue.safety(steps) == pytest.approx(damage ** (-1 / slope), rel=1e-12)


def test_a_step_below_the_limit_does_no_damage_and_one_above_static_ends_it():
    curve = ((1e3, 1000.0), (1e6, 400.0), (1e10, 400.0))
    assert fatigue.damage([Exposure(399, 1e12, curve)]) == 0
    assert fatigue.damage([Exposure(1001, 1, curve)]) == math.inf
    assert fatigue.safety([Exposure(500, 0, curve), Exposure(100, 1e9, curve)]) == pytest.approx(2)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "other"])
def test_at_the_life_that_is_given_the_safety_is_one(kind):
    keys = changed(FZG_C, material={"kind": kind, "contact_limit": 1200, "bending_limit": 125})
    trial = standard(keys).pinion
    keys["material"]["contact_limit"] *= 0.97 / trial.pitting_safety
    keys["material"]["bending_limit"] *= 0.97 / trial.bending_safety
    first = standard(keys).pinion
    for mode in ("pitting", "bending"):
        life = getattr(first, f"{mode}_life_h")
        assert 0 < life < 20000
        again = standard(changed(keys, capacity={"life": life})).pinion
        assert getattr(again, f"{mode}_safety") == pytest.approx(1, rel=1e-9)


def test_under_a_few_cycles_the_strength_is_the_static_one():
    pinion = standard(changed(FZG_C, capacity={"life": 0.001})).pinion
    assert pinion.contact_strength_mpa == pytest.approx(1.6 * 1510)
    notch = 0.44 * pinion.stress_correction_factor + 0.12
    assert pinion.root_strength_mpa == pytest.approx(2.5 * 2 * 475 * notch)


def test_the_shown_factors_multiply_to_the_safety_in_limited_life():
    capacity = standard(changed(iso6336.NREL_HELICAL, capacity={"life": 50, "edition": 2019}))
    gear = capacity.gear
    flank = gear.lubricant_factor * gear.velocity_factor * gear.roughness_factor
    flank *= gear.contact_limit_mpa * gear.pitting_life_factor * gear.work_hardening_factor
    root = gear.notch_sensitivity_factor * gear.surface_factor * gear.size_factor
    root *= gear.bending_limit_mpa * gear.test_gear_factor * gear.bending_life_factor
    form = gear.form_factor * gear.stress_correction_factor * gear.helix_factor * gear.rim_factor
    assert 1 < gear.pitting_life_factor < 1.6
    assert gear.pitting_safety == pytest.approx(flank / gear.contact_stress_mpa)
    assert gear.bending_safety == pytest.approx(root / gear.root_stress_mpa)
    assert gear.nominal_root_stress_mpa == pytest.approx(capacity.tangential_force_n / 5040 * form)


def test_the_dynamic_factor_peaks_at_resonance():
    speed = 1500 / standard(FZG_C).resonance_ratio
    below, at, between, above = (
        standard(changed(FZG_C, load={"speed": ratio * speed})).dynamic_factor
        for ratio in (0.5, 1, 1.325, 2)
    )
    assert below < at > above >= 1
    assert between == pytest.approx((at + above) / 2)


@pytest.mark.parametrize(
    ("internal", "helix", "chord", "radius"),
    [
        (False, 0, 2.243362, 0.561123),
        (False, 20, 2.264529, 0.532118),
        (True, 0, 2.751945, 0.248065),
        (True, 20, 2.724687, 0.240158),
    ],
)
def test_a_shaped_root_is_that_of_the_2019_formulas(internal, helix, chord, radius):
    """Independent values: formulas 33 to 60 of ISO 6336-3:2019, solved by a separate program."""
    both = {"face_width": 10, "helix_angle": helix}
    gear = both | {"teeth": 70, "internal": internal, "addendum_factor": 0.8}
    gear |= {"hand": "right" if internal else "left"}
    gear["tool"] = {"kind": "shaper", "teeth": 36, "tip_radius_factor": 0.2}
    study = tca.Study(pair={"module": 1}, pinion=both | {"teeth": 20, "hand": "right"}, gear=gear)
    section = root_stress(Loading(mesh_of(Design(study)), 1, "drive", 1.0), 2019, False).section
    assert (section.thickness, section.fillet_radius) == pytest.approx((chord, radius), abs=1e-6)


def test_a_shaped_ring_with_hardly_any_helix_is_the_spur_ring():
    keys = changed(NREL_RING, capacity={"edition": 2019})
    helix = {"helix_angle": 0.01, "hand": "right"}
    spur, helical = standard(keys).gear, standard(changed(keys, pinion=helix, gear=helix)).gear
    assert helical.nominal_root_stress_mpa == pytest.approx(spur.nominal_root_stress_mpa, rel=1e-3)


def test_the_beam_continues_the_standards_shaft_formula():
    def misalignment(offset):
        shaft = {"span": 200, "offset": offset, "diameter": 25}
        keys = changed(FZG_C, pinion={"shaft": shaft}, capacity={"shaft_misalignment": None})
        return standard(keys).shaft_misalignment_um

    assert misalignment(-10) > misalignment(10) > misalignment(0)
    assert misalignment(-60.01) == pytest.approx(misalignment(-60), rel=0.1)
