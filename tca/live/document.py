"""The study's file: opening it, and writing a draft into its text with its comments kept."""

import contextlib
import hashlib
import shutil
import tomllib
from collections.abc import Mapping, MutableMapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from importlib.resources import files
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from hobbing.errors import FileError, InputError
from reports.files import replacing
from reports.toml_text import as_toml
from tca.live.draft import Draft, Texts, held, key_in, texts_of
from tca.study.reader.files import files_in
from tca.study.reader.table import Table
from tca.study.reader.text import read_text
from tca.study.reading import MAX_BYTES, load_study, tidy
from tca.study.root import Study

EXAMPLE = "convex-concave.toml"


@dataclass(frozen=True)
class Document:
    """A sound study's text. The example has no `path`."""

    text: str
    path: Path | None

    @staticmethod
    def open(path: Path | None) -> "Document":
        if path is None:
            return Document((files("tca") / "examples" / EXAMPLE).read_text("utf-8"), None)
        with files_in(path.absolute().parent, confined=True):
            load_study(path)
        return Document(read_text(path, MAX_BYTES), path)

    @property
    def name(self) -> str:
        return self.path.name if self.path else "study.toml"

    @property
    def folder(self) -> Path:
        return self.path.absolute().parent if self.path else Path.cwd()

    @property
    def version(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()

    @property
    def texts(self) -> Texts:
        return texts_of(tomllib.loads(self._toml))

    @property
    def _toml(self) -> str:
        with contextlib.suppress(ValueError):
            tomllib.loads(self.text)
            return self.text
        return "\n".join(map(tidy, self.text.split("\n")))

    def text_with(self, texts: Texts) -> str:
        """Only the values that differ are rewritten. A draft with a fault is refused."""
        draft = Draft(texts, self.folder)
        study, keys = draft.study(), draft.keys
        with contextlib.suppress(TOMLKitError, ValueError, InputError):
            edited = tomlkit.parse(self._toml)
            _update(edited, tomllib.loads(self._toml), texts, keys, Study)
            text = tomlkit.dumps(edited)
            with files_in(self.folder, confined=True):
                if Study(**tomllib.loads(text)) == study:
                    return text
        # A layout that cannot be edited in place. Its comments go to the top.
        comments = (line for line in self.text.split("\n") if "#" in line)
        kept = "".join(f"{'' if c.startswith('#') else '# '}{c}\n" for c in comments)
        return f"{kept}\n{as_toml(keys)}"

    def saved(self, texts: Texts, version: str) -> "Document":
        """Write the file, if it still is the `version` that the page began from."""
        if self.path is None:
            raise FileError("The example has no file of its own. Download the study.")
        try:
            on_disk = Document(read_text(self.path, MAX_BYTES), self.path)
        except InputError:
            on_disk = None
        if on_disk is None or on_disk.version != version:
            raise FileError(
                f"{self.name} has changed on disk, so it was not overwritten. "
                "Download the study to keep this design, or reload the page to see that one."
            )
        text, target = on_disk.text_with(texts), self.path.resolve()
        line_end = "\r\n" if b"\r\n" in target.read_bytes() else "\n"
        with replacing(target) as temporary:
            temporary.write_text(text, encoding="utf-8", newline=line_end)
            shutil.copymode(target, temporary)
        return Document(text, self.path)


def _update(
    edited: MutableMapping[str, Any],
    before: Mapping[str, Any],
    texts: Texts,
    keys: Mapping[str, Any],
    table: type[Table],
) -> None:
    """Make a table of the file, whose values were `before`, hold `keys`, as typed in `texts`."""
    written = {key.name: (name, key) for name in before if (key := key_in(table, name))}
    for name, (spelt, key) in written.items():
        old = before[spelt]
        if name not in keys:
            del edited[spelt]
        elif held(old, key) == texts[name]:
            continue
        elif key.table and isinstance(old, dict) and isinstance(texts[name], dict):
            _update(edited[spelt], old, texts[name], keys[name], key.table)
        elif key.table and isinstance(old, dict) and key.listed and len(texts[name]) == 1:
            _update(edited[spelt], old, texts[name][0], keys[name][0], key.table)
        elif key.table and isinstance(old, list) and isinstance(texts[name], list):
            _update_list(edited[spelt], old, texts[name], keys[name], key.table)
        else:
            edited[spelt] = _item(keys[name], table)
    for name in (name for name in keys if name not in written):
        edited[name] = _item(keys[name], table)


def _update_list(
    edited: Any, before: list[Any], texts: list[Texts], keys: list[Any], table: type[Table]
) -> None:
    """Entries that are unchanged keep their places, and so their comments."""
    old, new = [repr(texts_of(entry, table)) for entry in before], list(map(repr, texts))
    before = list(before)
    for _, first, last, start, end in reversed(SequenceMatcher(None, old, new).get_opcodes()):
        for index in reversed(range(first + end - start, last)):
            del before[index], edited[index]
    for each in zip(edited, before, texts, keys, strict=False):
        _update(*each, table)
    for entry in keys[len(before) :]:
        edited.append(entry)


def _item(value: Any, within: type[Table]) -> Any:
    """A table of plain values goes on one line, except at the top of the file."""
    if not isinstance(value, dict) or within is Study:
        return value
    if any(isinstance(inner, dict) for inner in value.values()):
        return {name: _item(inner, within) for name, inner in value.items()}
    line = tomlkit.inline_table()
    line.update(value)
    return line
