"""The records that the contact kernels read and write.

Kernels always solve the same case: the flank at y < 0 of a member that turns clockwise pushes the
flank at y < 0 of a mate that turns counter-clockwise. Coast flanks and internal gears are mirrored
into it when they are packed.
"""

from collections.abc import Iterable
from typing import Any, cast

import numpy as np

from hobbing.numerics.patch import TERMS
from hobbing.numerics.table import MAX_PROFILE_NODES, MAX_SECTIONS
from hobbing.shape.finish import AMOUNTS, MAX_MAP_NODES

Record = Any  # one element of a structured array, which Numba passes by reference


def constants(values: Iterable[int]) -> list[int]:
    """As NumPy's integers, because Numba compiles a kernel anew for each plain one passed to it."""
    return cast(list[int], [np.int64(value) for value in values])


# The limits of the two flanks. Bit k of an `edges` value is set when contact lies on limit k.
EDGE_NAMES = (
    "pinion_form",
    "pinion_tip",
    "pinion_face_low",
    "pinion_face_high",
    "gear_form",
    "gear_tip",
    "gear_face_low",
    "gear_face_high",
)
PINION_FORM, PINION_TIP, PINION_LOW, PINION_HIGH = constants(range(4))
GEAR_FORM, GEAR_TIP, GEAR_LOW, GEAR_HIGH = constants(range(4, 8))
PROFILE_EDGES, FACE_EDGES = constants([0b00110011, 0b11001100])
ANY_EDGE = PROFILE_EDGES | FACE_EDGES
LINE = 0b100000000  # in place of edges: the flanks are tangent along a line

CONTACT_TYPES = ("none", "point", "line", "edge", "failed")
NO_CONTACT, POINT_CONTACT, LINE_CONTACT, EDGE_CONTACT, FAILED = range(5)

# Tolerances, in modules.
LINE_GAP = 1e-5  # flanks that part by less than this along the whole band touch on a line
TIE = 1e-7  # pairs whose gaps differ by less than this both carry; patches err a hundredth of it

MAX_TERMS = max(TERMS)
MAX_PIECES = MAX_SECTIONS
MAX_NODES = 8192
NODES_PER_PITCH = 16
STARTS = 4  # the fewest sections from which a gap with several minima is searched

# A flank has one or two smooth faces. Each, and the whole, has a lower and an upper boundary.
FLANK_FACE, RECUT_FACE, WHOLE, HEIGHTS = constants(range(4))
FORM_PARAMETER, TIP_PARAMETER, FORM_RADIUS, TIP_RADIUS = constants(range(4))
DATUM_RADIUS, ROOT_RADIUS, RISE = constants([0, 1, 3])  # with FORM_RADIUS, the HEIGHTS
SHARP, SMOOTH, AT_TIP = range(3)  # what the form line is, in one piece of the face

# A relief, over s = (roll or z - start) * by_run.
RAMP = np.dtype(
    [
        ("along_face", "?"),
        ("start", "f8"),
        ("by_run", "f8"),
        ("amount", "f8"),
        ("band", "f8"),  # a linear one is rounded from -band to band; zero for a parabolic one
        ("foot", "f8"),  # so little of s that nothing to speak of is removed
        *[(name, "f8") for name in ("s", "s_u", "s_z")],  # at the latest probe
    ],
    align=True,
)

MAP_NODES = MAX_MAP_NODES + 2

FINISH = np.dtype(
    [
        ("active", "?"),
        ("follows_datum", "?"),
        ("crease_bend", "f8"),  # 1, or 0 to leave the curvature of rounded creases out
        *[(name, "f8") for name in ("base_radius", "by_base", "knee", "middle_roll")],
        *[(name, "f8") for name in ("by_span", "by_face", *AMOUNTS)],
        ("ramp_count", "i8"),
        ("ramps", RAMP, (4,)),
        ("rows", "i8"),  # of the map, or zero
        ("columns", "i8"),
        ("map_roll", "f8", (MAP_NODES,)),
        ("map_z", "f8", (MAP_NODES,)),
        ("map_nodes", "f8", (MAP_NODES, MAP_NODES, 4)),
    ],
    align=True,
)

FLANK = np.dtype(
    [
        ("coefficients", "f8", (MAX_TERMS, MAX_TERMS, 2)),  # z term, u term, (radius, angle)
        ("row_terms", "i8", (MAX_TERMS,)),  # u terms that count, for each z term
        ("rows", "i8"),
        ("columns", "i8"),
        ("u_middle", "f8"),
        ("u_half", "f8"),
        ("half_face", "f8"),
        ("outward", "f8"),
        ("pieces", "i8"),
        ("breaks", "f8", (MAX_PIECES + 1,)),
        ("joints", "i8", (MAX_PIECES,)),
        ("tabulated", "?"),
        ("faces", "i8"),
        ("face", "i8"),  # the one that is being searched, or else WHOLE
        ("extents", "f8", (2, 2)),  # each face's first and last section
        ("boundaries", "f8", (4, MAX_PIECES, 4, 4)),  # face, piece, curve, cubic from its top power
        ("table_rows", "i8", (MAX_PIECES,)),  # the row at which each piece starts
        ("table_columns", "i8", (2,)),
        ("tables", "f8", (2, MAX_SECTIONS, MAX_PROFILE_NODES, 4)),  # the angle's Hermite nodes
        ("finish", FINISH),
    ],
    align=True,
)

