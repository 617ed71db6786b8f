"""Values as people write them: numbers with or without a unit, counts and words.

A bare number is in the study's own unit, which is the first in each table of units.
"""

import math
import numbers
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

Units = Mapping[str, float]

INCH, POUND_FORCE, KILOGRAM_FORCE = 25.4, 4.4482216152605, 9.80665
PSI = POUND_FORCE / INCH**2
RADIAN = 180 / math.pi


def _units(sizes: Mapping[str, float]) -> Units:
    """Spread "name|alias|alias" keys."""
    return {name: size for names, size in sizes.items() for name in names.split("|")}


LENGTH = _units(
    {
        "mm": 1,
        "um|μm|micron|microns": 1e-3,
        "cm": 10,
        "m": 1e3,
        'in|inch|inches|"': INCH,
        "thou": INCH / 1e3,
    }
)
ANGLE = _units(
    {
        "deg|°|degree|degrees": 1,
        "arcmin|'|′": 1 / 60,
        "arcsec|\"|′′|''": 1 / 3600,
        "rad": RADIAN,
        "mrad": RADIAN / 1e3,
        "urad|μrad": RADIAN / 1e6,
    }
)
FORCE = _units({"N": 1, "kN": 1e3, "lbf": POUND_FORCE, "kgf": KILOGRAM_FORCE})
TORQUE = _units(
    {
        "N m": 1,
        "N mm": 1e-3,
        "kN m": 1e3,
        "lbf ft|ft lbf|lb ft|ft lb": POUND_FORCE * 12 * INCH / 1e3,
        "lbf in|in lbf|lb in|in lb": POUND_FORCE * INCH / 1e3,
        "kgf m": KILOGRAM_FORCE,
    }
)
POWER = _units(
    {"kW": 1, "mW": 1e-6, "W": 1e-3, "MW": 1e3, "hp": 550 * POUND_FORCE * 12 * INCH / 1e6}
)
SPEED = _units(
    {"rpm|1/min|/min|r/min|rev/min|U/min|min-1|min^-1": 1, "rad/s": 30 / math.pi, "rev/s": 60}
)
STRESS = _units({"MPa|N/mm2|N/mm^2": 1, "GPa": 1e3, "Pa": 1e-6, "psi": PSI, "ksi": 1e3 * PSI})
NO_UNIT: Units = {}

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(
    rf"(?P<sign>[-+]?)\s*(?:(?P<whole>\d+)[ -]+(?=\d+/\d))?(?P<number>{_NUMBER})"
    r"(?:/(?P<divisor>\d+))?\s*(?P<unit>.*)",
    re.ASCII,
)
_SEXAGESIMAL = re.compile(r"([-+]?)(\d+)\s*°\s*(\d+\.?\d*)\s*['′](?:\s*(\d+\.?\d*)\s*[\"'′]+)?")


def plain_text(text: str) -> str:
    # The space keeps 14½ from becoming 141/2, and 10³ from becoming 103.
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞¹²³⁰-⁹])", " ", text.replace("º", "°"))
    return unicodedata.normalize("NFKC", spaced).replace("−", "-").replace("⁄", "/").strip()


def unit_size(name: str, units: Units) -> float:
    """How many study units one `name` is. Spaces, dots and hyphens do not count, and letter case
    only where it tells two units apart."""
    if name in units:
        return units[name]

    def bare(text: str) -> str:
        return re.sub(r"[\s·⋅.*-]", "", plain_text(text)).lower()

    sizes = {size for known, size in units.items() if bare(known) == bare(name)}
    if len(sizes) == 1:
        return sizes.pop()
    if not units:
        raise ValueError("this value has no unit. Give a plain number.")
    first_names = {size: known for known, size in reversed(list(units.items()))}
    choices = ", ".join(reversed(first_names.values()))
    raise ValueError(f'"{name}" is not a unit of this value. Use one of: {choices}.')


