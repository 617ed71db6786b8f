"""Arrays come back from the results file as they went in."""

import h5py
import numpy as np

from reports import hdf5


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