MESH = np.dtype(
    [
        ("pinion", FLANK),
        ("gear", FLANK),
        ("frame", "f8", (3, 4)),  # from the unturned pinion to the unturned gear
        ("module", "f8"),
        ("pitch", "f8"),  # the pinion's pitch angle
        ("ratio", "f8"),
        ("arm", "f8"),  # normal gap per radian of the gear
        ("twist", "f8"),  # turn of the pinion's tooth per mm of z
        ("crossed", "?"),  # the helix angles call for crossed axes
        ("conforming", "?"),  # so nearly straight along the band that tangency means little
        ("localised", "?"),  # the gap has one minimum, wherever the teeth overlap
        ("finished", "?"),  # either flank is modified
        ("followable", "?"),  # localised, and with no relief or map to break its curve
        ("starts", "i8"),  # sections from which a gap with several minima is searched
        ("stride", "i8"),  # nodes from one search for rival minima to the next
        ("one_peak", "?"),  # no rival is near the angle in hand
        ("contested", "?"),  # the latest search met one
        ("failed", "?"),
        # What the latest probe found.
        ("limits", "f8", (8, 6)),  # jets of the distance inside each limit
        ("mate_u", "f8"),
        ("mate_u_slope", "f8", (2,)),
        ("mate_z", "f8"),
        ("local_arm", "f8"),
        ("metric", "f8", (3,)),  # the pinion flank's first fundamental form
        ("basis", "f8", (MAX_TERMS, 3)),
        # One pair's error curve: node k lies at the angle origin + k * step.
        ("smooth", "?"),  # tangent throughout, so that the nodes may be interpolated
        ("origin", "f8"),
        ("step", "f8"),
        ("first", "i8"),
        ("last", "i8"),
        ("nodes", "f8", (MAX_NODES, 6)),  # error, u, z, mate's u, edges, contested
        # What the envelope has met.
        ("carrier_angle", "f8"),
        ("carried_edges", "i8"),
    ],
    align=True,
)

POSITION = np.dtype(
    [
        ("angle", "f8"),
        ("error", "f8"),
        ("u", "f8"),
        ("z", "f8"),
        ("mate_u", "f8"),
        ("mate_z", "f8"),
        ("edges", "i8"),
        ("least_curvature", "f8"),  # principal relative curvatures
        ("greatest_curvature", "f8"),
        ("band_slope", "f8"),  # du/dz along the valley of the gap
        ("band_curvature", "f8"),  # of the gap along that valley, by z
        ("face_margin", "f8"),
        # How far in z the valley runs, toward -z and +z: to a face end, and to a tip or form line.
        ("face_room", "f8", (2,)),
        ("profile_room", "f8", (2,)),
    ],
    align=True,
)

SUMMARY = np.dtype(
    [
        ("contact_type", "i8"),
        ("carried_edges", "i8"),  # edges on which the carrying pair touches
        ("path_edges", "i8"),  # edges that one pair's path lies on or ends at
        ("start_angle", "f8"),
        ("end_angle", "f8"),
        ("contact_ratio", "f8"),  # the total one: a pair's span, in pitches
        ("transverse_contact_ratio", "f8"),  # of the teeth as cut
        ("overlap_ratio", "f8"),  # of the common face
        ("kinematic_error", "f8"),
        ("transmission_error", "f8"),
        ("z_start", "f8"),
        ("z_end", "f8"),
        ("semi_major", "f8"),
        ("semi_minor", "f8"),
        ("ellipse_ratio", "f8"),
        ("band_width", "f8"),
        ("pattern_margin", "f8"),  # least distance from a contact ellipse to a face end
        ("pattern_center", "f8"),  # along the pinion's face
        ("pattern_length", "f8"),
        # The share that face ends cut off the pattern, or off the narrower face if that is shorter.
        # A tilted line loses what lifts off by more than the marking thickness. NaN with no span.
        ("pattern_lost", "f8"),
        ("face_gap", "f8"),  # with contact on a face end, the gap left at the other end; else zero
        ("backlash", "f8"),
        # Where each pair of flanks, working and idle, holds the gear at the nodes of one pitch.
        ("leads", "f8", (2, NODES_PER_PITCH)),
    ],
    align=True,
)


def edge_names(edges: int) -> list[str]:
    return [name for bit, name in enumerate(EDGE_NAMES) if edges >> bit & 1]
