"""The standard's route, whichever gear drives, with planets, and with any amount of relief."""

import numpy as np
import pytest

import tca
from tca.design.design import Design
from tca.stages.capacity.standard import by_the_standard
from tests.published.iso6336 import standard

STEEL = {"pair": {"module": 3}, "material": {"name": "18CrNiMo7-6"}, "capacity": {"life": 20000}}
LOAD = {"torque": 300, "speed": 1500}


def gear(teeth, hand="right", helix=15, **more):
    return {"teeth": teeth, "face_width": 40, "helix_angle": helix, "hand": hand} | more


def rated(load=LOAD, both=None, **modifications):
    pinion = gear(23, modifications=(both or {}) | modifications)
    wheel = gear(58, "left", modifications=both or {})
    return by_the_standard(Design(tca.Study(**STEEL, pinion=pinion, gear=wheel, load=load)))


@pytest.mark.parametrize("teeth", [80, 20])
@pytest.mark.parametrize("offset", [None, -30, 130])
def test_a_pair_typed_either_way_round_has_the_same_safety(teeth, offset):
    shaft = {} if offset is None else {"shaft": {"span": 160, "offset": offset, "diameter": 45}}
    small, large = gear(20, profile_shift=0.3, **shaft), gear(teeth, "left", face_width=44)
    reducer = standard(STEEL | {"pinion": small, "gear": large, "load": LOAD})
    load = {"torque": 300 * teeth / 20, "speed": 1500 * 20 / teeth}
    increaser = standard(STEEL | {"pinion": large, "gear": small, "load": load})
    for one, other in ((reducer.pinion, increaser.gear), (reducer.gear, increaser.pinion)):
        assert one.pitting_safety == pytest.approx(other.pitting_safety, rel=1e-9)
        assert one.bending_safety == pytest.approx(other.bending_safety, rel=1e-9)


def test_a_sun_shares_its_mass_among_its_planets():
    keys = STEEL | {
        "pinion": {"teeth": 27, "face_width": 30},
        "gear": {"teeth": 45, "face_width": 30},
        "load": {"torque": 250, "speed": 19000},
        "capacity": {"life": 2000, "pinion": {"contacts_per_turn": 3}},
    }
    found = by_the_standard(Design(tca.Study(**keys)))
    assert found.record.resonance_ratio == pytest.approx(0.98, abs=0.01)
    assert [each.code for each in found.notices] == ["mesh_resonance"]


def test_relief_earns_its_credit_only_where_it_suits_the_load_and_with_no_jump():
    amounts = [0.1, *range(2, 92, 3)]
    found = [rated(both={"tip_relief": {"amount": each / 1e3, "length": 2.5}}) for each in amounts]
    factors = [each.record.flank_correction_factor for each in found]
    assert (factors[0], factors[amounts.index(20)], factors[-1]) == (1.2, 1.07, 1.2)
    assert np.abs(np.diff(factors)).max() < 0.11
    assert [each.code for each in found[-1].notices] == ["modification_too_large"]
    assert not found[amounts.index(20)].notices


def test_far_too_much_crowning_earns_nothing_and_is_warned_of():
    none, some, much = (rated(lead_crowning=each) for each in (0, 0.012, 0.15))
    assert some.record.pinion.pitting_safety > 1.05 * none.record.pinion.pitting_safety
    assert much.record.pinion.pitting_safety == none.record.pinion.pitting_safety
    assert [each.code for each in (*some.notices, *much.notices)] == ["modification_too_large"]


def test_resonance_is_judged_and_shown_at_every_step():
    fast = {"torque": 200, "speed": round(1500 / rated().record.resonance_ratio), "share": 0.5}
    found = rated({"spectrum": [LOAD | {"share": 0.5}, fast]})
    assert found.record.resonance_ratio < 0.2
    assert found.record.nearest_resonance_ratio == pytest.approx(1, abs=0.01)
    assert found.record.steps[1].resonance_ratio == found.record.nearest_resonance_ratio
    assert [(each.code, each.key) for each in found.notices] == [
        ("mesh_resonance", "load.spectrum")
    ]
