"""Contact ratios of each kind, and the pattern's measures along the face."""

import math

import numpy as np
import pytest

from hobbing.shape.finish import FlankMap, Relief
from meshing.kernels.records import CONTACT_TYPES, LINE_CONTACT, POINT_CONTACT, edge_names
from meshing.nominal import NominalMesh
from meshing.pair import Mounting, assemble
from meshing.rigid.contact import analyse
from meshing.rigid.solver import MARKING_THICKNESS, Solver
from tests.meshing.rigid.random_pairs import KINDS, random_mounting, random_pair, randomly_finished
from tests.meshing.rigid.test_finish import modified, plain
from tests.published.chao import chapter_4_pair
from tests.support import make_tooth

RATIOS = ("contact_ratio", "transverse_contact_ratio", "overlap_ratio")


def solved(pair, *mounting):
    return Solver(pair).summarise(Mounting(*mounting), with_backlash=False)[0]


@pytest.mark.parametrize("side", ["drive", "coast"])
@pytest.mark.parametrize("kind", ["involute", "internal"])
def test_involutes_have_the_ratios_of_iso_21771_as_they_part(kind, side):
    rng = np.random.default_rng(3)
    for _ in range(3):
        pair = random_pair(rng, kind)
        parted = pair.gears[1].outward * pair.gears[0].module * np.array([0, 0.15, 0.3])
        rows = Solver(pair, side).summarise(np.outer(parted, [0, 0, 1, 0]), with_backlash=False)
        for row, error in zip(rows, parted, strict=True):
            iso = NominalMesh(*pair.gears, pair.center_distance + error)
            transverse, overlap = iso.path(side).contact_ratio, iso.overlap_ratio
            assert [row[name] for name in RATIOS] == pytest.approx(
                [transverse + overlap, transverse, overlap], abs=1e-3
            )


def test_a_helix_hides_that_only_the_tips_touch():
    pair = assemble(make_tooth(23, 1.75, 32.0, helix=25), make_tooth(79, 1.75, 32.0, helix=-25))
    row = solved(pair, 0, 0, 3.2)
    transverse = NominalMesh(*pair.gears, pair.center_distance + 3.2).path("drive").contact_ratio
    assert row["transverse_contact_ratio"] == pytest.approx(transverse, abs=1e-4)
    assert transverse < 0.1 and row["contact_ratio"] > 2.5


def test_crossed_gears_have_no_overlap():
    row = solved(assemble(make_tooth(30, helix=45), make_tooth(40, helix=45)))
    assert row["overlap_ratio"] == 0
    assert row["transverse_contact_ratio"] == pytest.approx(row["contact_ratio"])
    assert row["contact_ratio"] > 1.5


def test_a_point_keeps_its_transverse_ratio_and_loses_its_pattern_evenly_past_a_face_end():
    skews = np.radians(np.linspace(0, 2.5, 126))
    rows = Solver(chapter_4_pair("concave")).summarise(np.outer(skews, [0, 1, 0, 0]), False)
    assert len(set(rows["contact_type"])) == 2
    *even, at_end = np.sort(np.abs(np.diff(rows["transverse_contact_ratio"])))
    assert max(even) < 0.005 and at_end < 0.05  # where a section takes over from the path
    lost = rows["pattern_lost"]
    assert lost[0] == 0 and lost[-1] > 0.5
    assert np.diff(lost).min() > -0.01 and np.diff(lost).max() < 0.04
    assert ((lost == 0) == (rows["pattern_margin"] > 0)).mean() > 0.95


@pytest.mark.parametrize("kind", KINDS)
def test_no_finish_raises_a_contact_ratio(kind):
    rng = np.random.default_rng(KINDS.index(kind))
    pair = random_pair(rng, kind)
    mountings = [Mounting(), *(random_mounting(rng, pair) for _ in range(3))]
    cut = Solver(pair).summarise(mountings, with_backlash=False)
    sound = np.isin(cut["contact_type"], [POINT_CONTACT, LINE_CONTACT]) | (cut["face_gap"] == 0)
    for mapped in (False, True):
        rows = Solver(randomly_finished(rng, pair, mapped), positions=13).summarise(
            mountings, False
        )
        for name in RATIOS[1:]:
            assert rows[name] == pytest.approx(cut[name], abs=1e-5, nan_ok=True)
        # Only a path that crowning frees from a face end may win back its transverse ratio.
        most = np.fmax(cut["contact_ratio"], np.where(sound, 0, cut["transverse_contact_ratio"]))
        assert not (rows["contact_ratio"] > most + 1e-5).any()
        spans = np.nan_to_num(rows["end_angle"] - rows["start_angle"]) / pair.gears[0].pitch_angle
        assert spans == pytest.approx(np.nan_to_num(rows["contact_ratio"]), abs=1e-6)


