"""The records that the kernels of loaded contact read and write."""

from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.loaded.strips.valley import VALLEY

# A strip is the part of one tooth pair between two sections of the pinion. Where a field has two
# values they are the pinion's and the gear's. Vectors are in the kernels' frame until the strip is
# finished, and in the fixed frame afterwards.
STRIP = np.dtype(
    [
        ("position", "i8"),  # in its cycle
        ("pair", "i8"),
        ("advance", "f8"),  # by which pitch errors set that pair ahead; `valley.turn` includes it
        ("step", "f8"),  # its extent along the pinion's axis
        ("force", "f8"),
        ("length", "f8"),  # along the line of contact
        ("load", "f8"),  # per length
        ("half_width", "f8"),  # at right angles to that line
        ("pressure", "f8"),  # the peak
        ("curvature", "f8"),  # relative, across that line
        ("aspect", "f8"),  # half-width over half-length of the pair's whole patch
        ("on_edge", "?"),
        ("on_profile_edge", "?"),  # a tip, a form line or a sharp crease, and not just a face end
        ("nearness", "f8"),  # 1 on an edge, falling evenly to 0 away from it
        # At the valley of the gap; in a finished strip, at the centre of pressure.
        ("u", "f8", (2,)),
        ("z", "f8", (2,)),
        ("radius", "f8", (2,)),
        ("arms", "f8", (2,)),  # of the normal about each axis
        ("point", "f8", (3,)),
        ("normal", "f8", (3,)),  # from the pinion into the gear
        ("along", "f8", (3,)),  # from one end of the strip to the other
        ("z_run", "f8", (2,)),  # and how z and radius differ between those ends
        ("radius_run", "f8", (2,)),
        # How those change with the pinion's u.
        ("across", "f8", (3,)),
        ("u_rate", "f8", (2,)),
        ("z_rate", "f8", (2,)),
        ("radius_rate", "f8", (2,)),
        ("lengthwise", "f8", (3,)),  # how the point changes with the pinion's z
        # Across the profile, in the pinion's u from the valley.
        ("valley", VALLEY),
        ("limits", "f8", (2,)),  # tips, form lines or sharp creases
        ("parabola", "f8", (3,)),  # the gap over the valley's: value, slope and curvature
        ("fitted", "f8", (2,)),  # the interval to which that was fitted
        ("smooth_bend", "f8"),  # its curvature without a mild crease's share
        ("middle", "f8"),  # the contact covers middle + half * t, for t from -1 to 1,
        ("half", "f8"),  # with pressure as (1 + lean t + arch (2 t^2 - 1)) / sqrt(1 - t^2)
        ("lean", "f8"),  # 0 in Hertz's contact; see `strip.py`
        ("arch", "f8"),  # -1 in Hertz's contact
        ("scale", "f8"),  # mm at right angles to the line of contact, per unit of u
        # The solve's own.
        ("located", "?"),
        ("candidate", "?"),
        ("near_end", "?"),
        ("parts", "i8"),
        ("reduced_load", "f8"),  # w = 2 q / (pi E*), in mm
        ("gap", "f8"),  # mm over the valley's
        ("spread", "f8"),  # half-width of the half ellipse of pressure that sinks in as far
        ("separation", "f8"),  # mm under load; a lower bound unless the strip is a candidate
    ],
    align=True,
)

ADVANCES = 64  # more tooth pairs than are ever in reach

# What one solve is given. It changes none of it.
PROBLEM = np.dtype(
    [
        ("angle", "f8"),
        ("sense", "i8"),  # `ElasticPair.direction`
        ("torque", "f8"),
        ("modulus", "f8"),  # Hertz's E*
        ("pairs", "i8", (2,)),  # the range of tooth pairs that may carry
        ("even_strips", "i8"),  # on each pair at first
        ("loaded_strips", "f8"),  # at least so many carry on a pair in the end
        ("most_passes", "i8"),
        ("largest_approach", "f8"),
        ("to_fixed", "f8", (3, 3)),
        ("advances", "f8", (ADVANCES,)),  # of those pairs in turn, in radians of the gear
    ],
    align=True,
)

# Where that solve stands, and in the end its answer.
STATE = np.dtype(
    [
        ("count", "i8"),  # of strips in use; in the end, of those that carry
        ("rigid_turn", "f8"),  # the gear's lead at first touch
        ("turn", "f8"),  # and under load
        ("approach", "f8"),  # mm by which the teeth yield, without their shafts
    ],
    align=True,
)

# How a solve ends. `position.py` turns all but the first two into errors.
SOLVED, NO_FLANKS, BACKWARD, OVERLOADED, UNBALANCED, UNSETTLED, OUT_OF_STRIPS = range(7)
SHAFT_SECTIONS = 33


class Member(NamedTuple):
    """One gear's compliance. `heights` (2, slices) bound its flank at the sections `z`."""

    z: Array
    heights: Array
    knots: Array
    remainders: Array
    shaft: Array  # (SHAFT_SECTIONS, SHAFT_SECTIONS), or empty
    outward: int
    teeth: int
    order: int  # teeth counter-clockwise from one tooth pair to the next
    modulus: float


Members = tuple[Member, Member]


class Scratch(NamedTuple):
    """Working memory for n strips. A matrix holds the deflections of one force in each row."""

    rows: Array  # (2, n) integers: the candidates among the strips, and the loaded among those
    smooth: Array  # (n * n,)
    total: Array
    factors: Array
    vectors: Array  # (8, n)
    shapes: Array  # (n, shapes that are not zero at a point)
    first_shape: Array  # (n,) integers
    response: Array  # (shapes,)
    bending: Array  # (2, SHAFT_SECTIONS)
