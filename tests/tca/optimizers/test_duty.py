"""Optimising for a duty: both flanks, the first harmonic, scatter, and safety factors."""

import pytest

import tca
from reports.html.page import report_html
from tca.design.design import Design
from tca.stages.loaded.stage import of_case
from tests.tca.optimizers.test_flank import RELIEF, optimized

QUICK = RELIEF.changed({"loaded.positions": 5})


def under_load(study, side=None):
    design = Design(study, side)
    return of_case(design, (0.0, 0.0, 0.0, 0.0)).record


def test_an_idle_flank_that_is_ground_alike_is_shown():
    optimum = optimized(RELIEF)[1].typed.optimum
    working, idle = optimum.duty
    assert (working.works, idle.works, idle.flank) == (True, False, "coast")
    assert working.transmission_error_after_um == pytest.approx(optimum.transmission_error_after_um)


@pytest.mark.release
def test_each_flank_gets_the_relief_of_its_own_torque_and_a_rise_is_told():
    torque = QUICK.load.torque
    steps = [{"torque": torque * k, "share": 1 / 3} for k in (1, 0.1, -0.5)]
    changes = {"load": {"speed": 1000, "spectrum": steps}, "optimize.objective": "first_harmonic"}
    changes |= {"material.name": "16MnCr5", "capacity.life": 100}
    results = tca.optimize(QUICK.changed(changes))
    improved, optimum = tca.Study(**results.study), results.typed.optimum
    drive, coast = (
        getattr(improved.pinion.modifications, s).tip_relief for s in ("drive", "coast")
    )
    assert coast.amount < drive.amount
    for side, found in (("drive", optimum), ("coast", optimum.coast)):
        first = under_load(improved, side).transmission_error_harmonics_um[0]
        assert found.first_harmonic_after_um == pytest.approx(first, rel=1e-6)
        assert first < 0.5 * found.first_harmonic_before_um
    light = optimum.duty[0]
    assert [each.flank for each in optimum.duty] == ["drive", "drive", "coast"]
    assert light.first_harmonic_after_um > light.first_harmonic_before_um
    assert ("optimum_worsens", "caution") in [(w.code, w.severity) for w in results.typed.warnings]
    least = min(optimum.pitting_safety_after, optimum.bending_safety_after)
    assert least == results.typed.capacity.governing.safety and optimum.pitting_safety_before
    assert "Coast flanks: before and after" in report_html(results)


@pytest.mark.release
def test_the_optimum_holds_with_its_amounts_off_by_the_scatter():
    results = tca.optimize(QUICK.changed({"optimize.scatter": "2 um"}))
    improved = tca.Study(**results.study)
    amount = improved.pinion.modifications.tip_relief.amount
    for off in (-0.002, 0.002):
        wrong = {f"{m}.modifications.tip_relief.amount": amount + off for m in ("pinion", "gear")}
        found = under_load(improved.changed(wrong))
        assert not found.peak_on_edge
        assert found.transmission_error_um < 1.05 * results.typed.optimum.scattered_error_um


def test_scatter_needs_an_amount():
    with pytest.raises(tca.InputError, match="no ground amount"):
        RELIEF.changed({"optimize": {"vary": "fillet", "scatter": "2 um"}})
