"""How deep a tip goes into its mate's fillet, root or tips, which first touch leaves out.

Each flank is taken while it drives, so the gear stands where that flank holds it. The corner of a
tip then follows a known path through the mate's tooth space, and its depth in the metal is a
function of two numbers: the corner's section, and its turn. Each maximum is sought on a coarse
grid, and refined only where the clearance is not plainly ample.

Both members are mirrored into the kernels' one case (see `records`): a wall lies at a negative
polar angle, with the metal at greater angles.
"""

import math
from collections.abc import Callable
from typing import Annotated

from hobbing.numerics.points import Array
from meshing.kernels.compiled import entry_kernel, kernel
from meshing.kernels.golden import Bracket, golden_trial, narrowed
from meshing.kernels.jets import polar_angle
from meshing.kernels.records import NODES_PER_PITCH, Rows, layout

SECTIONS = 65
LEVELS = 65  # up a fillet, evenly in the square root of the height, which suits its flat foot


class Wall:
    """One side of a tooth, at evenly spaced sections. Polar angles are less the helix's turn."""

    half_face: float
    outward: float
    twist: float
    regular: bool  # the envelopes of a tool's edge and round, on an external gear with no finish
    tip_radius: Annotated[Array, SECTIONS]
    tip_angle: Annotated[Array, SECTIONS]
    root_radius: Annotated[Array, SECTIONS]
    form_radius: Annotated[Array, SECTIONS]
    fillet_angle: Annotated[Array, SECTIONS, LEVELS]
    fillet_arm: Annotated[Array, SECTIONS, LEVELS]  # depth along the normal, per radian


class Passage:
    """One member's tip on its way through the other's space. The first four fields are given, as
    in a `Mesh`; the rest are scratch."""

    module: float
    pitch: float
    ratio: float
    arm: float

    of_pinion: bool  # whether the tip is the pinion's
    place: int  # what is sought: FILLET, ROOT, TIPS or ENTRY
    frame: Annotated[Array, 3, 4]  # from the unturned tip's member to its unturned mate
    # The corner in hand.
    z: float
    radius: float
    angle: float
    # Over the sections seen for ENTRY.
    nears: bool  # a corner comes nearer to the wall below the form line
    lowest: float  # the greatest depth in the root, and its section
    lowest_z: float


WALL, PASSAGE = layout(Wall), layout(Passage)

FILLET, ROOT, TIPS, ENTRY = range(4)  # the last is the fillet where a corner first meets it

REFINEMENTS = 20  # golden sections, which leave a ten-thousandth of a grid step
TURN_STEPS, SECTION_STEPS = 6, 8
# In modules: a clearance at a grid's end from which no depth can arise within one step.
AMPLE_OVER_TURN, AMPLE_OVER_FACE = 0.02, 0.25
AMPLE_OVER_ROOT = 0.1
CORNER_TRAVEL = 3.0  # modules from the line of centres, within which a corner is in the fillet
CAUTION = 1.5  # a clearance counts as known once it is this many times its possible error
ROUGH = 2e-4  # modules of second difference, above which leads are not joined by straight lines
# Past the end of a wall, depth falls at this rate: faster than any wall leans, so that a maximum
# lies on the wall, and continuously, so that a search finds its way back.
FALL = 3.0

Depth = Callable[[Passage, Wall, Wall, Array, float], float]
Maximiser = Callable[[Passage, Wall, Wall, Array, float, float], float]


@entry_kernel
def tip_depths(passages: Rows, walls: Rows, frames: Array, leads: Array, depths: Array) -> None:
    """Raise `depths` (n, member, place) to how deep the mate's tips go into each member.

    `passages` (2,) and `walls` (2, member) belong to the working flanks and the idle ones, as do
    each mounting's `frames` (n, 2, 3, 4) and `leads` (n, 2, nodes).
    """
    for case in range(len(frames)):
        for side in range(2):
            passage: Passage = passages[side]
            for member in range(2):
                wall, tip = walls[side, member], walls[side, 1 - member]
                passage.of_pinion = member == 1
                _set_frame(passage, frames[case, side])
                if wall.regular and tip.regular and _clears(passage, tip, wall, leads[case, side]):
                    continue
                for place in range(TIPS + 1 if wall.outward < 0 else TIPS):
                    passage.place = place
                    depth = _deepest_section(
                        passage, tip, wall, leads[case, side], -tip.half_face, tip.half_face
                    )
                    if place == FILLET:
                        depth = _with_face_ends(passage, tip, wall, leads[case, side], depth)
                    if depth > depths[case, member, place]:
                        depths[case, member, place] = depth


