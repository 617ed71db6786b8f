"""Whole processes, here and in an earlier release: `python -m benchmarks.whole_runs [NAME ...]`.

The two take turns, and each keeps its best time. Names choose among the comparisons.
"""

import compileall
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import trimesh

from benchmarks.markdown import table
from benchmarks.process import Usage, measure
from meshing.threads import ONE_THREAD

BASELINE = "29232ae"
BASELINE_NEEDS = "chardet", "tomli-w"  # besides today's dependencies
ROOT = Path(__file__).parents[1]
PACKAGES = "hobbing", "meshing", "reports", "tca"

HELICAL = """
pair = { module = 2.5, backlash = 0.12 }
pinion = { teeth = 23, face_width = 40, helix_angle = 12, hand = "right", profile_shift = 0.25 }
gear = { teeth = 71, face_width = 40, helix_angle = 12, hand = "left", profile_shift = -0.25 }
load = { torque = 400, speed = 1500 }
"""
MAPPED = """
pair = { module = 2, backlash = 0.1 }
pinion = { teeth = 25, face_width = 20, modifications = { map = "MAP" } }
gear = { teeth = 60, face_width = 20 }
load = { torque = 100 }
"""
MAP_CORNER = r"diameter (mm) \ z (mm) \ removed (um)"
RECUT = """
pair = { module = 3, backlash = 0.1 }
gear = { teeth = 76, face_width = 21, helix_angle = 40, hand = "right" }
[pinion]
teeth = 56
face_width = 21
helix_angle = 40
hand = "left"
form = "convex"
tool = { length = 54 }
"""
# The far end of an endless hob recuts the lower flank, and these mountings bring contact there.
RECUT_IN_CONTACT = """
pair = {{ module = 3, backlash = 0.1 }}
gear = {{ teeth = 50, face_width = 24, helix_angle = 25, hand = "left" }}
[pinion]
teeth = 30
face_width = 24
helix_angle = 25
hand = "right"
form = "convex"
tool = {{ pitch_radius = 30 }}
[sweep]
samples = {samples}
seed = 1
[sweep.vary]
horizontal_misalignment = {{ min = -6.1, max = -5.9 }}
center_distance_error = {{ min = 0.45, max = 0.55 }}
"""
RECUT_CASES = 300


@dataclass
class Release:
    """A copy of the source, with caches of its own."""

    tree: Path

    def __post_init__(self) -> None:
        compileall.compile_dir(self.tree, quiet=1)  # as an install does
        self.has_kernels = False

    def run(self, *arguments: object, first: bool = False) -> Usage:
        """Of a design that is new to it. A `first` run has no kernels either."""
        kernels, models, output = (self.tree / name for name in ("kernels", "models", "out"))
        for folder in (models, output, *[kernels] * first):
            shutil.rmtree(folder, ignore_errors=True)
        ours = *ONE_THREAD, "NUMBA_CACHE_LOCATOR_CLASSES"
        environment = {name: value for name, value in os.environ.items() if name not in ours}
        environment |= {"NUMBA_CACHE_DIR": str(kernels), "TCA_CACHE_DIR": str(models)}
        environment["PYTHONPATH"] = str(self.tree)
        to = ["-o", output] if arguments[0] == "run" else []
        return measure([*arguments, *to], environment, self.tree)


class Row(NamedTuple):
    title: str
    against: Usage | None
    own: Usage

    def __str__(self) -> str:
        own, against, compared = self.own, self.against, ["", "", ""]
        if against:
            ratios = against.seconds / own.seconds, against.processor / own.processor
            compared = [f"{against.seconds:.1f} s", *(f"{ratio:.2f}" for ratio in ratios)]
        time = f"{own.seconds:.1f} s" if own.seconds > 0.5 else f"{1e3 * own.seconds:.1f} ms"
        return f"| {' | '.join([self.title, time, *compared, f'{own.megabytes:.0f} MB'])} |"


