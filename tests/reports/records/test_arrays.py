"""Only declared arrays are stored, and every released one is declared."""

from pathlib import Path

import numpy as np
import pytest

import tca
from reports.records.arrays import undeclared
from tca.pipeline import run_stages
from tca.stages.part import Part
from tests.tca.sweep.studies import swept

STORED = sorted((Path(__file__).parents[2] / "snapshots").rglob("*.h5"))


def test_the_arrays_of_earlier_releases_are_declared():
    paths = {path for file in STORED for path in tca.load_results(file).arrays}
    assert len(paths) > 50 and undeclared(paths) == []


def test_capitals_and_stars_stand_only_for_what_they_say():
    known = ["cases/12/gear/path_mm", "gear/tooth/coast/undercut", "rating/gear/din_c/section_mm"]
    unknown = ["cases/0/M/path_mm", "cases/0/path_mm", "cases/first/edges", "gear/tooth/undercut"]
    assert undeclared([*known, *unknown]) == [path.replace("/0/", "/I/") for path in unknown]


def test_a_run_stores_no_undeclared_array():
    def stage(design, summary, progress):
        return Part(summary, {"pinion/tooth/colour": np.zeros(3)})

    with pytest.raises(KeyError, match="pinion/tooth/colour"):
        run_stages(swept({"axial_shift": [0, 1]}), [stage])
