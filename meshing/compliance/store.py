"""Arrays that are costly to compute, kept in the user's cache folder.

The folder only ever saves time. An entry that is missing, damaged or unreadable is computed again,
and one that cannot be written is dropped. Entries appear by renaming, so runs may share them.
"""

import contextlib
import hashlib
import io
import os
import secrets
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs
from numpy.typing import NDArray

FOLDER_VARIABLE = "TCA_CACHE_DIR"
MOST_BYTES = 2**30
SUFFIX = ".tooth"  # nothing else in the folder is ever removed

Arrays = dict[str, NDArray[Any]]


def folder() -> Path:
    chosen = os.environ.get(FOLDER_VARIABLE)
    return Path(chosen or platformdirs.user_cache_dir("spherical-tca", appauthor=False))


def key(text: str, *arrays: NDArray[Any]) -> str:
    """A name for what this package's code computes from these inputs."""
    digest = hashlib.sha256(_code() + text.encode())
    for array in arrays:
        digest.update(repr(array.shape).encode() + array.tobytes())
    return digest.hexdigest()[:32]


def kept(name: str, compute: Callable[[], Arrays]) -> Arrays:
    path = folder() / f"{name}{SUFFIX}"
    with contextlib.suppress(OSError):
        stored = path.read_bytes()
        if stored[-4:] == _checksum(name, memoryview(stored)[:-4]):
            with contextlib.suppress(OSError):
                os.utime(path)
            with np.load(io.BytesIO(stored), allow_pickle=False) as entry:
                return dict(entry)
    arrays = compute()
    with contextlib.suppress(OSError):
        _write(path, name, arrays)
        _trim(path.parent)
    return arrays


def _write(path: Path, name: str, arrays: dict[str, Any]) -> None:
    packed = io.BytesIO()
    np.savez(packed, **arrays)
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f"part-{secrets.token_hex(8)}{SUFFIX}")
    try:
        with temporary.open("xb") as file:
            file.write(packed.getbuffer())
            file.write(_checksum(name, packed.getbuffer()))
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def _trim(place: Path) -> None:
    """Past the limit, drop the entries unused for longest, and with them what killed runs left."""
    entries = []
    for path in place.glob(f"*{SUFFIX}"):
        with contextlib.suppress(OSError):
            status = path.stat()
            entries.append((status.st_mtime, status.st_size, path))
    total = 0
    for _, size, path in sorted(entries, reverse=True):
        total += size
        if total > MOST_BYTES:
            with contextlib.suppress(OSError):
                path.unlink()


def _checksum(name: str, content: memoryview) -> bytes:
    return zlib.crc32(content, zlib.crc32(name.encode())).to_bytes(4)


def _sources() -> list[Path]:
    """All the code of `meshing` that a stored model is computed by."""
    here = Path(__file__).parent
    outside = "material.py", "threads.py", "kernels/compiled.py", "compiler/*.py"
    return sorted([*here.glob("*.py"), *(path for at in outside for path in here.parent.glob(at))])


@cache
def _code() -> bytes:
    return hashlib.sha256(b"".join(path.read_bytes() for path in _sources())).digest()
