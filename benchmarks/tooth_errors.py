"""Pitch errors under load: their cost, and the ranked combinations of teeth beside all of them."""

import time
from functools import partial

import numpy as np

import tca
from benchmarks.markdown import table
from meshing.loaded.cycle import HALVINGS, POSITIONS, run_cycle
from meshing.loaded.model import PERFECT
from meshing.loaded.revolution import loaded_revolution
from meshing.pair import Mounting
from meshing.rigid.revolution import mesh_cycles
from tca.design.design import Design
from tca.stages.loaded.record import revolution_record
from tca.stages.loaded.stage import elastic_pair

FIGURES = {
    "Peak pressure": "max_pressure_mpa",
    "Off edges": "max_pressure_off_edge_mpa",
    "Pinion root": "pinion_root_stress_mpa",
    "Gear root": "gear_root_stress_mpa",
    "Transmission error": "transmission_error_um",
}
MOST_OF_ALL = 150  # combinations, up to which all are solved too
PAIRS = {
    "Spur, 23 and 79 teeth": (23, 79, 0, 250),
    "Helical, 23 and 79": (23, 79, 20, 250),
    "Spur, 24 and 60": (24, 60, 0, 250),
    "Helical, 24 and 60": (24, 60, 20, 250),
    "The same at a tenth of the load": (24, 60, 20, 25),
}


def study(pinion: int, gear: int, helix: float, torque: float) -> tca.Study:
    draw = np.random.default_rng(pinion)
    relief = {"tip_relief": {"amount": "20 um", "length": 2.5, "shape": "parabolic"}}
    members = {
        name: {"teeth": teeth, "face_width": 30, "helix_angle": helix, "hand": hand}
        | {"errors": {"pitch": draw.normal(0, 0.003, teeth).tolist(), "runout": 0.015}}
        | {"modifications": relief}
        for name, teeth, hand in (("pinion", pinion, "right"), ("gear", gear, "left"))
    }
    return tca.Study(pair={"module": 3, "backlash": 0.2}, load={"torque": torque}, **members)


def main() -> None:
    rows = []
    for name, sizes in PAIRS.items():
        design = Design(study(*sizes))
        loading = elastic_pair(design), Mounting(), design.torque, POSITIONS, HALVINGS
        solve, count = partial(run_cycle, *loading), mesh_cycles(design.pair)
        even, start = solve(PERFECT), time.process_time()
        ranked = revolution_record(loaded_revolution(even, solve))
        row = [name, f"{ranked.meshes_solved} of {count}", f"{time.process_time() - start:.1f} s"]
        if count <= MOST_OF_ALL:
            every = revolution_record(loaded_revolution(even, solve, list(range(count))))
            shares = (getattr(ranked, key) / getattr(every, key) for key in FIGURES.values())
            row += [f"{100 * (share - 1):+.1f} %" for share in shares]
        rows.append(row + [""] * (3 + len(FIGURES) - len(row)))
    print(table(["Pair", "Solved", "Processor time", *FIGURES], rows))


if __name__ == "__main__":
    main()
