"""The one verdict on whether a pair fits and runs soundly, from its teeth as made."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product, zip_longest

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.gear import TipChamfer, TipRound
from hobbing.numerics.points import Array
from hobbing.sides import Side, other
from hobbing.tooth import Tooth
from meshing.fit.faults import (
    CLOSED_GAP,
    FAULTS,
    LEAST_SHARE_OF_RATIO,
    MISFITS,
    MOST_PATTERN_LOST,
    Standing,
)
from meshing.kernels import packing
from meshing.kernels.clearance import (
    FILLET,
    LEVELS,
    PASSAGE,
    ROOT,
    SECTIONS,
    TIPS,
    WALL,
    tip_depths,
)
from meshing.kernels.faces import datum_radius, recut_start
from meshing.kernels.records import EDGE_CONTACT, FACE_EDGES, FAILED, NO_CONTACT, Record
from meshing.pair import Mounting, Pair
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Rows, Solver

Flags = NDArray[np.bool_]

# In modules.
JAMMED_BELOW = -2e-4  # of backlash: shifts printed to four decimals can leave this much
LEAST_STRIKE = 5e-4  # a few times the error of the interpolated fillet
LEAST_COLLISION = 2e-5
SHORTFALL = 1e-5  # of a contact ratio that still counts as 1

# The points of a tip's edge that are followed. A round bulges under 0.4 % of its radius past them.
CORNERS = {type(None): (0.0,), TipChamfer: (0.0, 1.0), TipRound: tuple(np.linspace(0, 1, 9))}


@dataclass(frozen=True, eq=False)
class Verdict:
    """On n `mountings`, with their SUMMARY `rows`. Depths are in mm, and zero where tips clear.

    `in_fillet` and `in_root` (n, 2) are how deep the mate's tips go into the pinion and into the
    gear. `collision` is how far the tips of a pinion and its ring overlap as they part: infinite
    if they never part. `play` is the backlash between the flanks alone, without striking tips.
    """

    solver: Solver
    mountings: Array
    rows: Rows
    play: Array
    jammed: Flags
    in_fillet: Array
    in_root: Array
    collision: Array

    @property
    def struck(self) -> Flags:
        """Whether the mate's tips strike the pinion, and the gear (n, 2)."""
        return (self.in_fillet > 0) | (self.in_root > 0)

    @cached_property
    def faults(self) -> dict[str, Flags]:
        """The mountings that have each fault. A fault comes before those that it can cause."""
        kind, ratio = self.rows["contact_type"], self.rows["contact_ratio"]
        edges, on_edge = self.rows["path_edges"] | self.rows["carried_edges"], kind == EDGE_CONTACT
        shallow = self.rows["transverse_contact_ratio"] < 1 - SHORTFALL
        if shallow.any():
            shallow &= self.rows["transverse_contact_ratio"] < self.least_transverse_ratio
        found = {
            "tip_collision": self.collision > 0,
            "jam": self.jammed,
            "tip_strike": self.struck.any(axis=1),
            "not_converged": kind == FAILED,
            "face_end": (kind != NO_CONTACT) & (edges & FACE_EDGES != 0),
            "contact_ratio": (kind == NO_CONTACT) | (ratio < np.where(on_edge, 1, 1 - SHORTFALL)),
            "edge_contact": on_edge,
            "transverse_ratio": shallow,
            "pattern_lost": self.rows["pattern_lost"] > MOST_PATTERN_LOST,
        }
        return {word: found[word] for word in FAULTS}

    @property
    def least_transverse_ratio(self) -> float:
        own = _ideal(self.solver.pair, self.solver.side)["transverse_contact_ratio"]
        return float(np.fmin(1, LEAST_SHARE_OF_RATIO * own))

    @property
    def sound(self) -> Flags:
        return np.asarray(~np.any(list(self.faults.values()), axis=0))

    @property
    def uncovered(self) -> Flags:
        """Whether the axial shift alone takes too much of the narrower face out of mesh."""
        pair = self.solver.pair
        overhang = np.abs(pair.in_all(self.mountings)[:, 3]) - pair.spare_face
        return np.asarray(overhang > MOST_PATTERN_LOST * min(g.face_width for g in pair.gears))

    @cached_property
    def open_gap(self) -> Array:
        """What a load must close to spread from an edge, in mm.

        From a face end it is the gap at the other end. Short of one, that gap is judged from the
        ellipse. From a tip it is the step in the transmission error.
        """
        rows, faults = self.rows, self.faults
        face = min(gear.face_width for gear in self.solver.pair.gears)
        ellipses_to_far_end = (face - rows["pattern_margin"]) / rows["semi_major"] - 1
        by_ellipse = self.solver.marking_thickness * ellipses_to_far_end**2
        by_length = self.solver.marking_thickness * face / np.fmax(rows["pattern_length"], 1e-9)
        short_of_end = np.where(np.isnan(by_ellipse), by_length, by_ellipse)
        at_tip = rows["transmission_error"] * self.solver.meshes["arm"][0]
        choices = [rows["face_gap"], short_of_end]
        return np.select([faults["face_end"], faults["pattern_lost"]], choices, at_tip)

    @cached_property
    def standing(self) -> NDArray[np.int_]:
        """A load may close an edge if nothing else is wrong, and if enough teeth would then share
        it."""
        rows, faults, sound = self.rows, self.faults, self.sound
        if sound.all():
            return np.full(len(rows), Standing.SOUND)
        narrow = self.open_gap <= CLOSED_GAP * self.solver.pair.pinion.gear.module
        at_end = faults["face_end"] | faults["pattern_lost"]
        small_step = narrow & ~at_end & ~faults["contact_ratio"]
        shared = rows["transverse_contact_ratio"] + rows["overlap_ratio"] >= 1
        closes = (at_end | small_step) & shared & self.fits
        closes &= ~(faults["transverse_ratio"] | self.uncovered)
        grades = [Standing.SOUND, Standing.FAULTY, Standing.SMALL_STEP, Standing.NARROW_GAP]
        return np.select([sound, ~closes, small_step, narrow], grades, Standing.WIDE_GAP)

    def faults_of(self, index: int) -> tuple[str, ...]:
        return tuple(name for name, found in self.faults.items() if found[index])

    @property
    def fits(self) -> Flags:
        """Whether the teeth are known to pass each other with no metal in the way."""
        return np.asarray(~np.any([self.faults[name] for name in (*MISFITS, "not_converged")], 0))


