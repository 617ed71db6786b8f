"""The quick searches on rough and on recut flanks, against climbing from everywhere."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial import chebyshev, polynomial

from hobbing.numerics.cells import taylor_cells
from hobbing.shape.finish import FlankMap, Modifications, Relief
from hobbing.sides import both
from meshing.fit import tolerance
from meshing.pair import Mounting, assemble
from meshing.rigid.curves import errors_at
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from tests.meshing.rigid.test_finish import plain
from tests.meshing.rigid.test_recut import unfinished_pair
from tests.published.chao import chapter_4_pair, mounting
from tests.support import make_tooth

NOISE = 3e-4  # mm


def measured(tooth, points=15, seed=0, **asked):
    """Crowned by 5 µm, with noise at each point of the map."""
    finish, half = tooth.finish.drive, tooth.gear.face_width / 2
    rolls = np.linspace(*sorted([finish.form_roll, finish.tip_roll]), points)
    z = np.linspace(-half, half, points)
    removed = 5e-3 * (z / half) ** 2 + np.random.default_rng(seed).normal(0, NOISE, (points,) * 2)
    grid = FlankMap(tuple(rolls), tuple(z), tuple(map(tuple, removed)))
    return tooth.finished(both(Modifications(map=grid, **asked)))


def rough_pair(pair, pinion=True, gear=False, **asked):
    return replace(
        pair,
        pinion=measured(pair.pinion, **asked) if pinion else pair.pinion,
        gear=measured(pair.gear, seed=1, **asked) if gear else pair.gear,
    )


def gaps(solver, placed):
    """One pair's curve in mm, where it carries and well beyond."""
    row = solver.summarise(placed, with_backlash=False)[0]
    angles = np.linspace(row["start_angle"], row["end_angle"], 60)
    angles += np.linspace(-0.1, 0.1, 60) * solver.meshes["pitch"][0]
    return angles, errors_at(solver.meshes[:1], angles) * solver.meshes["arm"][0]


@pytest.mark.parametrize(
    "pair",
    [
        lambda: rough_pair(plain()),
        lambda: rough_pair(plain(20.0), gear=True, tip_relief=Relief(0.02, 3.0)),
        lambda: rough_pair(plain(15.0, ring=True), pinion=False, gear=True),
        lambda: rough_pair(chapter_4_pair("concave")),
    ],
    ids=["spur", "helical, both relieved", "ring", "spherical"],
)
def test_the_lattice_finds_the_highest_asperity(pair):
    quick, thorough = (Solver(pair(), positions=SMOOTH_CURVE_NODES) for _ in range(2))
    assert quick.meshes["rough"].all()
    thorough.meshes["rough"], thorough.meshes["starts"] = False, 24
    placed = Mounting(2e-4, 1e-4, 0.02, 0.3)
    angles, found = gaps(quick, placed)
    thorough.summarise(placed, with_backlash=False)
    short = errors_at(thorough.meshes[:1], angles) * thorough.meshes["arm"][0] - found
    assert short.max() < NOISE / 5
    assert np.median(np.abs(short)) < 1e-8


def test_a_lattice_holds_what_the_finish_removes():
    finish = measured(plain().pinion, lead_slope=0.004, tip_relief=Relief(0.02, 3.0)).finish.coast
    rolls, z = np.linspace(finish.form_roll - 1, finish.tip_roll + 1, 37), np.linspace(-11, 11, 23)
    assert finish.removed_on(rolls, z) == pytest.approx(finish.removed_at(rolls[:, None], z))


@pytest.mark.parametrize("swapped", [False, True], ids=["pinion", "gear"])
def test_following_each_peak_gives_what_a_search_at_every_angle_gives(swapped):
    quick, thorough = (Solver(unfinished_pair(swapped), "drive", 13) for _ in range(2))
    assert quick.meshes["branched"].all()
    thorough.meshes["branched"], thorough.meshes["stride"] = False, 1
    errors = [Mounting(), mounting(1, 1, 0.3), mounting(-2, 3, 0.1)]
    rows, searched = quick.summarise(errors), thorough.summarise(errors)
    assert (rows["carried_edges"] == searched["carried_edges"]).all()
    for name in ("backlash", "transmission_error", "contact_ratio"):
        assert rows[name] == pytest.approx(searched[name], abs=1e-6)


def test_a_row_on_recut_flanks_depends_on_its_own_mounting_alone():
    pair, errors = unfinished_pair(), [mounting(1, 1, 0.3), Mounting(), mounting(-2, 3, 0.1)]
    rows = Solver(pair, threaded=True).summarise(errors)
    assert rows["backlash"].tolist() == [Solver(pair).summarise(e)["backlash"][0] for e in errors]


def test_a_hasty_search_finds_the_bounds_of_a_thorough_one(monkeypatch):
    pinion = make_tooth(33, helix=15, form="convex", thickness_reduction=0.3)
    solver = Solver(assemble(pinion, make_tooth(47, helix=-15)), "drive", SMOOTH_CURVE_NODES)
    thorough = tolerance.tolerances(solver)
    monkeypatch.setattr(Solver, "slow", True)
    hasty = tolerance.tolerances(solver)
    for ranges, exact in zip(hasty[:2], thorough[:2], strict=True):
        for bound, true in zip(sum(ranges, ()), sum(exact, ()), strict=True):
            assert bound.limit == true.limit
            assert 0.996 * abs(true.value) <= abs(bound.value) <= abs(true.value)


def test_taylor_cells_are_their_series_to_within_what_they_leave_out():
    powers = np.add.outer(np.arange(9), np.arange(11))
    series = np.random.default_rng(0).normal(size=(1, 9, 11)) * 0.2**powers
    cells, left = taylor_cells(series, 8, 5)
    offset, middles = 0.12, (2 * np.arange(8) + 1) / 8 - 1
    found = polynomial.polyval2d(offset, -offset, np.moveaxis(cells[:, :, 0], (2, 3), (0, 1)))
    miss = np.abs(found - chebyshev.chebgrid2d(middles + offset, middles - offset, series[0]))
    assert miss.max() < left[0] < 1e-6
