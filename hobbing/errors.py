"""The errors that every package raises, and the warnings that they return."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal, Self

Severity = Literal["fail", "caution", "note"]
Setting = float | str | None

OFFERS = "This cures it: ", "Any one of these cures it: "


class TcaError(Exception):
    """Anything that the product refuses or fails to do. Its message has a line for each of its
    `faults`, which says what to change. A fault that concerns no key may be given as text."""

    def __init__(self, *faults: "InputFault | str") -> None:
        self.faults = tuple(f if isinstance(f, InputFault) else InputFault(str(f)) for f in faults)
        super().__init__("\n".join(map(str, self.faults)))

    def within(self, source: object) -> Self:
        """The same error, with each fault placed in this file unless it is already."""
        name = (str(source),)
        return type(self)(
            *(
                f if f.sources[:1] == name else replace(f, sources=name + f.sources)
                for f in self.faults
            )
        )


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
        written = [f"{key} = {_spelt(value)}" for key, value in self.changes if value is not None]
        if self.onward:
            written[0] += f" {self.onward}"
        removed = " and ".join(key for key, value in self.changes if value is None)
        if not written:
            return f"leaving out {removed}"
        others = f" with {' and '.join(written[1:])}" if written[1:] else ""
        return written[0] + others + (f", in place of {removed}" if removed else "")


def _spelt(value: float | str) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{value}"' if isinstance(value, str) else f"{value:.10g}"


def offered(remedies: Sequence[Remedy]) -> str:
    """The sentence that offers remedies; empty if there are none."""
    return f"{OFFERS[len(remedies) > 1]}{'; '.join(map(str, remedies))}." if remedies else ""


def without_offer(message: str) -> str:
    """A message for a place that shows its remedies in another way."""
    return min((message.rsplit(f" {lead}", 1)[0] for lead in OFFERS), key=len)


@dataclass(frozen=True)
class InputFault:
    """One thing wrong with an input. `reason` is for people: no code reads it.

    `key` is a dotted key of the study or a flag, and `value` is spelt as the user would write it.
    `sources` are the files in which the fault lies, outermost first.
    """

    reason: str
    _: KW_ONLY
    key: str | None = None
    value: str | None = None
    remedies: tuple[Remedy, ...] = ()
    sources: tuple[str, ...] = ()

    @property
    def explanation(self) -> str:
        """What to say where the key and its value are in sight."""
        return f"{self.reason} {offered(self.remedies)}".rstrip()

    def __str__(self) -> str:
        setting = [part for part in (self.key, self.value) if part is not None]
        sign = " " if (self.key or "").startswith("-") else " = "
        return ": ".join(filter(None, [*self.sources, sign.join(setting), self.explanation]))


@dataclass(frozen=True)
class Notice:
    """A finding, of a kind that `reports/verdict/kinds.py` declares by its `code`.

    `message` says what is wrong, to people: no code reads it. The case and the remedies are put
    into words last. `severity` is given only where it is not the kind's own, and `flank`
    only where a study of both flanks has the finding on one of them.
    """

    code: str
    message: str
    _: KW_ONLY
    case: str | None = None
    member: str | None = None
    key: str | None = None
    remedies: tuple[Remedy, ...] = ()
    severity: Severity | None = None
    flank: str | None = None

    def __str__(self) -> str:
        lead = "" if self.case is None else f'Case "{self.case}": '
        if self.flank:
            lead = f"{lead[:-2]}, {self.flank}" if lead else self.flank.capitalize()
            lead += " flanks: "
        return f"{lead}{self.message} {offered(self.remedies)}".rstrip()