def judge(solver: Solver, mountings: ArrayLike, solved: Rows | None = None) -> Verdict:
    """Follow every tip through its mate's tooth space, in mountings (n, 4). They are solved first,
    unless their rows are given."""
    errors = np.atleast_2d(np.asarray(mountings, dtype=float))
    pair, sides = solver.pair, (solver.side, other(solver.side))
    rows = solver.summarise(errors) if solved is None else np.atleast_1d(solved)
    module = pair.pinion.gear.module
    leads = np.where((rows["contact_type"] == FAILED)[:, None, None], np.nan, rows["leads"])
    if pair.gears[1].internal:
        # With no flank contact there is nothing but tips to hold the ring. They collide if they
        # push it on as they part.
        on_tips = rows["contact_ratio"] == 0
        leads[on_tips] = leads[on_tips].mean(axis=2, keepdims=True)
    passages = np.zeros(2, PASSAGE)
    for name in ("module", "pitch", "ratio", "arm"):
        passages[name] = solver.meshes[name][:2]
    frames = np.stack([packing.frames(pair, errors, side) for side in sides], axis=1)
    depths = np.zeros((len(errors), 2, 3))
    for walls in _walls(pair.pinion, pair.gear, solver.side):
        tip_depths(passages, walls, frames, leads, depths)

    in_fillet, in_root = (
        np.where(depths[..., place] > LEAST_STRIKE * module, depths[..., place], 0.0)
        for place in (FILLET, ROOT)
    )
    collision = np.where(depths[:, 1, TIPS] > LEAST_COLLISION * module, depths[:, 1, TIPS], 0.0)
    # A striking tip takes up backlash that no thinning would give back.
    strikes = (collision > 0) | (in_fillet > 0).any(axis=1)
    idle = np.roll(leads[:, 1, ::-1], 1, axis=1)  # its pinion angle counts the other way
    between_flanks = -(leads[:, 0] + idle).max(axis=1) * passages["arm"][0]
    play = np.where(strikes, np.fmax(rows["backlash"], between_flanks), rows["backlash"])
    jammed = play < JAMMED_BELOW * module
    if collision.any():  # gears that cannot turn have neither
        rows = rows.copy()
        rows["transmission_error"][collision > 0] = rows["backlash"][collision > 0] = np.nan
    return Verdict(solver, errors, rows, play, jammed, in_fillet, in_root, collision)


