"""Numba settings for the contact kernels, and their cache."""

import hashlib
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counting. Fused multiply-add is the only
# liberty taken with arithmetic: NaN and infinity keep their meaning.
OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}

KERNEL_FILES = ("records", "jets", "gap", "touch", "path", "envelope", "cycle", "separation")


def _source_digest() -> str:
    sources = (Path(__file__).with_name(f"{name}.py").read_bytes() for name in KERNEL_FILES)
    return hashlib.sha256(b"".join(sources)).hexdigest()[:10]


_DIGEST = _source_digest()


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    compiler = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **OPTIONS)
    return cast(Function, compiler(function))


def entry_kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    # Numba notices changes to the function's own file only; the name covers those that it calls.
    function.__qualname__ += f"_{_DIGEST}"
    try:
        compiled = numba.njit(cache=True, no_cfunc_wrapper=True, **OPTIONS)(function)
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return cast(Function, numba.njit(no_cfunc_wrapper=True, **OPTIONS)(function))
    if hasattr(FunctionCache, "_load_overload"):
        compiled._cache = _QuickCache(function)
    return cast(Function, compiled)


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """Numba's own cache first imports its whole library and part of SciPy, which takes a fifth of
    a short run. These kernels call only the C maths library, and need none of it."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return self._load_overload(signature, context)
        except OSError:
            return None


class _Announcer(event.Listener):  # type: ignore[misc]
    announced = False

    def on_start(self, started: Any) -> None:
        if not self.announced and started.data["dispatcher"].__module__.startswith("meshing."):
            self.announced = True
            logging.getLogger(__name__).info(
                "Compiling the contact solver. This takes some seconds, on the first run only."
            )

    def on_end(self, ended: Any) -> None:
        """Nothing to say."""


event.register("numba:compile", _Announcer())
