"""Machine code on disk."""

import functools
import hashlib
import os
import pickle
import re
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.np import numpy_support

DAMAGE = EOFError, pickle.UnpicklingError  # what an empty or truncated file raises
# The short cuts of this package rest on Numba's inner workings, so other versions go without them.
IS_TRIED_NUMBA = numba.__version__.startswith("0.68.")
ROOT = Path(__file__).parents[2]


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Raises RuntimeError if neither the package's folder nor the user's cache can be written."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba's own first imports all that it can compile, and SciPy, which takes 0.3 s.
        It also compiles the memory manager, which no kernel calls."""
        if not IS_TRIED_NUMBA:
            return super().load_overload(signature, context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)

    def holds(self, signature: Any, context: Any) -> bool:
        try:
            file = self._cache_file._load_index().get(self._index_key(signature, context.codegen()))
            return bool(file) and Path(self.cache_path, file).exists()
        except (OSError, *DAMAGE):
            return False


@functools.cache
def source_digest(file: Path) -> str:
    """A hash of a source file and of all those in `meshing` from which it takes names."""
    source = file.read_bytes()
    digest = hashlib.sha256(source)
    for module in re.findall(rb"\nfrom (meshing\.[\w.]+) import", source):
        imported = ROOT.joinpath(*module.decode().split(".")).with_suffix(".py")
        if imported.exists():
            digest.update(source_digest(imported).encode())
    return digest.hexdigest()[:10]


def _remember_record_types() -> None:
    """Numba derives a record's type anew several times for each kernel, and ours are large."""
    derive = numpy_support.from_struct_dtype
    remembered = functools.lru_cache(maxsize=64)(lambda dtype, aligned: derive(dtype))
    numpy_support.from_struct_dtype = lambda dtype: remembered(dtype, dtype.isalignedstruct)


def _avoid_denied_folder() -> None:
    """Numba tries its cache folder with `tempfile`, which on Windows retries all but for ever where
    an access list denies it (CPython 66305)."""
    trial = Path(__file__).with_name("__pycache__") / f"trial-{os.getpid()}"
    try:
        trial.parent.mkdir(exist_ok=True)
        trial.write_bytes(b"")
        trial.unlink()
    except OSError:
        import platformdirs

        folder = platformdirs.user_cache_path("spherical-tca", appauthor=False)
        numba.config.CACHE_DIR = str(folder / "kernels")


if IS_TRIED_NUMBA:
    _remember_record_types()
if os.name == "nt" and not numba.config.CACHE_DIR:
    _avoid_denied_folder()
