"""Contact on teeth that the hob recuts, or is too short to finish."""

import numpy as np
import pytest

from hobbing.tools.hob.cutter import Hob
from meshing.kernels.faces import working_points
from meshing.kernels.records import FAILED, POINT_CONTACT, edge_names
from meshing.loaded.model import ElasticPair, Mounted
from meshing.pair import Mounting, assemble
from meshing.rigid.contact import analyse
from meshing.rigid.curves import errors_at
from meshing.rigid.marking import pattern_grid
from meshing.rigid.solver import MARKING_THICKNESS, Solver
from tests.independent.first_touch import pair_error
from tests.published.chao import mounting
from tests.support import make_tooth


def recut_pair():
    """The far end of an endless hob takes the lower flank away toward one face end."""
    pinion = make_tooth(30, 3.0, 24.0, 25, "convex", tool=Hob(30.0))
    return assemble(pinion, make_tooth(50, 3.0, 24.0, -25))


def unfinished_pair(swapped=False):
    """The hob is too short to generate the lower half of the flank, even at mid-face."""
    made = make_tooth(24, 2.0, 12.0, 45, "convex", 60, tool=Hob(28.0, length=40))
    return assemble(*(made, make_tooth(44, 2.0, 12.0, -45))[:: -1 if swapped else 1])


@pytest.mark.parametrize(
    ("pair", "placed"),
    [
        (recut_pair, mounting(0, -6, 0.5)),
        (unfinished_pair, Mounting()),
        (lambda: unfinished_pair(swapped=True), mounting(1, 1, 0.3)),
    ],
    ids=["recut", "unfinished pinion", "unfinished gear"],
)
def test_first_touch_agrees_with_brute_force(pair, placed):
    pair = pair()
    solver = Solver(pair)
    row = solver.summarise(placed)[0]
    angles = np.linspace(row["start_angle"] - 0.05, row["end_angle"] + 0.05, 4)
    sampled = [pair_error(pair, placed, "drive", angle) for angle in angles]
    allowed = 2e-5 * pair.pinion.gear.module / solver.meshes["arm"][0]
    assert errors_at(solver.meshes[:1], angles) == pytest.approx(sampled, abs=allowed)


def test_stock_left_by_a_short_hob_is_touched_where_the_tooth_has_it():
    pinion = make_tooth(47, helix=-15, form="concave", tool=Hob(30.0, length=22))
    pair, placed = assemble(pinion, make_tooth(67, helix=15)), Mounting()
    solver = Solver(pair)
    solver.summarise(placed)
    mesh, curve = solver.meshes[0], solver.meshes[0]["curve"]
    index = np.arange(curve["first"], curve["last"])
    index = index[np.isfinite(curve["nodes"]["error"][index])]
    error, u, z, mate_u = (curve["nodes"][name][index] for name in ("error", "u", "z", "mate_u"))
    on_stock = np.flatnonzero(u < pinion.sections(z.clip(-10, 10)).joints.drive.flank - 0.03)
    assert len(on_stock) > 5
    for k in on_stock[::3]:
        angle = curve["origin"] + index[k] * curve["step"]
        sampled = pair_error(pair, placed, "drive", angle)
        assert error[k] == pytest.approx(sampled, abs=8e-5 / mesh["arm"])
        own = working_points(pinion, "drive", u[k], z[k]).position
        point = pair.pinion_pose(placed, angle) @ [*own, 1]
        seen = np.linalg.inv(pair.gear_pose(placed, pair.gear_angle(angle, error[k]))) @ point
        on_gear = working_points(pair.gear, "drive", mate_u[k], seen[2]).position
        assert seen[:3] == pytest.approx(on_gear, abs=1e-4)


def test_a_path_that_runs_onto_a_crease_names_the_form_line():
    rows = Solver(recut_pair()).summarise([Mounting(), mounting(0, -6, 0.5)])
    assert rows["contact_type"][0] == POINT_CONTACT
    assert "pinion_form" in edge_names(rows["path_edges"][1])


def test_following_the_flank_gives_what_a_search_of_both_faces_gives():
    quick, thorough = Solver(recut_pair()), Solver(recut_pair())
    assert quick.meshes["localised"].all()
    thorough.meshes["localised"] = False
    errors = [mounting(0, skew, 0.5) for skew in np.linspace(-8, 8, 9)]
    rows, searched = quick.summarise(errors), thorough.summarise(errors)
    assert (rows["contact_type"] == searched["contact_type"]).all()
    assert rows["backlash"] == pytest.approx(searched["backlash"], abs=1e-5)
    assert rows["transmission_error"] == pytest.approx(searched["transmission_error"], abs=1e-7)


def test_any_mounting_converges_on_crooked_edges():
    errors = np.random.default_rng(0).normal(size=(20, 4)) * [0.08, 0.03, 0.2, 0.7]
    assert not (Solver(unfinished_pair()).summarise(errors)["contact_type"] == FAILED).any()


def test_loaded_contact_sees_the_same_gap():
    pair = unfinished_pair()
    solver = Solver(pair)
    row = solver.summarise(Mounting())[0]
    angles = np.linspace(row["start_angle"], row["end_angle"], 5)
    valleys = Mounted(ElasticPair(pair)).survey(angles, 1001)[1]
    short = errors_at(solver.meshes[:1], angles) - valleys["turn"].max(axis=1)
    assert short * solver.meshes["arm"][0] == pytest.approx(0, abs=1e-4)


def test_a_pattern_covers_the_stock_that_carries_below_the_form_line():
    pinion = make_tooth(47, helix=-15, form="concave", tool=Hob(30.0, length=22))
    solver = Solver(assemble(pinion, make_tooth(67, helix=15)))
    contact, grid = analyse(solver, Mounting()), pattern_grid(pinion, "drive")
    below = grid.radius < pinion.survey.form_radius("drive")[:, None] - 0.03
    marked = contact.patterns[0] <= MARKING_THICKNESS
    assert (marked & below).any()
    assert [field.min() for field in contact.patterns] == pytest.approx([0, 0], abs=1e-3)
    assert all(np.isfinite(field).all() for field in contact.patterns)
