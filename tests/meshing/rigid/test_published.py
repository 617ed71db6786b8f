"""Chao 2010, chapter 4 and appendix B.

His printed angles step by 0.1 degree and his ellipses come from separation, hence the wider
tolerances against them. "Independent" figures come from a separate solution of his equations.
"""

import math

import pytest

from meshing.fit.tolerance import tolerances
from meshing.kernels.records import EDGE_CONTACT, POINT_CONTACT
from meshing.pair import assemble
from meshing.rigid.solver import Solver
from tests.published.chao import FIGURES, SKEW_LIMITS, chapter_4_pair, mounting, solved
from tests.support import make_tooth


def tolerance(key, angle, ratio, ellipse):
    if key.startswith("ellipse"):
        return {"rel": ellipse}
    if key.endswith("arcsec"):
        return {"rel": 0.01}
    return {"abs": ratio if key == "contact_ratio" else angle}


@pytest.mark.parametrize("case", FIGURES["contact"], ids=lambda c: f"{c['gear_form']}{c['errors']}")
def test_chapter_4(case):
    ours = solved(case)
    for key, value in case["independent"].items():
        assert ours[key] == pytest.approx(value, **tolerance(key, 0.005, 0.001, 0.005)), key
    # His stated data do not give his printed convex-concave rows: see docs/validation.md.
    for key, value in case["printed"].items() if case["gear_form"] != "concave" else ():
        assert ours[key] == pytest.approx(value, **tolerance(key, 0.25, 0.025, 0.03)), key


@pytest.mark.parametrize("cutter", [None, "cylindrical"], ids=["rack", "hob"])
def test_appendix_b_a_cylindrical_pair_carries_on_an_edge(cutter):
    pair = assemble(make_tooth(33, helix=15, form=cutter), make_tooth(47, helix=-15, form=cutter))
    rows = Solver(pair).summarise([mounting(vertical=0.15), mounting(horizontal=0.1)])
    assert (rows["contact_type"] == EDGE_CONTACT).all()


@pytest.mark.parametrize("form", ["convex", "concave", "cylindrical"])
def test_appendix_b_spherical_pairs_do_not(form):
    errors = [mounting(2), mounting(0, 0.5), mounting(2, 0.5)]
    assert (Solver(chapter_4_pair(form)).summarise(errors)["contact_type"] == POINT_CONTACT).all()


@pytest.mark.parametrize(("form", "independent"), SKEW_LIMITS.items())
def test_limits_of_horizontal_misalignment(form, independent):
    bounds = tolerances(Solver(chapter_4_pair(form))).contact[1]
    assert [math.degrees(bound.value) for bound in bounds] == pytest.approx(independent, rel=0.02)
    assert [bound.limit for bound in bounds] == ["face_end", "face_end"]