@kernel
def _clears(passage: Passage, tip: Wall, wall: Wall, leads: Array) -> bool:
    """A screen that spares most mountings the whole search.

    A corner that meets the flank above the form line draws away from the wall below it. If it is
    clear at the form line and draws away in every section, only its lowest reach is left to try.
    """
    passage.place, passage.nears, passage.lowest = ENTRY, False, -math.inf
    entry = _deepest_entry(passage, tip, wall, leads, -tip.half_face, tip.half_face)
    over_root = passage.lowest < -AMPLE_OVER_ROOT * passage.module
    if passage.nears or not (-math.inf < entry < 0 and over_root):
        return False
    passage.place = FILLET
    return _section_depth(passage, tip, wall, leads, passage.lowest_z) < 0


@kernel
def _set_frame(passage: Passage, into_gear: Array) -> None:
    for row in range(3):
        offset = 0.0
        for column in range(3):
            entry = into_gear[row, column] if passage.of_pinion else into_gear[column, row]
            passage.frame[row, column] = entry
            offset -= entry * into_gear[column, 3]
        passage.frame[row, 3] = into_gear[row, 3] if passage.of_pinion else offset


@kernel
def _between_sections(wall: Wall, z: float) -> tuple[int, float]:
    """The section below `z`, and the share of the way to the next."""
    place = min(max(z / wall.half_face, -1.0), 1.0) * (SECTIONS - 1) / 2 + (SECTIONS - 1) / 2
    index = min(int(place), SECTIONS - 2) if place > 0 else 0
    return index, place - index


@kernel
def _at(values: Array, index: int, share: float) -> float:
    return float(values[index] + share * (values[index + 1] - values[index]))


@kernel
def _seen_by_mate(passage: Passage, bearing: float) -> tuple[float, float, float, float, float]:
    """The corner's x, y and z in the unturned mate when it stands at the polar angle `bearing`,
    and the first two derivatives of half its squared radius there."""
    frame, z = passage.frame, passage.z
    across, along = passage.radius * math.cos(bearing), passage.radius * math.sin(bearing)
    turned_x = frame[0, 0] * across + frame[0, 1] * along
    turned_y = frame[1, 0] * across + frame[1, 1] * along
    x, y = turned_x + frame[0, 2] * z + frame[0, 3], turned_y + frame[1, 2] * z + frame[1, 3]
    dx = frame[0, 1] * across - frame[0, 0] * along
    dy = frame[1, 1] * across - frame[1, 0] * along
    mate_z = frame[2, 0] * across + frame[2, 1] * along + frame[2, 2] * z + frame[2, 3]
    return x, y, mate_z, x * dx + y * dy, dx * dx + dy * dy - x * turned_x - y * turned_y


@kernel
def _lead(passage: Passage, leads: Array, pinion_angle: float) -> float:
    """How far ahead of ideal gearing the gear stands. Where that is in doubt it errs ahead, which
    is away from every wall, so that no depth is made up."""
    count = NODES_PER_PITCH
    place = pinion_angle / passage.pitch * count
    if not abs(place) < 1e9:
        return math.nan
    index = math.floor(place)
    before, left = leads[(index - 1) % count], leads[index % count]
    right, after = leads[(index + 1) % count], leads[(index + 2) % count]
    bend = max(abs(before - 2 * left + right), abs(left - 2 * right + after))
    if bend * passage.arm < ROUGH * passage.module:
        return float(left + (place - index) * (right - left))
    return float(max(left, right) + bend / 8)