def quantity(value: object, units: Units) -> float:
    """A finite number in the study's unit, from a number or from text such as "0.125 in"."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | str):
        raise ValueError("this is not a number. Give a number.")
    try:
        number = _read(plain_text(value), units) if isinstance(value, str) else float(value)
    except (OverflowError, ZeroDivisionError):
        number = math.inf
    if not math.isfinite(number):
        raise ValueError("this is not a finite number. Give an ordinary number.")
    return number + 0.0  # no negative zero


def _read(text: str, units: Units) -> float:
    if units is ANGLE and (parts := _SEXAGESIMAL.fullmatch(text)):
        size = float(parts[2]) + float(parts[3]) / 60 + float(parts[4] or 0) / 3600
        return -size if parts[1] == "-" else size
    if re.search(r"\d,\d", text):
        raise ValueError(
            "a comma may mark decimals or thousands. Write a decimal point and no other separator."
        )
    parts = _QUANTITY.fullmatch(text)
    if not parts:
        example = f', or text such as "2 {unit}"' if (unit := next(filter(None, units), "")) else ""
        raise ValueError(f"this is not a number. Give a number{example}.")
    size = float(parts["whole"] or 0) + float(parts["number"]) / float(parts["divisor"] or 1)
    number = -size if parts["sign"] == "-" else size
    return number * unit_size(parts["unit"], units) if parts["unit"] else number


def unit_of(value: object, units: Units) -> float | None:
    """The size of the unit that a valid value is written with; None for a bare number."""
    parts = _QUANTITY.fullmatch(plain_text(value)) if isinstance(value, str) else None
    return unit_size(parts["unit"], units) if parts and parts["unit"] else None


def _count(value: object) -> int:
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return int(value)
    number = quantity(value, NO_UNIT)
    if not number.is_integer():
        low = math.floor(number)
        raise ValueError(f"this must be a whole number. Use {low} or {low + 1}.")
    return int(number)


def _flag(value: object) -> bool:
    text = str(value).strip().lower()
    if text not in ("true", "false", "yes", "no"):
        raise ValueError("this is a switch. Use true or false.")
    return text in ("true", "yes")


def _text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("this must be text. Put it in double quotes.")
    # One printable line, so that it can go into any file or terminal.
    line = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in str(value))
    if len(line) > 200:
        raise ValueError("this is too long. Use at most 200 characters.")
    return unicodedata.normalize("NFC", " ".join(line.split()))


Number = Annotated[float, BeforeValidator(partial(quantity, units=NO_UNIT))]
Length = Annotated[float, BeforeValidator(partial(quantity, units=LENGTH))]
Angle = Annotated[float, BeforeValidator(partial(quantity, units=ANGLE))]
Force = Annotated[float, BeforeValidator(partial(quantity, units=FORCE))]
Torque = Annotated[float, BeforeValidator(partial(quantity, units=TORQUE))]
Power = Annotated[float, BeforeValidator(partial(quantity, units=POWER))]
Speed = Annotated[float, BeforeValidator(partial(quantity, units=SPEED))]
Stress = Annotated[float, BeforeValidator(partial(quantity, units=STRESS))]
Count = Annotated[int, BeforeValidator(_count)]
Flag = Annotated[bool, BeforeValidator(_flag)]
Text = Annotated[str, BeforeValidator(_text)]


@dataclass(frozen=True)
class Span:
    """The values that a key may take, both ends included."""

    low: float
    high: float
    unit: str
    hint: str

    def __str__(self) -> str:
        return f"{self.low:.10g} to {self.high:.10g} {self.unit}".strip()

    def __call__(self, value: float) -> float:
        if not self.low <= value <= self.high:
            raise ValueError(f"this is out of range. Use {self}. {self.hint}".strip())
        return value


def within(low: float, high: float, unit: str = "", hint: str = "") -> Any:
    """An annotation that keeps a number within a `Span`."""
    return AfterValidator(Span(low, high, unit, hint))


def spelling(text: object) -> str:
    """A key or a word in lower case, with underscores for its spaces and hyphens."""
    return re.sub(r"[\s-]+", "_", plain_text(str(text))).lower()


def word(value: object, *choices: str, **aliases: str) -> str:
    """One of `choices`, in any letter case."""
    found = aliases.get(spelling(value), spelling(value))
    if found in choices:
        return found
    listed = ", ".join(f'"{choice}"' for choice in choices)
    nearest = get_close_matches(found[:50], choices, n=1)
    guess = f'Did you mean "{nearest[0]}"? ' if nearest else ""
    raise ValueError(f"this is not a known word. {guess}Use one of {listed}.")


def words(*choices: str, **aliases: str) -> Any:
    """An annotation that reads a `word`."""
    return BeforeValidator(lambda value: word(value, *choices, **aliases))
