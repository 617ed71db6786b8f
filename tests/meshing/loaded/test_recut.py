"""Loaded contact on teeth that the hob recuts."""

import numpy as np
import pytest

from meshing.loaded.cycle import run_cycle
from meshing.loaded.model import ElasticPair, Mounted
from meshing.loaded.pattern import pressure_map
from meshing.loaded.strips.valley import touches
from meshing.pair import Mounting
from meshing.rigid.marking import pattern_grid
from meshing.rigid.solver import Solver
from tests.published.swept import design, each

SKEWED = Mounting(-0.04, 0.0, 0.0, 0.0)


@each()
def test_the_valley_is_the_deepest_of_the_dips_of_the_gap(name):
    """A recut side nears its mate at the mate's tip, at the crease and on the flank."""
    mounted = Mounted(ElasticPair(design(name).pair), SKEWED)
    angles = np.linspace(-2, 2, 17) * mounted.elastic.pair.pinion.gear.pitch_angle
    z, rows = mounted.survey(angles, 21)
    facing = np.isfinite(rows["turn"])
    angles, z, rows = angles[np.nonzero(facing)[0]], z[facing], rows[facing]
    u = np.linspace(rows["low"], rows["high"], 101, axis=1).ravel()
    angles, z, guess = (np.repeat(values, 101) for values in (angles, z, rows["mate_u"]))
    scanned = touches(mounted.meshes, angles, u, z, guess)[0].reshape(-1, 101).max(axis=1)
    assert len(rows) > 100
    assert ((scanned - rows["turn"]) * rows["arm"]).max() < 1e-4


@pytest.mark.release
@each()
def test_under_a_light_load_the_error_is_the_rigid_one(name):
    pair = design(name).pair
    rigid = Solver(pair).summarise([SKEWED])[0]["transmission_error"]
    cycle = run_cycle(ElasticPair(pair, refinement=0.5), SKEWED, 0.1, 13)
    assert cycle.summary.transmission_error == pytest.approx(rigid, rel=0.02)


@pytest.mark.release
def test_load_on_a_sharp_crease_counts_as_load_on_an_edge():
    model = ElasticPair(design("helix-45-hob-40").pair, refinement=0.5)
    strips = run_cycle(model, SKEWED, 2e4, 5).strips
    valley = strips["valley"]
    ends = np.stack([valley["low"] - valley["u"], valley["high"] - valley["u"]], axis=1)
    beside = np.abs(strips["limits"] - strips["middle"][:, None]) < 1.001 * strips["half"][:, None]
    on_crease = (beside & (strips["limits"] != ends)).any(axis=1)
    assert on_crease.any()
    assert strips["on_edge"][on_crease].all()


@pytest.mark.release
def test_pictures_reach_the_load_that_lies_below_the_form_line():
    pair = design("helix-45-hob-40").pair
    cycle = run_cycle(ElasticPair(pair, refinement=0.5), Mounting(), 4e4, 9)
    z, radius, pressure = pressure_map(cycle, 0)
    below = radius[:, None] < pair.pinion.sections(z).form_radius("drive") - 0.1
    assert np.nanmax(pressure[below]) > 1000
    grid = pattern_grid(pair.pinion, "drive")
    lowest = np.interp(cycle.strips["z"][:, 0], grid.z[:, 0], grid.radius[:, 0])
    assert (cycle.strips["radius"][:, 0] > lowest).all()
