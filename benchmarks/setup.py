"""Random hobbed gears: what a set-up costs, and how closely its written sheet cuts the tooth.

`python -m benchmarks.setup [COUNT]`
"""

import logging
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

import tca
from tca.design.design import Design
from tca.stages.teeth.setup import setup_of
from tests.independent.setup_sheet import Sheet, replayed


def random_study(rng: np.random.Generator) -> tca.Study:
    module, teeth = float(rng.choice([0.5, 2, 4, 10])), int(rng.integers(14, 120))
    form = str(rng.choice(["convex", "concave", "cylindrical"]))
    tool: dict[str, Any] = {"kind": "hob", "pitch_radius": module * rng.uniform(6, 14)}
    tool |= {"starts": int(rng.integers(1, 4)), "hand": str(rng.choice(["left", "right"]))}
    tool |= {"feed": module / 2} | ({"length": 14 * module} if rng.random() < 0.4 else {})
    gear = {"teeth": teeth, "face_width": module * rng.uniform(3, 10), "form": form, "tool": tool}
    gear |= {"helix_angle": rng.uniform(0, 35), "hand": str(rng.choice(["left", "right"]))}
    gear |= {"profile_shift": rng.uniform(-0.2, 0.5)}
    if form != "cylindrical":
        gear["spherical_radius"] = max(teeth * module * rng.uniform(0.4, 3), 20 * module)
        gear["feed_path"] = str(rng.choice(["circular", "parabolic", "elliptical"]))
    return tca.Study(pair={"module": module}, pinion=gear)


def main(count: int) -> None:
    logging.disable(logging.WARNING)
    rng, found = np.random.default_rng(0), {False: [], True: []}  # type: ignore[var-annotated]
    for _ in range(count):
        design, started = Design(random_study(rng)), time.process_time()
        try:
            (tooth,) = design.made
        except tca.InputError:
            continue
        cut = time.process_time()
        setup_of(design, tooth.gear)
        seconds = cut - started, time.process_time() - cut
        with tempfile.TemporaryDirectory() as folder:
            tca.export(design.study, file := Path(folder, "setup.csv"), setup=True)
            off = np.abs(replayed(Sheet.read(file), tooth)).max()
        found[tooth.swept].append([1e3 * each for each in (*seconds, off)])
    print("| Teeth | Gears | Cut, median (ms) | Set-up, median (ms) | Replay, largest (µm) |")
    print("|---|---|---|---|---|")
    for swept, rows in found.items():
        cuts, setups, offs = np.reshape(rows, (-1, 3)).T
        figures = f"{np.median(cuts):.0f} | {np.median(setups):.0f} | {offs.max(initial=0):.2f}"
        print(f"| {'Swept' if swept else 'Envelopes'} | {len(rows)} | {figures} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 60)
