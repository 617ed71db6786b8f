"""A study as the form holds it: the file's tables, with each value as the text in its field."""

import contextlib
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from tca.live.editing import inline
from tca.study.doubts import doubts
from tca.study.reader.files import DataFile, files_in
from tca.study.reader.keys import Key
from tca.study.reader.quantities import spelling
from tca.study.reader.table import Table
from tca.study.root import Study

Texts = dict[str, Any]

ORIGIN = "#"  # in an entry of a list of tables: its index in the file, where its comments are

_FILE_NAME = re.compile(r".*\.[a-z]{2,4}", re.IGNORECASE)
_NUMBERS = re.compile(r"[-+.\deE\s]+")


@dataclass(frozen=True)
class Draft:
    """`folder` holds the study. No file outside it is read."""

    texts: Texts
    folder: Path

    @cached_property
    def keys(self) -> dict[str, Any]:
        """As a study file would give them. The sliders need a case, but a file needs none."""
        given = {name: held for name, held in self.texts.items() if (name, held) != ("case", [{}])}
        with files_in(self.folder, confined=True):
            return _values(given, Study)

    def study(self) -> Study:
        with files_in(self.folder, confined=True):
            return Study(**self.keys)

    def doubts(self, study: Study) -> list[str]:
        return doubts(study, self.keys)


@cache
def fields_of(table: type[Table]) -> dict[str, Key]:
    """A table's own keys, by their names in a file."""
    named = {field.alias or name: field for name, field in table.model_fields.items()}
    return {name: Key(name, field) for name, field in named.items()}


def key_in(table: type[Table], written: str) -> Key | None:
    return next((k for k in fields_of(table).values() if k.name.lower() == spelling(written)), None)


def texts_of(keys: Mapping[str, Any], table: type[Table] = Study) -> Texts:
    """From the keys of a sound study file."""
    known = ((key_in(table, name), value) for name, value in keys.items())
    return {key.name: held(value, key) for key, value in known if key}


def held(value: Any, key: Key) -> Any:
    """One key's value as the form holds it."""
    if key.table and isinstance(value, Mapping) and not DataFile.is_meant(value):
        return held([value], key) if key.listed else texts_of(value, key.table)
    if key.table and isinstance(value, list) and all(isinstance(v, Mapping) for v in value):
        return [texts_of(entry, key.table) | {ORIGIN: n} for n, entry in enumerate(value)]
    return text_of(value)


def text_of(value: Any) -> str:
    """What `value_of` reads back."""
    if isinstance(value, str):
        return value
    plain = isinstance(value, list | tuple) and len(value) > 1
    if plain and not any(isinstance(item, Mapping | list | tuple) for item in value):
        return ", ".join(map(text_of, value))
    return inline(value).removesuffix(".0")


def as_typed(changes: Mapping[str, Any]) -> dict[str, str]:
    """A remedy as the texts to put in its fields. An empty one removes the key."""
    return {key: "" if value is None else text_of(value) for key, value in changes.items()}


def _values(texts: Texts, table: type[Table]) -> dict[str, Any]:
    """What no field could hold is passed on, for the study to refuse."""
    found = {}
    for name, value in texts.items():
        key = fields_of(table).get(name)
        if key and isinstance(value, str):
            value = value_of(value, key)
        elif key and key.table and isinstance(value, dict):
            value = _values(value, key.table)
        elif key and key.table and isinstance(value, list):
            value = [_values(v, key.table) if isinstance(v, dict) else v for v in value]
        found[name] = value
    found.pop(ORIGIN, None)
    return found


def value_of(text: str, key: Key) -> Any:
    """Text needs no quotes in a field, and a list no brackets."""
    text = text.strip()
    value = _toml(text)
    if key.units is None and not (key.words or key.listed or key.table):
        return value if isinstance(value, dict) and DataFile.is_meant(value) else text
    if not key.listed or isinstance(value, list | dict) or _FILE_NAME.fullmatch(str(value)):
        return value
    # A comma with no space after it may be a decimal comma, which the study refuses.
    apart = r"\s+" if _NUMBERS.fullmatch(text) else r",\s+|;|(?<!\d),"
    items = [_toml(item.strip()) for item in re.split(apart, text.strip("[],; "))]
    with contextlib.suppress(ValueError):
        if len(items) == 1 and key.read(value) is not None:
            return value
    return items


def _toml(text: str) -> Any:
    with contextlib.suppress(ValueError, RecursionError):
        (value,) = tomllib.loads(f"value = {text}").values()
        if isinstance(value, str | int | float | list | dict):
            return value
    with contextlib.suppress(ValueError):
        return float(text)  # such as .5
    return text
