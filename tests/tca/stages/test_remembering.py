"""Stages are remembered by what they depend on."""

import numpy as np
import pytest

import tca
from meshing.rating import fe
from tca.stages import part
from tca.stages.contact import stage as contact
from tca.stages.fit import tolerance
from tca.stages.part import Part, forget, remembered
from tca.stages.teeth import geometry

STUDY = tca.Study(
    pair={"module": 3},
    pinion={"teeth": 23, "face_width": 20},
    gear={"teeth": 61, "face_width": 20},
    case=[{"center_distance_error": 0.1}],
)


def forbid(monkeypatch, *targets):
    for target in targets:
        monkeypatch.setattr(*target, lambda *args: pytest.fail("this was computed again"))


def assert_same(one, other):
    assert one.summary == other.summary
    np.testing.assert_equal(one.arrays, other.arrays)


def test_a_new_mounting_solves_nothing_but_its_own_contact(monkeypatch):
    first = tca.run(STUDY)
    costly = ("tca.design.design.cut",), (geometry, "find_limits"), (tolerance, "Solver")
    forbid(monkeypatch, *costly)
    moved = STUDY.changed({"case": [{"center_distance_error": 0.4}]})
    second = tca.run(moved)
    assert second.typed.cases[0].backlash_mm > first.typed.cases[0].backlash_mm + 0.1
    forbid(monkeypatch, (contact, "analyse"))
    assert_same(tca.run(moved), second)


def test_a_new_load_rebuilds_no_plane_model(monkeypatch):
    light = tca.rate(STUDY.changed({"load.torque": 100}))
    forbid(monkeypatch, (fe, "settle"))
    heavy = tca.rate(STUDY.changed({"load.torque": 300}))
    stresses = [each.typed.rating.gear["fe"].stress_mpa for each in (light, heavy)]
    assert stresses[1] == pytest.approx(3 * stresses[0], rel=1e-12)
    field = "rating/gear/fe/max_principal_mpa"
    assert heavy.arrays[field] == pytest.approx(3 * light.arrays[field], rel=1e-5, abs=1e-4)


@pytest.mark.parametrize(
    "changes",
    [
        {"contact.flank": "coast"},
        {"contact.positions": 31},
        {"contact.marking_thickness": 0.01},
        {"pair.center_distance": 126.3},
        {"pinion.min_top_land_factor": 0.9},
        {"case": [{"name": "other", "center_distance_error": 0.1}]},
    ],
)
def test_what_is_remembered_is_what_a_fresh_run_gives(changes):
    tca.run(STUDY)
    warm = tca.run(STUDY.changed(changes))
    forget()
    assert_same(warm, tca.run(STUDY.changed(changes)))


def test_a_caller_may_change_its_results():
    spoilt, kept = tca.run(STUDY), tca.run(STUDY)
    arrays = {name: values.copy() for name, values in kept.arrays.items()}
    for values in spoilt.arrays.values():
        values[...] = 0
    spoilt.summary["pinion"]["form_radius_mm"].clear()
    spoilt.summary["tolerance"]["limited_by"].clear()
    again = tca.run(STUDY)
    assert again.summary == kept.summary != spoilt.summary
    np.testing.assert_equal(again.arrays, arrays)


def test_the_part_unused_for_longest_goes_when_memory_is_full(monkeypatch):
    monkeypatch.setattr(part, "MOST_BYTES", 2000)
    computed = []

    @remembered
    def kilobyte(name):
        computed.append(name)
        return Part(name, {"values": np.zeros(125)})

    assert "".join(kilobyte(name).record for name in "abacab") == "abacab"
    assert "".join(computed) == "abcb"
