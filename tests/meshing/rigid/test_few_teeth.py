"""Pairs with so few teeth that contact reaches the base circle, or lies along a tip."""

import numpy as np
import pytest

import tca
from meshing.kernels.records import FACE_EDGES, LINE_CONTACT, edge_names
from meshing.pair import Mounting, assemble
from meshing.rigid.contact import analyse
from meshing.rigid.solver import Solver
from tca.design.design import Design
from tests.support import make_tooth

RING = """
[pair]
module = 4
[pinion]
teeth = 6
face_width = 10
[gear]
teeth = 12
face_width = 10
internal = true
tip_diameter = {}
"""


@pytest.mark.parametrize("tip", [45.2, 45.5, 46])
def test_a_tip_that_touches_along_the_whole_face_is_found_and_names_no_face_end(tmp_path, tip):
    (tmp_path / "ring.toml").write_text(RING.format(tip))
    pair = Design(tca.load_study(tmp_path / "ring.toml")).pair
    row = analyse(Solver(pair), Mounting()).summary
    assert row["contact_ratio"] == pytest.approx(0.734, abs=5e-4)
    assert row["backlash"] == pytest.approx(0, abs=1e-8)
    assert edge_names(row["carried_edges"]) == ["pinion_form", "pinion_tip"]


def test_a_line_that_ends_near_the_base_circle_stays_a_line_at_any_distance():
    solver = Solver(assemble(make_tooth(12, helix=45), make_tooth(6, helix=-45)))
    partings = np.r_[np.linspace(0.05, 0.09, 81), np.linspace(0, 7.9, 80), 4]
    rows = solver.summarise(partings[:, None] * [0, 0, 1, 0], with_backlash=False)
    assert (rows["contact_type"] == LINE_CONTACT).all()
    assert not (rows["path_edges"] & FACE_EDGES).any()
    assert rows["contact_ratio"][-1] == pytest.approx(1.535, abs=5e-4)
