"""A contact deck in the keywords that Abaqus/Standard and CalculiX share.

The gear's bore is fixed. The pinion's is a rigid hub that can only turn about its axis: equations
tie its nodes to one unknown, because the two solvers spell a rigid body differently.
"""

import math
import os
from collections.abc import Iterable, Iterator

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS
from hobbing.solid.finished_sections import finished_body
from meshing.compliance.mesh import Indices
from meshing.loaded.deck_mesh import RefinedPair
from reports.files import replacing
from reports.plain import plain_ascii

# Slope of the contact law, in contact moduli per module. Its give is about 1 % of the wind-up.
PENALTY = 200.0


def write_deck(model: RefinedPair, title: str, path: str | os.PathLike[str]) -> None:
    with replacing(path) as temporary, temporary.open("w", encoding="ascii", newline="\n") as deck:
        deck.writelines(f"{line}\n" for line in _lines(model, title))


def surface_name(member: int, pair: int) -> str:
    """For example GEAR_FLANK_M1, on the pair that stands one pitch before the reference pair."""
    return f"{MEMBERS[member].upper()}_FLANK_{'M' if pair < 0 else 'P'}{abs(pair)}"


def _lines(model: RefinedPair, title: str) -> Iterator[str]:
    contact = model.contact
    elastic = contact.mounted.elastic
    torque = float(contact.forces @ contact.strips["arms"][:, 0])
    yield from (
        "*HEADING",
        f"Tooth contact: {plain_ascii(title, 60)}",
        "** Written by spherical-tca for Abaqus/Standard and CalculiX; run in CalculiX only.",
        "** Units: mm, N, MPa. Frictionless, small strain, in the pair's fixed frame.",
        f"** Pinion angle {math.degrees(contact.angle):.6g} degrees, torque {torque:.6g} N mm.",
        "** U1 of node HUB is the pinion's turn in radians, and the force on it is the torque.",
        f"** The gear's wind-up is U1 times {elastic.pair.ratio:.9g}.",
    )
    node, element = 1, 1
    for member, (sector, pose) in enumerate(zip(model.sectors, contact.poses, strict=True)):
        name, material = MEMBERS[member].upper(), elastic.materials[member]
        body = finished_body((elastic.pair.pinion, elastic.pair.gear)[member], sector.points)
        points, cells = body @ pose[:3, :3].T + pose[:3, 3], sector.hexahedra + node
        yield f"*NODE, NSET={name}"
        yield from (
            f"{node + i}, {x:.12g}, {y:.12g}, {z:.12g}" for i, (x, y, z) in enumerate(points)
        )
        yield f"*ELEMENT, TYPE=C3D8I, ELSET={name}"
        yield from (_row([element + i, *cell]) for i, cell in enumerate(cells.tolist()))
        yield from _node_set(f"{name}_BORE", sector.bore + node)
        yield from _node_set(f"{name}_ROOT", sector.roots + node)
        for pair in model.pairs:
            yield f"*SURFACE, NAME={surface_name(member, pair)}, TYPE=ELEMENT"
            faces = sector.flank_cells(elastic.tooth_numbers(pair)[member], elastic.side)
            yield from (f"{element + cell}, S3" for cell in faces)
        yield from (f"*MATERIAL, NAME={name}", "*ELASTIC")
        yield f"{material.youngs_modulus:.9g}, {material.poisson_ratio:.9g}"
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
        if member == 0:
            bore, bore_points = sector.bore + node, points[sector.bore]
        node, element = node + len(points), element + len(cells)

    yield from ("*NODE, NSET=HUB", f"{node}, 0, 0, 0")
    yield from _hub(node, bore, -elastic.direction * np.cross(contact.poses[0][:3, 2], bore_points))
    yield from (
        "*SURFACE INTERACTION, NAME=FLANKS",
        "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR",
    )
    yield f"{PENALTY * elastic.contact_modulus / elastic.module:.6g}"
    for pair in model.pairs:
        yield "*CONTACT PAIR, INTERACTION=FLANKS, TYPE=SURFACE TO SURFACE"
        yield f"{surface_name(1, pair)}, {surface_name(0, pair)}"
    yield from _steps(model, contact.wind_up / elastic.pair.ratio, torque)


def _hub(hub: int, nodes: Indices, motion: Array) -> Iterator[str]:
    yield "*EQUATION"
    for node, moves in zip(nodes, motion, strict=True):
        for axis, move in enumerate(moves, start=1):
            yield from ("2", f"{node}, {axis}, 1, {hub}, 1, {-move:.12g}")


def _steps(model: RefinedPair, seat: float, torque: float) -> Iterator[str]:
    start, held = ("*STEP, INC=100", "*STATIC", "1, 1, 1e-4, 1"), "GEAR_BORE, 1, 3"
    yield "** Step 1 seats the teeth. Any turn that closes the contact gives the same end result."
    yield from (*start, "*BOUNDARY", held, f"HUB, 1, 1, {seat:.9g}", "*END STEP")
    yield "** Step 2 lets the hub go and applies the torque."
    yield from (*start, "*BOUNDARY, OP=NEW", held, "*CLOAD", f"HUB, 1, {torque:.9g}")
    yield from ("*NODE PRINT, NSET=HUB", "U", "*NODE FILE", "U", "*EL FILE", "S")
    yield from ("*CONTACT FILE", "CSTRESS")
    for pair in model.pairs:
        yield f"*CONTACT PRINT, SLAVE={surface_name(1, pair)}, MASTER={surface_name(0, pair)}"
        yield "CFN"
    yield "*END STEP"


def _node_set(name: str, nodes: Indices) -> Iterator[str]:
    yield f"*NSET, NSET={name}"
    yield from (_row(nodes[start : start + 10]) for start in range(0, len(nodes), 10))


def _row(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))
