"""The results file. docs/results.md describes its layout."""

import io
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import InputError
from reports.files import replacing
from reports.units import split_unit

if TYPE_CHECKING:
    import h5py

FORMAT = "spherical-tca results"
FORMAT_VERSION = 1
DOCUMENTS = ("study", "summary")

COMPRESSED_FROM = 20_000  # elements
MAX_BYTES = 8 * 2**30  # of arrays, once unpacked


class Contents(NamedTuple):
    study: dict[str, Any]
    summary: dict[str, Any]
    arrays: dict[str, NDArray[Any]]
    product_version: str


def write(path: str | os.PathLike[str], contents: Contents) -> None:
    import h5py

    # Built in memory, because the HDF5 library does not recover from a full disk.
    image = io.BytesIO()
    with h5py.File(image, "w", libver=("v110", "v110")) as file:
        file.attrs["format"], file.attrs["format_version"] = FORMAT, FORMAT_VERSION
        file.attrs["product_version"] = contents.product_version
        for name in DOCUMENTS:
            file[name] = json.dumps(getattr(contents, name), allow_nan=False)
        for name, values in contents.arrays.items():
            _write_array(file, name, np.asarray(values))
    with replacing(path) as temporary:
        temporary.write_bytes(image.getbuffer())


def _write_array(file: "h5py.File", name: str, values: NDArray[Any]) -> None:
    import h5py

    if values.dtype.kind == "U":
        encoded = np.char.encode(values, "utf-8") if values.size else values.astype("S1")
        values = encoded.astype(h5py.string_dtype("utf-8", max(encoded.itemsize, 1)))
    options: dict[str, Any] = {"fletcher32": True} if values.ndim and values.size else {}
    if values.size >= COMPRESSED_FROM:
        options |= {"compression": "gzip", "compression_opts": 1, "shuffle": True}
    file.create_dataset(name, data=values, **options).attrs["unit"] = split_unit(name)[1] or "1"


def read(path: str | os.PathLike[str]) -> Contents:
    import h5py

    again = "Give the results.h5 that `tca run` wrote, or run the study again."
    if not Path(path).is_file():
        raise InputError(f"{path}: there is no such file. {again}")
    try:
        if not h5py.is_hdf5(path):
            raise InputError(f"{path}: this is not an HDF5 file. {again}")
        with h5py.File(path, "r", locking=False) as file:
            if str(file.attrs.get("format")) != FORMAT:
                raise InputError(f"{path}: this HDF5 file is from another program. {again}")
            return _contents(file, path)
    except PermissionError as error:
        raise InputError(f"{path}: you may not read this file. Check its permissions.") from error
    except (OSError, KeyError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"{path}: the file is cut short or damaged. {again}") from error


def _contents(file: "h5py.File", path: object) -> Contents:
    import h5py

    found = int(file.attrs["format_version"])
    if found > FORMAT_VERSION:
        raise InputError(
            f"{path}: format_version = {found} is newer than this release, which reads up to "
            f"{FORMAT_VERSION}. Upgrade spherical-tca."
        )
    datasets: dict[str, h5py.Dataset] = {}

    def collect(name: str, item: object) -> None:
        if isinstance(item, h5py.Dataset):
            datasets[name] = item

    file.visititems(collect)
    if any(dataset.external or dataset.is_virtual for dataset in datasets.values()):
        raise ValueError("a results file never points to other files")
    if sum(dataset.nbytes for dataset in datasets.values()) > MAX_BYTES:
        raise InputError(
            f"{path}: its arrays pass the limit of {MAX_BYTES / 2**30:g} GB. Read it with h5py."
        )
    study, summary = (dict(json.loads(datasets.pop(name)[()])) for name in DOCUMENTS)
    arrays = {name: np.asarray(dataset[()]) for name, dataset in datasets.items()}
    for name, values in arrays.items():
        if values.dtype.kind == "S":
            arrays[name] = np.char.decode(values, "utf-8")
    return Contents(study, summary, arrays, str(file.attrs["product_version"]))
