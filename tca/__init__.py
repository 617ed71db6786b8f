"""Tooth contact analysis for spherical helical and asymmetric gears.

The names in `__all__` are the public API. Everything else, in any package, is internal.
No module of this package may take one of these names: importing it would replace the function.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hobbing.errors import InputError, TcaError
    from tca.api import check, diagnose, export, optimize, rate, run, size
    from tca.results import Results, load_results
    from tca.study.reading import load_study
    from tca.study.root import Study

__all__ = [
    "InputError",
    "Results",
    "Study",
    "TcaError",
    "check",
    "diagnose",
    "export",
    "load_results",
    "load_study",
    "optimize",
    "rate",
    "run",
    "size",
]

# Imported on first use, so that a command loads only the libraries that it needs.
_HOMES = {
    **dict.fromkeys(("InputError", "TcaError"), "hobbing.errors"),
    **dict.fromkeys(("check", "diagnose", "export", "optimize", "rate", "run", "size"), "tca.api"),
    **dict.fromkeys(("Results", "load_results"), "tca.results"),
    "Study": "tca.study.root",
    "load_study": "tca.study.reading",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'tca' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
