"""The errors that every package raises, and the warnings that they return."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, Self

Severity = Literal["fail", "caution", "note"]
Setting = float | str | None


class TcaError(Exception):
    """Anything that the product refuses or fails to do. The message says what to change."""


class InputError(TcaError):
    """A value, key or file that cannot be used as given."""


class GeometryError(InputError):
    """Valid values that describe teeth which cannot be cut or cannot mesh."""


class UnformedToothError(GeometryError):
    """The tool severs the tooth, or leaves none."""


class LimitError(InputError):
    """No design meets the limits. The message names them."""


class ConvergenceError(TcaError):
    """A solve that did not reach its tolerance."""


class FileError(TcaError):
    """A file that could not be written."""


@dataclass(frozen=True)
class Remedy:
    """Changes to the study that were tried and cure a fault, by dotted key. None removes a key.

    `onward` says which other values of the first key will do, as in "or more".
    """

    changes: tuple[tuple[str, Setting], ...]
    onward: str = ""

    @classmethod
    def of(cls, changes: Mapping[str, Setting], onward: str = "") -> Self:
        return cls(tuple(changes.items()), onward)

    def __str__(self) -> str:
        written = [
            f'{key} = "{value}"' if isinstance(value, str) else f"{key} = {value:.10g}"
            for key, value in self.changes
            if value is not None
        ]
        if self.onward:
            written[0] += f" {self.onward}"
        removed = " and ".join(key for key, value in self.changes if value is None)
        if not written:
            return f"leaving out {removed}"
        return " with ".join(written) + (f", in place of {removed}" if removed else "")


def offered(remedies: Sequence[Remedy]) -> str:
    """The sentence that offers remedies; empty if there are none."""
    lead = "Any one of these cures it" if remedies[1:] else "This cures it"
    return f"{lead}: {'; '.join(map(str, remedies))}." if remedies else ""


@dataclass(frozen=True)
class Notice:
    """A finding, of a kind that `reports/verdict/kinds.py` declares by its `code`.

    `message` says what is wrong, to people: no code reads it. The case and the remedies are put
    into words last. `severity` is given only where it is not the kind's own.
    """

    code: str
    message: str
    _: KW_ONLY
    case: str | None = None
    member: str | None = None
    key: str | None = None
    remedies: tuple[Remedy, ...] = ()
    severity: Severity | None = None

    def __str__(self) -> str:
        lead = "" if self.case is None else f'Case "{self.case}": '
        return f"{lead}{self.message} {offered(self.remedies)}".rstrip()
