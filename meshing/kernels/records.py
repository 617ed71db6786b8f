"""The records that the contact kernels read and write.

Kernels always solve the same case: the flank at y < 0 of a member that turns clockwise pushes the
flank at y < 0 of a mate that turns counter-clockwise. Coast flanks and internal gears are mirrored
into it when they are packed.

Each class below is the layout of a NumPy record, which Numba passes by reference. None is ever
instantiated: `layout` makes its dtype, and mypy checks the names that kernels take from it.
"""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any, cast, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.patch import TERMS
from hobbing.numerics.points import Array
from hobbing.numerics.table import MAX_PROFILE_NODES, MAX_SECTIONS
from hobbing.shape.finish import MAX_MAP_NODES

Rows = NDArray[Any]  # an array of records
Record = Any  # one of them, as Python reads it: row["backlash"]


def layout(record: type) -> np.dtype[np.void]:
    """The dtype of a class's annotations. An array is `Annotated` with its shape."""

    def field(kind: Any) -> Any:
        if get_origin(kind) is Annotated:
            array, *shape = get_args(kind)
            return field(float if array is Array else get_args(array)[0]), tuple(shape)
        return {float: "f8", int: "i8", bool: "?", np.float32: "f4"}.get(kind) or layout(kind)

    kinds = record.__annotations__.items()
    return np.dtype([(name, field(kind)) for name, kind in kinds], align=True)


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
MOST_PEAKS = 8  # that are listed at one angle
MAX_LATTICE = 2**19  # points
RUN = 3  # a lattice bounds a run of so many points to either side of one
CELLS, CELL_DEGREE = 20, 5  # each way across a patch; of the Taylor series in each

# A flank has one or two smooth faces. Each, and the whole, has a lower and an upper boundary.
FLANK_FACE, RECUT_FACE, WHOLE, HEIGHTS = constants(range(4))
FORM_PARAMETER, TIP_PARAMETER, FORM_RADIUS, TIP_RADIUS = constants(range(4))
DATUM_RADIUS, ROOT_RADIUS, RISE = constants([0, 1, 3])  # with FORM_RADIUS, the HEIGHTS
SHARP, SMOOTH, AT_TIP = range(3)  # what the form line is, in one piece of the face

MAP_NODES = MAX_MAP_NODES + 2
VALUE, BY_U, BY_Z, BY_UU, BY_UZ, BY_ZZ = range(6)  # the columns of a stored jet


class PackedRelief:
    """A relief, over s = (roll or z - start) * by_run."""

    along_face: bool
    start: float
    by_run: float
    amount: float
    band: float  # a linear one is rounded from -band to band; zero for a parabolic one
    foot: float  # so little of s that nothing to speak of is removed
    # Scratch: s and its derivatives, at the latest probe.
    s: float
    s_u: float
    s_z: float


