"""The keys that a sweep can vary, found from the study's own tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, cached_property
from typing import Annotated, Any, get_args, get_origin

from pydantic import BeforeValidator, TypeAdapter, ValidationError

from reports.units import UNITS
from tca.study.operation import CaseTable
from tca.study.quantities import NO_UNIT, Units, spelling
from tca.study.table import Table

Value = float | str

DESIGN_TABLES = ("pair", "pinion", "gear", "contact", "load", "material", "rating", "loaded")
SUFFIXES = {unit: suffix for suffix, unit in UNITS.items()}


@dataclass(frozen=True, eq=False)
class Key:
    """One value of a study, by its dotted name. A key that takes only words has no `units`."""

    name: str
    annotation: Any
    units: Units | None
    whole: bool

    @property
    def is_mounting(self) -> bool:
        return "." not in self.name

    @property
    def column(self) -> str:
        """The name in the results, which ends with the unit."""
        return self.name + SUFFIXES.get(next(iter(self.units or ()), ""), "")

    def read(self, value: object) -> Value:
        """The value as the study would hold it, or a `ValueError` that gives the remedy."""
        if isinstance(value, dict | list | tuple) or value is None:
            raise ValueError("this is not a single value. Give a number or a word.")
        try:
            read = self._adapter.validate_python(value)
        except ValidationError as error:
            raise ValueError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None
        return str(read).lower() if isinstance(read, bool) else read

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.annotation)


@cache
def variable_keys() -> dict[str, Key]:
    """The four mounting errors, then every design value."""
    from tca.study.root import Study  # which holds the sweep's table in turn

    mounting = (key for key in _keys_of(CaseTable, "") if key.name != "name")
    design = (key for key in _keys_of(Study, "") if key.name.split(".")[0] in DESIGN_TABLES)
    return {key.name: key for key in (*mounting, *design)}


def key_spelling(text: object) -> str:
    return spelling(text).replace("centre", "center")


def key_named(text: object) -> Key | None:
    """In any letter case; a mounting error may also be written as "case.axial_shift"."""
    return variable_keys().get(key_spelling(text).removeprefix("case."))


def nearest_keys(text: object, likeness: float = 0.6) -> list[str]:
    """The keys that a name which is none of them may have been meant for."""
    name, keys = key_spelling(text)[:80], variable_keys()
    endings = [key for key in keys if key.endswith(f".{name}")]
    if endings:
        return [key for key in endings if key.count(".") == endings[0].count(".")]
    begun = [key for key in keys if key.startswith(f"{name}_")]
    return begun[:1] or get_close_matches(name, keys, n=1, cutoff=likeness)


def _keys_of(table: type[Table], prefix: str) -> Iterator[Key]:
    for name, field in table.model_fields.items():
        annotation: Any = Annotated[(field.annotation, *field.metadata, None)]
        parts = list(_parts(annotation))
        inner = [
            key
            for part in parts
            if isinstance(part, type) and issubclass(part, Table)
            for key in _keys_of(part, f"{prefix}{name}.")
        ]
        if any(get_origin(part) in (tuple, list) for part in parts):
            continue
        if float in parts or int in parts:
            # A number that stands for a table of numbers has their unit.
            units = inner[0].units if inner else _units(parts)
            yield Key(prefix + name, annotation, units, whole=int in parts)
        elif not inner:
            yield Key(prefix + name, annotation, None, whole=False)
        yield from inner


def _parts(annotation: Any) -> Iterator[Any]:
    """A type with all the types and validators that it is made of."""
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _units(parts: list[Any]) -> Units:
    readers = (part.func for part in parts if isinstance(part, BeforeValidator))
    found = (getattr(reader, "keywords", {}).get("units") for reader in readers)
    return next(filter(None, found), NO_UNIT)
