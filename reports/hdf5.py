"""The results file. docs/results.md describes its layout."""

import io
import json
import os
import zlib
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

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
SAMPLE, WORTHWHILE = 4096, 0.75  # elements, and the share of their size to which they must shrink
MAX_BYTES = 8 * 2**30  # of arrays, once unpacked


class Contents(NamedTuple):
    study: dict[str, Any]
    summary: dict[str, Any]
    arrays: dict[str, NDArray[Any]]
    product_version: str


class _Unfailing:
    """A file that goes on in memory if the disk fails, from which the HDF5 library does not
    recover. `error` keeps the failure."""

    def __init__(self, file: BinaryIO) -> None:
        self.file = file
        self.error: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self.file, name)

    def write(self, data: Any) -> None:
        rest = memoryview(data).cast("B")
        while rest:
            rest = rest[self._done("write", rest) :]

    def truncate(self, size: int) -> None:
        self._done("truncate", size)

    def _done(self, method: str, argument: Any) -> int:
        try:
            return int(getattr(self.file, method)(argument))
        except OSError as error:
            self.error, place = error, self.file.tell()
            self.file.seek(0)
            self.file = io.BytesIO(self.file.read())
            self.file.seek(place)
            return int(getattr(self.file, method)(argument))


def write(path: str | os.PathLike[str], contents: Contents) -> None:
    import h5py

    with replacing(path) as temporary, temporary.open("rb+", buffering=0) as on_disk:
        image = _Unfailing(on_disk)
        with h5py.File(image, "w", libver=("v110", "v110")) as file:
            file.attrs["format"], file.attrs["format_version"] = FORMAT, FORMAT_VERSION
            file.attrs["product_version"] = contents.product_version
            for name in DOCUMENTS:
                file[name] = json.dumps(getattr(contents, name), allow_nan=False)
            for name, values in contents.arrays.items():
                _write_array(file, name, np.asarray(values))
        if image.error:
            raise image.error


def _write_array(file: "h5py.File", name: str, values: NDArray[Any]) -> None:
    import h5py

    if values.dtype.kind == "U":
        encoded = _encoded(values)
        values = encoded.astype(h5py.string_dtype("utf-8", max(encoded.itemsize, 1)))
    options: dict[str, Any] = {"fletcher32": True} if values.ndim and values.size else {}
    if values.size >= COMPRESSED_FROM and _shrinks(values):
        options |= {"compression": "gzip", "compression_opts": 1, "shuffle": True}
    file.create_dataset(name, data=values, **options).attrs["unit"] = split_unit(name)[1] or "1"


def _encoded(texts: NDArray[np.str_]) -> NDArray[np.bytes_]:
    """In UTF-8. NumPy encodes one text at a time, which a sweep's ASCII labels are spared."""
    if not (texts.size and texts.itemsize):
        return texts.astype("S1")
    codes = texts.ravel().view(np.uint32)
    if codes.max() > 127:
        return np.char.encode(texts, "utf-8")
    return codes.astype(np.uint8).view(f"S{texts.itemsize // 4}").reshape(texts.shape)


def _shrinks(values: NDArray[Any]) -> bool:
    """Scattered numbers hardly do, and take the longest to compress."""
    middle = values.size // 2
    shuffled = values.flat[middle : middle + SAMPLE].view(np.uint8).reshape(SAMPLE, -1).T.tobytes()
    return len(zlib.compress(shuffled, 1)) < WORTHWHILE * len(shuffled)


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
