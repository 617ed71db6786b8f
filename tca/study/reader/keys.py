"""What the tables declare of each key, for sweeps, forms and the manual."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import AfterValidator, BeforeValidator, TypeAdapter, ValidationError
from pydantic.fields import FieldInfo

from reports.units import UNITS
from tca.study.reader.files import DataFile
from tca.study.reader.quantities import NO_UNIT, Span, Units
from tca.study.reader.table import Table

Value = float | str

SUFFIXES = {unit: suffix for suffix, unit in UNITS.items()}


@dataclass(frozen=True, eq=False)
class Key:
    """One key of a study, by its dotted name. It takes a value, a table of keys, or either."""

    name: str
    field: FieldInfo

    @property
    def meaning(self) -> str:
        return self.field.description or ""

    @property
    def default(self) -> Any:
        """The default value; None if there is none, and then `otherwise` may say what holds."""
        return None if self.field.is_required() else self.field.default

    @property
    def otherwise(self) -> str:
        return "required" if self.field.is_required() else self._notes["otherwise"]

    @property
    def common(self) -> bool:
        return self._notes["common"]

    @property
    def units(self) -> Units | None:
        """The units that it may be written in; None if it takes no number."""
        if float not in self._parts and not self.whole:
            return None
        readers = (part.func for part in self._parts if isinstance(part, BeforeValidator))
        found = (getattr(reader, "keywords", {}).get("units") for reader in readers)
        return next(filter(None, found), NO_UNIT)

    @property
    def whole(self) -> bool:
        return int in self._parts

    @property
    def span(self) -> Span | None:
        checks = (part.func for part in self._parts if isinstance(part, AfterValidator))
        return next((check for check in checks if isinstance(check, Span)), None)

    @property
    def words(self) -> tuple[str, ...]:
        if bool in self._parts:
            return "true", "false"
        choices = (get_args(part) for part in self._parts if get_origin(part) is Literal)
        return tuple(word for some in choices for word in some)

    @property
    def table(self) -> type[Table] | None:
        return next((p for p in self._parts if isinstance(p, type) and issubclass(p, Table)), None)

    @property
    def listed(self) -> bool:
        return any(get_origin(part) in (tuple, list, dict) for part in self._parts)

    @property
    def takes_file(self) -> bool:
        """Whether it may name a CSV file that the study keeps."""
        return DataFile in self._parts

    @property
    def single(self) -> bool:
        """Whether it takes one number or word."""
        return not (self.listed or self.takes_file) and (self.units is not None or not self.table)

    @property
    def is_section(self) -> bool:
        """Whether it takes nothing but a table of keys."""
        return bool(self.table) and self.units is None and not self.words

    @property
    def is_mounting(self) -> bool:
        return "." not in self.name

    @property
    def column(self) -> str:
        """The name in a sweep's results, which ends with the unit."""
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

    @property
    def _notes(self) -> Any:
        return self.field.json_schema_extra

    @property
    def _annotation(self) -> Any:
        return Annotated[(self.field.annotation, *self.field.metadata, None)]

    @cached_property
    def _parts(self) -> list[Any]:
        return list(_parts(self._annotation))

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self._annotation)


def keys_of(table: type[Table], prefix: str = "") -> Iterator[Key]:
    """Each key of a table, followed by those of the table that it takes, if it takes just one."""
    for name, field in table.model_fields.items():
        yield (key := Key(prefix + name, field))
        if key.table and not key.listed:
            yield from keys_of(key.table, f"{key.name}.")


def names_of(table: type[Table], prefix: str = "") -> list[str]:
    """The dotted name of every key, in lists of tables too."""
    names = []
    for name, field in table.model_fields.items():
        inner = Key(prefix + name, field).table
        names += [prefix + name, *(names_of(inner, f"{prefix}{name}.") if inner else ())]
    return names


def _parts(annotation: Any) -> Iterator[Any]:
    """A type with all the types and validators that it is made of."""
    yield annotation
    for argument in get_args(annotation) if get_origin(annotation) is not dict else ():
        yield from _parts(argument)
