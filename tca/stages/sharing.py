"""Loaded cycles, solved once for all the analyses of a run or of a sweep's row."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from meshing.pair import Mounting

if TYPE_CHECKING:
    from meshing.loaded.cycle import Cycle
    from meshing.loaded.model import ElasticPair, ToothErrors

MOST_BYTES = 64 * 2**20  # of strips. Further cycles are solved again for each analysis


@dataclass
class _Solved:
    pairs: dict[object, "ElasticPair"] = field(default_factory=dict)
    cycles: dict[object, "Cycle | None"] = field(default_factory=dict)
    size: int = 0


# Each thread has its own, because a cycle holds the kernels' working memory.
_solved: ContextVar[_Solved | None] = ContextVar("solved", default=None)


@contextmanager
def sharing_cycles() -> Iterator[None]:
    token = _solved.set(_Solved())
    try:
        yield
    finally:
        _solved.reset(token)


def shared_cycle(
    elastic: "ElasticPair", mounting: Mounting, torque: float, positions: int, errors: "ToothErrors"
) -> "Cycle | None":
    """As `run_cycle`, but within `sharing_cycles` equal arguments give the same cycle."""
    from meshing.loaded.cycle import run_cycle

    solved = _solved.get() or _Solved()
    members = elastic.pair, elastic.materials, elastic.side, elastic.refinement, elastic.shafts
    elastic = solved.pairs.setdefault(members, elastic)  # each holds a copy of the compliances
    key = elastic, mounting, torque, positions, errors
    if key in solved.cycles:
        return solved.cycles[key]
    cycle = run_cycle(elastic, mounting, torque, positions, errors=errors)
    if solved.size < MOST_BYTES:
        solved.cycles[key] = cycle
        solved.size += 2 * cycle.strips.nbytes if cycle else 0  # by position, and all together
    return cycle