class Lattice:
    """The turn that a finish removes, at even steps of roll (`rows`) and of z (`columns`)."""

    rows: int  # zero unless either flank is rough
    columns: int
    first_roll: float
    by_roll_step: float
    by_z_step: float
    slack: float  # by which an asperity may top the points about it
    roll: Annotated[Array, 6]  # scratch: its jet at the latest probe, while `looked_up`
    least_in_column: Annotated[Sequence[np.float32], MAX_LATTICE // 64]  # or in the next
    turns: Annotated[Sequence[np.float32], MAX_LATTICE]  # column after column
    least_nearby: Annotated[Sequence[np.float32], MAX_LATTICE]  # over a `RUN`, in both columns


class PackedFinish:
    """The `Finish` of one flank. Each `by_` is one over that length."""

    active: bool
    follows_datum: bool
    base_radius: float
    by_base: float
    knee: float
    middle_roll: float
    by_span: float
    by_face: float
    profile_crowning: float
    lead_crowning: float
    profile_slope: float
    lead_slope: float
    twist: float
    ramp_count: int
    ramps: Annotated[Sequence[PackedRelief], 4]
    crease_bend: float  # scratch: 1, or 0 to leave the curvature of rounded creases out
    looked_up: bool  # scratch: probes leave the finish out, and only note the roll
    rows: int  # of the map, or zero
    columns: int
    map_roll: Annotated[Array, MAP_NODES]
    map_z: Annotated[Array, MAP_NODES]
    map_nodes: Annotated[Array, MAP_NODES, MAP_NODES, 4]
    lattice: Lattice


class PackedFlank:
    """One flank as a Chebyshev patch or as tables, with its boundaries and its finish."""

    coefficients: Annotated[Array, MAX_TERMS, MAX_TERMS, 2]  # z term, u term, (radius, angle)
    row_terms: Annotated[Sequence[int], MAX_TERMS]  # u terms that count, for each z term
    rows: int
    columns: int
    celled: bool  # the patch is also held as `cells`, by z, u, (radius, angle) and their powers
    cells: Annotated[Array, CELLS, CELLS, 2, CELL_DEGREE + 1, CELL_DEGREE + 1]
    u_middle: float
    u_half: float
    half_face: float
    by_u_half: float
    by_half_face: float
    outward: float
    pieces: int
    breaks: Annotated[Array, MAX_PIECES + 1]
    piece_from: Annotated[Sequence[int], MAX_PIECES + 1]  # the piece at even steps along the face
    joints: Annotated[Sequence[int], MAX_PIECES]
    tabulated: bool
    faces: int
    face: int  # scratch: the one that is being searched, or else WHOLE
    extents: Annotated[Array, 2, 2]  # each face's first and last section
    boundaries: Annotated[Array, 4, MAX_PIECES, 4, 4]  # face, piece, curve, cubic by falling power
    table_rows: Annotated[Sequence[int], MAX_PIECES]  # the row at which each piece starts
    table_columns: Annotated[Sequence[int], 2]
    tables: Annotated[Array, 2, MAX_SECTIONS, MAX_PROFILE_NODES, 4]  # the angle's Hermite nodes
    finish: PackedFinish


class Probed:
    """What the latest `probe` found, besides the turn that it gave."""

    limits: Annotated[Array, 8, 6]  # jets of the distance inside each limit
    mate_u: float  # also the next probe's first guess
    mate_u_slope: Annotated[Array, 2]  # by u and by z
    mate_z: float
    local_arm: float
    metric: Annotated[Array, 3]  # the pinion flank's first fundamental form
    basis: Annotated[Array, MAX_TERMS, 3]  # Chebyshev polynomials, with two derivatives
    sides: Annotated[Array, 12, 4]  # scratch for `steps`


class Peak:
    """A local maximum of the turn, on the `limits` of one pairing of `faces`."""

    error: float
    u: float
    z: float
    mate_u: float
    mate_z: float
    faces: int
    limits: int
    du: float  # its move from one node to the next, or zero
    dz: float
    new: bool  # it is not known at the node before


class Peaks:
    count: int
    each: Annotated[Sequence[Peak], MOST_PEAKS]


class Asperities:
    """Starts for a search, whose errors may be short by `slack`. `du` and `dz` are the steps at
    which they were sought."""

    count: int
    highest: float
    slack: float
    du: float
    dz: float
    each: Annotated[Sequence[Peak], MOST_PEAKS]


class Search:
    """What the searches in one mounting have met."""

    one_peak: bool  # no rival is near the angle in hand
    contested: bool  # the latest search met one
    failed: bool
    carrier_angle: float  # of the pair that carried in the latest `envelope`
    carried_edges: int  # of all pairs that have
    met: Peaks  # by the latest `first_touch`, on `branched` flanks
    followed: Peaks
    asperities: Asperities


class Node:
    """A `Touch`, and whether a rival minimum of the gap was sought there."""

    error: float
    u: float
    z: float
    mate_u: float
    edges: int
    contested: bool


class Curve:
    """One pair's error curve. Node k lies at the angle origin + k * step."""

    smooth: bool  # tangent throughout, so that the nodes may be interpolated
    origin: float
    step: float
    first: int
    last: int
    nodes: Annotated[Sequence[Node], MAX_NODES]
    peaks: Annotated[Sequence[Peaks], MAX_NODES]  # on `branched` flanks


class Mesh:
    """Two flanks in one mounting. Kernels read the fields down to `stride`, and write the rest."""

    pinion: PackedFlank
    gear: PackedFlank
    frame: Annotated[Array, 3, 4]  # from the unturned pinion to the unturned gear
    module: float
    pitch: float  # the pinion's pitch angle
    ratio: float
    arm: float  # normal gap per radian of the gear
    twist: float  # turn of the pinion's tooth per mm of z
    crossed: bool  # the helix angles call for crossed axes
    conforming: bool  # so nearly straight along the band that tangency means little
    localised: bool  # the gap has one minimum, wherever the teeth overlap
    finished: bool  # either flank is modified
    followable: bool  # localised, and with no relief or map to break its curve
    rough: bool  # a map gives the gap many minima, which are sought in the lattices
    branched: bool  # a recut gives it several, each of which is followed
    starts: int  # sections from which a gap with several minima is searched
    stride: int  # nodes from one search for rival minima to the next

    probed: Probed
    search: Search
    curve: Curve


class Position:
    """One pair's touch at one angle of its span."""

    angle: float
    error: float
    u: float
    z: float
    mate_u: float
    mate_z: float
    edges: int
    least_curvature: float  # principal relative curvatures
    greatest_curvature: float
    band_slope: float  # du/dz along the valley of the gap
    band_curvature: float  # of the gap along that valley, by z
    face_margin: float
    # How far in z the valley runs, toward -z and +z: to a face end, and to a tip or form line.
    face_room: Annotated[Array, 2]
    profile_room: Annotated[Array, 2]


Positions = Sequence[Position] | Rows  # evenly over the span


class CycleSummary:
    """The whole mesh cycle in one mounting. What does not apply is NaN."""

    contact_type: int
    carried_edges: int  # edges on which the carrying pair touches
    path_edges: int  # edges that one pair's path lies on or ends at
    start_angle: float
    end_angle: float
    contact_ratio: float  # the total one: a pair's span, in pitches
    transverse_contact_ratio: float  # of the teeth as cut
    overlap_ratio: float  # of the common face
    kinematic_error: float
    transmission_error: float
    z_start: float
    z_end: float
    semi_major: float
    semi_minor: float
    ellipse_ratio: float
    band_width: float
    pattern_margin: float  # least distance from a contact ellipse to a face end
    pattern_center: float  # along the pinion's face
    pattern_length: float
    # The share that face ends cut off the pattern, or off the narrower face if that is shorter.
    # A tilted line loses what lifts off by more than the marking thickness. NaN with no span.
    pattern_lost: float
    face_gap: float  # with contact on a face end, the gap left at the other end; else zero
    backlash: float
    # Where each pair of flanks, working and idle, holds the gear at the nodes of one pitch.
    leads: Annotated[Array, 2, NODES_PER_PITCH]


RAMP, MESH, POSITION, SUMMARY = map(layout, (PackedRelief, Mesh, Position, CycleSummary))


def edge_names(edges: int) -> list[str]:
    return [name for bit, name in enumerate(EDGE_NAMES) if edges >> bit & 1]
