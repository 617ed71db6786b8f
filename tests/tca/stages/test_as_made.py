"""The accuracy class in the loaded route, and no jump where ISO 6336 stops applying."""

import numpy as np
import pytest

import tca
from meshing.pair import Mounting
from tca.design.design import Design
from tca.stages.capacity.cases import as_made, from_contact
from tca.stages.capacity.inputs import service_of
from tests.independent.near_standard import CHANGES, least_safeties, seeded_pair
from tests.published.iso6336 import standard

RELIEF = {"tip_relief": {"amount": "20 um", "length": 1.5}}
STUDY = tca.Study(
    pair={"module": 2, "backlash": 0.15},
    pinion={"teeth": 20, "face_width": 14, "modifications": RELIEF},
    gear={"teeth": 30, "face_width": 14, "modifications": RELIEF},
    load={"torque": 60, "speed": 1500},
    loaded={"refinement": 0.5, "positions": 9},
    material={"name": "18CrNiMo7-6"},
    capacity={"life": 20000},
    rating={"dynamic_factor": 1},
)
NO_PITCH = {"capacity.base_pitch_deviation": 0, "capacity.profile_form_deviation": 0}
NO_SKEW = {"capacity.mesh_misalignment": 0, "capacity.shaft_misalignment": 0}


def rated(changes):
    return from_contact(Design(STUDY.changed(changes)), Mounting())


def applied(changes):
    return as_made(Design(STUDY.changed(changes)), Mounting()).applied(6e4)


def test_the_errors_applied_are_the_standards_own_and_none_counts_twice():
    iso, by_class = standard(STUDY.as_dict()), applied({})
    assert by_class.misalignment == pytest.approx(iso.effective_misalignment_um)
    assert by_class.pitch_error == pytest.approx(6 - 0.075 * iso.base_pitch_deviation_um + 2.5)
    shaft = {"pinion.shaft": {"span": 80, "diameter": 25}}
    assert applied(shaft).misalignment == pytest.approx(0.85 * iso.mesh_misalignment_um)
    measured = {"pinion.errors.pitch": [0] * 20}
    assert applied(measured).pitch_error == by_class.pitch_error
    assert applied(measured | {"gear.errors.pitch": [0] * 30}).pitch_error == 0
    assert applied(NO_PITCH | NO_SKEW) == (0, 0)


def test_each_error_lowers_the_safety_and_the_misalignment_takes_its_worst_sense():
    perfect, skewed, made = (rated(c).pinion for c in (NO_PITCH | NO_SKEW, NO_PITCH, {}))
    assert perfect.bending_safety > 1.05 * skewed.bending_safety > 1.05 * made.bending_safety
    assert perfect.pitting_safety > 1.05 * skewed.pitting_safety > 1.05 * made.pitting_safety
    one, other = (rated(NO_PITCH | {"pinion.modifications.lead_slope": s}) for s in (0.005, -0.005))
    assert one.pinion.pitting_safety == pytest.approx(other.pinion.pitting_safety, rel=1e-3)
    assert one.pinion.pitting_safety < 0.98 * skewed.pitting_safety


def test_one_measured_proud_tooth_is_rated_as_the_classes_is():
    by_class = rated(NO_SKEW)
    along_circle = by_class.pitch_error_um / 1e3 / np.cos(np.radians(20))
    lists = {"pinion.errors.pitch": [-along_circle] + [0] * 19, "gear.errors.pitch": [0] * 30}
    measured = rated(NO_SKEW | lists)
    assert measured.pitch_error_um == 0
    for name, member in measured.members.items():
        own = by_class.members[name]
        assert member.pitting_safety == pytest.approx(own.pitting_safety, rel=0.02)
        assert member.bending_safety == pytest.approx(own.bending_safety, rel=0.02)


def test_a_load_factor_that_the_cases_do_not_use_is_warned_of():
    results = tca.run(STUDY.changed({"rating.contact_face_load_factor": 1.05}))
    (unused,) = (each for each in results.typed.warnings if each.code == "load_factor_unused")
    assert (unused.key, unused.severity) == ("rating.contact_face_load_factor", "caution")


def test_the_standard_is_a_floor_where_it_nearly_applies_and_fades_with_no_jump():
    harsh = NO_PITCH | NO_SKEW | {"rating.face_load_factor": 2}
    iso = standard(STUDY.changed(harsh).as_dict()).pinion.bending_safety
    found = [
        rated(harsh | {"pair.pressure_angle": {"drive": 20, "coast": coast}})
        for coast in (19.99, 17, 15.01)
    ]
    near, between, far = (each.pinion.bending_safety for each in found)
    assert found[0].held_to_standard
    assert near == pytest.approx(iso, rel=0.01)
    assert between == pytest.approx(np.sqrt(near * far), rel=0.04)
    assert far > 1.5 * near


def test_the_dynamic_factor_does_not_jump_as_a_helical_pinion_turns_spherical():
    keys = seeded_pair(1) | {"load": {"torque": 100, "speed": 6000}}
    radii = np.geomspace(1e7, 1e3, 40).tolist()
    forms = [{}, *({"pinion.form": "convex", "pinion.spherical_radius": r} for r in radii)]
    study = tca.Study(**keys)
    factors = [service_of(Design(study.changed(f))).runs[0].factors.dynamic_factor for f in forms]
    assert factors[1] == pytest.approx(factors[0], rel=1e-9)
    assert np.abs(np.diff(factors)).max() < 0.4 * np.ptp(factors)


@pytest.mark.release
@pytest.mark.parametrize("seed", [0, 1])
def test_a_change_too_small_to_matter_leaves_the_least_safeties(seed):
    study = tca.Study(**seeded_pair(seed), loaded={"refinement": 0.5})
    before = least_safeties(study)
    for change in CHANGES.values():
        assert least_safeties(study.changed(change(study))) == pytest.approx(before, rel=0.03)
