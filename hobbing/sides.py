"""The two flanks of a tooth, and values that differ between them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

Side = Literal["drive", "coast"]
SIDES: tuple[Side, Side] = ("drive", "coast")
MEMBERS = ("pinion", "gear")  # the names of a pair's gears, in the order of every tuple of two

T = TypeVar("T")


@dataclass(frozen=True)
class PerSide(Generic[T]):
    """One value for each flank."""

    drive: T
    coast: T

    def __getitem__(self, side: Side) -> T:
        return self.drive if side == "drive" else self.coast

    def __iter__(self) -> Iterator[T]:
        return iter((self.drive, self.coast))


def per_side(value_of: Callable[[Side], T]) -> PerSide[T]:
    return PerSide(value_of("drive"), value_of("coast"))


def both(value: T) -> PerSide[T]:
    return PerSide(value, value)


def other(side: Side) -> Side:
    return "coast" if side == "drive" else "drive"
