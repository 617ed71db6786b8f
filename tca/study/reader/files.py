"""The files that a study names.

A file of design data is read as the study is checked, and the study keeps its text. So results
files and other processes never need the file, and a changed file makes an unequal study, which no
cache mistakes for the old one. A sweep's table may be huge, and only its path is kept.
"""

import contextlib
import os
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hobbing.errors import InputError
from tca.study.reader.text import read_text

MAX_BYTES = 2**19

_folder = ContextVar[Path | None]("folder", default=None)
_fence = ContextVar[Path | None]("fence", default=None)


@contextlib.contextmanager
def files_in(folder: str | os.PathLike[str], *, confined: bool = False) -> Iterator[None]:
    """Studies checked in this block find their files from `folder`.

    If `confined`, they can name none outside it, whatever inner blocks say.
    """
    folder_before = _folder.set(Path(folder).absolute())
    fence_before = _fence.set(_fence.get() or (Path(folder).resolve() if confined else None))
    try:
        yield
    finally:
        _fence.reset(fence_before)
        _folder.reset(folder_before)


def located(name: object) -> str:
    """The path of a file that a study names. Every such name passes here before it is read."""
    if not isinstance(name, str | os.PathLike) or not str(name).strip():
        raise ValueError('this must name a file. Write it in quotes, as in "measured.csv".')
    folder, fence = _folder.get(), _fence.get()
    if folder is None:
        return os.fspath(name)
    path = folder / os.fspath(name).replace("\\", "/")
    if fence and not Path(os.path.realpath(path)).is_relative_to(fence):
        raise ValueError("this file is outside the study's folder. Copy it into that folder.")
    return str(path)


@dataclass(frozen=True)
class DataFile:
    """A file's text as it was read. `path` only tells where it came from."""

    path: str = field(compare=False)
    text: str = field(repr=False)

    @staticmethod
    def is_meant(value: object) -> bool:
        """Whether a key's value is a file's name or copy, and not data given in the study."""
        is_copy = isinstance(value, Mapping) and value.keys() == {"copy_of", "text"}
        return is_copy or isinstance(value, str | os.PathLike | DataFile)

    @staticmethod
    def read(value: object) -> "DataFile":
        """From a file's name, or from what `written` gives."""
        if isinstance(value, DataFile):
            return value
        if isinstance(value, Mapping) and DataFile.is_meant(value):
            if len(text := str(value["text"])) > MAX_BYTES:
                raise ValueError(f"the text is too long. Use at most {MAX_BYTES} characters.")
            return DataFile(str(value["copy_of"]), text)
        path = Path(located(value)).absolute()
        if path.exists() and not path.is_file():
            raise ValueError("this is not a file. Name a CSV file.")
        try:
            return DataFile(str(path), read_text(path, MAX_BYTES))
        except InputError as error:
            raise ValueError(str(error)) from None

    def written(self) -> dict[str, str]:
        return {"copy_of": self.path, "text": self.text}


def by_name(keys: Any, folder: Path) -> Any:
    """A study's plain keys for a file in `folder`, with names for the copies of unchanged files."""
    if not isinstance(keys, dict):
        return keys
    if not DataFile.is_meant(keys):
        return {name: by_name(value, folder) for name, value in keys.items()}
    with contextlib.suppress(ValueError):
        if (now := DataFile.read(keys["copy_of"])).text == keys["text"]:
            path = Path(now.path)
            return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()
    return keys
