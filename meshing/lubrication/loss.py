"""The friction loss of rigid teeth, in closed form (ISO/TR 14179-2)."""

import math

from hobbing.gear import Size
from hobbing.sides import Side
from meshing.nominal import PINION, NominalMesh
from meshing.rating.virtual import base_helix_angle


def loss_factor(mesh: NominalMesh, side: Side) -> float:
    """H_V: the loss over power and coefficient of friction, for a contact ratio of 1 to 2.

    Ohlendorf's pi (1 / z1 + 1 / z2) (1 - eps + eps1^2 + eps2^2) / cos(beta_b) has two pairs share
    the load equally. It is somewhat high where the pitch point lies outside single contact.
    """
    path, pinion, gear = mesh.path(side), mesh.pinion, mesh.gear
    span = path.spans[PINION]
    pitch_point = mesh.working_radius(PINION) * math.sin(path.working_pressure_angle)
    recess, approach = (span.end - pitch_point) / span.step, (pitch_point - span.start) / span.step
    sliding = 1 / pinion.teeth + gear.outward / gear.teeth
    base_helix = base_helix_angle(pinion, pinion.pressure_angle[side])
    return ohlendorf(sliding / math.cos(base_helix), approach, recess)


def ohlendorf(sliding: Size, approach: Size, recess: Size) -> Size:
    """H_V, from (1 / z1 + 1 / z2) / cos(beta_b) and the two parts of the contact ratio."""
    return math.pi * sliding * (1 - approach - recess + recess**2 + approach**2)
