"""A small coupling with all its teeth, beside CalculiX. Needs ccx on the path, and some minutes.

The hub's bore is held. The sleeve's outside is rigid, and free to turn and to shift in its plane.
The count of teeth is odd, so that the two must find their own centre.
"""

import math
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import tca
from hobbing.numerics.points import Array
from hobbing.tooth import Tooth
from meshing.compliance.mesh import Divisions, segment
from meshing.compliance.sector import join
from meshing.coupling.coupling import Coupling, Tilt
from meshing.coupling.loaded import Position, solve_position
from meshing.pair import rotation
from reports.fields.abaqus import PENALTY
from tca.design.design import Design
from tca.stages.coupling.loaded import elastic_coupling
from tests.independent.calculix import NUMBER

TEETH = {"addendum_factor": 0.5, "tool": {"addendum_factor": 0.9}, "rim_thickness": 4}
HUB = {"teeth": 13, "face_width": 8, "form": "convex", "spherical_radius": 20}
STUDY = {
    "pair": {"kind": "coupling", "module": 2, "pressure_angle": 30},
    "pinion": TEETH | HUB | {"thickness_reduction": 0.25},
    "gear": TEETH | {"face_width": 10},
}
TILT, TORQUE, FIRST = Tilt(math.radians(2)), 150e3, 0.2
DIVISIONS = Divisions(flank=8, root=4, layers=2, rim=2)
SECTIONS = np.linspace(-2.75, 2.75, 11)  # where the teeth bear. One more slice reaches each end


def main() -> None:
    position = solve_position(elastic_coupling(Design(tca.Study(**STUDY))), TILT, TORQUE, FIRST)
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder) / "coupling.inp"
        deck.write_text("\n".join(deck_lines(position)) + "\n")
        done = subprocess.run(["ccx", deck.stem], cwd=folder, capture_output=True, text=True)
        if "Job finished" not in done.stdout or "*ERROR" in done.stdout:
            raise SystemExit(done.stdout[-2000:])
        printed = deck.with_suffix(".dat").read_text()
    turn = float(re.findall(rf"set TURN and time\s+{NUMBER}\s+\d+\s+({NUMBER})", printed)[-1])
    pattern = rf"slave set SLEEVE_(\d+),.*?origin[^\n]*\s+((?:{NUMBER}\s+){{3}})"
    forces = np.zeros(len(position.places))
    for tooth, xyz in re.findall(pattern, printed, flags=re.DOTALL):
        forces[int(tooth)] = np.linalg.norm(np.array(xyz.split(), float))
    print("| Value | Here | CalculiX | Difference |\n|---|---|---|---|")
    for name, ours, theirs in (
        ("Peak tooth force (N)", position.tooth_forces.max(), forces.max()),
        ("Wind-up (mrad)", 1e3 * position.wind_up, 1e3 * turn),
    ):
        print(f"| {name} | {ours:.4g} | {theirs:.4g} | {ours / theirs - 1:+.1%} |")
    print("\nEach tooth, here and in CalculiX (N):", position.tooth_forces.round(), forces.round())


def stations(coupling: Coupling, tooth: Tooth) -> Array:
    """Both flanks get their nodes at the same radii. Otherwise the chords of one would cut the
    corners of the other, which takes 14 % off the wind-up.

    An involute's length goes as the radius squared.
    """
    shared = np.linspace(*(gear.tip_radius for gear in coupling.gears), DIVISIONS.flank)
    foot, tip = tooth.sections(0.0).form_radius("drive")[0], tooth.gear.tip_radius
    return np.sort([0, *((shared**2 - foot**2) / (tip**2 - foot**2))])


def deck_lines(position: Position) -> Iterator[str]:
    """On the drive flanks, so that the torque turns the sleeve counter-clockwise."""
    elastic = position.elastic
    coupling, radius = elastic.coupling, elastic.base_radius
    teeth, node, element = range(coupling.teeth), 1, 1
    poses = (
        rotation(1, TILT.angle) @ rotation(2, FIRST),
        rotation(2, FIRST - math.pi / coupling.teeth + position.seat / radius),
    )
    for name, tooth, pose in zip(
        ("HUB", "SLEEVE"), (coupling.pinion, coupling.gear), poses, strict=True
    ):
        z = np.pad(SECTIONS, 1, constant_values=np.array([-0.5, 0.5]) * tooth.gear.face_width)
        sector = join(dict.fromkeys(teeth, segment(tooth, z, DIVISIONS, stations(coupling, tooth))))
        points, cells = sector.points @ pose.T, sector.hexahedra + node
        yield "*NODE"
        yield from (
            f"{node + i}, {x:.12g}, {y:.12g}, {z:.12g}" for i, (x, y, z) in enumerate(points)
        )
        yield f"*ELEMENT, TYPE=C3D8I, ELSET={name}"
        yield from (", ".join(map(str, [element + i, *cell])) for i, cell in enumerate(cells))
        yield from (f"*NSET, NSET={name}_RIM", *map(str, sector.bore + node))
        for each in teeth:
            yield f"*SURFACE, NAME={name}_{each}, TYPE=ELEMENT"
            yield from (f"{element + cell}, S3" for cell in sector.flank_cells(each, "drive"))
        yield from (f"*MATERIAL, NAME={name}", "*ELASTIC", "206000, 0.3")
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
        rim, node, element = sector.bore + node, node + len(points), element + len(cells)
    # One node's three unknowns are the sleeve's turn and its two shifts.
    yield from ("*NODE, NSET=TURN", f"{node}, 0, 0, 0", "*EQUATION")
    for at, (x, y, _) in zip(rim, points[sector.bore], strict=True):
        yield from ("3", f"{at}, 1, 1, {node}, 1, {y:.12g}, {node}, 2, -1")
        yield from ("3", f"{at}, 2, 1, {node}, 1, {-x:.12g}, {node}, 3, -1")
    yield from (
        "*SURFACE INTERACTION, NAME=FLANKS",
        "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR",
    )
    yield f"{PENALTY * 113000 / coupling.module:.6g}"
    for each in teeth:
        yield from (
            "*CONTACT PAIR, INTERACTION=FLANKS, TYPE=SURFACE TO SURFACE",
            f"SLEEVE_{each}, HUB_{each}",
        )
    start, held = (
        ("*STEP, INC=100", "*STATIC", "1, 1, 1e-4, 1"),
        ("HUB_RIM, 1, 3", "SLEEVE_RIM, 3, 3"),
    )
    yield "** Step 1 only seats the teeth. Step 2 lets the sleeve go, and applies the torque."
    yield from (
        *start,
        "*BOUNDARY",
        *held,
        f"TURN, 1, 1, {position.wind_up:.9g}",
        "TURN, 2, 3",
        "*END STEP",
    )
    yield from (*start, "*BOUNDARY, OP=NEW", *held, "*CLOAD", f"TURN, 1, {TORQUE:.9g}")
    yield from ("*NODE PRINT, NSET=TURN", "U")
    for each in teeth:
        yield from (f"*CONTACT PRINT, SLAVE=SLEEVE_{each}, MASTER=HUB_{each}", "CFN")
    yield "*END STEP"


if __name__ == "__main__":
    main()
