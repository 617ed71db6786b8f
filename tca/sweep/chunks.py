"""Cutting a plan into chunks. They depend on the plan alone, so any engine can resume any other."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tca.sweep.evaluate import Chunk
from tca.sweep.plan import Plan

# Rough seconds that each group of values takes. Only the sharing out of work depends on them.
ROW_SECONDS = {"contact": 1e-4, "loaded": 1.5}
DESIGN_SECONDS = {"geometry": 0.2, "contact": 0.05, "rating": 0.002, "fe": 0.6, "loaded": 1.0}

CHUNK_SECONDS = 0.25  # for small designs that share a chunk
MOST_ROWS = 500
FEWEST_ROWS = 25
WANTED_CHUNKS = 32  # edge contact is far slower than reckoned, so small sweeps are shared out too


@dataclass(frozen=True, eq=False)
class Work:
    plan: Plan
    groups: tuple[str, ...]

    @cached_property
    def chunk_rows(self) -> list[NDArray[np.intp]]:
        """The rows of each chunk. A design's rows stay together, unless they are many."""
        numbers = self.plan.design_numbers
        sizes = np.bincount(numbers)
        most = min(max(self.plan.count // WANTED_CHUNKS, FEWEST_ROWS), MOST_ROWS)
        if len(sizes) >= WANTED_CHUNKS:
            most = MOST_ROWS
        if "loaded" in self.groups:
            most = 1
        cuts, start, seconds = list[int](), 0, CHUNK_SECONDS
        each_row, each_design = self._seconds(ROW_SECONDS), self._seconds(DESIGN_SECONDS)
        for size in sizes.tolist():
            if seconds >= CHUNK_SECONDS or size > most:
                cuts += range(start, start + size, most)
                seconds = 0
            start += size
            seconds += each_design + size * each_row
        return np.split(np.argsort(numbers, kind="stable"), cuts[1:])

    @property
    def row_seconds(self) -> float:
        return self.plan.count * self._seconds(ROW_SECONDS)

    @property
    def design_seconds(self) -> float:
        return (int(self.plan.design_numbers.max()) + 1) * self._seconds(DESIGN_SECONDS)

    def chunk(self, index: int) -> Chunk:
        rows = self.chunk_rows[index]
        inputs = {name: values[rows] for name, values in self.plan.inputs.items()}
        return Chunk(self.plan.base, self.groups, inputs)

    def _seconds(self, costs: dict[str, float]) -> float:
        return sum(costs.get(group, 0.0) for group in self.groups)
