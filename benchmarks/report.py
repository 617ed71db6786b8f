"""Size of the report, and the time that `tca report` takes as a whole process."""

import tempfile
from importlib import resources
from pathlib import Path

import tca
from benchmarks.process import run_tca

LOAD = {"load": {"torque": 200}}
MANY = {"case": [{"horizontal_misalignment": step / 100 - 1} for step in range(200)]}
SKEW_AND_TILT = {
    "horizontal_misalignment": {"mean": 0, "sd": 0.4},
    "vertical_misalignment": {"mean": 0, "sd": 0.5},
}
STUDIES = {
    "Four cases": {},
    "Four cases under load": LOAD,
    "200 cases": MANY,
    "Four cases and a million-row sweep": {"sweep": {"samples": 10**6, "vary": SKEW_AND_TILT}},
}


def main() -> None:
    chao = tca.load_study(Path(str(resources.files("tca") / "examples" / "convex-concave.toml")))
    print("| Study | Report (MB) | Written in (s) | Memory (MB) |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, keys in STUDIES.items():
            tca.run(tca.Study(**chao.as_dict() | keys)).save(folder / "results.h5")
            seconds, memory = min(run_tca("report", folder) for _ in range(2))
            size = (folder / "report.html").stat().st_size / 1e6
            print(f"| {title} | {size:.1f} | {seconds:.1f} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
