"""A 20-tooth helical gear as a mesh and as a STEP solid, beside py_gearworks.

Needs the step extra, and for the comparison: pip install py_gearworks
"""

import math
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from hobbing.gear import Gear
from hobbing.solid.mesh import solid
from hobbing.tools.rack import Rack
from hobbing.tooth import cut
from reports.cad import step
from reports.cad.body import Body
from reports.cad.brep import brep

TEETH, MODULE, FACE, HELIX = 20, 2.0, 10.0, math.radians(20)
GEAR = Gear(TEETH, MODULE, FACE, Rack(), helix_angle=HELIX)
MESH_TOLERANCE, STEP_TOLERANCE = 1e-3 * MODULE, 1e-5 * MODULE  # the defaults of tca export
REPEATS = 5


def seconds(work: Callable[[], object]) -> float:
    """Least processor time of a few runs, which leaves imports out."""
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peer_seconds(path: Path) -> tuple[float, float]:
    """py_gearworks' time for its solid, and for the solid and its file; NaN without it."""
    try:
        from build123d import export_step
        from py_gearworks import HelicalGear
    except ImportError:
        print("py_gearworks is not installed, so there is no comparison.\n")
        return math.nan, math.nan

    def part() -> object:
        gear = HelicalGear(number_of_teeth=TEETH, module=MODULE, height=FACE, helix_angle=HELIX)
        return gear.build_part()

    return seconds(part), seconds(lambda: export_step(part(), path))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "gear.step"
        peer_solid, peer_file = peer_seconds(path)
        triangles = len(solid(cut(GEAR), MESH_TOLERANCE).faces)
        # Each of our runs cuts the tooth afresh.
        rows = {
            f"Mesh, {triangles} triangles": (lambda: solid(cut(GEAR), MESH_TOLERANCE), peer_solid),
            "B-spline solid": (lambda: brep(cut(GEAR), STEP_TOLERANCE), peer_solid),
            "B-spline solid and its STEP file": (
                lambda: step.write(path, [Body(cut(GEAR))], [STEP_TOLERANCE], ""),
                peer_file,
            ),
        }
        print("| Built | Time (s) | py_gearworks' solid (s) | Times faster |")
        print("|---|---|---|---|")
        for name, (work, peer) in rows.items():
            ours = seconds(work)
            print(f"| {name} | {ours:.3f} | {peer:.3f} | {peer / ours:.1f} |".replace("nan", "-"))


if __name__ == "__main__":
    main()