@kernel
def _angle_in_mate(passage: Passage, leads: Array, bearing: float, x: float, y: float) -> float:
    """The corner's polar angle in the mate's own frame, which has turned with it."""
    turn = bearing - passage.angle
    if passage.of_pinion:
        ideal = passage.ratio * (passage.pitch / 2 - turn)
        return polar_angle(y, x) - ideal - _lead(passage, leads, -turn)
    ideal = turn / passage.ratio - passage.pitch / 2
    lead = _lead(passage, leads, ideal - leads[0] / passage.ratio)
    return polar_angle(y, x) + ideal - lead / passage.ratio


@kernel
def _beyond_face(wall: Wall, z: float) -> float:
    return float(FALL * max(abs(z) - wall.half_face, 0.0))


@kernel
def _fillet_depth(passage: Passage, tip: Wall, wall: Wall, leads: Array, bearing: float) -> float:
    x, y, z, _, _ = _seen_by_mate(passage, bearing)
    row, across = _between_sections(wall, z)
    root = _at(wall.root_radius, row, across)
    height = wall.outward * (math.sqrt(x * x + y * y) - root)
    top = wall.outward * (_at(wall.form_radius, row, across) - root)
    level = (LEVELS - 1) * math.sqrt(min(height / top, 1.0)) if height > 0 and top > 0 else 0.0
    column = min(int(level), LEVELS - 2)
    up = level - column
    near, far = _at(wall.fillet_angle[row], column, up), _at(wall.fillet_angle[row + 1], column, up)
    inside = _angle_in_mate(passage, leads, bearing, x, y) - near - across * (far - near)
    depth = (inside - wall.twist * z) * _at(wall.fillet_arm[row], column, up)
    return float(depth - FALL * max(height - top, -height, 0.0) - _beyond_face(wall, z))


@kernel
def _tips_overlap(passage: Passage, ring: Wall, leads: Array, bearing: float) -> float:
    """The arc by which the pinion's corner overlaps the ring's as it crosses the ring's tip
    circle, near `bearing`."""
    for _ in range(4):
        x, y, z, slope, _bend = _seen_by_mate(passage, bearing)
        row, across = _between_sections(ring, z)
        radius = _at(ring.tip_radius, row, across)
        miss = (x * x + y * y - radius * radius) / 2
        if abs(miss) < 1e-7 * radius * passage.module:
            corner = _at(ring.tip_angle, row, across) + ring.twist * z
            inside = _angle_in_mate(passage, leads, bearing, x, y) - corner
            return inside * radius - _beyond_face(ring, z)
        bearing -= miss / slope
    return -math.inf  # the corner only grazes that circle


@kernel
def _possible_rise(peak: Bracket, steepest: float) -> float:
    """How far a concave curve can rise above its best point: it stays below its chords continued.
    At an end of the range there is one chord only, and the `steepest` slope is assumed."""
    left, right = peak.best - peak.low, peak.high - peak.best
    if left == 0 or right == 0:
        return abs(steepest * (left + right))
    from_left, from_right = peak.at_best - peak.at_low, peak.at_best - peak.at_high
    return max(from_left * right / left, from_right * left / right)


def _maximiser(depth: Depth, steps: int, ample: float) -> Maximiser:
    """A kernel for the greatest `depth` between two values of its last argument. It is exact where
    it is positive: each peak on the grid is refined by golden section while it might reach zero."""

    @kernel
    def greatest(
        passage: Passage, tip: Wall, wall: Wall, leads: Array, low: float, high: float
    ) -> float:
        step, best = (high - low) / steps, -math.inf
        before = here = -math.inf
        for index in range(-1, steps + 1):
            inner, after = low + index * step, -math.inf
            if index < steps:
                after = depth(passage, tip, wall, leads, inner + step)
            left, right = (
                inner - step if index > 0 else inner,
                inner + step if index < steps else inner,
            )
            peak = Bracket(left, inner, right, before, here, after)
            for _ in range(REFINEMENTS if here > before and here >= after else 0):
                if peak.at_best + CAUTION * _possible_rise(peak, ample * passage.module / step) < 0:
                    break
                trial = golden_trial(peak.low, peak.best, peak.high)
                peak = narrowed(peak, trial, depth(passage, tip, wall, leads, trial))
            if peak.at_best > best:
                best = peak.at_best
            before, here = here, after
        return best

    return greatest