class Comparisons:
    """Each public method is one, and yields its rows."""

    def __init__(self, folder: Path) -> None:
        archive = subprocess.check_output(["git", "archive", BASELINE, *PACKAGES], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder / "then", filter="data")
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", folder / "then"]
        subprocess.run([*install, *BASELINE_NEEDS], check=True)
        for package in PACKAGES:
            without = shutil.ignore_patterns("__pycache__")
            shutil.copytree(ROOT / package, folder / "now" / package, ignore=without)
        self.folder, self.then, self.now = folder, Release(folder / "then"), Release(folder / "now")
        examples = folder / "then" / "tca" / "examples"  # which every later release reads
        self.demo_study = examples / "convex-concave.toml"
        self.sweep_study = examples / "monte-carlo.toml"
        self.helical_study = self._file("helical.toml", HELICAL)

    def first_run(self) -> Iterator[Row]:
        both = (each.run("run", self.demo_study, first=True) for each in (self.then, self.now))
        yield Row("First run: the demo", *both)
        self.then.has_kernels = self.now.has_kernels = False

    def first_loaded(self) -> Iterator[Row]:
        both = (each.run("run", self.helical_study, first=True) for each in (self.then, self.now))
        yield Row("First run: a loaded helical pair", *both)
        self.then.has_kernels = self.now.has_kernels = True

    def demo(self) -> Iterator[Row]:
        yield Row("The demo, with its report", *self._in_turns(2, "run", self.demo_study))

    def check(self) -> Iterator[Row]:
        yield Row("`tca check` of the demo", *self._in_turns(2, "check", self.demo_study))

    def helical(self) -> Iterator[Row]:
        then, idle = self._in_turns(1, "run", self.helical_study)
        yield Row("A loaded helical pair, with its report", then, idle)
        with _busy_process():
            beside = self.now.run("run", self.helical_study)
        yield Row("The same beside a busy process, against itself idle", idle, beside)

    def noisy_map(self) -> Iterator[Row]:
        for size in (21, 201):
            smooth, noisy = (self._mapped(size, noise) for noise in (0.0, 0.3))
            self._compile(self.now)
            both = (self.now.run("run", each, "--no-report") for each in (smooth, noisy))
            yield Row(f"A noisy map of {size} by {size}, against the smooth one", *both)

    def recut_case(self) -> Iterator[Row]:
        """From two sweeps on one core, whose difference is free of starting and cutting."""
        self._compile(self.now)
        texts = (RECUT_IN_CONTACT.format(samples=count) for count in (2, 2 + RECUT_CASES))
        few, many = (
            self.now.run("run", self._file("cases.toml", text), "--no-report", "--workers", 1)
            for text in texts
        )
        seconds, processor, _ = (np.subtract(many, few) / RECUT_CASES).tolist()
        yield Row("A case on a recut flank", None, Usage(seconds, processor, many.megabytes))

    def recut_mesh(self) -> Iterator[Row]:
        self._compile(self.now)
        study, path = self._file("recut.toml", RECUT), self.folder / "pinion.stl"
        used = self.now.run("export", study, "-o", path, "--member", "pinion")
        mesh = trimesh.load_mesh(path)
        state = "watertight" if mesh.is_watertight else "NOT watertight"
        yield Row(f"A recut gear's mesh: {len(mesh.faces):,} triangles, {state}", None, used)

    def monte_carlo(self) -> Iterator[Row]:
        yield Row("The `monte-carlo` example", *self._in_turns(1, "run", self.sweep_study))

    def million(self) -> Iterator[Row]:
        text = self.sweep_study.read_text(encoding="utf-8")
        assert "samples = 10000\n" in text
        study = self._file("million.toml", text.replace("samples = 10000\n", "samples = 1000000\n"))
        yield Row("A million mountings", *self._in_turns(1, "run", study, "--no-report"))

    def _in_turns(self, rounds: int, *arguments: object) -> tuple[Usage, Usage]:
        releases = self.then, self.now
        for release in releases:
            self._compile(release)
        turns = [[each.run(*arguments) for each in releases] for _ in range(rounds)]
        then, now = map(min, zip(*turns, strict=True))
        return then, now

    def _compile(self, release: Release) -> None:
        if not release.has_kernels:
            release.run("run", self.helical_study, "--no-report")
            release.has_kernels = True

    def _mapped(self, size: int, noise: float) -> Path:
        """Crowned, with a measurement's scatter. All in um."""
        z, diameter = np.linspace(-10, 10, size), np.linspace(47, 54, size)
        removed = np.tile(5 * (z / 10) ** 2, (size, 1))
        removed += np.random.default_rng(1).normal(0, noise, removed.shape)
        rows = [[MAP_CORNER, *z.round(4)], *np.column_stack([diameter, removed]).round(4)]
        name = f"map-{size}-{noise}"
        self._file(f"{name}.csv", "\n".join(",".join(map(str, row)) for row in rows))
        return self._file(f"{name}.toml", MAPPED.replace("MAP", f"{name}.csv"))

    def _file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name


@contextmanager
def _busy_process() -> Iterator[None]:
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as process:
        try:
            yield
        finally:
            process.kill()


def main(names: list[str]) -> None:
    offered: dict[str, Callable[[Comparisons], Iterator[Row]]] = {
        name.replace("_", "-"): method
        for name, method in vars(Comparisons).items()
        if not name.startswith("_")
    }
    if unknown := set(names) - set(offered):
        sys.exit(f"No comparison is named {', '.join(unknown)}. Choose from {', '.join(offered)}.")
    header = ["Run", "Time", f"Against ({BASELINE})", "Times faster", "In processor time", "Memory"]
    print(table(header, []), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        comparisons, failures = Comparisons(Path(folder)), []
        for name in [name for name in offered if name in names or not names]:
            try:
                for row in offered[name](comparisons):
                    print(row, flush=True)
            except RuntimeError as error:  # the other comparisons are still of use
                failures.append(f"{name} failed:\n{error}")
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main(sys.argv[1:])
