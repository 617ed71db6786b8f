"""The ways to vary one key: a list, a range or a distribution."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass
from typing import Annotated, Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import InitErrorDetails

from tca.study.reader.hints import question
from tca.study.reader.keys import Key, Value
from tca.study.reader.quantities import Count, quantity, spelling, within
from tca.study.sweep_keys import key_named, keys_meant

MAX_STEPS = 1_000_000
HOW = (
    "Give a list such as [1, 2, 3], a range { from, to, steps }, "
    "a normal distribution { mean, sd } or a uniform one { min, max }."
)

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Range:
    """`steps` evenly spaced values, both ends among them."""

    first: float
    last: float
    steps: int

    def __len__(self) -> int:
        return self.steps

    def __iter__(self) -> Iterator[float]:
        # Rounded, so that a step of 0.1 gives 0.3 and passes through zero.
        digits = 12 - math.ceil(math.log10(max(abs(self.first), abs(self.last))))
        step = (self.last - self.first) / (self.steps - 1)
        yield self.first
        for index in range(1, self.steps - 1):
            yield round(self.first + index * step, digits) + 0.0
        yield self.last


@dataclass(frozen=True)
class Normal:
    mean: float
    sd: float


@dataclass(frozen=True)
class Uniform:
    low: float
    high: float


Levels = tuple[Value, ...] | Range
Distribution = Normal | Uniform
Variation = Levels | Distribution

FORMS: dict[type, tuple[str, ...]] = {
    Range: ("from", "to", "steps"),
    Normal: ("mean", "sd"),
    Uniform: ("min", "max"),
}


def written(variations: Mapping[str, Variation]) -> dict[str, Any]:
    """As a study file spells them."""
    return {
        name: list(how)
        if isinstance(how, tuple)
        else dict(zip(FORMS[type(how)], astuple(how), strict=True))
        for name, how in variations.items()
    }


def read_variations(given: object) -> dict[str, Variation]:
    """The table `[sweep.vary]`, or a `ValidationError` with all its faults."""
    if not isinstance(given, Mapping):
        raise ValueError("this must be a table of keys. Write it as [sweep.vary].")
    variations: dict[str, Variation] = {}
    faults = _Faults()
    for name, value in _dotted(given):
        with faults.at((name,), value):
            key = key_named(name)
            if key is None:
                raise ValueError(_unknown(name))
            if key.name in variations:
                raise ValueError(f"{key.name} is given twice. Remove one.")
            variations[key.name] = _variation(key, value, (name,), faults)
    if faults:
        raise ValidationError.from_exception_data("vary", faults)
    return variations


class _Faults(list[InitErrorDetails]):
    @contextlib.contextmanager
    def at(self, place: Place, value: object) -> Iterator[None]:
        """Note a `ValueError` against a value, and go on."""
        try:
            yield
        except ValueError as error:
            if isinstance(error, ValidationError):
                error = ValueError(error.errors()[0]["msg"].removeprefix("Value error, "))
            self.append(
                {"type": "value_error", "loc": place, "input": value, "ctx": {"error": error}}
            )


def _dotted(table: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads pinion.teeth without quotes as a table within a table."""
    for name, value in table.items():
        dotted = f"{prefix}{name}"
        if isinstance(value, Mapping) and value and not _is_form(dotted, value):
            yield from _dotted(value, f"{dotted}.")
        elif value is not None:
            yield dotted, value


def _is_form(dotted: str, table: Mapping[Any, Any]) -> bool:
    if any(key_named(f"{dotted}.{name}") for name in table):
        return False
    words = {word for form in FORMS.values() for word in form}
    return bool(key_named(dotted) or words.intersection(map(spelling, table)))


def _unknown(name: str) -> str:
    keys, mind = keys_meant(name)
    hint = question((f'"{key}"' for key in keys), mind)
    remedy = 'Use a mounting error such as axial_shift, or a design value such as "pinion.teeth".'
    return f"a sweep cannot vary this key. {hint or remedy}"


def _variation(key: Key, given: Any, place: Place, faults: _Faults) -> Variation:
    if type(given) in FORMS:
        given = written({key.name: given})[key.name]
    if isinstance(given, Mapping):
        return _form(key, given, place, faults)
    if hasattr(given, "tolist"):  # a NumPy array
        given = given.tolist()
    if not isinstance(given, list | tuple | range):
        return (key.read(given),)
    if not 0 < len(given) <= MAX_STEPS:
        raise ValueError(f"there are {len(given)} values. Give 1 to {MAX_STEPS}.")
    values = []
    for index, value in enumerate(given):
        with faults.at((*place, index), value):
            values.append(key.read(value))
    return tuple(values)


def _form(key: Key, given: Mapping[Any, Any], place: Place, faults: _Faults) -> Variation:
    table = {spelling(word): value for word, value in given.items()}
    form = next((form for form, words in FORMS.items() if set(words) == set(table)), None)
    if form is None or len(table) < len(given):
        raise ValueError(f"{{ {', '.join(map(str, given))} }} is not a way to vary a key. {HOW}")
    if key.units is None:
        raise ValueError("this key takes words. Give a list of them.")
    if key.whole and form is not Range:
        raise ValueError("this key takes whole numbers. Give a list, or { from, to, steps }.")
    numbers = []
    for word in FORMS[form]:
        with faults.at((*place, word), table[word]):
            numbers.append(_number(key, word, table[word]))
    if len(numbers) < len(table):
        return ()
    if form is Uniform and numbers[0] > numbers[1]:
        raise ValueError(f"min, {numbers[0]:.10g}, is above max, {numbers[1]:.10g}. Swap them.")
    if form is Range:
        _check_range(key, *numbers)
    return form(*numbers)


def _number(key: Key, word: str, value: object) -> Any:
    if word == "steps":
        hint = "It counts the values, both ends included."
        return TypeAdapter(Annotated[Count, within(2, MAX_STEPS, "", hint)]).validate_python(value)
    number = quantity(value, key.units or {})
    if word != "sd":
        return key.read(number)
    if number < 0:
        raise ValueError("a standard deviation cannot be negative. Remove the sign.")
    return number


def _check_range(key: Key, first: Any, last: Any, steps: int) -> None:
    if first == last:
        raise ValueError(f"from and to are equal. For one value write [{first:.10g}].")
    if key.whole and (last - first) % (steps - 1):
        raise ValueError(
            f"{steps} steps from {first} to {last} are not whole numbers. "
            f"Use steps = {abs(last - first) + 1}, or a list."
        )
