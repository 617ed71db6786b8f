"""f_sh of ISO 6336-1:2019: the gap across the face that the smaller gear's shaft opens."""

import math
from dataclasses import replace

import numpy as np

from hobbing.sides import Side
from meshing.material import Material
from meshing.nominal import NominalMesh
from meshing.shaft import Shaft, shaft_in_mesh

MIDWAY = Shaft(span=1.0, offset=0.0, diameter=1.0)  # with no offset, its sizes do not enter
MOST_OFFSET = 0.3  # of the span, up to which the standard's formula holds
PARTS = 24  # of the face, that load the beam


def needs_beam(shaft: Shaft) -> bool:
    return abs(shaft.offset) > MOST_OFFSET * shaft.span


def shaft_flexibility(
    mesh: NominalMesh, member: int, side: Side, shaft: Shaft, material: Material
) -> float:
    """f_sh in um for each N/mm of mean load: by formula 59, or beyond it as a beam. The formula's
    bearings are rigid, so the beam adds what yielding ones make worse."""
    gears = mesh.pinion, mesh.gear
    pinion, face = gears[member], min(each.face_width for each in gears)

    def as_beam(shaft: Shaft) -> float:
        cosines = math.cos(pinion.pressure_angle[side]) * math.cos(pinion.helix_angle)
        body = 0.0, pinion.root_radius
        beam = shaft_in_mesh(gears, mesh.center_distance, member, side, shaft, material, body)
        _, slope, bow = beam.retreat(np.full(PARTS, face / cosines / PARTS))
        return 1e3 * (abs(slope) * face + abs(bow) * face**2 / 4)

    if needs_beam(shaft):
        return as_beam(shaft)
    rigid = replace(shaft, bearing_stiffness=math.inf)
    bearings = 0.0 if shaft == rigid else max(as_beam(shaft) - as_beam(rigid), 0.0)
    d = 2 * pinion.pitch_radius
    layout = math.copysign(0.48 if d / shaft.diameter >= 1.15 else 0.8, -shaft.offset)  # K'
    bending = layout * shaft.span * abs(shaft.offset) / d**2 * (d / shaft.diameter) ** 4
    return 0.023 * (abs(1 + bending - 0.3) + 0.3) * (face / d) ** 2 + bearings
