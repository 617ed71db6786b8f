"""Scuffing and micropitting by the standards: printed figures, closed forms and invariants."""

import numpy as np
import pytest

import tca
from meshing.capacity.in_oil.integral import contact_ratio_factor
from meshing.capacity.in_oil.micropitting import PRINTED_TEST, specific_film_in_test
from meshing.capacity.in_oil.path import Path
from tca.design.design import Design
from tca.stages.capacity.inputs import service_of
from tca.stages.capacity.standard import by_the_standard
from tests.published import scuffing

OILED = tca.Study(**scuffing.in_oil(scuffing.FZG_C, micropitting_stage=10))
SAFETIES = "scuffing_integral_safety", "scuffing_flash_safety", "micropitting_safety"


def rated(changes, study=OILED):
    return by_the_standard(Design(study.changed(changes))).record


def safeties(changes, study=OILED):
    capacity = rated(changes, study)
    return np.array([getattr(capacity, name) for name in SAFETIES])


@pytest.mark.parametrize("name", scuffing.ROWS)
def test_printed_figures(name):
    for label, printed, ours, gate in scuffing.compared(scuffing.ROWS[name]):
        if gate is not None:
            allowed = printed * float(gate[:-1]) / 100 if isinstance(gate, str) else gate
            assert ours == pytest.approx(printed, abs=allowed), label


def test_the_formulas_give_the_film_that_is_printed_for_the_fzg_test():
    oil, stage, printed = PRINTED_TEST
    assert specific_film_in_test(oil, stage) == pytest.approx(printed, rel=0.03)


@pytest.mark.parametrize("ratios", [(1, 0.5), (0.4, 1), (1.2, 0.8), (0.7, 1.3), (1.1, 1.1)])
def test_the_branches_of_the_contact_ratio_factor_meet(ratios):
    below, above = (contact_ratio_factor(ratios[0] + e, ratios[1] + e) for e in (-1e-9, 1e-9))
    assert below == pytest.approx(above, rel=0.02)


@pytest.mark.parametrize("relieved", [(0, 0), (1, 0), (0, 1), (1, 1), (0.3, 0.8)])
def test_two_spur_pairs_in_contact_carry_the_whole_load(relieved):
    path = Path(service_of(Design(OILED)).drive)
    entering = np.linspace(0.01, 0.99, 10) * (path.length - path.base_pitch)
    first, second = (
        path.load_share(entering + p, 1 / 3, relieved, 0) for p in (0, path.base_pitch)
    )
    assert first + second == pytest.approx(1)
    assert path.load_share(path.points[[0, 6]], 1 / 3, relieved, 0) == pytest.approx(
        (1 - np.array(relieved[::-1])) / 3
    )


@pytest.mark.parametrize(
    "worse",
    [
        {"load.torque": 160},
        {"lubricant.temperature": 75},
        {"lubricant.supply": "spray"},
        {"lubricant.bulk_temperature": 110},
        {"material.flank_ra": "0.5 um"},
    ],
)
def test_each_safety_falls_with(worse):
    assert (safeties(worse) < safeties({})).all()


def test_stages_running_in_relief_and_nitriding_move_the_modes_that_they_bear_on():
    plain = safeties({})
    relief = {"tip_relief": {"amount": "22 um", "length": 5}}
    for changes, signs in (
        ({"lubricant.scuffing_stage": 9}, [1, 1, 0]),
        ({"lubricant.micropitting_stage": 7}, [0, 0, -1]),
        ({"lubricant.run_in": True}, [1, 1, 0]),
        ({"pinion.modifications": relief, "gear.modifications": relief}, [1, 1, 1]),
        ({"material.kind": "nitrided"}, [1, 1, -1]),
        ({"gear.material.kind": "nitrided"}, [0, 0, -1]),
        ({"lubricant.friction": 0.01}, [0, 0, 0]),
    ):
        assert np.sign(safeties(changes) - plain).tolist() == signs, changes


def test_a_pair_typed_the_other_way_round_differs_only_in_which_tip_comes_in():
    keys = OILED.as_dict()
    swapped = {
        "pinion": keys["gear"],
        "gear": keys["pinion"],
        "load": {"torque": 195, "speed": 1000},
    }
    own, other = rated({}), rated(swapped)
    assert other.micropitting_film_um == pytest.approx(own.micropitting_film_um)
    assert other.scuffing_integral_safety == pytest.approx(own.scuffing_integral_safety)
    leaving = own.scuffing_flash.max_flash_k / own.scuffing_flash.approach_factor
    assert other.scuffing_flash.max_flash_k == pytest.approx(leaving)


def test_a_ring_of_many_teeth_is_as_hot_as_an_external_gear_of_as_many():
    gear = {"teeth": 1000, "face_width": 14}
    keys = {"pair": {"module": 4.5}, "pinion": {"teeth": 25, "face_width": 14}}
    ring = safeties(keys | {"gear": gear | {"internal": True}})
    assert ring == pytest.approx(safeties(keys | {"gear": gear}), rel=0.06)


def test_each_mode_takes_its_own_worst_step():
    steps = [(130, 400), (110, 6000), (20, 1500), (130, 0)]
    spectrum = [{"torque": torque, "speed": speed, "share": 0.25} for torque, speed in steps]
    fixed = OILED.changed({"capacity.shaft_misalignment": None})
    whole = rated({"load": {"spectrum": spectrum}}, fixed)
    slow, fast = (rated({"load": {"torque": t, "speed": n}}, fixed) for t, n in steps[:2])
    assert (whole.scuffing_flash, whole.micropitting) == (fast.scuffing_flash, slow.micropitting)
    assert whole.scuffing_integral == fast.scuffing_integral


@pytest.mark.parametrize(
    ("changes", "lacking", "words"),
    [
        ({"load.speed": 100}, [True, True, True], "from 1 m/s"),
        ({"gear.material.kind": "grey-iron"}, [True, True, True], "grey-iron"),
        (
            {"pair": {"module": 3, "pressure_angle": 15}}
            | {name: {"teeth": 90, "face_width": 14} for name in ("pinion", "gear")},
            [False, True, True],
            "contact ratio of 2",
        ),
        (
            {"pair": {"module": 3}}
            | {"pinion": {"teeth": 50, "face_width": 14, "profile_shift": 1.05}}
            | {"gear": {"teeth": 90, "face_width": 14, "profile_shift": -1.05}},
            [True, False, False],
            "pitch point",
        ),
    ],
)
def test_outside_a_range_there_is_a_reason_and_no_number(changes, lacking, words):
    capacity = rated(changes)
    assert [getattr(capacity, name) is None for name in SAFETIES] == lacking
    assert all(words in reason for reason in capacity.oil_reasons)
