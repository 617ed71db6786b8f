"""The decorators for the kernels of any module in `meshing`."""

import contextlib
import functools
import gc
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.compiler import Compiler
from numba.extending import register_jitable

from meshing.compiler.cache import DAMAGE, IS_TRIED_NUMBA, KernelCache, source_digest
from meshing.compiler.linking import LinkingOnce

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
    pipeline_class=LinkingOnce if IS_TRIED_NUMBA else Compiler,
)


class _Kernel:
    """Stands for a kernel until Numba asks for it, which a run from the cache never does."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    @functools.cached_property
    def _dispatcher(self) -> Any:
        return _compiler(no_cpython_wrapper=True)(self.function)

    @property
    def _numba_type_(self) -> Any:
        return numba.typeof(self._dispatcher)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        """From Python it runs uncompiled, as under NUMBA_DISABLE_JIT."""
        return self.function(*arguments, **named)


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, _Kernel(function))


def shared(function: Function) -> Function:
    """Plain Python that kernels can call too."""
    return cast(Function, register_jitable(error_model="numpy", _nrt=False)(function))


def entry_kernel(function: Function) -> Function:
    """Compile a function that only Python calls, and keep the machine code on disk.

    List it in `meshing/precompile.py`, so that a first run compiles it beside the others.
    """
    return cast(Function, EntryKernel(function))


class EntryKernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        # Numba notices changes to the function's own file only; the name covers those it calls.
        function.__qualname__ += f"_{source_digest(Path(function.__code__.co_filename))}"
        self.function, self.compiled = function, _compiler()(function)
        self.cache: KernelCache | None = None
        self.wait: Callable[[], None] | None = None  # for another process that is compiling it
        if not numba.config.DISABLE_JIT:
            with contextlib.suppress(RuntimeError):  # no folder can be written
                self.cache = self.compiled._cache = KernelCache(function)

    def __call__(self, *arguments: Any) -> Any:
        if wait := self.wait:
            wait()
        try:
            return self.compiled(*arguments)
        except DAMAGE:
            self.compiled.recompile()
        except OSError:  # a cache that cannot be read, or a full disk
            self.compiled, self.cache = _compiler()(self.function), None
        return self.compiled(*arguments)

    def is_worth_compiling_elsewhere(self, arguments: tuple[Any, ...]) -> bool:
        """Whether it is neither in memory nor on disk, and could be passed on through the disk."""
        if self.cache is None or self.compiled.signatures:
            return False
        return not self.cache.holds(signature_of(arguments), self.compiled.targetctx)


def signature_of(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(map(numba.typeof, arguments))


class _Compiling(event.Listener):  # type: ignore[misc]
    """Says once why a first run is slow, and spares the compiler Python's garbage collection, which
    would add a tenth to its time. Numba compiles under a lock, and a kernel within its caller."""

    announced, collected, depth = False, False, 0

    def announce(self, how_long: str) -> None:
        if not self.announced:
            self.announced = True
            logging.getLogger(__name__).info(
                "Compiling the contact solver, on the first run only. This takes %s.", how_long
            )

    def on_start(self, started: Any) -> None:
        if not started.data["dispatcher"].__module__.startswith("meshing."):
            return
        self.announce("up to a minute")
        if not self.depth:
            self.collected = gc.isenabled()
            gc.disable()
        self.depth += 1

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"].__module__.startswith("meshing."):
            self.depth -= 1
            if self.collected and not self.depth:
                gc.enable()


COMPILING = _Compiling()
event.register("numba:compile", COMPILING)
