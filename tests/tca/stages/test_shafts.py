"""Shafts that bend, solved together with the load along the face."""

import math

import numpy as np
import pytest

import tca
from hobbing.errors import InputError
from tca.pipeline import run_stages, stage_named

SHAFT = {"span": 300, "offset": 70, "diameter": 28}
SPUR = tca.Study(
    pair={"module": 3},
    pinion={"teeth": 25, "face_width": 24},
    gear={"teeth": 60, "face_width": 24},
    load={"torque": 200},
    loaded={"positions": 7, "refinement": 0.5},
)
RING = {"gear.internal": True, "gear.addendum_factor": 0.8, "contact.flank": "coast"}
HELICAL = {f"{name}.helix_angle": 20 for name in ("pinion", "gear")} | {
    "pinion.hand": "right",
    "gear.hand": "left",
}


def solved(changes):
    results = run_stages(SPUR.changed(changes), [stage_named("loaded")])
    return results.typed.cases[0].loaded, results.arrays["cases/0/loaded/face_load_n_per_mm"]


@pytest.mark.parametrize(
    ("pair", "member"),
    [
        ({}, "pinion"),
        pytest.param(RING, "gear", marks=pytest.mark.release),
        pytest.param({}, "gear", marks=pytest.mark.release),
        pytest.param(RING, "pinion", marks=pytest.mark.release),
        pytest.param(HELICAL, "pinion", marks=pytest.mark.release),
        pytest.param(HELICAL | {"contact.flank": "coast"}, "gear", marks=pytest.mark.release),
    ],
)
def test_an_off_centre_gear_loads_the_end_by_the_bearing_and_a_lead_slope_evens_it(pair, member):
    rigid, even = solved(pair)
    bending = pair | {f"{member}.shaft": SHAFT}
    bent, uneven = solved(bending)
    assert rigid.shaft_misalignment_um is None
    assert uneven[-1] > 2 * uneven[0]
    assert bent.face_load_factor > rigid.face_load_factor + 0.3
    assert bent.max_pressure_off_edge_mpa > 1.1 * rigid.max_pressure_off_edge_mpa
    assert 0.3 < bent.mean_mesh_stiffness_n_per_um / rigid.mean_mesh_stiffness_n_per_um < 0.8
    matching = {
        "pinion.modifications.lead_slope": bent.matching_lead_slope_um / 1e3,
        "pinion.modifications.lead_crowning": max(bent.matching_lead_crowning_um / 1e3, 0),
    }
    matched, evened = solved(bending | matching)
    assert evened == pytest.approx(even, rel=0.06)
    assert matched.face_load_factor == pytest.approx(rigid.face_load_factor, abs=0.04)
    assert matched.mean_wind_up_arcsec == pytest.approx(rigid.mean_wind_up_arcsec, rel=0.05)
    assert matched.pinion_root_stress_mpa == pytest.approx(rigid.pinion_root_stress_mpa, rel=0.04)


def test_the_misalignment_is_the_beams_slope_and_the_load_adds_up():
    bent, along = solved({"pinion.shaft": SHAFT})
    force, rigidity = 200e3 / (37.5 * math.cos(math.pi / 9)), 206000 * math.pi * 28**4 / 64
    slope = force * 220 * 80 * (220 - 80) / (3 * rigidity * 300)
    assert bent.matching_lead_slope_um == pytest.approx(1e3 * slope * 24, rel=0.03)
    # The load moves toward the bearing, and from there it tilts the shaft less.
    near = 220 + np.average(np.linspace(-11.4, 11.4, 20), weights=along)
    slope = force * (300 - near) * (3 * 220**2 + (300 - near) ** 2 - 300**2) / (6 * rigidity * 300)
    assert bent.shaft_misalignment_um == pytest.approx(1e3 * slope * 24, rel=0.03)
    sag = force * (300 - near) * 220 * (300**2 - (300 - near) ** 2 - 220**2) / (6 * rigidity * 300)
    assert bent.shaft_deflection_um == pytest.approx(1e3 * sag, rel=0.03)
    assert np.mean(along) * 24 == pytest.approx(force, rel=0.01)


def test_a_bearing_within_the_face_is_refused():
    with pytest.raises(InputError, match=r"pinion\.shaft\.offset = 145.*at most 138 mm"):
        SPUR.changed({"pinion.shaft": SHAFT | {"offset": 145}})