@lru_cache(maxsize=16)
def _ideal(pair: Pair, side: Side) -> Record:
    """The SUMMARY row with no mounting error."""
    return Solver(pair, side, SMOOTH_CURVE_NODES).summarise(Mounting(), with_backlash=False)[0]


@lru_cache(maxsize=16)
def _walls(pinion: Tooth, gear: Tooth, side: Side) -> Record:
    """WALL records (n, 2, 2): for each pairing of tip corners, for the working and the idle
    flanks, the pinion's and the gear's. Only in a ring can one corner meet another."""
    corners = [CORNERS[type(tooth.gear.tip_edge)] for tooth in (pinion, gear)]
    pairings = list(product(*corners) if gear.gear.internal else zip_longest(*corners, fillvalue=0))
    walls = np.zeros((len(pairings), 2, 2), WALL)
    for index, (own, mates) in enumerate(pairings):
        for row, flank in enumerate((side, other(side))):
            walls[index, row, 0] = _wall(pinion, flank, own)
            walls[index, row, 1] = _wall(gear, flank, mates)
    return walls


def _wall(tooth: Tooth, side: Side, along_edge: float) -> Record:
    """The tip's corner moves with the flank's end, and the finish fades out down the fillet."""
    wall, flank_end = _cut_wall(tooth.as_cut, side, along_edge)
    if tooth.modifications[side]:
        wall, finish = wall.copy(), tooth.finish[side]
        radii = np.stack([flank_end, wall["form_radius"]])
        at_tip, at_form = finish.removed(radii, tooth.survey.z) / finish.base_radius
        height = np.linspace(0, 1, LEVELS) ** 2
        wall["regular"] = False  # a corner that clears the finished flank may meet the fillet
        wall["tip_angle"] += at_tip
        wall["fillet_angle"] += np.outer(at_form, height**2 * (3 - 2 * height))
    return wall


@lru_cache(maxsize=32)
def _cut_wall(tooth: Tooth, side: Side, along_edge: float) -> tuple[Record, Array]:
    """With the radius at which the flank ends in each section."""
    gear, sections, wall = tooth.gear, tooth.survey, np.zeros((), WALL)
    assert len(sections.z) == SECTIONS
    mirror = -gear.sign(side)
    corner = sections.chamfer(side, [along_edge])
    fillet = sections.fillet(side, np.linspace(0, 1, 129))
    wall["half_face"], wall["outward"] = gear.face_width / 2, gear.outward
    wall["twist"] = mirror * gear.twist
    wall["regular"] = gear.can_be_undercut and not tooth.swept
    wall["tip_radius"] = corner.radius[:, 0]
    wall["tip_angle"] = mirror * (corner.angle - gear.twist * corner.z)[:, 0]
    wall["root_radius"], wall["form_radius"] = fillet.radius[:, 0], fillet.radius[:, -1]
    if (start := recut_start(tooth, side)) < math.inf:  # above which first touch takes over
        lowest_face = datum_radius(tooth, side, sections.z) + start
        wall["form_radius"] = np.minimum(wall["form_radius"], lowest_face)
    tops = np.sqrt(np.maximum(gear.outward * (wall["form_radius"] - wall["root_radius"]), 0.0))
    heights = np.maximum.accumulate(gear.outward * (fillet.radius - fillet.radius[:, :1]), axis=1)
    fields = {
        "fillet_angle": mirror * (fillet.angle - gear.twist * fillet.z),
        "fillet_arm": fillet.radius * np.abs(fillet.local_normal[..., 1]),
    }
    shares = np.linspace(0, 1, LEVELS)
    for row, levels in enumerate(np.sqrt(heights)):
        for name, values in fields.items():
            wall[name][row] = np.interp(shares * tops[row], levels, values[row])
    return wall, sections.tip_form_radius(side)
