"""The one least safety of a study, from an aligned pair to one that carries on its edges."""

import numpy as np
import pytest

import tca
from meshing.capacity.from_contact import pitting_pressure
from meshing.loaded.face_load import face_load
from meshing.pair import Mounting
from reports.html.page import report_html
from tca.design.design import Design
from tca.live.figures import figures
from tca.stages.loaded.stage import cycle_at

# The standard does not cover asymmetric teeth, so only the cases have figures.
UNRELIEVED = {
    "pair": {"module": 4, "pressure_angle": {"drive": 25, "coast": 20}, "backlash": 0.3},
    "pinion": {"teeth": 25, "face_width": 40},
    "gear": {"teeth": 62, "face_width": 40},
    "loaded": {"refinement": 0.5},
    "load": {"torque": 300, "speed": 1000},
    "material": {"name": "18CrNiMo7-6"},
    "capacity": {"life": 10000},
}


def found(results, code):
    return [warning for warning in results.typed.warnings if warning.code == code]


def test_the_tip_peak_of_aligned_unrelieved_teeth_does_not_govern():
    errors = "base_pitch_deviation profile_form_deviation mesh_misalignment shaft_misalignment"
    perfect = {f"capacity.{name}": 0 for name in errors.split()}
    results = tca.run(tca.Study(**UNRELIEVED).changed(perfect))
    least, pinion = results.typed.capacity.governing, results.typed.cases[0].capacity.pinion
    assert pinion.edge_pitting_safety < 1 < 1.5 < pinion.pitting_safety == least.safety
    assert not least.on_edge
    assert [w.code for w in results.typed.warnings if w.severity != "note"] == ["peak_on_edge"]
    assert [w.severity for w in found(results, "safety_on_edge")] == ["note"]


def test_load_that_gathers_on_a_face_end_governs_and_is_the_one_figure_shown():
    cases = [{"name": "aligned"}, {"name": "skew", "horizontal_misalignment": 0.1}]
    results = tca.run(tca.Study(**UNRELIEVED, case=cases))
    least, (low,) = results.typed.capacity.governing, found(results, "safety_too_low")
    assert (least.mode, least.member, least.case) == ("pitting", low.member, low.case)
    assert (low.member, low.case, least.on_edge) == ("pinion", "skew", True)
    assert least.safety == results.typed.cases[1].capacity.pinion.pitting_safety < 1
    tiles = [f for f in figures(results.typed, whole=True) if f["key"].startswith("least.")]
    assert [tile["value"] for tile in tiles] == [least.safety]
    assert "at an edge governs, in case &#34;skew&#34;" in report_html(results)


def pressures(mountings):
    design = Design(tca.Study(**UNRELIEVED))
    cycles = [cycle_at(design, mounting, design.torque) for mounting in mountings]
    return np.array([pitting_pressure(cycle) for cycle in cycles]), cycles


def test_the_rated_pressure_rises_with_misalignment_as_a_wedge_of_load_does():
    """Hertz's pressure goes with the root of the load per length, and so of K_Hbeta."""
    tilts = np.radians([0, 0.002, 0.005, 0.01, 0.02, 0.04, 0.1])
    rated, cycles = pressures([Mounting(0, tilt, 0, 0) for tilt in tilts])
    assert (np.diff(rated) > 0).all()
    wedge = np.sqrt([face_load(cycle).factor for cycle in cycles])
    assert rated / rated[0] == pytest.approx(wedge / wedge[0], rel=0.12)


def test_as_edges_take_all_the_load_the_rated_pressure_becomes_theirs():
    rated, cycles = pressures([Mounting(0, 0, 0, shift) for shift in (30, 36, 37.5, 38.5, 39)])
    assert (np.diff(rated) > 0).all()
    assert rated[0] < 0.5 * cycles[0].summary.max_pressure
    assert rated[-1] == cycles[-1].summary.max_pressure


@pytest.mark.parametrize("load", [{"torque": 900}, {"power": 90}])
def test_a_torque_above_the_spectrum_is_said_to_be_unrated(load):
    spectrum = [{"torque": 300, "share": 0.5}, {"torque": 200, "share": 0.5}]
    study = tca.Study(**UNRELIEVED | {"load": load | {"speed": 1000, "spectrum": spectrum}})
    (caution,) = found(tca.rate(study), "torque_outside_spectrum")
    assert (caution.severity, caution.key) == ("caution", f"load.{next(iter(load))}")
    assert not found(tca.rate(study.changed(caution.remedies[0])), "torque_outside_spectrum")
