"""Measured maps: read, checked against the active flank, exported and charted."""

import numpy as np
import pytest

import tca
from reports.html.sections import flanks
from tca.pipeline import run_stages, stage_named
from tests.tca.studies import example

PAIR = tca.Study(
    pair={"module": 2},
    pinion={"teeth": 24, "face_width": 10, "thickness_reduction": 0.1},
    gear={"teeth": 40, "face_width": 12},
    case=[{"horizontal_misalignment": 0.02}],
)
HEADER = "diameter (mm),z (mm),removed (um)\n"


def mapped(folder, text, member="pinion", study=PAIR):
    (folder / "flank.csv").write_text(text, encoding="utf-8")
    return study.changed({f"{member}.modifications.map": str(folder / "flank.csv")})


def grid(diameters, sections):
    return HEADER + "".join(f"{d},{z},{z * z / 5}\n" for d in diameters for z in sections)


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "45,-5,4.5\n45,5,0\n52,-5,12\n52,5,-1\n",
        "Pinion 7;drive\n\nZ;Diameter;Deviation [µm]\n5;52;-1\n-5;52;12\n5;45;0\n-5;45;4,5\n",
        "d\tz\tstock\nmm\tmm\tum\n45\t-5\t-4.5\n45\t5\t0\n52\t-5\t-12\n52\t5\t1\n",
        "Measured\ndiameter (mm) \\ z (mm) \\ removed (um);-5,0;5,0\n52;12;-1\n45;4,5;0\n",
        "diameter,-5,5\n45,0.0045,0\n52,0.012,-0.001\n",
    ],
)
def test_a_map_is_read_as_people_save_it(tmp_path, text):
    study = mapped(tmp_path, text)
    found = study.pinion.modifications.map.grid
    assert (found.profile, found.z, found.by_diameter) == ((45, 52), (-5, 5), True)
    assert np.array(found.removed) == pytest.approx(np.array([[4.5, 0], [12, -1]]) / 1e3)
    assert tca.Study(**study.as_dict()) == study


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "45,-5,1\n45,5,0\n52,-5,1\n", "holes at 1 of its 4 points: diameter 52, z 5"),
        (grid((45, 52), (-5, 5)) + "45,5,0\n", "lines 3 and 6 both give diameter 45, z 5"),
        ("diameter,-5,5\n45,0,0\n52,,0\n", "diameter 52, z -5.* unmeasured, .* line 3"),
        ("diameter,z\n45,1\n", "one column of removed or stock"),
        (grid((45, 52), (-5, 5)).replace(" (um)", ""), "micrometres"),
        (grid((45, 52), (0, 10)), "covers z 0 to 10 mm, and leaves out -5 to 0 mm"),
        (grid((48, 52), (-5, 5)), r"covers diameter 48 to 52 mm, and leaves out 45\.543 to 48 mm"),
    ],
)
def test_a_faulty_map_is_refused_with_the_place(tmp_path, text, message):
    with pytest.raises(tca.InputError, match=message):
        tca.check(mapped(tmp_path, text))


def test_a_map_that_stops_just_short_is_warned_of(tmp_path):
    def warned(*arguments):
        warnings = tca.check(mapped(tmp_path, *arguments)).summary["warnings"]
        return [each["message"] for each in warnings if each["code"] == "map_short"]

    assert "leaves out -5 to -4.5 and 4.5 to 5 mm" in warned(grid((45, 52), (-4.5, 4.5)))[0]
    assert not warned(grid((76.9, 84), (-5, 5)), "gear")  # the mate never touches the rest


@pytest.mark.parametrize(
    ("member", "ring"), [("pinion", False), pytest.param("gear", True, marks=pytest.mark.release)]
)
def test_a_map_sampled_from_modifications_gives_their_results(tmp_path, member, ring):
    base = PAIR.changed({"gear.internal": ring, "gear.teeth": 64})
    asked = {"lead_crowning": "9 um", "profile_crowning": "6 um", "twist": "4 um"}
    study = base.changed({f"{member}.modifications.drive": asked | {"profile_slope": "2 um"}})
    tca.export(study, tmp_path / "flank.csv", member=member, deviation="drive")
    copy = base.changed({f"{member}.modifications.drive.map": str(tmp_path / "flank.csv")})
    stages = [stage_named(name) for name in ("geometry", "fit", "shape", "contact")]
    wanted, found = run_stages(study, stages), run_stages(copy, stages)
    assert wanted.summary["cases"][0]["transmission_error_arcsec"] > 1
    for name in ("transmission_error_arcsec", "pinion_z_start_mm", "backlash_mm", "contact_ratio"):
        value = wanted.summary["cases"][0][name]
        assert found.summary["cases"][0][name] == pytest.approx(value, rel=1e-3)
    assert found.summary["warnings"] == wanted.summary["warnings"]
    removed = found.arrays[f"{member}/tooth/drive/deviation/removed_um"]
    assert removed[-1, -1] == pytest.approx(9 + 6 + 4 / 4 + 2 / 2, rel=1e-4)
    (charts,) = flanks.section(found).blocks
    assert charts.blocks[0].title == f"{member.capitalize()}, drive flank: profile"


@pytest.mark.release
def test_the_example_compares_pinions_that_are_crowned_alike(tmp_path):
    study = tca.load_study(example("lead-crowning", tmp_path))
    arrays = tca.run(study.changed({"load": None, "sweep.compute": "contact"})).arrays
    spherical, *_, crowned = arrays["sweep/values/ellipse_semi_major_mm"]
    assert crowned == pytest.approx(spherical, rel=0.01)
