"""Whether a flank's map covers the part of it that the mate can touch."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hobbing.errors import GeometryError, InputFault, Notice
from hobbing.sides import SIDES
from meshing.active_flank import active_rolls
from meshing.pair import Pair

# Shares of the active flank that a map may leave out at each end. A probe cannot reach an edge,
# and ISO 1328-1 evaluates a helix without the last 5 % of the face.
UNNOTICED, TOLERATED = 0.002, 0.1


class _Gap(NamedTuple):
    share: float
    member: str
    reason: str

    @property
    def key(self) -> str:
        return f"{self.member}.modifications.map"


def require_covering_maps(pair: Pair) -> None:
    if gaps := [gap for gap in _gaps(pair) if gap.share > TOLERATED]:
        remedy = "Extend the map. Its z counts from mid-face, and its lengths are mm."
        raise GeometryError(*(InputFault(f"{gap.reason} {remedy}", key=gap.key) for gap in gaps))


def map_notices(pair: Pair) -> list[Notice]:
    text = "Beyond its edge the map is taken to level off."
    return [
        Notice("map_short", f"{g.key}: {g.reason} {text}", member=g.member, key=g.key)
        for g in _gaps(pair)
        if g.share > UNNOTICED
    ]


def _gaps(pair: Pair) -> Iterator[_Gap]:
    half = min(gear.face_width for gear in pair.gears) / 2
    for member, tooth in enumerate((pair.pinion, pair.gear)):
        for side in SIDES:
            finish = tooth.finish[side]
            if (grid := finish.modifications.map) is None:
                continue
            name, active = "roll length", active_rolls(pair, member, side)
            if grid.by_diameter:
                name, active = "diameter", [2 * math.hypot(r, finish.base_radius) for r in active]
            for what, (low, high), given in (
                (name, active, grid.profile),
                ("z", (-half, half), grid.z),
            ):
                ends = (low, min(given[0], high)), (max(given[-1], low), high)
                if missing := [(a, b) for a, b in ends if b - a > UNNOTICED * (high - low)]:
                    places = " and ".join(f"{a:.5g} to {b:.5g}" for a, b in missing)
                    yield _Gap(
                        max(b - a for a, b in missing) / (high - low),
                        tooth.gear.name,
                        f"on the {side} flank it covers "
                        f"{what} {given[0]:.5g} to {given[-1]:.5g} mm, and leaves out {places} mm "
                        "of the active flank.",
                    )
