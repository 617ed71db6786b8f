"""Processor time and memory of a coupling, with 44 teeth and with ten times as many."""

import math
import os
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from statistics import median

import tca
from meshing.coupling.coupling import Tilt
from meshing.coupling.revolution import solve_revolution
from meshing.coupling.rigid import RigidCoupling
from tca.design.design import Design
from tca.stages.coupling.loaded import elastic_coupling

HUB = {"face_width": 20, "form": "convex", "spherical_radius": 45, "thickness_reduction": 0.5}
SLEEVE = {"addendum_factor": 0.8, "tool": {"addendum_factor": 1.4}}
ANGLES = (0.5, 1.0, 1.5, 2.0, 3.0)


def seconds(work: Callable[[float], object], angle: float) -> float:
    start = time.process_time()
    work(angle)
    return time.process_time() - start


def row(teeth: int) -> str:
    """The torque gives every size the same force on a tooth."""
    pair, sleeve = {"kind": "coupling", "module": 3}, SLEEVE | {"face_width": 37 + teeth / 15}
    elastic = elastic_coupling(
        Design(tca.Study(pair=pair, pinion=HUB | {"teeth": teeth}, gear=sleeve))
    )

    def rigid(angle: float) -> RigidCoupling:
        solved = RigidCoupling(elastic.coupling, Tilt(math.radians(angle)))
        _ = solved.faults, solved.largest_gap, solved.kinematic_error
        return solved

    def loaded(angle: float) -> object:
        return solve_revolution(elastic, rigid(angle), 2e6 * (teeth / 44) ** 2).root_stresses

    rigid(0.1)  # loads the kernels
    unloaded = max(median(seconds(rigid, angle) for _ in range(9)) for angle in ANGLES)
    first, further = seconds(loaded, 1.0), [seconds(loaded, angle) for angle in ANGLES]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    times = f"{1e3 * unloaded:.1f} | {first:.1f} | {min(further):.2f} to {max(further):.2f}"
    return f"| {teeth} | {times} | {megabytes:.0f} |"


def main() -> None:
    print("| Teeth | Rigid case (ms) | First loaded case (s) | A further one (s) | Peak (MB) |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TCA_CACHE_DIR"] = folder  # so the first case builds both models
        for teeth in map(int, sys.argv[1:] or (44, 440)):
            print(row(teeth))


if __name__ == "__main__":
    main()
