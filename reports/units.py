"""The unit that ends the name of a JSON key or an array, and the digits that matter in it."""

from typing import NamedTuple


class Unit(NamedTuple):
    """`name` is for files and the terminal, and `sign`, where it differs, for pages.

    A figure is shown to `decimals` places, or to fewer once it has `digits` significant ones.
    """

    name: str
    decimals: int
    digits: int = 99
    sign: str = ""


NO_UNIT = Unit("", 3)

# A suffix that ends with another comes first.
BY_SUFFIX = {
    "_n_per_mm_um": Unit("N/(mm um)", 2, 3, "N/(mm·µm)"),
    "_n_per_um": Unit("N/um", 2, 3, "N/µm"),
    "_nm_per_rad": Unit("N m/rad", 2, 3, "N·m/rad"),
    "_n_per_mm": Unit("N/mm", 2, 3),
    "_deg_per_mm": Unit("deg/mm", 6, sign="°/mm"),
    "_per_mm": Unit("1/mm", 6, 3),
    "_mm": Unit("mm", 3),
    "_um": Unit("um", 2, 3, "µm"),
    "_deg": Unit("deg", 3, sign="°"),
    "_arcsec": Unit("arcsec", 2, 3),
    "_mpa": Unit("MPa", 2, 3),
    "_nm": Unit("N m", 4, 3, "N·m"),
    "_n": Unit("N", 2, 3),
    "_kg": Unit("kg", 4, 3),
    "_kw": Unit("kW", 4, 3),
    "_rpm": Unit("rpm", 2, 3),
    "_m_per_s": Unit("m/s", 3, 3),
    "_mpa_s": Unit("mPa s", 2, 3),
    "_h": Unit("h", 2, 3),
    "_k": Unit("K", 1, 3),
    "_c": Unit("C", 1, 4, "°C"),
    "_w": Unit("W", 3, 3),
}
UNITS = {suffix: unit.name for suffix, unit in BY_SUFFIX.items()}
SIGNS = {unit.name: unit.sign for unit in BY_SUFFIX.values() if unit.sign}


def unit_in(name: str) -> Unit:
    return next((unit for suffix, unit in BY_SUFFIX.items() if name.endswith(suffix)), NO_UNIT)


def split_unit(name: str) -> tuple[str, str]:
    """The name without its suffix, and the unit; that is empty for a pure number or text."""
    for suffix, unit in UNITS.items():
        if name.endswith(suffix):
            return name.removesuffix(suffix), unit
    return name, ""
