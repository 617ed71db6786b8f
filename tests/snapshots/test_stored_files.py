"""Files that released versions stored. The samples are never rewritten."""

from pathlib import Path

import h5py
import pytest

import tca
from reports.html.topics.topic import SHOWN
from tca.design.design import Design
from tests.snapshots.test_released import assert_kept
from tests.tca.studies import command

FORMAT_1 = Path(__file__).parent / "format-1"


@pytest.mark.parametrize(
    ("file", "study", "case"),
    [("results.h5", "spherical.toml", "all errors"), ("rated.h5", "rated.toml", "skew")],
)
def test_format_1_results_open_whole_and_draw(tmp_path, file, study, case):
    results = tca.load_results(FORMAT_1 / file)
    with h5py.File(FORMAT_1 / file) as opened:
        names = []
        opened.visit(names.append)
        stored = {name for name in names if isinstance(opened[name], h5py.Dataset)}
    assert results.arrays.keys() == stored - {"study", "summary"}
    assert tca.Study(**results.study) == tca.load_study(FORMAT_1 / study)
    command("report", FORMAT_1 / file, "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert case in page
    assert f'class="headline {SHOWN[results.typed.verdict.status]}"' in page


def test_stored_results_get_a_verdict_from_their_faults():
    stored = tca.load_results(FORMAT_1 / "rated.h5").typed
    assert stored.cases[0].loaded.face_load_factor > 2
    assert (stored.verdict.status, stored.cases[0].status) == ("fail", "fail")
    assert "face_end" in stored.verdict.reasons


def test_a_format_1_study_still_gives_every_name_that_it_gave():
    old = tca.load_results(FORMAT_1 / "results.h5")
    new = tca.run(tca.load_study(FORMAT_1 / "spherical.toml"))
    assert old.arrays.keys() <= new.arrays.keys()
    assert_kept(old.summary, new.summary)


def test_the_other_format_1_keys_keep_their_meaning():
    design = Design(tca.load_study(FORMAT_1 / "spur.toml"))
    assert design.torque == pytest.approx(32929, abs=1)
    assert [material.youngs_modulus for material in design.materials] == [210000, 205000]
    assert design.pair.center_distance == 45
    assert (design.pair.gear.gear.tip_radius, design.pair.gear.rim_radius) == pytest.approx(
        (68.75, 81.5)
    )
