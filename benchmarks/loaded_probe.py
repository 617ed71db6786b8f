"""One study's loaded cycles in processor time, as JSON. It runs in any release's folder."""

import json
import resource
import sys
import time
from statistics import median

import tca
from meshing.loaded.cycle import run_cycle
from meshing.pair import Mounting
from tca.design.design import Design
from tca.stages.loaded.stage import elastic_pair, torque_of


def cycle(study: tca.Study, skew: float = 0.0) -> tuple[float, list[float]]:
    """Seconds from the cut teeth to the cycle's summary, and some of its values."""
    design = Design(study)
    _ = design.pair
    start = time.process_time()
    solved = run_cycle(elastic_pair(design), Mounting(0.0, skew), torque_of(design))
    assert solved is not None
    found = solved.summary
    values = [found.max_pressure_off_edge, found.mean_wind_up, *found.root_stress]
    return time.process_time() - start, values


def main(path: str, repeats: int, extras: bool) -> None:
    study = tca.load_study(path)
    small = {"pinion.face_width": 8, "gear.face_width": 8, "load.torque": 20}
    cycle(study.changed(small | {"loaded.refinement": 0.5}))  # loads libraries and kernels
    first, values = cycle(study)
    found = {"first": first, "values": values}
    found["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    steps = range(1, repeats + 1)
    found["mounting"] = median(cycle(study, 2e-5 * step)[0] for step in steps)
    torque = study.load.torque
    changes = {"torque": lambda step: {"load.torque": torque * (1 + step / 20)}}
    if extras:
        relief = {"length": study.pair.module}
        changes |= {
            "light": lambda step: {"load.torque": torque * step / 1000},
            "modification": lambda step: {
                "pinion.modifications.tip_relief": relief | {"amount": 0.01 + step / 1000},
                "pinion.modifications.lead_crowning": 0.005,
            },
        }
    for name, change in changes.items():
        found[name] = median(cycle(study.changed(change(step)))[0] for step in steps)
    print(json.dumps(found))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3] == "True")
