"""Cutting a plan into chunks. They depend on the plan alone, so any engine can resume any other."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tca.analyses import Swept
from tca.sweep.evaluate import Chunk
from tca.sweep.groups import swept
from tca.sweep.plan import Plan

CHUNK_SECONDS = 0.25  # for small designs that share a chunk
MOST_ROWS = 500
FEWEST_ROWS = 25
LONG_SWEEP_CHUNKS = 500  # past this many, chunks grow as far as their time allows
WANTED_CHUNKS = 32  # edge contact is far slower than reckoned, so small sweeps are shared out too


@dataclass(frozen=True, eq=False)
class Work:
    plan: Plan
    groups: tuple[str, ...]

    @property
    def chosen(self) -> list[Swept]:
        return [swept()[name] for name in self.groups]

    @cached_property
    def chunk_rows(self) -> list[NDArray[np.intp]]:
        """The rows of each chunk. A design's rows stay together, unless they are many."""
        numbers = self.plan.design_numbers
        sizes = np.bincount(numbers)
        most = min(max(self.plan.count // WANTED_CHUNKS, FEWEST_ROWS), MOST_ROWS)
        if len(sizes) >= WANTED_CHUNKS:
            most = MOST_ROWS
        most = max(most, self.plan.count // LONG_SWEEP_CHUNKS)
        each_row, each_design = self.row_seconds / len(numbers), self.design_seconds / len(sizes)
        if each_row:
            most = min(most, math.ceil(CHUNK_SECONDS / each_row))
        cuts, start, seconds = list[int](), 0, CHUNK_SECONDS
        for size in sizes.tolist():
            if seconds >= CHUNK_SECONDS or size > most:
                cuts += range(start, start + size, most)
                seconds = 0
            start += size
            seconds += each_design + size * each_row
        return np.split(np.argsort(numbers, kind="stable"), cuts[1:])

    @property
    def row_seconds(self) -> float:
        return self.plan.count * sum(group.row_seconds for group in self.chosen)

    @property
    def design_seconds(self) -> float:
        designs = int(self.plan.design_numbers.max()) + 1
        return designs * sum(group.design_seconds for group in self.chosen)

    def chunk(self, index: int) -> Chunk:
        rows = self.chunk_rows[index]
        inputs = {name: values[rows] for name, values in self.plan.inputs.items()}
        return Chunk(self.plan.base, self.groups, inputs, self.plan.both_flanks)
