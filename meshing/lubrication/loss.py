"""The friction loss of rigid teeth, in closed form (ISO/TR 14179-2)."""

import math

from hobbing.sides import Side
from meshing.nominal import PINION, NominalMesh
from meshing.rating.virtual import base_helix_angle


def loss_factor(mesh: NominalMesh, side: Side) -> float:
    """H_V: the loss over power and coefficient of friction, for a contact ratio of 1 to 2.

    Two pairs in contact share the load equally. Where the pitch point lies in single contact this
    is Ohlendorf's pi (1 / z1 + 1 / z2) (1 - eps + eps1^2 + eps2^2) / cos(beta_b).
    """
    path, pinion, gear = mesh.path(side), mesh.pinion, mesh.gear
    span = path.spans[PINION]
    pitch_point = mesh.working_radius(PINION) * math.sin(path.working_pressure_angle)
    rolls = span.start, span.lowest_single, span.highest_single, span.end
    a, b, d, e = ((roll - pitch_point) / span.step for roll in rolls)
    # Sliding grows as |x|, whose integral is x |x| / 2. Half the load acts from A to E, and the
    # other half from B to D.
    spread = (e * abs(e) - a * abs(a) + d * abs(d) - b * abs(b)) / 2
    sliding = 1 / pinion.teeth + gear.outward / gear.teeth
    base_helix = base_helix_angle(pinion, pinion.pressure_angle[side])
    return math.pi * sliding * spread / math.cos(base_helix)
