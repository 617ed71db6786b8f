"""Numbers, units and names as a reader expects them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from meshing.fit.faults import FAULTS
from reports.units import SIGNS, split_unit, unit_in

ABSENT = "–"
SPAN_DECADES = ("_h", "_cycles", "_damage")
NAMES_LISTED = 3
LIMITS = {word: fault.clause for word, fault in FAULTS.items()} | {
    "root_clearance": "a tip reaches the mate’s root",
    "search_range": "nothing, as far as was searched",
}
METHODS = {
    "modified_iso": "Modified ISO (Orak)",
    "iso_b": "ISO 6336-3:2006, method B",
    "din_c": "DIN 3990, method C",
    "dogan": "Dogan",
    "vaghela": "Vaghela",
    "fe": "Finite elements",
}


def fixed(value: float, decimals: int, signed: bool = False) -> str:
    rounded = round(value, decimals) + 0.0
    text = f"{rounded:{'+' if signed and rounded else ''},.{decimals}f}"
    return text.replace("-", "−").replace(",", "\u202f" if abs(rounded) >= 1e4 else "")


def short(value: float, digits: int = 3, signed: bool = False) -> str:
    """To so many significant digits, or to a whole number, with no trailing zeros."""
    size = math.floor(math.log10(abs(value))) if value else 0
    text = fixed(value, min(max(digits - 1 - size, 0), 9), signed)
    return text.rstrip("0").rstrip(".") if "." in text else text


def inward(value: float, digits: int) -> float:
    """Rounded toward zero, to so many significant digits."""
    step = 10.0 ** (math.floor(math.log10(abs(value))) + 1 - digits) if value else 1
    return math.trunc(round(value / step, 6)) * step


def span(limits: Sequence[float], key: str, digits: int = 3) -> str:
    """A range about zero. Its ends are rounded inward, so that it promises no more than is so."""
    low, high = (inward(end, digits) for end in limits)
    degrees = "°" * (unit_of(key) == "°")
    return f"{short(low, digits, True)}{degrees} to {quantity(key, high, digits, True)}"


def percent(share: float) -> str:
    """Never rounded to none or to all."""
    digits = 3 if share < 0.999 else 7
    return f"{short(100 * share, digits)} %"


def unit_of(key: str) -> str:
    unit = split_unit(key)[1]
    return SIGNS.get(unit, unit)


def quantity(key: str, value: float, digits: int, signed: bool = False) -> str:
    return f"{short(value, digits, signed)}\u00a0{unit_of(key)}".replace("\u00a0°", "°").strip()


def label(key: str, name: str = "") -> str:
    """A key's name, or the one given, with its unit."""
    if not name:
        name = split_unit(key)[0].replace("_", " ").replace(".", " ").replace("center", "centre")
        name = name[:1].upper() + name[1:]
    return f"{name} ({unit_of(key)})" if unit_of(key) else name


def value_text(key: str, value: Any) -> str:
    if value is None or value != value:
        return ABSENT
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value_text(key, inner) for inner in value) or "none"
    if isinstance(value, int):
        return fixed(value, 0)
    if isinstance(value, float):
        return _figure(key, value)
    return str(value).replace("_", " ")


def _figure(key: str, value: float) -> str:
    """To the digits that matter, which the end of its key decides."""
    if math.isinf(value):
        return fixed(value, 0)
    if key.endswith(SPAN_DECADES):
        return short(value) if not value or 1e-3 < value < 1e7 else f"{value:.3g}"
    if key.endswith("efficiency"):
        return f"{fixed(100 * value, 2)} %"
    if key == "teeth_in_contact":  # a mean over a turn
        return fixed(value, 1)
    if key.endswith("safety"):
        return fixed(value, 2)
    unit = unit_in(key)
    whole_digits = int(f"{value:.{unit.digits - 1}e}".partition("e")[2]) + 1
    return fixed(value, min(max(unit.digits - whole_digits, 0), unit.decimals))


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(names: Iterable[str]) -> str:
    """The first few names, and how many more there are."""
    words = [f"“{name}”" for name in names]
    if len(words) > NAMES_LISTED + 1:
        words[NAMES_LISTED:] = [f"{len(words) - NAMES_LISTED} more"]
    return listed(words)
