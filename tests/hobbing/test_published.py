"""Chao 2010, chapter 3. "Independent" figures come from a separate solution of his equations."""

from itertools import pairwise

import numpy as np
import pytest

from hobbing.checks.limits import find_limits
from hobbing.envelope import generate
from hobbing.tooth import cut
from tests.published.chao import EDGE_END, FIGURES, blade_length, chapter_3_gear


def limits(*args, **keys):
    return find_limits(generate(chapter_3_gear(*args, **keys)), 0.0)


def depth(z, **keys):
    return generate(chapter_3_gear("convex", **keys)).undercut_depth("drive", z)


@pytest.mark.parametrize(("side", "mirror"), [("drive", 1), ("coast", -1)])
def test_profile_of_table_3_2(side, mirror):
    l_b, x, y = np.transpose(FIGURES["profile"])
    cutter = generate(chapter_3_gear("convex")).cutter
    points = cutter.blade_point(side, blade_length(l_b), np.zeros(6)).position
    assert points[:, :2] == pytest.approx(np.column_stack([x, mirror * y]), abs=0.002)


def test_undercut_sections_of_example_3_1():
    joints = cut(chapter_3_gear("convex")).sections([-10, -5, 0, 5, 10]).joints
    assert joints.drive.undercut.tolist() == [False, False, False, True, True]
    assert joints.coast.undercut.tolist() == [True, True, False, False, False]


@pytest.mark.parametrize("row", FIGURES["undercut"], ids=lambda row: str(row["teeth"]))
def test_limit_curves_of_example_3_2(row):
    singular = EDGE_END - depth(row["z_mm"], teeth=row["teeth"])
    assert singular == pytest.approx(row["independent_singular_l_b_mm"], abs=0.01)
    onset = limits("convex", teeth=row["teeth"]).undercut
    assert [onset.below, onset.above] == pytest.approx(row["independent_undercut_z_mm"], abs=0.1)


def test_example_3_3_less_helix_evens_the_limit_curve():
    lopsided = [np.diff(depth([-10, 10], helix=helix))[0] for helix in (15, 10, 5, 0)]
    assert all(more > less for more, less in pairwise(lopsided))
    assert abs(lopsided[-1]) < 0.1 * lopsided[0]  # what is left comes from the hob's own lead


def test_example_3_4_a_smaller_hob_undercuts_the_face_end_less():
    small, middle, large = (depth(10, hob_radius=radius) for radius in (30.0, 45.0, 60.0))
    assert small < middle < large


def test_example_3_5_a_larger_pressure_angle_undercuts_less():
    widths = [limits("convex", angle=angle).undercut.width for angle in (14.5, 20, 25)]
    assert 0 == widths[0] < widths[1] < widths[2]


def test_example_3_6_pointing_follows_the_teeth_and_hardly_the_hob():
    by_teeth = [limits("concave", teeth=teeth).pointing.above for teeth in (18, 22, 29, 35)]
    assert all(fewer < more for fewer, more in pairwise(by_teeth))
    assert limits("concave", 35, hob_radius=60.0).pointing.above == pytest.approx(
        by_teeth[-1], rel=0.02
    )


@pytest.mark.parametrize("row", FIGURES["pointing"], ids=lambda row: str(row["printed_z_mm"]))
def test_pointing_of_tables_3_3_and_3_4(row):
    onset = limits("concave", helix=row["helix_angle"], angle=row["pressure_angle"]).pointing
    for z in (-onset.below, onset.above):
        assert z == pytest.approx(row["independent_z_mm"], abs=0.02)
        assert z == pytest.approx(row["printed_z_mm"], rel=0.02)
