"""Makes `loaded-cells.json` with the first release, whose solver had a full grid of cells.

Each row's pair, mounting and torque are read from that file, and the rest is solved again:

git worktree add CHECKOUT 24d59b5
PYTHONPATH=CHECKOUT python tests/snapshots/pin_cells.py
"""

import json
import math
from importlib import import_module
from pathlib import Path

import numpy as np

FILE = Path(__file__).with_name("loaded-cells.json")
POSITIONS = 7


def solved(pair, mounting, torque):
    # These are the first release's modules, some of which have moved since.
    cycles, pairs = map(import_module, ("meshing.elastic.cycle", "tests.meshing.elastic.pairs"))
    if isinstance(pair, str):
        model = pairs.elastic(pair)
    else:
        teeth = (pairs.make_tooth(**keys) for keys in pair)
        model = pairs.ElasticPair(pairs.assemble(*teeth), refinement=pairs.COARSE)
    cycle = cycles.run_cycle(model, cycles.Mounting(*mounting), torque, POSITIONS)
    step = cycle.pitch / POSITIONS
    even = [at for at in cycle.contacts if abs(math.remainder(at.angle, step)) < 1e-9]
    return {
        "pair": pair,
        "mounting": mounting,
        "torque": torque,
        "off_edge": round(cycle.summary.max_pressure_off_edge, 1),
        "root_stress": five_digits([at.root_stresses[:, 0] for at in even]),
        "wind_up": five_digits([at.wind_up for at in even]),
        "share": five_digits([max(at.pair_forces.values()) / at.forces.sum() for at in even]),
    }


def five_digits(values):
    return [float(f"{value:.5g}") for value in np.ravel(values)]


if __name__ == "__main__":
    given = json.loads(FILE.read_text(encoding="utf-8"))
    rows = [json.dumps(solved(row["pair"], row["mounting"], row["torque"])) for row in given]
    FILE.write_text("[\n" + ",\n".join(rows) + "\n]\n", encoding="utf-8")
