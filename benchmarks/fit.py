"""What the verdict on fit adds to a contact solve, and a survey of the usable tolerance."""

import sys
import time
from collections import Counter

import numpy as np

from meshing.fit.verdict import judge
from meshing.rigid.solver import Solver
from tests.meshing.fit.test_verdict import faults_around_the_bounds, loosened
from tests.meshing.rigid.random_pairs import KINDS, random_pair
from tests.published.chao import chapter_4_pair

ROWS = 5000
SCATTER = (0.003, 0.003, 0.05, 0.1)  # radians and mm


def cost() -> None:
    solver = Solver(chapter_4_pair("concave"))
    mountings = np.random.default_rng(0).normal(size=(ROWS, 4)) * SCATTER
    judge(solver, mountings[:1])
    start = time.process_time()
    rows = solver.summarise(mountings)
    solved = time.process_time()
    judge(solver, mountings, rows)
    contact, tips = solved - start, time.process_time() - solved
    print(f"Contact takes {1e3 * contact / ROWS:.3f} ms a row, the tips {tips / contact:.0%} more.")


def survey(pairs: int) -> None:
    random, limits, wrong = np.random.default_rng(1), Counter[str](), 0
    for index in range(pairs):
        pair = loosened(random_pair(random, KINDS[index % len(KINDS)]), random.uniform(0.03, 0.3))
        for limit, inside, outside in faults_around_the_bounds(pair):
            limits[limit] += 1
            if inside or limit not in outside:
                wrong += 1
                print(f"Pair {index}: limit {limit}, inside {inside}, outside {outside}")
    print(f"{pairs} pairs, {limits.total()} bounds, {wrong} wrong: {dict(limits)}")


if __name__ == "__main__":
    cost()
    survey(int(sys.argv[1]) if sys.argv[1:] else 60)
