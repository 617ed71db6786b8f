"""Numba settings for the kernels of any module in `meshing`, and their cache."""

import ast
import functools
import gc
import hashlib
import logging
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counting. Fused multiply-add is the only
# liberty taken with arithmetic: NaN and infinity keep their meaning.
_compiler = functools.partial(
    numba.njit,
    nogil=True,
    error_model="numpy",
    fastmath={"contract"},
    _nrt=False,
    no_cfunc_wrapper=True,
)


def _avoid_denied_folder() -> None:
    """Numba tries its cache folder with `tempfile`, which on Windows retries all but for ever where
    an access list denies it (CPython 66305)."""
    trial = Path(__file__).with_name("__pycache__") / f"trial-{os.getpid()}"
    try:
        trial.parent.mkdir(exist_ok=True)
        trial.write_bytes(b"")
        trial.unlink()
    except OSError:
        import platformdirs

        folder = platformdirs.user_cache_path("spherical-tca", appauthor=False)
        numba.config.CACHE_DIR = str(folder / "kernels")


if os.name == "nt" and not numba.config.CACHE_DIR:
    _avoid_denied_folder()


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, _compiler(no_cpython_wrapper=True)(function))


def inlined(function: Function) -> Function:
    """A kernel whose source is pasted into each caller. This saves compile time, not run time.

    Numba compiles a `kernel` on its own, together with all that it calls, so each layer of kernels
    above the large `probe` optimises `probe` once more. An inlined function is no such layer, but
    is compiled again at each call. So inline a function that calls `probe`, directly or not, if it
    is short or has one caller.
    """
    return cast(Function, _compiler(no_cpython_wrapper=True, inline="always")(function))


def shared(function: Function) -> Function:
    """Plain Python that kernels can call too."""
    return cast(Function, register_jitable(error_model="numpy", _nrt=False)(function))


def entry_kernel(function: Function) -> Function:
    """Compile a function that only Python calls, and keep the machine code on disk."""
    # Numba notices changes to the function's own file only; the name covers those that it calls.
    function.__qualname__ += f"_{_source_digest(Path(function.__code__.co_filename))}"
    try:
        compiled = _compiler(cache=True)(function)
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        compiled = _compiler()(function)

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        try:
            return compiled(*arguments)
        except (EOFError, pickle.UnpicklingError):  # an empty or truncated cache file
            compiled.recompile()
        except OSError:  # a cache that cannot be read, or a full disk
            compiled = _compiler()(function)
        return compiled(*arguments)

    return cast(Function, call)


@functools.cache
def _source_digest(file: Path) -> str:
    """A hash of a source file and of all those in `meshing` from which it takes names."""
    source = file.read_bytes()
    digest = hashlib.sha256(source)
    for line in ast.parse(source).body:
        if isinstance(line, ast.ImportFrom) and line.module and line.module.startswith("meshing."):
            imported = Path(__file__).parents[2].joinpath(*line.module.split("."))
            if imported.with_suffix(".py").exists():
                digest.update(_source_digest(imported.with_suffix(".py")).encode())
    return digest.hexdigest()[:10]


class _Compiling(event.Listener):  # type: ignore[misc]
    """Says once why a first run is slow, and spares the compiler Python's garbage collection, which
    would add a tenth to its time. Numba compiles under a lock, and a kernel within its caller."""

    announced, collected, depth = False, False, 0

    def on_start(self, started: Any) -> None:
        if not started.data["dispatcher"].__module__.startswith("meshing."):
            return
        if not self.announced:
            self.announced = True
            logging.getLogger(__name__).info(
                "Compiling the contact solver. This takes some seconds, on the first run only."
            )
        if not self.depth:
            self.collected = gc.isenabled()
            gc.disable()
        self.depth += 1

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"].__module__.startswith("meshing."):
            self.depth -= 1
            if self.collected and not self.depth:
                gc.enable()


event.register("numba:compile", _Compiling())
