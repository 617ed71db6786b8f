"""How a result is declared: as a field of a frozen record, with its label and meaning.

The field's name is its key in every output, and ends with its unit.
"""

import dataclasses
from collections.abc import Callable
from enum import Flag, auto
from functools import partial
from types import NoneType, SimpleNamespace, UnionType
from typing import Any, ClassVar, Literal, Self, dataclass_transform, get_args, get_origin

from reports.units import split_unit


class Listing(Flag):
    """Where a result appears besides the JSON, the results file and the manual."""

    TERMINAL = auto()
    REPORT = auto()
    SWEEP = auto()


TERMINAL, REPORT, SWEEP = Listing.TERMINAL, Listing.REPORT, Listing.SWEEP
TABLES = TERMINAL | REPORT


@dataclasses.dataclass(frozen=True)
class Declared:
    """One result. `kind` is its type, without the None that it may be."""

    label: str
    meaning: str
    to: Listing
    worse: Literal["low", "high"] | None
    sparse: bool
    default: Any
    key: str = ""
    kind: Any = None
    twin: bool = False

    @property
    def unit(self) -> str:
        return split_unit(self.key)[1]

    @property
    def record(self) -> "type[Record] | None":
        """The record that this field holds, alone or in a tuple or a dictionary."""
        return _record_in(self.kind)


def result(
    label: str,
    meaning: str = "",
    *,
    to: Listing = TERMINAL | REPORT | SWEEP,
    worse: Literal["low", "high"] | None = None,
    sparse: bool = False,
    default: Any = dataclasses.MISSING,
) -> Any:
    """Declare a field. One that may be None defaults to that, and a new one must allow it,
    because stored results lack it.

    A sweep lists the rows at the `worse` end. The JSON leaves out a `sparse` field that is None,
    and gives null for any other None and for NaN.
    """
    return Declared(label, meaning, to, worse, sparse, default)


detail = partial(result, to=Listing(0))  # in no table of its own accord
extra = partial(detail, sparse=True)


def twin(meaning: str) -> Any:
    """Declare `coast: Self | None`: the same record, for the coast flanks of a study of both.

    A twin has no twin of its own, so whatever walks the declarations follows it once at most.
    """
    return Declared("Coast flanks", meaning, Listing(0), None, True, None, twin=True)


@dataclasses.dataclass(frozen=True)
class Stored:
    """Arrays with one meaning. Their paths begin at their record's folder, and end with a unit."""

    paths: tuple[str, ...]
    meaning: str
    shape: str


def stored(names: str, meaning: str, shape: str = "", under: str = "") -> Stored:
    """Declare arrays, by names with spaces between. `arrays.py` says what capitals stand for."""
    return Stored(tuple(under + name for name in names.split()), meaning, shape)


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Record:
    """A subclass is a frozen dataclass, and `declared` holds its fields by key."""

    declared: ClassVar[dict[str, Declared]] = {}
    arrays: ClassVar[tuple[Stored, ...]] = ()  # in the results file
    _defaults: ClassVar[dict[str, Any]] = {}
    _required: ClassVar[set[str]] = set()

    def __init_subclass__(cls) -> None:
        bases = (base for base in reversed(cls.__bases__) if issubclass(base, Record))
        cls.declared = {key: field for base in bases for key, field in base.declared.items()}
        for key, kind in cls.__annotations__.items():
            field: Declared = getattr(cls, key)
            default = field.default
            if isinstance(kind, UnionType) and NoneType in get_args(kind):
                default = None
            cls.declared[key] = dataclasses.replace(
                field, key=key, kind=cls if field.twin else without_none(kind), default=default
            )
            setattr(cls, key, dataclasses.field(default=default))
        cls._defaults = {key: field.default for key, field in cls.declared.items()}
        cls._required = {key for key in cls.declared if cls._defaults[key] is dataclasses.MISSING}
        # Writing the methods below anew for each record would slow every start.
        dataclasses.dataclass(init=False, kw_only=True, eq=False, repr=False)(cls)

    def __init__(self, /, **values: Any) -> None:
        if amiss := (values.keys() - self._defaults.keys()) | (self._required - values.keys()):
            raise TypeError(f"{type(self).__name__}: unknown or missing fields {sorted(amiss)}")
        vars(self).update(self._defaults | values)

    def __setattr__(self, name: str, value: object) -> None:
        raise dataclasses.FrozenInstanceError(f"cannot assign to field {name!r}")

    def __delattr__(self, name: str) -> None:
        raise dataclasses.FrozenInstanceError(f"cannot delete field {name!r}")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())

    def __repr__(self) -> str:
        fields = ", ".join(f"{key}={getattr(self, key)!r}" for key in self.declared)
        return f"{type(self).__name__}({fields})"

    def _values(self) -> tuple[Any, ...]:
        return tuple(getattr(self, key) for key in self.declared)

    @classmethod
    def field(cls, pick: Callable[[Self], object]) -> Declared:
        """A declaration, named so that mypy checks it: `Case.field(lambda c: c.contact_ratio)`."""
        declarations: Any = SimpleNamespace(**cls.declared)
        found = pick(declarations)
        assert isinstance(found, Declared)
        return found


def without_none(kind: Any) -> Any:
    return get_args(kind)[0] if isinstance(kind, UnionType) else kind


def _record_in(kind: Any) -> type[Record] | None:
    if get_origin(kind):
        return next(filter(None, map(_record_in, get_args(kind))), None)
    return kind if isinstance(kind, type) and issubclass(kind, Record) else None
