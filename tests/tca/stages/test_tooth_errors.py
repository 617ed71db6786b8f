"""Pitch errors and runout, against closed forms of involute gears."""

import math

import numpy as np
import pytest

import tca
from meshing.pair import Mounting
from meshing.rigid.revolution import revolution
from meshing.rigid.solver import Solver
from tca.design.design import Design
from tests.tca.studies import edited

ARCSEC = 180 * 3600 / math.pi
COSINE, SINE = math.cos(math.radians(20)), math.sin(math.radians(20))


def study(pinion=None, gear=None, ring=False, **changes):
    return tca.Study(
        pair={"module": 2},
        pinion={"teeth": 24, "face_width": 10, "thickness_reduction": 0.1, "errors": pinion},
        gear={"teeth": 60, "face_width": 10, "internal": ring, "errors": gear},
    ).changed({"gear.addendum_factor": 0.8} | changes)  # so that each pair carries alone a while


def solved(given):
    """The gear's error (cycles, steps) about its median, and the backlash."""
    design = Design(given)
    solver = Solver(design.pair, design.side, 13)
    backlash = solver.summarise(Mounting())["backlash"][0]
    error = revolution(design.pair, design.side, solver.meshes[:1], 0.0).error
    return error - np.median(error), backlash


def one_out(teeth, tooth, size):
    return {"pitch": [size * (k == tooth) for k in range(teeth)]}


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize("flank", ["drive", "coast"])
@pytest.mark.parametrize("member", ["pinion", "gear"])
@pytest.mark.parametrize("size", [0.004, -0.004])
def test_one_tooth_out_of_pitch_moves_the_gear_by_that_arc(ring, flank, member, size):
    teeth = {"pinion": 24, "gear": 60}[member]
    given = study(**{member: one_out(teeth, 5, size)}, ring=ring, **{"contact.flank": flank})
    error, backlash = solved(given)
    pair = Design(given).pair
    gear = pair.gears[member == "gear"]
    extreme = error.flat[np.abs(error).argmax()]
    assert extreme * 60 == pytest.approx(gear.sign(flank) * size, rel=1e-4)
    assert backlash == pytest.approx((0.1 - abs(size)) * COSINE, rel=1e-4)
    # It happens while that tooth points at its mate.
    turned = np.flatnonzero(np.abs(error) > 0.99 * abs(extreme)).mean() / 96 * 2 * math.pi / 24
    poses = (
        pair.pinion_pose(Mounting(), turned),
        pair.gear_pose(Mounting(), pair.gear_angle(turned)),
    )
    angle = 5 * gear.pitch_angle
    place = poses[member == "gear"] @ [*teeth * np.array([math.cos(angle), math.sin(angle)]), 0, 1]
    assert math.dist(place[:2], (24, 0)) < 0.45 * 2 * math.pi


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize("flank", ["drive", "coast"])
@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_runout_gives_a_sine_once_a_turn(ring, flank, member):
    given = study(**{member: {"runout": 0.02}}, ring=ring, **{"contact.flank": flank})
    error, backlash = solved(given)
    pair, turned = Design(given).pair, np.arange(error.size) / 96 * 2 * math.pi / 24
    angle = -turned if member == "pinion" else pair.gear_angle(turned)
    toward_gear = np.array([SINE, -COSINE if flank == "drive" else COSINE])  # the line of action
    closing = 0.01 * toward_gear @ [np.cos(angle), np.sin(angle)] * (-1) ** (member == "gear")
    assert error.ravel() * 60 * COSINE == pytest.approx(closing, abs=2e-6)
    assert backlash == pytest.approx(0.1 * COSINE - 0.02 * SINE, rel=1e-4)


def test_the_worst_teeth_of_both_gears_count_only_if_they_ever_meet():
    """With 12 as a common factor, tooth k of the pinion meets the gear's teeth -k + 12 n."""
    for tooth, peak in ((55, 0.005), (49, 0.003)):
        error = solved(study(one_out(24, 5, -0.002), one_out(60, tooth, -0.003)))[0]
        assert len(error) == 120 and error.max() * 60 == pytest.approx(peak, rel=1e-4)


