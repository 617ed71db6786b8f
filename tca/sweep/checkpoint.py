"""Finished chunks on disk, so that a sweep that was stopped can go on."""

import contextlib
import zipfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reports.files import replacing
from tca.sweep.evaluate import Solved


@dataclass(frozen=True)
class Checkpoint:
    """One file for each chunk, named by the sweep's fingerprint: no other sweep can find it."""

    folder: Path
    fingerprint: str

    def save(self, index: int, solved: Solved) -> None:
        with replacing(self._path(index), durable=False) as temporary:  # `load` checks it
            np.savez(temporary, values=solved.values, reasons=solved.reasons)

    def load(self, index: int) -> Solved | None:
        """None for a chunk that is missing or fails its checksum, which is then solved again."""
        try:
            with zipfile.ZipFile(self._path(index)) as archive:
                if archive.testzip() is not None:
                    return None
                arrays = (archive.open(f"{name}.npy") for name in Solved._fields)
                return Solved(*map(np.lib.format.read_array, arrays))
        except (OSError, ValueError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile):
            return None

    def _path(self, index: int) -> Path:
        return self.folder / f"{self.fingerprint}-{index}.npz"


def discard(folder: Path) -> None:
    """Remove every sweep's chunks, once results are safely written."""
    with contextlib.suppress(OSError):
        for path in folder.glob("*.npz"):
            path.unlink()
        folder.rmdir()