_deepest_turn = _maximiser(_fillet_depth, TURN_STEPS, AMPLE_OVER_TURN)


@kernel
def _section_depth(passage: Passage, tip: Wall, wall: Wall, leads: Array, z: float) -> float:
    """The greatest depth that the corner in one section reaches as it turns."""
    row, across = _between_sections(tip, z)
    passage.z, passage.radius = z, _at(tip.tip_radius, row, across)
    passage.angle = _at(tip.tip_angle, row, across) + tip.twist * z
    deepest = 0.0  # the bearing at which it comes nearest the mate's root, by Newton's method
    for _ in range(6):
        x, y, mate_z, slope, bend = _seen_by_mate(passage, deepest)
        if not abs(slope) > 1e-3 * abs(bend):
            break
        deepest -= min(max(slope / bend, -0.5), 0.5)
    squared = x * x + y * y - slope * slope / bend
    row, across = _between_sections(wall, mate_z)
    below = wall.outward * (_at(wall.root_radius, row, across) - math.sqrt(squared))
    below -= _beyond_face(wall, mate_z)
    if passage.place == ROOT:
        return float(below)
    circle = _at(wall.tip_radius if passage.place == TIPS else wall.form_radius, row, across)
    # The squared radius varies as the cosine of the turn: exactly so on parallel axes.
    cosine = 1 - (circle * circle - squared) / (2 * bend)
    if passage.place == ENTRY:
        reach = math.acos(min(max(cosine, -1.0), 1.0))
        entry = _fillet_depth(passage, tip, wall, leads, deepest - reach)
        if reach > 0:
            passage.nears |= _fillet_depth(passage, tip, wall, leads, deepest - 0.9 * reach) > entry
        if below > passage.lowest:
            passage.lowest, passage.lowest_z = below, z
        return entry
    if cosine >= 1:  # it never reaches that circle
        if passage.place == TIPS:
            return -math.inf
        return _fillet_depth(passage, tip, wall, leads, deepest)
    if cosine <= -1 and passage.place == TIPS:  # it never leaves the ring's teeth
        return math.inf
    reach = math.acos(max(cosine, -1.0))
    if passage.place == FILLET:
        return _deepest_turn(passage, tip, wall, leads, deepest - reach, deepest + reach)
    leaving = _tips_overlap(passage, wall, leads, deepest - reach)
    return max(leaving, _tips_overlap(passage, wall, leads, deepest + reach))


@kernel
def _with_face_ends(passage: Passage, tip: Wall, wall: Wall, leads: Array, depth: float) -> float:
    """The greater of `depth` and that of the last sections whose corners stay within the wall's
    face. A tilt is deepest there, and where the tip overhangs that lies between a grid's steps."""
    frame = passage.frame
    if not abs(frame[2, 2]) > 0.5:  # widely crossed axes meet far from the ends
        return depth
    # A corner moves along the wall's face as it turns: by a skew, and by a tilt with its arc's sag.
    wander = CORNER_TRAVEL * passage.module * (abs(frame[2, 1]) + 0.1 * abs(frame[2, 0]))
    middle = frame[2, 0] * tip.tip_radius[SECTIONS // 2] + frame[2, 3]
    for end in (-1.0, 1.0):
        z = (end * (wall.half_face - wander) - middle) / frame[2, 2]
        if abs(z) < tip.half_face:
            there = _section_depth(passage, tip, wall, leads, z)
            if there > depth:
                depth = there
    return depth


_deepest_section = _maximiser(_section_depth, SECTION_STEPS, AMPLE_OVER_FACE)
_deepest_entry = _maximiser(_section_depth, SECTION_STEPS // 2, AMPLE_OVER_FACE)
