"""Published tables, each within the tolerance that its data file gives."""

import numpy as np
import pytest

from tests.published.spur import CASES, GEARBOX, formulas, gearbox_values, miss, study_of, values_of

REPRODUCIBLE = [case for case in CASES if case["status"] == "reproducible"]
BY_ID = {case["id"]: case for case in CASES}


def test_every_reproducible_case_is_here():
    assert len(REPRODUCIBLE) == 111


@pytest.mark.parametrize("case", REPRODUCIBLE, ids=lambda case: case["id"])
def test_spur_gear_papers(case):
    ours = values_of(case)
    for key, printed in case["expected"].items():
        assert miss(ours[key], printed, case["tolerance"][key]) <= 1, (key, ours[key], printed)
    # A separate implementation of the same equations, or of the same finite-element model.
    tolerance = 0.004 if "_fe" in case["method"] else 1e-4
    for key in case["independent"].keys() & ours.keys() - {"beta_d_deg"}:
        np.testing.assert_allclose(ours[key], case["independent"][key], rtol=tolerance)


@pytest.mark.parametrize("case", GEARBOX, ids=lambda case: case["id"])
def test_iso_6336_gearbox(case):
    """Stresses hold to 0.3 %. Other values are printed to as few as three digits."""
    ours = gearbox_values(case)
    for key, printed in case["printed"].items():
        tolerance = 1e-5 if key in ("d_f", "d_Ff") else 0.004 if key[0] == "Y" else 0.003
        np.testing.assert_allclose(ours[key], printed, rtol=tolerance, err_msg=key)


@pytest.mark.parametrize("angle", [16, 20, 25])
def test_modified_iso_on_a_ring_agrees_with_a_separate_implementation(angle):
    case = BY_ID[f"orak-int-std-{angle}"]
    wanted = case["independent"]["modified_iso_MPa"]
    assert values_of(case)["modified_iso_MPa"] == pytest.approx(wanted, rel=1e-5)


def test_vaghela_follows_his_stated_equations_and_not_his_table():
    case = BY_ID["vag-5.16-0.3"]
    given, stated = case["inputs"], case["independent"]["sigma_stated_equations_MPa"]
    for angle, wanted in zip(given["alpha_d_deg"][:6], stated, strict=False):
        load = {"torque": 2148.5 * 0.05}  # his rounded tangential force
        study = study_of(given | {"alpha_d_deg": angle}, {"fillet": {"radius": 1.2}}, load=load)
        assert formulas(study)["vaghela"]["stress_mpa"] == pytest.approx(wanted, rel=1e-5)