@pytest.mark.parametrize("helix", [0.0, 20.0])
def test_relieved_teeth_keep_the_span_of_the_line_of_action(helix):
    pair = plain(helix)
    cut, relieved = solved(pair), solved(modified(pair, tip_relief=Relief(0.04, 2.0)))
    assert relieved["contact_type"] == LINE_CONTACT
    for name in (*RATIOS, "start_angle", "end_angle"):
        assert relieved[name] == pytest.approx(cut[name], abs=0.01), name


@pytest.mark.parametrize("columns", [3, 29])
def test_a_sloping_map_carries_on_a_face_end_although_it_levels_off_there(columns):
    z = np.linspace(-1, 1, columns) * 10 * 28 / 29
    sloping = FlankMap((0.0, 60.0), tuple(z), (tuple(0.002 * z),) * 2)
    row = solved(modified(plain(), map=sloping))
    assert CONTACT_TYPES[row["contact_type"]] == "edge"
    assert edge_names(row["carried_edges"]) == ["pinion_face_low"]
    assert row["z_start"] == pytest.approx(-10) and row["face_gap"] == pytest.approx(0.04, rel=0.02)


@pytest.mark.parametrize("helix", [0.0, 25.0])
def test_a_line_loses_what_a_shift_takes_out_of_mesh(helix):
    pair = plain(helix)  # faces of 20 and 22 mm
    covered, shifted = solved(pair, 0, 0, 0, 1.0), solved(pair, 0, 0, 0, 6.0)
    assert covered["pattern_lost"] == 0 and shifted["pattern_lost"] == pytest.approx(0.25)
    assert (shifted["pattern_center"], shifted["pattern_length"]) == pytest.approx((2.5, 15))
    assert shifted["overlap_ratio"] == pytest.approx(0.75 * covered["overlap_ratio"])
    assert shifted["face_gap"] == 0


@pytest.mark.parametrize("helix", [0.0, -25.0])
def test_a_tilted_line_leaves_a_wedge(helix):
    pair, tilt = plain(helix), 1e-3
    row, pinion = solved(pair, 0, tilt), pair.gears[0]
    across = math.cos(pinion.transverse_pressure_angle("drive"))
    base_helix = math.atan(math.tan(pinion.helix_angle) * across)
    gap = tilt * pinion.face_width * across * math.cos(base_helix)
    assert row["face_gap"] == pytest.approx(gap, rel=0.02)
    along_line = gap / math.cos(base_helix) ** 2  # which also climbs the depth
    assert row["pattern_lost"] == pytest.approx(1 - MARKING_THICKNESS / along_line, abs=0.01)


def test_lead_crowning_marks_the_chord_of_its_parabola():
    row = solved(modified(plain(), lead_crowning=0.02, lead_slope=0.008))
    assert row["pattern_length"] == pytest.approx(20 * math.sqrt(MARKING_THICKNESS / 0.02), 1e-3)
    assert row["pattern_center"] == pytest.approx(-20 * 0.008 / (8 * 0.02), abs=5e-3)
    assert row["pattern_lost"] == 0


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize("kind", ["spherical", "involute", "crossed"])
def test_the_patterns_ends_are_those_of_its_picture(kind, finished):
    rng = np.random.default_rng(11)
    pair = random_pair(rng, kind)
    pair = randomly_finished(rng, pair) if finished else pair
    contact = analyse(Solver(pair), Mounting(5e-4, -1e-3))
    row, z = contact.summary, pair.pinion.survey.z
    marked = z[contact.patterns[0].min(axis=1) <= MARKING_THICKNESS]
    ends = row["pattern_center"] + np.array([-0.5, 0.5]) * row["pattern_length"]
    assert ends == pytest.approx(marked[[0, -1]], abs=2 * (z[1] - z[0]))
