"""Loaded contact's time and memory beside the first release's, each with an empty cache folder.

The first release is checked out of this repository, so it needs the git history.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.markdown import table

BASELINE = "24d59b5"
ROOT = Path(__file__).parents[1]
PROBE = (ROOT / "benchmarks/loaded_probe.py").read_text(encoding="utf-8")
CHAO = """
pair = { module = 4 }
pinion = { teeth = 33, face_width = 20, helix_angle = 15, hand = "right", form = "convex" }
gear = { teeth = 47, face_width = 20, helix_angle = 15, hand = "left", form = "concave" }
material = { youngs_modulus = 205000, poisson_ratio = 0.29 }
load = { torque = 200 }
"""
HELICAL = """
pair = {{ module = 2 }}
pinion = {{ teeth = 26, face_width = {face}, helix_angle = 18, hand = "right" }}
gear = {{ teeth = 67, face_width = {face}, helix_angle = 18, hand = "left" }}
load = {{ torque = {torque} }}
"""
STUDIES = {
    "Chao's pair": CHAO,
    "Helical": HELICAL.format(face=30, torque=150),
    "Helical, ten times as wide": HELICAL.format(face=300, torque=1500),
}
VALUES = "Pressure off edges", "Wind-up", "Pinion root stress", "Gear root stress"
ROUNDS = 3  # the two releases take turns and each keeps its best, as a machine's speed drifts

Probe = dict[str, Any]


def probe(tree: Path, study: Path, cache: str, repeats: int) -> Probe:
    settings = {"PYTHONPATH": str(tree), "TCA_CACHE_DIR": cache, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", PROBE, str(study), str(repeats), str(tree == ROOT)]
    return json.loads(subprocess.check_output(command, cwd=tree, env=os.environ | settings))


def one_round(study: Path, earlier: Path | None) -> tuple[Probe, Probe, Probe]:
    """Today's code with an empty cache folder, then with that folder; and the earlier code."""
    cache = tempfile.mkdtemp(dir=study.parent)
    now, cached = (probe(ROOT, study, cache, repeats) for repeats in (5, 1))
    return now, cached, probe(earlier, study, cache, 1) if earlier else {}


def quickest(probes: tuple[Probe, ...]) -> Probe:
    return {key: min(each[key] for each in probes) for key in probes[0]}


def main() -> None:
    times, differences = [], []
    with tempfile.TemporaryDirectory() as folder:
        earlier, study = Path(folder) / "baseline", Path(folder) / "study.toml"
        subprocess.run(["git", "clone", "-q", "--no-checkout", ROOT, earlier], check=True)
        subprocess.run(["git", "checkout", "-q", BASELINE], cwd=earlier, check=True)
        for name, text in STUDIES.items():
            study.write_text(text, encoding="utf-8")
            rounds = [one_round(study, None if "wide" in name else earlier) for _ in range(ROUNDS)]
            now, cached, then = map(quickest, zip(*rounds, strict=True))
            rows = [
                ("First cycle", now["first"], then.get("first")),
                ("First cycle, from the cache folder", cached["first"], then.get("first")),
                ("A further mounting", now["mounting"], then.get("mounting")),
                ("A further torque", now["torque"], then.get("torque")),
                ("A further modification", now["modification"], then.get("mounting")),
                ("A load of 0.1 to 0.5 %", now["light"], None),
            ]
            times += [
                [
                    name,
                    step,
                    f"{new:.3f} s",
                    *([f"{old:.2f} s", f"{old / new:.1f}"] if old else "--"),
                ]
                for step, new, old in rows
            ]
            memory = (f"{run['megabytes']:.0f} MB" if run else "-" for run in (now, then))
            times.append([name, "Peak memory", *memory, ""])
            if then:
                both = zip(now["values"], then["values"], strict=True)
                differences.append([name, *(f"{new / old - 1:+.1%}" for new, old in both)])
    print(table(["Pair", "Step", "Now", BASELINE, "Times faster"], times))
    print()
    print(table([f"Against {BASELINE}", *VALUES], differences))


if __name__ == "__main__":
    main()