def test_results_sweep_and_report_agree():
    given = study({"runout": "20 um"}, **{"sweep.vary": {"pinion.errors.runout": [0, 0.02, 0.4]}})
    results = tca.run(given.changed({"sweep.compute": "contact"}))
    case, arrays = results.summary["cases"][0], results.arrays
    size = 0.02 / (60 * COSINE) * ARCSEC
    assert case["revolution"]["transmission_error_arcsec"] == pytest.approx(size, rel=1e-4)
    amplitudes = arrays["cases/0/revolution/amplitude_arcsec"]
    assert arrays["cases/0/revolution/order"][amplitudes.argmax()] == 1
    assert amplitudes.max() == pytest.approx(size / 2, rel=1e-4)
    swept = arrays["sweep/values/revolution.transmission_error_arcsec"]
    assert swept == pytest.approx([0, size, 20 * size], rel=1e-4, abs=1e-3)
    assert arrays["sweep/values/backlash_mm"][1] == pytest.approx(case["backlash_mm"])
    assert arrays["sweep/values/backlash_mm"][2] < 0
    assert "errors_unloaded_only" in {each["code"] for each in results.summary["warnings"]}
    assert "Pitch errors and runout" in results._repr_html_()


def test_errors_that_use_up_the_backlash_jam_the_pair():
    warnings = tca.check(study({"runout": 0.4})).summary["warnings"]
    assert "thickness_reduction" in next(w["message"] for w in warnings if w["code"] == "jammed")


@pytest.mark.parametrize(
    ("errors", "message"),
    [
        ({"pitch": [0, 0.002]}, r"pinion.errors.pitch = \[...\]: there are 2 values .* Give 24,"),
        ({"pitch": []}, "there are 0 values for 24 teeth"),
        ({"pitch": 0.002}, "one value a tooth"),
        ({"pitch": [0, "x"]}, r"pitch\[2\] = \"x\""),
        ({"runout": 12}, 'runout = 12: .* at most 0.5 mm.*"12 um"'),
        ({"pitch": "nowhere.csv"}, "cannot be read"),
    ],
)
def test_faulty_errors_are_refused(errors, message):
    with pytest.raises(tca.InputError, match=message):
        study(errors)


def pitch_file(folder, text):
    (folder / "pitch.csv").write_text(text, encoding="utf-8")
    keys = "[pair]\nmodule = 2\n[gear]\nteeth = 9\nface_width = 9\n"
    keys += '[pinion]\nteeth = 3\nface_width = 9\nerrors.pitch = "pitch.csv"\n'
    return tca.load_study(edited(folder, text=keys))


@pytest.mark.parametrize(
    "text",
    [
        "0\n0.0025\n-0.001\n",
        "Pinion 7, left flank\n\nTooth;Pitch error [µm]\n1;0\n3;-1\n2;2,5\n",
        "tooth,cumulative\n-,um\n0,0\n1,2.5\n2,-1\n",
    ],
)
def test_a_pitch_file_is_read_as_people_save_it(tmp_path, text):
    assert pitch_file(tmp_path, text).pinion.errors.place.pitch == (0, 0.0025, -0.001)


@pytest.mark.parametrize("cell", ["０．５", "½"])
def test_a_columns_unit_holds_for_any_digits(tmp_path, cell):
    study = pitch_file(tmp_path, f"pitch (um)\n0\n{cell}\n0\n")
    assert study.pinion.errors.place.pitch == (0, 0.0005, 0)


def test_a_study_keeps_its_file_and_notices_a_change(tmp_path):
    first = pitch_file(tmp_path, "0\n0.001\n0\n")
    first.save(tmp_path / "copy.toml")
    assert 'pitch = "pitch.csv"' in (tmp_path / "copy.toml").read_text()
    assert pitch_file(tmp_path, "0\n0.002\n0\n") != first
    first.save(tmp_path / "copy.toml")
    (tmp_path / "pitch.csv").unlink()
    assert tca.load_study(tmp_path / "copy.toml") == first == tca.Study(**first.as_dict())
    with pytest.raises(tca.InputError, match="tooth 2 has no row"):
        pitch_file(tmp_path, "tooth,pitch\n0,0\n1,0\n1,0\n")


def test_reading_can_be_confined_to_a_folder(tmp_path):
    from tca.study.reader.files import files_in

    (inner := tmp_path / "inner").mkdir()
    (tmp_path / "pitch.csv").write_text("0\n" * 24)
    (inner / "link.csv").symlink_to(tmp_path / "pitch.csv")
    with files_in(inner, confined=True):
        for name in ("../pitch.csv", "link.csv", str(tmp_path / "pitch.csv")):
            with pytest.raises(tca.InputError, match="outside the study's folder"):
                study({"pitch": name})
            with pytest.raises(tca.InputError, match="outside the study's folder"):
                study(sweep={"table": name})
    with files_in(inner):
        assert study({"pitch": "../pitch.csv"}).pinion.errors.place
