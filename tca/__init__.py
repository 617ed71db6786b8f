"""Tooth contact analysis for spherical helical and asymmetric gears.

The names in `__all__` are the public API. Everything else, in any package, is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hobbing.errors import InputError, TcaError
    from reports.results import Results, load_results
    from tca.pipeline import run
    from tca.study.reading import load_study
    from tca.study.root import Study

__all__ = ["InputError", "Results", "Study", "TcaError", "load_results", "load_study", "run"]

# Imported on first use, so that a command loads only the libraries that it needs.
_HOMES = {
    "InputError": "hobbing.errors",
    "Results": "reports.results",
    "Study": "tca.study.root",
    "TcaError": "hobbing.errors",
    "load_results": "reports.results",
    "load_study": "tca.study.reading",
    "run": "tca.pipeline",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'tca' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
