"""Chamfers, hob errors and exported modifications, as a study gives them."""

import numpy as np
import pytest

import tca
from tca.design.design import Design

PAIR = {
    "pair": {"module": 2},
    "pinion": {"teeth": 25, "face_width": 10, "form": "convex", "thickness_reduction": 0.1},
    "gear": {"teeth": 40, "face_width": 10},
}


def study(more=None, **pinion):
    return tca.Study(**PAIR | (more or {}) | {"pinion": PAIR["pinion"] | pinion})


def test_a_chamfer_narrows_the_top_land_and_shortens_the_contact():
    sharp, broken = (tca.run(study(**keys)).summary for keys in ({}, {"tip_chamfer": "200 um"}))
    lands = [each["pinion"]["min_top_land_mm"] for each in (sharp, broken)]
    assert lands[0] - lands[1] == pytest.approx(0.4)
    assert broken["cases"][0]["contact_ratio"] < sharp["cases"][0]["contact_ratio"] - 0.05


def test_hob_errors_are_swept_and_move_the_contact_and_the_backlash():
    vary = {"pinion.tool.errors.radial": [0, "20 um"], "pinion.tool.errors.path_offset": [0, 0.5]}
    arrays = tca.run(study({"sweep": {"vary": vary}})).arrays
    rows = {name.split("/")[-1]: values for name, values in arrays.items() if "sweep/" in name}
    assert rows["backlash_mm"][0] - rows["backlash_mm"][2] == pytest.approx(
        2 * 0.02 * np.sin(np.radians(20)), rel=0.02
    )
    assert rows["pinion_z_start_mm"][1] - rows["pinion_z_start_mm"][0] == pytest.approx(
        0.5, abs=0.01
    )


def test_no_size_on_a_drawing_makes_up_for_a_hob_error():
    keys = {"tooth_thickness": 3.0, "thickness_reduction": 0, "bore_diameter": 20}
    right, wrong = (
        Design(study(**keys, tool={"errors": {"radial": error}})).teeth[0] for error in (0, 0.05)
    )
    assert wrong.gear.root_radius - right.gear.root_radius == pytest.approx(0.05)
    assert wrong.gear.thickness_allowance == right.gear.thickness_allowance
    assert wrong.rim_radius == pytest.approx(10)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"tip_chamfer": 0.2, "tip_round": 0.2}, "tip_round"),
        ({"tip_chamfer": {"height": 0.2, "width": 0}}, "Make both positive"),
        ({"tool": {"errors": {"swivel_angle": 10}}}, "3 arcmin"),
        ({"form": "cylindrical", "tool": {"errors": {"radial": 0.1}}}, "a rack does not use"),
        (
            {"form": "cylindrical", "tool": {"kind": "hob", "errors": {"path_offset": 1}}},
            "a straight path",
        ),
    ],
)
def test_keys_that_cannot_act_are_refused(keys, words):
    with pytest.raises(tca.InputError, match=words):
        study(**keys)


@pytest.mark.parametrize("suffix", ["nc", "csv", "dxf"])
def test_one_members_export_holds_its_relief(suffix, tmp_path):
    texts = []
    for amount in (0, 0.02):
        relief = {"tip_relief": {"amount": amount, "length": 2}}
        path = tmp_path / f"pinion.{suffix}"
        tca.export(study(form="cylindrical", modifications=relief), path, member="pinion")
        texts.append(path.read_text())
    assert len(set(texts[0].split()) ^ set(texts[1].split())) > 100
