"""Further torques, the loaded error as a length, and the bore that stiffness assumes."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import tca
from hobbing.errors import InputError
from meshing.loaded.cycle import Cycle
from reports.bores import bore_note
from reports.html.sections import loaded as section
from tca.stages.loaded.record import error_harmonics
from tests.meshing.loaded.pairs import elastic

RELIEF = {"tip_relief": {"amount": "20 um", "length": 8.2}}
STUDY = tca.Study(
    pair={"module": 4},
    pinion={"teeth": 33, "face_width": 20, "modifications": RELIEF},
    gear={"teeth": 47, "face_width": 20, "modifications": RELIEF, "bore_diameter": 150},
    load={"torque": 500},
    loaded={"refinement": 0.5, "torques": [900, "50 N m", 0, 500, 1e7]},
)


@pytest.fixture(scope="module")
def results():
    return tca.run(STUDY)


def test_each_torque_is_a_run_of_its_own_and_an_overload_is_left_out(results):
    light, own, heavy = results.summary["cases"][0]["loaded"]["torques"]
    alone = tca.run(STUDY.changed({"load.torque": 900, "loaded.torques": None})).summary
    assert heavy.pop("torque_nm") == 900
    assert heavy.items() <= alone["cases"][0]["loaded"].items()
    # Long relief is quiet at the load that bends the teeth by its amount, and at no other.
    assert 4 * own["transmission_error_um"] < light["transmission_error_um"]
    assert 4 * own["transmission_error_um"] < heavy["transmission_error_um"]
    messages = [
        w["message"] for w in results.summary["warnings"] if w["code"] == "loaded_not_solved"
    ]
    assert "loaded.torques = 1e+07 N m is left out" in messages[0]


def test_the_map_holds_those_curves_from_no_load_down(results):
    case = results.typed.cases[0]
    errors = results.arrays["cases/0/loaded/harris/transmission_error_um"]
    assert list(results.arrays["cases/0/loaded/harris/torque_nm"]) == [0, 50, 500, 900]
    assert errors.max() == 0
    assert (np.diff(errors, axis=0) < 0).all()
    swings = [at.transmission_error_um for at in case.loaded.torques]
    assert np.ptp(errors[1:], axis=1) == pytest.approx(swings)
    assert np.ptp(errors[0]) == pytest.approx(case.transmission_error_um, rel=0.05)
    turn = math.radians(case.loaded.transmission_error_arcsec / 3600)
    assert case.loaded.transmission_error_um == pytest.approx(94e3 * math.cos(math.pi / 9) * turn)
    assert "900 N m" in section._harris(results, 0)[0].blocks[0].svg


def test_harmonics_are_found_from_uneven_positions():
    mounted = SimpleNamespace(elastic=elastic("spur"), errors=SimpleNamespace(pitches=1))
    pitch = 2 * math.pi / 33
    phases = 2 * math.pi * np.sort([*np.arange(21), 3.5, 3.75, 11.5]) / 21
    errors = (2 * np.cos(phases) + 0.5 * np.sin(3 * phases)) / (94e3 * math.cos(math.pi / 9))
    contacts = [
        SimpleNamespace(mounted=mounted, angle=pitch * phase / (2 * math.pi), error=error)
        for phase, error in zip(phases, errors, strict=True)
    ]
    assert error_harmonics(Cycle(tuple(contacts))) == pytest.approx([2, 0, 0.5, 0, 0], abs=0.015)
    assert np.isnan(error_harmonics(Cycle(tuple(contacts[::3])))[3:]).all()


def test_the_assumed_bore_is_stated_with_its_key(results):
    loaded = results.typed.cases[0].loaded
    assert (loaded.pinion_rim_diameter_mm, loaded.gear_rim_diameter_mm) == pytest.approx((98, 150))
    note = bore_note(results)
    assert (
        "bore of 98 mm (assumed) and the gear's bore of 150 mm. Set pinion.bore_diameter:" in note
    )


@pytest.mark.parametrize("torques", [[-5], list(range(25)), "heavy"])
def test_bad_torques_are_refused(torques):
    with pytest.raises(InputError, match=r"loaded\.torques"):
        STUDY.changed({"loaded.torques": torques})
