"""The unit that ends the name of a JSON key or an array."""

# A suffix that ends with another comes first.
UNITS = {
    "_n_per_mm_um": "N/(mm um)",
    "_n_per_um": "N/um",
    "_n_per_mm": "N/mm",
    "_per_mm": "1/mm",
    "_mm": "mm",
    "_um": "um",
    "_deg": "deg",
    "_arcsec": "arcsec",
    "_mpa": "MPa",
    "_nm": "N m",
    "_n": "N",
    "_kw": "kW",
    "_rpm": "rpm",
    "_m_per_s": "m/s",
    "_mpa_s": "mPa s",
    "_h": "h",
    "_k": "K",
    "_w": "W",
}


def split_unit(name: str) -> tuple[str, str]:
    """The name without its suffix, and the unit; that is empty for a pure number or text."""
    for suffix, unit in UNITS.items():
        if name.endswith(suffix):
            return name.removesuffix(suffix), unit
    return name, ""
