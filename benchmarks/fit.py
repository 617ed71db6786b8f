"""What the verdict on fit adds to a contact solve, and a survey of the usable tolerance."""

import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np

import tca
from meshing.fit.region import usable_region
from meshing.fit.tolerance import tolerances
from meshing.fit.verdict import judge
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from tca.design.design import Design
from tests.meshing.fit.test_verdict import faults_around_the_bounds, loosened
from tests.meshing.rigid.random_pairs import KINDS, random_pair
from tests.published.chao import chapter_4_pair

ROWS = 5000
DEMO = Path(tca.__file__).with_name("examples") / "convex-concave.toml"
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


def region_cost() -> None:
    """On the pair of the convex-concave example."""
    solver = Solver(Design(tca.load_study(DEMO)).pair, "drive", SMOOTH_CURVE_NODES)
    tolerances(solver)
    start = time.process_time()
    usable = tolerances(solver).usable
    ranged = time.process_time()
    corners = usable_region([solver], usable)
    ranges, region = ranged - start, time.process_time() - ranged
    print(f"Region of {len(corners)} corners: {region:.3f} s, {region / ranges:.2f} x the ranges")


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
    region_cost()
    survey(int(sys.argv[1]) if sys.argv[1:] else 60)
