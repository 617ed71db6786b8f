"""The scene against the results that it is drawn from."""

import numpy as np
import pytest
from scipy.ndimage import map_coordinates

import tca
from meshing.pair import rotation
from reports.colors import rising_scale, signed_scale
from reports.scene.members import members, radius
from reports.scene.motion import in_place_of_path, roll
from reports.scene.paint import field, paints
from reports.scene.surface import gear_pitch, lone_tooth, turned_copies
from tests.reports.studies import solved

KINDS = ["chao", "coast", "ring", "crossed", "six teeth"]


@pytest.mark.parametrize("name", KINDS)
def test_both_teeth_of_a_carrying_pair_are_drawn_touching(name):
    results = solved(name)
    pair, case = members(results), 2 if name == "chao" else 0
    rolled = roll(results, case, pair)
    path = np.radians(results.arrays[f"cases/{case}/pinion_angle_deg"])
    # A contact is shown at the nearest stored position, up to half a step away.
    slip = np.ptp(path) / (len(path) - 1) * pair[0].tip_radius.max() / 2
    for step, touches in enumerate(rolled.touches):
        assert any(touch.carrying for touch in touches)
        for touch in touches:
            places = [
                pose[:3, :3]
                @ rotation(2, tooth * member.pitch_angle)
                @ results.arrays[f"cases/{case}/{member.name}/path_mm"][touch.position]
                + pose[:3, 3]
                for member, pose, tooth in zip(pair, rolled.poses(step), touch, strict=False)
            ]
            assert np.linalg.norm(places[0] - places[1]) < 1.5 * slip


def test_the_roll_loops_over_whole_pitches_and_meets_a_given_angle():
    results = solved("chao")
    pair, angle = members(results), np.radians(1.234)
    rolled = roll(results, 0, pair, angle)
    loop = len(rolled.pinion_angle) * np.diff(rolled.pinion_angle)[0]
    assert loop == pytest.approx(2 * pair[0].pitch_angle)
    assert rolled.pinion_angle[rolled.nearest_step(angle)] == pytest.approx(angle)


def test_a_case_without_contact_stands_still():
    results = solved("coast")
    assert roll(results, 2, members(results)).touches == [[]]
    assert field(results, paints(results)["pattern"], 2, members(results)[0]) is None
    assert in_place_of_path(results, 2) == "no contact"


@pytest.mark.release
def test_a_case_that_carries_on_a_crease_alone_is_not_said_to_have_no_contact():
    skewed = {"horizontal_misalignment": -5, "center_distance_error": 0.5}
    results = tca.run(tca.Study(**solved("steep").study).changed({"case": [skewed]}))
    assert roll(results, 0, members(results)).touches == [[]]
    assert in_place_of_path(results, 0) == "contact on edges only"


@pytest.mark.parametrize("name", KINDS)
def test_paint_lies_on_the_working_flank_the_right_way_up(name):
    for member in members(solved(name)):
        for surface in (gear_pitch(member), lone_tooth(member)):
            used = np.unique(surface.flank)
            for across, along in ((0, 0), (0, 1), (1, 0), (1, 1)):
                corner = used[(surface.uv[used] == (across, along)).all(axis=1)]
                np.testing.assert_allclose(
                    surface.points[corner], [member.flank[-along, -across]], atol=1e-6
                )


@pytest.mark.release
def test_paint_on_a_recut_side_lies_at_its_own_radius():
    pinion = members(solved("steep"))[0]
    surface, grid = lone_tooth(pinion), radius(pinion.flank)
    used = np.unique(surface.flank)
    used = used[surface.uv[used, 0] > 0]
    places = (surface.uv[used, ::-1] * (np.array(grid.shape) - 1)).T
    radii = radius(surface.points[used])
    assert map_coordinates(grid, places, order=1) == pytest.approx(radii, abs=0.01 * pinion.depth)
    form = np.interp(surface.points[used, 2], pinion.z, pinion.form_radius)
    assert (form - radii).max() > 0.5 * pinion.depth


@pytest.mark.release
def test_no_triangle_of_a_lopsided_face_end_is_lit_from_behind():
    surface = lone_tooth(members(solved("steep"))[0])
    a, b, c = surface.points[surface.body.T]
    on_end = (a[:, 2] == b[:, 2]) & (a[:, 2] == c[:, 2])
    facing = np.cross(b - a, c - a)[on_end, None] * surface.normals[surface.body[on_end]]
    assert on_end.sum() > 50 and facing.sum(axis=-1).min() >= 0


def test_a_whole_gear_reaches_from_rim_to_tip_and_stays_light():
    gear = members(solved("coast"))[1]
    surface = gear_pitch(gear)
    radii = radius(turned_copies(surface.points, gear.teeth))
    assert (radii.min(), radii.max()) == pytest.approx((gear.rim_radius, gear.tip_radius.max()))
    assert 400 * (len(surface.body) + len(surface.flank)) < 200_000


def test_the_pattern_is_painted_exactly_where_the_gap_is_within_the_marking():
    results = solved("chao")
    paint = paints(results)["pattern"]
    painted = paint.colors(field(results, paint, 3, members(results)[1]).levels)[..., 3] > 0
    marked = results.arrays["cases/3/gear/separation_mm"] < 0.00632
    assert marked.any()
    np.testing.assert_array_equal(painted, marked)


def test_painted_pressure_keeps_the_stored_value():
    results = solved("loaded")
    paint, pinion = paints(results)["pressure"], members(results)[0]
    found = field(results, paint, 0, pinion)
    radii = results.arrays["cases/0/loaded/pinion/map_radius_mm"]
    stored = results.arrays["cases/0/loaded/pinion/pressure_map_mpa"]
    middle = len(found.levels) // 2
    level = np.interp(pinion.pitch_radius, found.places[middle, :, 1], found.levels[middle])
    expected = np.interp(pinion.pitch_radius, radii, stored[:, stored.shape[1] // 2])
    assert level * paint.scale.levels[-1] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("highest", [0.37, 100.0, 1413.5])
def test_scales_cover_their_values_and_darken_steadily(highest):
    scale = rising_scale("", highest, 5 * highest)
    assert scale.open_top and scale.levels[-2] > highest
    colors = scale.lookup(np.array(scale.levels[:-1]))[:, :3]
    assert (np.diff(colors @ [0.299, 0.587, 0.114]) < 0).all()
    signed = signed_scale("", -1.3 * highest, highest)
    assert 0 in signed.levels and signed.levels[0] <= -1.3 * highest and signed.levels[-1] > highest
