"""What must hold of any contact: symmetry, scale, continuity, and agreement with brute force."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import baseline
from hobbing.errors import GeometryError
from hobbing.tools.hob.cutter import Hob
from meshing.kernels.records import CONTACT_TYPES, EDGE_CONTACT, FAILED, POINT_CONTACT, edge_names
from meshing.pair import Mounting, assemble
from meshing.rigid.contact import analyse
from meshing.rigid.curves import errors_at
from meshing.rigid.marking import pattern_grid
from meshing.rigid.solver import MARKING_THICKNESS, MEASURES, Solver
from tests.independent.first_touch import envelope_error
from tests.meshing.rigid.random_pairs import KINDS, random_mounting, random_pair
from tests.published.chao import chapter_4_pair, mounting
from tests.support import make_tooth

LENGTHS = {"z_start", "z_end", "semi_major", "semi_minor", "pattern_margin", "backlash"}
LENGTHS |= {"pattern_center", "pattern_length", "face_gap"}


def spherical_pair(module=4.0, hand=1):
    keys = {"module": module, "face": 5 * module, "tool": Hob(7.5 * module, 2, hand > 0)}
    return assemble(
        make_tooth(31, helix=18 * hand, form="convex", profile_shift=0.2, **keys),
        make_tooth(58, helix=-18 * hand, form="concave", **keys),
    )


def assert_equal_rows(row, other, factors, tolerance=1e-6):
    assert row["contact_type"] == other["contact_type"]
    for name in MEASURES:
        expected = pytest.approx(
            factors.get(name, 1) * row[name], rel=tolerance, abs=1e-9, nan_ok=True
        )
        assert other[name] == expected, name


@pytest.mark.parametrize("skew", [0.3, 3.0], ids=["point", "edge"])
def test_a_mirrored_pair_gives_mirrored_results(skew):
    right = Solver(spherical_pair()).summarise(mounting(1, skew, 0.2, 0.4))[0]
    left = Solver(spherical_pair(hand=-1)).summarise(mounting(-1, -skew, 0.2, -0.4))[0]
    assert_equal_rows(right, left, {"z_start": -1, "z_end": -1, "pattern_center": -1}, 1e-5)


@pytest.mark.parametrize("scale", [0.125, 6.25])
def test_results_scale_with_the_module(scale):
    plain = Solver(spherical_pair()).summarise(mounting(1, 0.3, 0.2, 0.4))[0]
    solver = Solver(spherical_pair(4 * scale), marking_thickness=MARKING_THICKNESS * scale)
    scaled = solver.summarise(mounting(1, 0.3, 0.2 * scale, 0.4 * scale))[0]
    assert_equal_rows(plain, scaled, dict.fromkeys(LENGTHS, scale), 1e-5)


def test_the_coast_flank_is_the_drive_flank_seen_from_the_other_face():
    pair = spherical_pair()
    drive = Solver(pair).summarise(mounting(1, 0.3, 0.2, 0.4))[0]
    coast = Solver(pair, "coast").summarise(mounting(-1, 0.3, 0.2, -0.4))[0]
    for start, end in (("start_angle", "end_angle"), ("z_start", "z_end")):
        coast[start], coast[end] = -coast[end], -coast[start]
    assert_equal_rows(drive, coast, {"pattern_center": -1}, 1e-5)


@pytest.mark.parametrize("positions", [2, 3, 5, 400])
def test_the_ends_and_the_envelope_do_not_depend_on_the_positions(positions):
    usual, other = (
        Solver(spherical_pair(), positions=n).summarise(mounting(1))[0] for n in (61, positions)
    )
    for name in ("start_angle", "end_angle", "kinematic_error", "transmission_error"):
        assert other[name] == pytest.approx(usual[name], rel=1e-4), name
    assert other["backlash"] == pytest.approx(usual["backlash"], abs=1e-6)  # the patches' tolerance


@pytest.mark.parametrize("side", ["drive", "coast"])
@pytest.mark.parametrize("errors", [(1, 0.3, 0.2, 0.4), (0, 3, 0.5, 0)], ids=["point", "edge"])
def test_both_paths_meet_in_the_fixed_frame(side, errors):
    pair, placed = spherical_pair(), mounting(*errors)
    path = analyse(Solver(pair, side), placed).path
    for index in (0, 30, 60):
        pinion = pair.pinion_pose(placed, path.pinion_angle[index])
        gear = pair.gear_pose(placed, path.gear_angle[index])
        on_pinion, on_gear = ([*points.position[index], 1] for points in path.points)
        assert pinion @ on_pinion == pytest.approx(gear @ on_gear, abs=1e-5)
        if not path.edges[index]:
            normal, mate_normal = (points.normal[index] for points in path.points)
            assert pinion[:3, :3] @ normal == pytest.approx(-gear[:3, :3] @ mate_normal, abs=1e-5)


@pytest.mark.parametrize("form", ["convex", "concave", "cylindrical"])
def test_separation_and_curvature_give_the_same_ellipse(form):
    path = analyse(Solver(chapter_4_pair(form)), mounting(2, 0.5)).path
    ellipses, contours, whole = path.ellipses, path.contours, slice(15, 50)  # clear of the tips
    assert contours.semi_major[whole] == pytest.approx(ellipses.semi_major[whole], rel=0.005)
    assert contours.semi_minor[whole] == pytest.approx(ellipses.semi_minor[whole], rel=0.005)
    outline = contours.outlines[0][30]
    longest = np.linalg.svd(outline - outline.mean(axis=0))[2][0]
    assert abs(longest @ ellipses.major_axis[30]) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("skew", [0.0, 1.5], ids=["point", "edge"])
def test_the_pattern_is_what_the_contours_sweep_within_the_flank(skew):
    pair = chapter_4_pair("concave")
    contact = analyse(Solver(pair), mounting(horizontal=skew))
    members = zip(
        (pair.pinion, pair.gear), contact.patterns, contact.path.contours.outlines, strict=True
    )
    for tooth, field, outlines in members:
        marked = pattern_grid(tooth, "drive").z[field <= MARKING_THICKNESS]
        z = outlines[..., 2]
        assert [marked.min(), marked.max()] == pytest.approx([z.min(), z.max()], abs=20 / 64)
        assert np.abs(z).max() < 10 + 1e-4
        sections = tooth.sections(np.clip(z[:, ::8].ravel(), -10, 10))
        radius = np.hypot(outlines[..., 0], outlines[..., 1])[:, ::8].ravel()
        assert (radius < sections.tip_radius + 1e-4).all()
        assert (radius > sections.form_radius("drive") - 1e-4).all()


def test_results_are_continuous_from_point_to_edge_contact():
    rows = Solver(chapter_4_pair("concave")).summarise(
        [mounting(0, h) for h in np.linspace(0.9, 2.5, 161)]
    )
    assert set(rows["contact_type"]) == {POINT_CONTACT, EDGE_CONTACT}
    assert np.count_nonzero(np.diff(rows["contact_type"])) == 1
    assert edge_names(rows["carried_edges"][rows["contact_type"] == EDGE_CONTACT][0]) == [
        "gear_face_low"
    ]
    for name in ("contact_ratio", "transmission_error", "kinematic_error", "backlash", "z_start"):
        assert np.abs(np.diff(rows[name])).max() < 0.06 * np.ptp(rows[name]), name


@pytest.mark.parametrize(
    ("pinion_radius", "gear_form", "gear_radius"),
    [(1000, "concave", 1200), (None, "concave", 72.0), (1e5, "cylindrical", None)],
)
def test_nearly_conforming_pairs_change_smoothly(pinion_radius, gear_form, gear_radius):
    pair = assemble(
        make_tooth(33, helix=15, form="convex", radius=pinion_radius),
        make_tooth(47, helix=-15, form=gear_form, radius=gear_radius),
    )
    rows = Solver(pair).summarise([mounting(0, h) for h in np.linspace(-0.03, 0.03, 41)])
    assert not (rows["contact_type"] == FAILED).any()
    # A skew moves no point of a face by more than its own size times the face width.
    step = np.radians(0.06 / 40) * 20
    assert np.abs(np.diff(rows["backlash"])).max() < 1.1 * step
    assert np.abs(np.diff(rows["transmission_error"])).max() * 88 < step


def test_contact_stays_on_the_real_sheet_of_an_undercut_flank():
    pair = assemble(make_tooth(12, face=12, helix=10, form="convex"), make_tooth(60, helix=-10))
    path = analyse(Solver(pair), Mounting()).path
    points = path.points[0]
    sections = pair.pinion.sections(points.z)
    assert sections.joints.drive.undercut[0]
    assert points.radius[0] == pytest.approx(sections.form_radius("drive")[0], abs=1e-4)
    assert (np.diff(points.radius) > 0).all()


def test_first_touch_agrees_with_brute_force_in_every_type_of_contact():
    met = set()
    for seed in range(18):
        rng = np.random.default_rng(seed)
        pair = random_pair(rng, KINDS[seed % len(KINDS)])
        solver = Solver(pair, str(rng.choice(["drive", "coast"])))
        placed = random_mounting(rng, pair) if seed >= len(KINDS) else Mounting()
        met.add(CONTACT_TYPES[solver.summarise(placed)[0]["contact_type"]])
        angles = pair.pinion.gear.pitch_angle * (rng.uniform() + np.arange(-7, 7))
        ours = errors_at(solver.meshes[:1], angles[np.abs(angles) < 1.5]).max()
        sampled = envelope_error(pair, placed, solver.side, solver.direction * angles[7])
        # The brute force's splines and straight edges are good to about this much gap.
        allowed = 2e-5 * pair.pinion.gear.module / solver.meshes["arm"][0]
        assert ours == pytest.approx(sampled, abs=allowed), seed
    assert met >= {"point", "line", "edge"}


@given(st.integers(0, 10**6), st.sampled_from(KINDS))
def test_any_pair_converges_in_any_mounting(seed, kind):
    rng = np.random.default_rng(seed)
    pair = random_pair(rng, kind)
    rows = Solver(pair).summarise([random_mounting(rng, pair) for _ in range(4)])
    assert not (rows["contact_type"] == FAILED).any()


@given(
    module=st.floats(0.5, 25),
    teeth=st.tuples(st.integers(15, 200), st.integers(15, 200)),
    starts=st.integers(1, 3),
    helix=st.floats(-35, 35),
    form=st.sampled_from(["convex", "cylindrical", "concave"]),
)
def test_ordinary_designs_converge_or_are_refused_by_key(module, teeth, starts, helix, form):
    keys = {"module": module, "face": 4 * module, "tool": Hob(7 * module, starts)}
    try:
        pinion = make_tooth(teeth[0], helix=helix, form="convex", **keys)
        pair = assemble(pinion, make_tooth(teeth[1], helix=-helix, form=form, **keys))
    except GeometryError as error:
        assert str(error).startswith("gear.")
        return
    contact = analyse(Solver(pair), mounting(0.5, 0.1))
    assert contact.summary["contact_type"] in (POINT_CONTACT, EDGE_CONTACT)
    assert np.isfinite(contact.summary[["transmission_error", "backlash"]].tolist()).all()


def test_the_compiled_path_agrees_with_the_nine_equations():
    placed = mounting(2, 0.5, 0.3, -0.2)
    path = analyse(Solver(chapter_4_pair("concave"), positions=7), placed).path
    error, major, minor = baseline.solve(placed, path.pinion_angle).T
    assert path.error == pytest.approx(error, abs=1e-8)
    assert path.ellipses.semi_major == pytest.approx(major, rel=1e-4)
    assert path.ellipses.semi_minor == pytest.approx(minor, rel=1e-4)
