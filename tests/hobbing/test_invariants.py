"""What must hold of any cut tooth."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hobbing.checks.limits import find_limits
from hobbing.checks.remedies import find_remedies
from hobbing.envelope import generate
from hobbing.errors import GeometryError
from hobbing.feed import ConicFeed
from hobbing.sides import SIDES, both
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.rack import Rack
from hobbing.tooth import cut
from tests.support import make_gear, make_tooth

FRACTIONS = np.linspace(0, 1, 7)


@st.composite
def hobbed_gears(draw):
    module = draw(st.floats(0.5, 25))
    hob = Hob(module * draw(st.floats(6, 12)), draw(st.integers(1, 3)), draw(st.booleans()))
    form = draw(st.sampled_from(["convex", "concave", "cylindrical"]))
    # Steeper convex gears are recut, and test_swept.py has them.
    steepest = 5 if form == "convex" else 50
    return make_gear(
        draw(st.integers(20, 200)),
        module,
        module * draw(st.floats(2, 6)),
        draw(st.floats(-steepest, steepest)),
        form,
        angle=draw(st.floats(18, 25)),
        profile_shift=draw(st.floats(-0.2, 0.6)),
        tool=hob,
    )


@given(hobbed_gears())
def test_patches_match_fresh_exact_solves_or_the_tool_is_refused_by_key(gear):
    try:
        tooth = cut(gear)
    except GeometryError as error:
        assert str(error).startswith("gear.tool.")
        return
    rng = np.random.default_rng(1)
    for side in SIDES:
        patch = tooth.flanks[side]
        u, z = rng.uniform(*patch.profile_range, 50), rng.uniform(*patch.z_range, 50)
        near, exact = patch.points(u, z), tooth.envelope.edge(side, u, z)
        assert np.linalg.norm(near.position - exact.position, axis=-1).max() < 1e-6
        assert patch.error < 1e-6
        survey = tooth.survey
        gap = survey.fillet(side, [1.0]).position - survey.flank(side, [0.0]).position
        assert np.abs(gap).max() < 1e-5 * gear.module


@pytest.mark.parametrize("form", ["convex", "concave"])
def test_normals_are_square_to_the_flank(form):
    patch = make_tooth(30, helix=20, form=form, tool=Hob(30, 2)).flanks["drive"]
    u, z = np.meshgrid([-2.0, 0.0, 3.0], [-9.0, 1.0, 8.0])
    for du, dz in ((1e-4, 0), (0, 1e-4)):
        tangent = patch.points(u + du, z + dz).position - patch.points(u - du, z - dz).position
        assert np.abs((tangent * patch.points(u, z).normal).sum(axis=-1)).max() < 1e-11


def test_left_hands_mirror_right_hands():
    right = make_tooth(25, helix=20, form="convex", tool=Hob(30, 2)).sections([-7, 4])
    left = make_tooth(25, helix=-20, form="convex", tool=Hob(30, 2, False)).sections([7, -4])
    mirrored = left.flank("drive", FRACTIONS).position * [1, 1, -1]
    assert mirrored == pytest.approx(right.flank("drive", FRACTIONS).position, abs=1e-7)


@pytest.mark.parametrize("form", ["convex", "concave"])
def test_a_huge_spherical_radius_gives_the_cylindrical_gear(form):
    curved, straight = (
        make_tooth(30, helix=15, form=shape, radius=1e7)
        .sections([-10, 10])
        .flank("drive", FRACTIONS)
        for shape in (form, "cylindrical")
    )
    assert curved.position == pytest.approx(straight.position, abs=1e-4)


def test_feed_paths_agree_at_mid_face_and_part_toward_the_ends():
    circle, ellipse, parabola = (
        make_tooth(30, face=30, form="convex", feed=ConicFeed(60.0, True, ratio)).survey
        for ratio in (1.0, 2.0, math.inf)
    )
    middles = [survey.flank("drive", FRACTIONS).position[32] for survey in (circle, parabola)]
    assert middles[0] == pytest.approx(middles[1], abs=1e-4)
    assert circle.root_radius[0] < ellipse.root_radius[0] < parabola.root_radius[0]
    assert circle.tip_radius[0] == pytest.approx(64 - (60 - math.sqrt(60**2 - 15**2)))
    assert parabola.tip_radius[0] == pytest.approx(64 - 15**2 / 120)


@pytest.mark.parametrize(("form", "face"), [("convex", 20.0), ("concave", 50.0)])
def test_each_remedy_cures_and_a_little_less_does_not(form, face):
    gear = make_gear(22, face=face, helix=15, form=form)

    def sound(**changes):
        changed = replace(gear, **changes)
        return find_limits(generate(changed), 0.0).widest_face >= changed.face_width

    widest, remedies = find_limits(generate(gear), 0.0).widest_face, find_remedies(gear)
    assert sound(face_width=widest - 0.01) and not sound(face_width=widest + 0.01)
    radius = remedies.least_spherical_radius
    assert sound(feed=replace(gear.feed, spherical_radius=radius))
    assert not sound(feed=replace(gear.feed, spherical_radius=radius - 0.2))
    if form == "convex":
        shift = remedies.least_profile_shift
        assert sound(profile_shift=shift) and not sound(profile_shift=shift - 0.002)
    else:
        tip = remedies.largest_tip_diameter
        assert sound(tip_diameter=tip) and not sound(tip_diameter=tip + 0.02)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"form": "concave", "radius": 25}, "tool.pitch_radius = 30: the hob is larger"),
        ({"form": "convex", "radius": 9}, "face_width = 20: the face is wider"),
        ({"tool": Rack(tip_radius_factor=both(0.6))}, "tip_radius_factor = 0.6: .* up to 0.4719"),
        ({"angle": 35}, "tool.addendum_factor = 1.25: the tool's tooth comes to a point"),
        ({"form": "convex", "rim_thickness": 0.5}, "rim_thickness = 0.5: the bore breaks"),
        ({"form": "convex", "tool": Rack()}, 'tool.kind = "rack"'),
        ({"tip_diameter": 100.0}, "tip_diameter = 100: the tip circle"),
    ],
)
def test_refusals_name_key_value_and_reason(keys, words):
    with pytest.raises(GeometryError, match=words):
        cut(make_gear(30, **keys))
