"""Unloaded contact beside the fsolve baseline, and a four-case study as a whole process."""

import math
import tempfile
import time
from pathlib import Path

import numpy as np

import tca
from benchmarks import baseline
from benchmarks.process import run_tca
from meshing.pair import Mounting
from meshing.rigid.contact import analyse
from meshing.rigid.records import CONTACT_TYPES
from meshing.rigid.solver import Solver
from tca.design import Design

STUDY = Path(tca.__file__).parent / "examples/convex-concave.toml"
POSITIONS = 61


def kernel_seconds(design: Design, mountings: np.ndarray, kind: str) -> float:
    """For one case on one thread: ends, positions with ellipses, envelope and backlash."""
    solver, times = Solver(design.pair, positions=POSITIONS), []
    for _ in range(3):
        start = time.perf_counter()
        rows = solver.summarise(mountings)
        times.append(time.perf_counter() - start)
    assert {CONTACT_TYPES[code] for code in rows["contact_type"]} == {kind}
    return min(times) / len(mountings)


def main() -> None:
    study = tca.load_study(STUDY)
    spherical = Design(study)
    plain = {f"{name}.{key}": None for name in ("pinion", "gear") for key in ("form", "tool")}
    involute = Design(study.changed(plain))
    spread = np.random.default_rng(1).uniform(-1, 1, (5000, 4)) * [0.02, 0.004, 0.2, 0.3]
    past_the_face = spread[:200] + np.array([0, math.radians(2.5), 0, 0])

    reference = baseline.seconds_per_case(POSITIONS)
    print(
        "| Case, on one thread | Time | Positions a second | Times the baseline |\n|---|--:|--:|--:|"
    )
    for name, seconds in {
        "fsolve baseline, point contact": reference,
        "Point contact": kernel_seconds(spherical, spread, "point"),
        "Edge contact, spherical pair": kernel_seconds(spherical, past_the_face, "edge"),
        "Line contact": kernel_seconds(involute, spread[:100] * [0, 0, 1, 1], "line"),
        "Edge contact, cylindrical pair": kernel_seconds(
            involute, past_the_face[:100] / 20, "edge"
        ),
    }.items():
        print(
            f"| {name} | {1e3 * seconds:.3g} ms | {POSITIONS / seconds:,.0f} | {reference / seconds:,.0f} |"
        )

    mounting = Mounting(*spherical.mountings[-1])
    path = analyse(Solver(spherical.pair), mounting).path
    error, major, minor = baseline.solve(mounting, path.pinion_angle).T
    axes = np.array([major / path.ellipses.semi_major, minor / path.ellipses.semi_minor])
    print(
        f"\nThe two agree to {3600 * math.degrees(np.abs(error - path.error).max()):.1g} arcsec in "
        f"kinematic error and {100 * np.abs(axes - 1).max():.1g} % in the ellipses.\n"
    )

    print("| Four cases with `--no-report`, whole process | Time | Peak memory |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["run", STUDY, "-o", folder, "--no-report"]
        first = run_tca(*arguments, NUMBA_CACHE_DIR=folder)
        later = min(run_tca(*arguments, NUMBA_CACHE_DIR=folder) for _ in range(3))
    for name, (seconds, megabytes) in {
        "First run, which compiles": first,
        "Later runs": later,
    }.items():
        print(f"| {name} | {seconds:.1f} s | {megabytes:.0f} MB |")


if __name__ == "__main__":
    main()
