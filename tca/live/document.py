"""The study's file: opening it, and writing a draft into its text with nothing else changed."""

import contextlib
import hashlib
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hobbing.errors import FileError, InputError
from reports.files import replacing
from reports.toml_text import as_toml
from tca.live.draft import ORIGIN, Draft, Texts, held, key_in, texts_of
from tca.live.editing import Entries, UneditableError, edited
from tca.live.encoding import encoded_like
from tca.live.layout import Layout
from tca.study.reader.faults import refusal
from tca.study.reader.files import DataFile, files_in
from tca.study.reader.table import Table
from tca.study.reader.text import read_bytes, read_text
from tca.study.reading import MAX_BYTES, load_study, parsed
from tca.study.root import Study


@dataclass(frozen=True)
class Document:
    """A sound study's text, as it was when the page opened it. Every save starts from that, so
    a table that is removed, saved and brought back has its comments again."""

    text: str
    folder: Path

    @staticmethod
    def open(path: Path) -> "Document":
        folder = path.absolute().parent
        with files_in(folder, confined=True):
            load_study(path)
        return Document(read_text(path, MAX_BYTES), folder)

    @property
    def texts(self) -> Texts:
        return texts_of(_keys(self.text))

    def text_with(self, texts: Texts) -> str | None:
        """None if its layout cannot be edited so. A draft with a fault is refused."""
        draft, before = Draft(texts, self.folder), _keys(self.text)
        study = draft.study()
        with contextlib.suppress(UneditableError, ValueError, InputError):
            text = edited(self.text, before, _as_written(before, texts, draft.keys, Study))
            with files_in(self.folder, confined=True):
                if Study(**_keys(text)) == study:
                    return text
        return None

    def copy_with(self, texts: Texts) -> str:
        """Where the text cannot be edited, it is written anew, below the lines with comments."""
        if (text := self.text_with(texts)) is not None:
            return text
        old = Layout(self.text + "\n")
        lines = (old.text[old.line_start(at) : old.line_end(at)] for at in sorted(old.comments))
        kept = "".join(line if line.startswith("#") else f"# {line}" for line in lines)
        return f"{kept}\n{as_toml(Draft(texts, self.folder).keys)}"

    def save(self, texts: Texts, path: Path, version: str) -> str:
        """Write the file, if it still is the `version` that the page knows. Returns the new one."""
        text = self.text_with(texts)
        on_disk = read_text(path, MAX_BYTES) if path.is_file() else None
        if on_disk is None or version_of(on_disk) != version:
            raise FileError(f"{path.name} has changed on disk, so it was not overwritten.")
        if text is None:
            raise FileError(f"{path.name} has a layout in which this change would move a comment.")
        if (data := encoded_like(read_bytes(path, MAX_BYTES), on_disk, text)) is None:
            raise FileError(f"{path.name} is not UTF-8, and its encoding cannot hold this text.")
        with replacing(target := path.resolve()) as temporary:
            temporary.write_bytes(data)
            shutil.copymode(target, temporary)
        return version_of(text)

    def save_copy(self, texts: Texts, path: Path) -> str:
        """Write a file that does not exist yet. Returns its text."""
        text = self.copy_with(texts)
        if path.exists():
            raise FileError(f"{path.name} exists already, and was not overwritten. Use a new name.")
        with replacing(path) as temporary:
            temporary.write_bytes(text.encode(errors="replace"))
        return text


def version_of(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def _keys(text: str) -> dict[str, Any]:
    keys, faults = parsed(text)
    if keys is None or faults:
        raise refusal(faults)
    return keys


def _as_written(
    before: Mapping[str, Any], texts: Texts, keys: Mapping[str, Any], table: type[Table]
) -> dict[str, Any]:
    """`keys`, as typed in `texts`, with the names and unchanged values that the file had."""
    written = {key.name: (name, key) for name in before if (key := key_in(table, name))}
    found = {name: value for name, value in keys.items() if name not in written}
    for name, (spelt, key) in written.items():
        if name not in keys:
            continue
        old, typed, new = before[spelt], texts[name], keys[name]
        inner = None if DataFile.is_meant(old) else key.table
        if held(old, key) == typed:
            new = old
        elif inner and isinstance(old, dict) and isinstance(typed, dict):
            new = _as_written(old, typed, new, inner)
        elif inner and isinstance(old, dict | list) and isinstance(typed, list):
            new = _entries(old if isinstance(old, list) else [old], typed, new, inner)
            new = new[0] if isinstance(old, dict) and new.origins == [0] else new
        found[spelt] = new
    return found


def _entries(before: list[Any], texts: list[Texts], keys: list[Any], table: type[Table]) -> Entries:
    """Each is the file's entry that it came from, whatever it is called now."""
    entries, least = Entries([], []), 0
    for typed, values in zip(texts, keys, strict=True):
        origin = typed.get(ORIGIN)
        if isinstance(origin, int) and least <= origin < len(before):
            entries.append(_as_written(before[origin], typed, values, table))
            entries.origins.append(origin)
            least = origin + 1
        else:
            entries.append(values)
            entries.origins.append(None)
    return entries
