"""Sweeps as whole processes: beside the fsolve baseline, at three sizes, and of rating formulas.

`--quick` leaves out the million cases.
"""

import sys
import tempfile
import time
from pathlib import Path

import tca
from benchmarks import baseline
from benchmarks.markdown import table
from benchmarks.process import run_tca
from tca.pipeline import run_stages
from tca.study.writing import to_toml
from tca.sweep.running import Running
from tca.sweep.stage import stage_for

EXAMPLES = Path(tca.__file__).parent / "examples"
POSITIONS = 61
CASES = 20_000


def whole_process(samples: int, runs: int, *options: object) -> tuple[float, float]:
    """The least time and its peak memory, with results.h5 and sweep.csv written."""
    changes = {"sweep.samples": samples, "contact.positions": POSITIONS}
    study = tca.load_study(EXAMPLES / "monte-carlo.toml").changed(changes)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "study.toml"
        path.write_text(to_toml(study), encoding="utf-8")
        best = min(run_tca("run", path, "-o", folder, "--no-report", *options) for _ in range(runs))
        sweep = tca.load_results(Path(folder) / "results.h5").summary["sweep"]
    assert (sweep["count"], sweep["failed"]) == (samples, 0)
    return best


def rating_seconds() -> float:
    """For one design on one thread: its study checked, and both members rated by every formula."""
    vary = {
        "pinion.teeth": list(range(20, 60)),
        "pair.pressure_angle.drive": {"from": 20, "to": 30, "steps": 50},
    }
    study = tca.Study(
        pair={"module": 3},
        pinion={"teeth": 20, "face_width": 30, "tool": {"tip_radius_factor": 0.2}},
        gear={"teeth": 60, "face_width": 30, "tool": {"tip_radius_factor": 0.2}},
        load={"torque": 100},
        sweep={"compute": "rating", "vary": vary},
    )
    start = time.perf_counter()
    sweep = run_stages(study, [stage_for(study, Running(workers=1))]).summary["sweep"]
    assert sweep["failed"] == 0
    return (time.perf_counter() - start) / sweep["count"]


def main() -> None:
    floor = whole_process(1, 3)  # the first of these may compile
    reference = baseline.seconds_per_case(POSITIONS)
    runs = {
        ("one case: start-up, gears, tolerances", 1): floor,
        (f"{CASES:,} cases on one core", CASES): whole_process(CASES, 2, "--workers", 1),
        (f"{CASES:,} cases", CASES): (small := whole_process(CASES, 3)),
        (f"{10 * CASES:,} cases", 10 * CASES): (large := whole_process(10 * CASES, 1)),
    }
    if "--quick" not in sys.argv:
        runs["1,000,000 cases", 10**6] = whole_process(10**6, 1)
    rows = [["fsolve baseline, one case", f"{reference:.2f} s", "", "1"]]
    for (name, cases), (seconds, megabytes) in runs.items():
        ratio = f"{reference * cases / seconds:,.0f}" if cases > 1 else ""
        rows.append([name, f"{seconds:.1f} s", f"{megabytes:.0f} MB", ratio])
    header = [f"Sweep of {POSITIONS} positions a case", "Time", "Peak memory", "Times the baseline"]
    print(table(header, rows))
    print(f"\nTen times the cases take {large[0] / small[0]:.1f} times as long.")
    print(f"A row of rating formulas, for both members, takes {1e3 * rating_seconds():.2f} ms.")


if __name__ == "__main__":
    main()
