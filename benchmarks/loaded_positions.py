"""Whether the default positions find the peak pressure that 201 find, on 100 seeded designs.

Each of 20 pairs gets five sets of modifications, mounting errors and torque, so that its finite
element models serve five designs. Relief is of the order of the teeth's deflection, since that is
where a tip touches only briefly.
"""

import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

import tca
from benchmarks.markdown import table
from meshing.loaded.cycle import POSITIONS, Summary, run_cycle
from tca.design.design import Design, mounting_of
from tca.stages.loaded.stage import elastic_pair, torque_of

PAIRS, DESIGNS_OF_A_PAIR, FINE = 20, 5, 201
KINDS = "spur", "helical", "asymmetric", "convex", "internal"
STIFFNESS = 14e3  # of one tooth pair, in N/mm for each mm of face

Keys = dict[str, Any]


def pair_keys(kind: str, random: np.random.Generator) -> dict[str, Keys]:
    module = float(random.choice([2, 3, 4]))
    face, shift = module * random.uniform(4, 7), random.uniform(0, 0.3)
    pair: Keys = {"module": module}
    pinion: Keys = {"teeth": int(random.integers(19, 32)), "face_width": face}
    gear: Keys = {"teeth": int(random.integers(35, 100)), "face_width": face}
    gear["face_width"] += random.choice([0, module / 2])
    if kind == "internal":
        gear |= {"internal": True, "teeth": gear["teeth"] + 30, "addendum_factor": 0.75}
    elif kind == "convex":
        pinion["form"] = "convex"
    else:
        pinion["profile_shift"], gear["profile_shift"] = shift, -shift
    if kind == "helical":
        helix = random.uniform(8, 28)
        pinion |= {"helix_angle": helix, "hand": "right"}
        gear |= {"helix_angle": helix, "hand": "left"}
    if kind == "asymmetric":
        pair["pressure_angle"] = {"drive": random.uniform(23, 28), "coast": 20}
    if random.random() < 0.3:
        pinion["tip_chamfer"] = module * random.uniform(0.03, 0.1)
    return {"pair": pair, "pinion": pinion, "gear": gear}


def modifications(module: float, deflection: float, random: np.random.Generator) -> Keys:
    found: Keys = {}
    for relief, chance in (("tip_relief", 0.7), ("root_relief", 0.3)):
        if random.random() < chance:
            found[relief] = {
                "amount": deflection * random.uniform(0.3, 2.5),
                "length": module * random.uniform(0.3, 1),
                "shape": str(random.choice(["linear", "parabolic"])),
            }
    if random.random() < 0.6:
        found["lead_crowning"] = deflection * random.uniform(0.2, 2)
    return found


def studies(seed: int) -> Iterator[tca.Study]:
    random = np.random.default_rng(seed)
    for index in range(PAIRS):
        keys = pair_keys(KINDS[index % len(KINDS)], random)
        module, pinion = keys["pair"]["module"], keys["pinion"]
        for _ in range(DESIGNS_OF_A_PAIR):
            load = module * 8 * 12 ** random.random()  # N/mm
            members = {
                name: keys[name]
                | {"modifications": modifications(module, load / STIFFNESS, random)}
                for name in ("pinion", "gear")
            }
            errors = {
                "vertical_misalignment": random.normal(0, 0.02),
                "horizontal_misalignment": random.normal(0, 0.02),
                "center_distance_error": random.uniform(0, 0.05),
                "axial_shift": random.normal(0, 0.1),
            }
            torque = load * pinion["face_width"] * module * pinion["teeth"] / 2e3
            yield tca.Study(pair=keys["pair"], **members, case=[errors], load={"torque": torque})


def solved(design: Design, positions: int) -> tuple[Summary, int, float]:
    """The summary, the positions solved, and the processor time without the FE models."""
    elastic = elastic_pair(design)
    _ = elastic.members
    start = time.process_time()
    cycle = run_cycle(elastic, mounting_of(design.cases[0]), torque_of(design), positions)
    assert cycle is not None
    return cycle.summary, len(cycle.contacts), time.process_time() - start


def main(seed: int) -> None:
    designs = map(Design, studies(seed))
    runs = [(solved(design, POSITIONS), solved(design, FINE)) for design in designs]
    misses = np.array([usual[0].max_pressure / fine[0].max_pressure - 1 for usual, fine in runs])
    edges = np.array([[summary.peak_on_edge for summary, _, _ in run] for run in runs])
    counts, seconds = np.mean([[each[1:] for each in run] for run in runs], axis=0).T
    rows = [
        ["Designs", f"{len(runs)}"],
        [f"Peak on an edge at {FINE} positions", f"{edges[:, 1].sum()}"],
        ["`peak_on_edge` agrees", f"{(edges[:, 0] == edges[:, 1]).sum()}"],
        *([f"Peak within {n} %", f"{(np.abs(misses) <= n / 100).sum()}"] for n in (10, 5, 2)),
        ["Lowest and highest difference", f"{misses.min():+.1%}, {misses.max():+.1%}"],
        ["Positions solved, mean", f"{counts[0]:.0f} against {counts[1]:.0f}"],
        ["A cycle, mean", f"{1e3 * seconds[0]:.0f} ms against {1e3 * seconds[1]:.0f} ms"],
    ]
    print(table([f"{POSITIONS} positions against {FINE}", "Found"], rows))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 0)
