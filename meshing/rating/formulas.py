"""The root-stress formulas by name. A new method is one file and one line here."""

from collections.abc import Callable

from meshing.rating import din_c, dogan, iso_b, modified_iso, vaghela
from meshing.rating.method import Loading, RootStress

# Each raises OutOfRange for a gear that it does not hold for.
FORMULAS: dict[str, Callable[[Loading], RootStress]] = {
    "modified_iso": modified_iso.rate,
    "iso_b": iso_b.rate,
    "din_c": din_c.rate,
    "dogan": dogan.rate,
    "vaghela": vaghela.rate,
}
