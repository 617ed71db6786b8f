"""Unloaded contact beside the fsolve baseline, and a four-case study as a whole process."""

import math
import tempfile
import time
from pathlib import Path

import numpy as np

import tca
from benchmarks import baseline
from benchmarks.markdown import table
from benchmarks.process import run_tca
from meshing.kernels.records import CONTACT_TYPES
from meshing.pair import Mounting
from meshing.rigid.contact import analyse
from meshing.rigid.solver import Solver
from tca.design.design import Design
from tests.meshing.kernels.test_rivals import rough_pair
from tests.meshing.rigid.test_recut import unfinished_pair

STUDY = Path(tca.__file__).parent / "examples/convex-concave.toml"
POSITIONS = 61
RELIEF = {"tip_relief": {"amount": 0.02, "length": 3.5, "shape": "parabolic"}}
CROWNED = {"lead_crowning": 0.02, "profile_crowning": 0.005}


def kernel_seconds(design: Design, mountings: np.ndarray, kind: str) -> float:
    """For one case on one thread: ends, positions with ellipses, envelope and backlash."""
    solver, times = Solver(design.pair, positions=POSITIONS), []
    for _ in range(3):
        start = time.perf_counter()
        rows = solver.summarise(mountings)
        times.append(time.perf_counter() - start)
    assert {CONTACT_TYPES[code] for code in rows["contact_type"]} == {kind}
    return min(times) / len(mountings)


def slow_flanks(involute: Design) -> str:
    """In processor time, with the 13 positions that the search for tolerances takes."""
    pairs = {
        f"A map of {n} by {n}, with noise": rough_pair(involute.pair, points=n) for n in (21, 201)
    }
    pairs["Left unfinished by a short hob"] = unfinished_pair()
    mountings, rows = np.random.default_rng(1).normal(size=(10, 4)) * [1e-3, 2e-4, 0.03, 0.1], []
    for name, pair in pairs.items():
        solver = Solver(pair, positions=13)
        solver.summarise(mountings[0])
        start = time.process_time()
        solver.summarise(mountings)
        rows.append([name, f"{1e3 * (time.process_time() - start) / len(mountings):.0f} ms"])
    return table(["Flank", "One case"], rows)


def main() -> None:
    study = tca.load_study(STUDY).changed({"gear.thickness_reduction": None})  # as the baseline
    spherical = Design(study)
    plain = {f"{name}.{key}": None for name in ("pinion", "gear") for key in ("form", "tool")}
    involute = Design(study.changed(plain))
    relieved = {"pinion.modifications": RELIEF, "gear.modifications": RELIEF}
    ground = Design(study.changed(relieved))
    crowned = Design(study.changed(plain | relieved | {"pinion.modifications": RELIEF | CROWNED}))
    spread = np.random.default_rng(1).uniform(-1, 1, (5000, 4)) * [0.02, 0.004, 0.2, 0.3]
    past_the_face = spread[:200] + np.array([0, math.radians(2.5), 0, 0])

    reference = baseline.seconds_per_case(POSITIONS)
    times = {
        "fsolve baseline, point contact": reference,
        "Point contact": kernel_seconds(spherical, spread, "point"),
        "Relieved spherical pair": kernel_seconds(ground, spread[:500], "point"),
        "Relieved and crowned cylindrical pair": kernel_seconds(
            crowned, spread[:500] / 20, "point"
        ),
        "Edge contact, spherical pair": kernel_seconds(spherical, past_the_face, "edge"),
        "Line contact": kernel_seconds(involute, spread[:100] * [0, 0, 1, 1], "line"),
        "Edge contact, cylindrical pair": kernel_seconds(involute, past_the_face / 20, "edge"),
    }
    rows = (
        [
            name,
            f"{1e3 * seconds:,.3f} ms",
            f"{POSITIONS / seconds:,.0f}",
            f"{reference / seconds:,.0f}",
        ]
        for name, seconds in times.items()
    )
    print(
        table(["One case, on one thread", "Time", "Positions a second", "Times the baseline"], rows)
    )

    print(f"\n{slow_flanks(involute)}")

    mounting = Mounting(*spherical.mountings[-1])
    path = analyse(Solver(spherical.pair), mounting).path
    error, major, minor = baseline.solve(mounting, path.pinion_angle).T
    axes = np.array([major / path.ellipses.semi_major, minor / path.ellipses.semi_minor])
    print(
        f"\nThe two agree to {3600 * math.degrees(np.abs(error - path.error).max()):.1g} arcsec in "
        f"kinematic error and {100 * np.abs(axes - 1).max():.1g} % in the ellipses.\n"
    )

    with tempfile.TemporaryDirectory() as folder:
        arguments = ["run", STUDY, "-o", folder, "--no-report"]
        first = run_tca(*arguments, NUMBA_CACHE_DIR=folder)
        later = min(run_tca(*arguments, NUMBA_CACHE_DIR=folder) for _ in range(3))
    runs = {"First run, which compiles": first, "Later runs": later}
    rows = ([name, f"{seconds:.1f} s", f"{size:.0f} MB"] for name, (seconds, size) in runs.items())
    print(table(["Four cases with `--no-report`, whole process", "Time", "Peak memory"], rows))


if __name__ == "__main__":
    main()
