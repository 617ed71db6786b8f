"""The part of a flank that its mate can touch."""

import math

from hobbing.sides import Side
from meshing.pair import Pair


def active_rolls(pair: Pair, member: int, side: Side) -> list[float]:
    """Between this member's tip and where the mate's tip meets it, as nominal involutes mesh."""
    gears, outward = pair.gears, pair.gears[1].outward
    finishes = pair.pinion.finish[side], pair.gear.finish[side]
    normal = gears[0].pressure_angle[side]
    # Along the common normal, a roll length is longer by the base helix's secant.
    secants = [1 / math.sqrt(1 - (math.sin(g.helix_angle) * math.cos(normal)) ** 2) for g in gears]
    signs = outward, 1
    if gears[0].helix_angle + outward * gears[1].helix_angle == 0:
        across = finishes[1].base_radius + outward * finishes[0].base_radius
        line = secants[0] * math.sqrt(max(pair.center_distance**2 - across**2, 0))
    else:
        line = (pair.center_distance - sum(g.pitch_radius for g in gears)) / math.sin(normal)
        for gear, secant in zip(gears, secants, strict=True):
            line += secant * gear.pitch_radius * math.sin(gear.transverse_pressure_angle(side))
    mate, own = 1 - member, finishes[member]
    rest = line - signs[mate] * secants[mate] * finishes[mate].tip_roll
    low, high = sorted((own.form_roll, own.tip_roll))
    return sorted((min(max(signs[member] * rest / secants[member], low), high), own.tip_roll))
