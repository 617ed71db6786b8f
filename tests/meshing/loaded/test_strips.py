"""The strips against a solver with a full grid of cells, and on modified flanks."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hobbing.shape.finish import Modifications, Relief
from hobbing.sides import both
from meshing.loaded import position
from meshing.loaded.cycle import run_cycle
from meshing.loaded.model import ElasticPair, Mounted
from meshing.loaded.position import solve
from meshing.pair import Mounting, assemble
from tests.independent import hertz
from tests.meshing.loaded.pairs import COARSE, elastic
from tests.support import make_tooth

# What release 24d59b5 gave, with 11 x 7 cells of uniform pressure on each patch.
# `tests/snapshots/pin_cells.py` makes the file.
CELLS = json.loads((Path(__file__).parents[2] / "snapshots" / "loaded-cells.json").read_text())


def modified(name, **keys):
    model = elastic(name)
    pinion, gear = (tooth.finished(both(Modifications(**keys))) for tooth in model.teeth)
    return replace(model, pair=replace(model.pair, pinion=pinion, gear=gear))


@pytest.mark.parametrize("row", CELLS, ids=range(len(CELLS)))
def test_strips_agree_with_cells(row):
    if isinstance(row["pair"], str):
        model = elastic(row["pair"])
    else:
        pair = assemble(*(make_tooth(**keys) for keys in row["pair"]))
        model = ElasticPair(pair, refinement=COARSE)
    cycle = run_cycle(model, Mounting(*row["mounting"]), row["torque"], 7)
    assert cycle.summary.max_pressure_off_edge == pytest.approx(row["off_edge"], rel=0.05)
    even = [at for at in cycle.contacts if abs(math.remainder(at.angle, cycle.pitch / 7)) < 1e-9]
    assert [at.wind_up for at in even] == pytest.approx(row["wind_up"], rel=0.02)
    roots = np.ravel([at.root_stresses[:, 0] for at in even])
    assert roots == pytest.approx(row["root_stress"], rel=0.05)
    shares = [max(at.pair_forces.values()) / at.forces.sum() for at in even]
    assert shares == pytest.approx(row["share"], rel=0.02)


@pytest.mark.parametrize("parabolic", [False, True])
@pytest.mark.parametrize("name", ["spur", "helical, unequal faces"])
def test_relief_and_crowning_take_the_peak_off_the_edges(name, parabolic, monkeypatch):
    relief = Relief(0.03, 4.0, parabolic=parabolic)
    model = modified(name, tip_relief=relief, lead_crowning=0.008)
    torque = 3000 * model.pair.pinion.gear.pitch_radius
    assert run_cycle(elastic(name), Mounting(), torque, 7).edge_excess > 0.3
    cycle = run_cycle(model, Mounting(), torque)
    assert not cycle.summary.peak_on_edge
    assert cycle.edge_excess <= 0
    monkeypatch.setattr(position, "STRIPS", 4 * position.STRIPS)
    fine = run_cycle(model, Mounting(), torque, 33).summary
    assert fine.max_pressure == pytest.approx(cycle.summary.max_pressure, rel=0.03)


def test_the_crease_of_a_linear_relief_gives_no_peak():
    """Both reliefs start at the pitch point, where one pair carries alone."""
    sine, cosine = math.sin(math.radians(20)), math.cos(math.radians(20))
    model = elastic("spur")
    relief = Modifications(tip_relief=Relief(0.05, diameter=132.0))
    pinion = model.pair.pinion.finished(both(relief))
    mounted = Mounted(replace(model, pair=replace(model.pair, pinion=pinion)))
    peak = hertz.line_contact(5e4 / (66 * cosine * 20), (1 / 66 + 1 / 94) / sine, 206000 / 1.82)[0]
    for turn in np.linspace(-0.012, 0.012, 13):
        contact = solve(mounted, turn - math.pi / 66, 5e4)
        assert contact.pressure.max() == pytest.approx(peak, rel=0.03)
        assert contact.peak_off_edge == contact.pressure.max()


def test_a_lead_slope_evens_out_the_load_of_its_misalignment():
    def spread(model, mounting):
        load = solve(Mounted(model, mounting), -math.pi / 66, 2e5).strips["load"]
        return load[-1] / load[0]

    sloped, tilt = modified("spur", lead_slope=0.004), 0.008 / 20 / math.cos(math.radians(20))
    assert spread(sloped, Mounting()) < 0.6
    both = [spread(sloped, Mounting(0, sign * tilt)) for sign in (-1, 1)]
    assert max(both) == pytest.approx(1, abs=0.02)


def test_results_are_smooth_in_the_amount_of_relief():
    amounts, rows = np.linspace(0.012, 0.013, 6), []
    for amount in amounts:
        model = modified("helical, unequal faces", tip_relief=Relief(amount, 4.0))
        cycle = run_cycle(model, Mounting(), 2e5, 5, halvings=0)
        rows.append(cycle.curve(lambda at: at.wind_up))
    assert np.abs(np.diff(rows, 2, axis=0)).max() < 1e-3 * np.mean(rows)


def test_a_shaft_that_only_gives_way_turns_the_gear_and_winds_up_no_tooth():
    model = elastic("spur")
    soft = replace(model, shafts=(lambda z: np.full((len(z), len(z)), 1e-4), None))
    rigid, found = (solve(Mounted(each), 0.0, 2e5) for each in (model, soft))
    retreat = 1e-4 * rigid.forces.sum() / (94 * math.cos(math.radians(20)))
    assert rigid.error - found.error == pytest.approx(retreat, rel=0.01)
    assert found.wind_up == pytest.approx(rigid.wind_up, rel=0.01)
    assert found.pair_forces == pytest.approx(rigid.pair_forces, rel=0.01)


@pytest.mark.parametrize("torque", [2e4, 2e5])
def test_a_line_that_runs_into_a_short_steep_relief_has_no_false_peak(torque, monkeypatch):
    model = modified("helical, unequal faces", tip_relief=Relief(0.04, 1.3), lead_crowning=0.01)
    found = []
    for strips in (21, 29):
        monkeypatch.setattr(position, "STRIPS", strips)
        cycle = run_cycle(model, Mounting(), torque, 60, halvings=0)
        found.append(cycle.curve(lambda at: at.peak_off_edge))
    assert found[0].max() == pytest.approx(found[1].max(), rel=0.03)
    # At one position it counts where in its last strip the line ends.
    assert found[0] == pytest.approx(found[1], rel=0.15)
