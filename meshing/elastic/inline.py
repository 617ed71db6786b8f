"""A kernel that is compiled as part of the one that calls it."""

from typing import cast

import numba

from meshing.rigid.compiled import Function


def inlined(function: Function) -> Function:
    """Numba optimises all that a kernel calls anew for each kernel, and the flanks' surfaces are
    large. So a step that reaches them and has one caller is not made a kernel of its own."""
    return cast(Function, numba.njit(inline="always")(function))
