"""Whether a flank's map and traces cover the part of it that the mate can touch."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hobbing.errors import GeometryError, InputFault, Notice
from hobbing.shape.finish import Finish
from hobbing.shape.trace import LARGEST_JUMP
from hobbing.sides import SIDES
from meshing.active_flank import active_rolls
from meshing.pair import Pair

# Shares of the active flank that a map may leave out at each end. A probe cannot reach an edge,
# and ISO 1328-1 evaluates a helix without the last 5 % of the face.
UNNOTICED, TOLERATED = 0.002, 0.1


class _Gap(NamedTuple):
    share: float
    member: str
    name: str  # of the key
    reason: str

    @property
    def key(self) -> str:
        return f"{self.member}.modifications.{self.name}"

    @property
    def noun(self) -> str:
        return self.name.rpartition("_")[2]


def require_covering_maps(pair: Pair) -> None:
    remedy = "Its z counts from mid-face, and its lengths are mm."
    if gaps := [gap for gap in _gaps(pair) if gap.share > TOLERATED]:
        raise GeometryError(
            *(InputFault(f"{g.reason} Extend the {g.noun}. {remedy}", key=g.key) for g in gaps)
        )


def map_notices(pair: Pair) -> list[Notice]:
    short = [
        Notice(
            "map_short",
            f"{gap.key}: {gap.reason} Beyond its edge the {gap.noun} is taken to level off.",
            member=gap.member,
            key=gap.key,
        )
        for gap in _gaps(pair)
        if gap.share > UNNOTICED
    ]
    finishes = (finish for tooth in (pair.pinion, pair.gear) for finish in tooth.finish)
    return short + [notice for finish in finishes for notice in _trace_notices(finish)]


def _trace_notices(finish: Finish) -> Iterator[Notice]:
    for name, curve in finish.traces.items():
        member, left_out = finish.gear.name, []
        key = f"{member}.modifications.{name}"
        lead = f"{key}: on the {finish.side} flank"
        if unmeasured := getattr(finish.modifications, name).unmeasured:
            left_out.append(f"{unmeasured} unmeasured")
        if fallen := np.count_nonzero(~curve.kept):
            left_out.append(f"{fallen} where the probe fell off an edge")
        if left_out:
            text = f"{lead} some points are dropped: {', and '.join(left_out)}."
            yield Notice("trace_trimmed", text, member=member, key=key)
        if curve.rise > LARGEST_JUMP:
            text = (
                f"{lead} it ends in a steep rise of {1e3 * curve.rise:.0f} um of metal, which is "
                "kept. If the probe fell off an edge there, the sign is wrong: exchange the "
                "headings stock and removed. If it met a burr or the fillet, delete those rows."
            )
            yield Notice("trace_rises", text, member=member, key=key)


def _gaps(pair: Pair) -> Iterator[_Gap]:
    half = min(gear.face_width for gear in pair.gears) / 2
    for member, tooth in enumerate((pair.pinion, pair.gear)):
        for side in SIDES:
            finish = tooth.finish[side]
            for name, what, given in _extents(finish):
                low, high = (-half, half) if what == "z" else active_rolls(pair, member, side)
                if what == "diameter":
                    low, high = (2 * math.hypot(roll, finish.base_radius) for roll in (low, high))
                ends = (low, min(given[0], high)), (max(given[-1], low), high)
                if missing := [(a, b) for a, b in ends if b - a > UNNOTICED * (high - low)]:
                    places = " and ".join(f"{a:.5g} to {b:.5g}" for a, b in missing)
                    yield _Gap(
                        max(b - a for a, b in missing) / (high - low),
                        tooth.gear.name,
                        name,
                        f"on the {side} flank it covers "
                        f"{what} {given[0]:.5g} to {given[-1]:.5g} mm, and leaves out {places} mm "
                        "of the active flank.",
                    )


def _extents(finish: Finish) -> Iterator[tuple[str, str, tuple[float, ...]]]:
    """Each key of measured data, with a coordinate and the places along it."""
    asked = finish.modifications
    if grid := asked.map:
        yield "map", "diameter" if grid.by_diameter else "roll length", grid.profile
        yield "map", "z", grid.z
    if trace := asked.profile_trace:
        yield "profile_trace", "diameter" if trace.by_diameter else "roll length", trace.places
    if trace := asked.lead_trace:
        yield "lead_trace", "z", trace.places
