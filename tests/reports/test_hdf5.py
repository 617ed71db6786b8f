"""The results file: readable by plain h5py, and never half written or half read."""

import json
import subprocess
import sys

import h5py
import numpy as np
import pytest

import tca
from reports import hdf5
from reports.results import Results

ARRAYS = {
    "cases/0/path_mm": np.random.default_rng(0).normal(size=(3000, 3)),
    "cases/0/stiffness_n_per_um": np.array([np.nan, 2.0]),
    "radius_mm": np.array(3.0),
    "names": np.array(["ä", "=1+1", ""]),
    "flags": np.array([True, False]),
    "nothing_deg": np.zeros((0, 3)),
}


@pytest.fixture
def path(tmp_path):
    Results.new({"title": "ä"}, {"warnings": []}, ARRAYS).save(tmp_path / "results.h5")
    return tmp_path / "results.h5"


def test_round_trip(path):
    results = tca.load_results(path)
    assert results.study == {"title": "ä"} and results.arrays.keys() == ARRAYS.keys()
    for name, values in ARRAYS.items():
        np.testing.assert_array_equal(results.arrays[name], values, strict=True)


def test_plain_h5py_finds_versions_study_and_units(path):
    with h5py.File(path) as file:
        assert file.attrs["format_version"] == 1 and file.attrs["product_version"]
        assert json.loads(file["study"][()]) == {"title": "ä"}
        units = [file[name].attrs["unit"] for name in ARRAYS]
    assert units == ["mm", "N/um", "mm", "1", "1", "deg"]


def newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2


def foreign(path):
    with h5py.File(path, "w") as file:
        file["data"] = [1, 2]


def flipped(path):
    data = bytearray(path.read_bytes())
    data[data.index(ARRAYS["cases/0/path_mm"][0].tobytes()[:8])] ^= 1
    path.write_bytes(data)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (newer, "format_version = 2 is newer .* Upgrade"),
        (foreign, "from another program"),
        (flipped, "cut short or damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "cut short or damaged"),
        (lambda path: path.write_text("title = 1"), "not an HDF5 file"),
        (lambda path: path.unlink(), "no such file"),
    ],
)
def test_a_bad_file_is_refused_by_name(path, spoil, words):
    spoil(path)
    with pytest.raises(tca.InputError, match=rf"results\.h5: .*{words}"):
        tca.load_results(path)


@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files through POSIX")
def test_a_write_that_runs_out_of_room_leaves_the_earlier_file_whole(path):
    before = path.read_bytes()
    script = (
        "import resource, sys, tca\n"
        "results = tca.load_results(sys.argv[1])\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))\n"
        "try:\n    results.save(sys.argv[1])\n"
        "except tca.TcaError as error:\n    print(error)\n"
    )
    done = subprocess.run(
        [sys.executable, "-B", "-c", script, path], capture_output=True, text=True
    )
    assert "cannot be written" in done.stdout and not done.stderr
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]


def test_texts_and_large_arrays_read_back_and_only_those_that_shrink_are_compressed(tmp_path):
    count = hdf5.COMPRESSED_FROM
    arrays = {
        "labels": np.array(["point", "", "edge"])[np.arange(count) % 3],
        "turned": np.array([["a", "bc"], ["def", ""]]).T,
        "one": np.array("point"),
        "accents": np.array(["Ritzel für 5°", "x"]),
        "none": np.array([], str),
        "scatter": np.random.default_rng(1).normal(size=(count // 4, 4)).T,
        "steady": np.full(count, np.nan),
    }
    path = tmp_path / "results.h5"
    hdf5.write(path, hdf5.Contents({}, {}, arrays, "1"))
    read = hdf5.read(path).arrays
    for name, values in arrays.items():
        np.testing.assert_array_equal(read[name], values)
    with h5py.File(path) as file:
        assert {name for name in arrays if file[name].compression} == {"labels", "steady"}
