"""The base of every table in a study: any letter case, no unknown key, all faults at once."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, model_validator
from pydantic.functional_validators import ModelWrapValidatorHandler
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from tca.study.reader.faults import NOT_GIVEN, UNKNOWN, UNKNOWN_KEY, shown
from tca.study.reader.notes import each_note_once
from tca.study.reader.quantities import spelling

# What a `_check_...` method yields: a dotted key below its table, and a reason with a remedy.
Conflicts = Iterator[tuple[str, str]]

REASONS = {
    "model_type": "this must be a table of keys. Write it as [name] or { key = value }.",
    "dict_type": "this must be a table of keys. Write it as [name] or { key = value }.",
    "tuple_type": "this must be a list. Write it as [first, second].",
    "list_type": "this must be a list. Write it as [first, second].",
}


def key(meaning: str, default: Any = ..., *, otherwise: str = "", common: bool = False) -> Any:
    """Declare a key, whose type gives its unit and range. With no `default` it is required.

    `otherwise` says what holds when a key whose default is None is left out. Forms show `common`
    keys first.
    """
    notes: dict[str, Any] = {"otherwise": otherwise, "common": common}
    return Field(default, description=meaning, json_schema_extra=notes)


class Table(BaseModel):
    """A frozen table. Rules between its keys are methods named `_check_...` that yield `Conflicts`.

    A rule also runs when other keys are faulty, and is skipped if it needs one of those.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(data, Mapping):
            needed = [name for name, field in cls.model_fields.items() if field.is_required()]
            if not needed and isinstance(data, str) and "name" in cls.model_fields:
                needed = ["name"]
            if needed and isinstance(data, int | float | str):
                form = ", ".join(f"{name} = ..." for name in needed)
                raise ValueError(f"this must be a table of keys. Write it as {{ {form} }}.")
            return handler(data)
        given, faults = cls._known_keys(data)
        with each_note_once():
            try:
                table = handler(given)
            except ValidationError as error:
                faults += map(cls._restated, error.errors())
                table = cls._sound_part(given)
        for name in (name for name in vars(cls) if name.startswith("_check_")):
            with contextlib.suppress(AttributeError):
                for dotted, reason in getattr(table, name)():
                    path = tuple(dotted.split("."))
                    faults.append(_fault(path, _value_at(table, path), reason))
        if faults:
            raise ValidationError.from_exception_data(cls.__name__, faults)
        return table

    @classmethod
    def _known_keys(cls, data: Mapping[Any, Any]) -> tuple[dict[str, Any], list[InitErrorDetails]]:
        names = {
            (field.alias or name).lower(): field.alias or name
            for name, field in cls.model_fields.items()
        }
        given, faults = {}, []
        for key, value in data.items():
            name = names.get(key) or names.get(spelling(key))
            if name is None:
                remedy = f"Use one of: {', '.join(names.values())}."
                faults.append(_fault((str(key),), value, UNKNOWN + remedy, unknown=True))
            elif name in given:
                faults.append(_fault((str(key),), value, f"{name} is given twice. Remove one."))
            elif value is not None:
                given[name] = value
        return given, faults

    @classmethod
    def _sound_part(cls, given: Mapping[str, Any]) -> Self:
        """A table that lacks the attribute of every faulty key."""
        table = cls.model_construct()
        for name, field in cls.model_fields.items():
            if (key := field.alias or name) in given:
                vars(table).pop(name, None)
                with contextlib.suppress(ValidationError):
                    adapter = TypeAdapter[Any](field.rebuild_annotation())
                    vars(table)[name] = adapter.validate_python(given[key])
        return table

    @classmethod
    def _restated(cls, error: ErrorDetails) -> InitErrorDetails:
        if error["type"] == "missing":
            meaning = cls.model_fields[str(error["loc"][0])].description
            return _fault(error["loc"], NOT_GIVEN, f"this key is required. Add it. {meaning}.")
        reason = REASONS.get(error["type"], error["msg"].removeprefix("Value error, "))
        return _fault(error["loc"], error["input"], reason, error["type"] == UNKNOWN_KEY)

    def _one_of(self, *keys: str, required: bool = False) -> Conflicts:
        """The conflicts of keys that say the same thing in different ways."""
        given = [key for key in keys if getattr(self, key) is not None]
        for key in given[1:]:
            other = f"{given[0]} is given too, as {shown(getattr(self, given[0]))}"
            yield key, f"{other}, and sets the same thing. Remove one of them."
        if required and not given:
            yield keys[0], f"one of {' or '.join(keys)} is required. Add it."


def _value_at(value: Any, path: tuple[str, ...]) -> object:
    for key in path:
        value = value[int(key) - 1] if key.isdigit() else getattr(value, key)
    return NOT_GIVEN if value is None else value


def _fault(
    path: tuple[int | str, ...], value: object, reason: str, unknown: bool = False
) -> InitErrorDetails:
    kind = PydanticCustomError(UNKNOWN_KEY if unknown else "fault", "{reason}", {"reason": reason})
    return InitErrorDetails(type=kind, loc=path, input=value)
