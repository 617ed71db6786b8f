"""Where a shaper runs into the tips of the ring that it cuts, and what would avoid that."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hobbing.errors import Notice, Remedy
from hobbing.gear import Gear
from hobbing.involute import Involute, involute
from hobbing.nominal.tip_path import TipPath
from hobbing.nominal.tooth import NominalTooth
from hobbing.numerics.solve import scalar_root
from hobbing.sides import SIDES, Side
from hobbing.tools.shaper import Shaper, ShaperCutter, other_teeth
from hobbing.trials import nearest, passes, with_tool

NEGLIGIBLE = 1e-5  # modules of overlap
ROUND_POINTS = 9


def shaping_notices(gear: Gear) -> list[Notice]:
    """One `cutting_interference` for all that a ring's shaper does to its tips; none otherwise."""
    faults = shaping_faults(gear)
    if not faults:
        return []
    assert isinstance(gear.tool, Shaper)
    message = (
        f"Cutting interference: the shaper of {gear.tool.teeth} teeth {', and '.join(faults)}. "
        "The results leave that out."
    )
    if not (remedies := _remedies(gear)):
        message += " No other shaper or tip diameter cures it. The ring needs more teeth."
    key = f"{gear.name}.tool.teeth"
    return [Notice("cutting_interference", message, member=gear.name, key=key, remedies=remedies)]


def shaping_faults(gear: Gear) -> list[str]:
    """What the shaper does wrong, in words."""
    if gear.fillet is not None or not gear.internal:
        return []  # a drawn root is not cut by generating
    shaper, ring, faults = gear.tool.cutter(gear), NominalTooth(gear), []
    assert isinstance(shaper, ShaperCutter)

    def lowest(side: Side) -> float:
        angle = shaper.working_pressure_angle(side)
        return ring.flanks[side].radius(shaper.center_distance * math.sin(angle))

    if max(map(lowest, SIDES)) - ring.tip_radius > NEGLIGIBLE * gear.module:
        faults.append("cannot generate the ring's tip, which reaches inside its base circle")
    paths = [path for side in SIDES for path in _round_paths(shaper, ring.flanks[side], side)]
    for overlap_of, when in ((_rolling_overlap, "generates"), (_feeding_overlap, "feeds in")):
        overlap = max(overlap_of(path, ring.tip_radius) for path in paths)
        if overlap > NEGLIGIBLE * gear.module:
            depth = f"{overlap:.3g} mm off " if math.isfinite(overlap) else ""
            return [*faults, f"trims {depth}the ring's tips as it {when}"]
    return faults


def _remedies(gear: Gear) -> tuple[Remedy, ...]:
    def clean(trial: Gear) -> bool:
        return passes(lambda ring: not shaping_faults(ring), trial)

    def least_tip(ring: Gear) -> float | None:
        start, height = 2 * ring.tip_radius, 2 * (ring.root_radius - ring.tip_radius)
        trials = start + height * np.linspace(0.1, 0.5, 5)
        return nearest(lambda tip: clean(replace(ring, tip_diameter=tip)), start, trials, 1e-3)

    others = other_teeth(gear)
    teeth = next((count for count in others if clean(with_tool(gear, teeth=count))), None)
    if alone := gear.remedies(
        ("tool.teeth", teeth, ""), ("tip_diameter", least_tip(gear), "or more")
    ):
        return alone
    tips = [(tip, count) for count in others if (tip := least_tip(with_tool(gear, teeth=count)))]
    if not tips:
        return ()
    keys = f"{gear.name}.tip_diameter", f"{gear.name}.tool.teeth"
    return (Remedy(tuple(zip(keys, min(tips), strict=True)), "or more"),)


def _round_paths(shaper: ShaperCutter, flank: Involute, side: Side) -> Iterator[TipPath]:
    """The paths of points on the shaper's tip round, which rolls with the ring like a pinion."""
    base_angle = math.pi / (2 * shaper.tool.teeth) + involute(flank.pressure_angle)
    edge = Involute(shaper.base_radius(side), flank.pressure_angle, base_angle, 1)
    radius = shaper.tip_radii[side]
    roll = edge.roll_at(shaper.outside_radius - radius) + radius
    center = edge.point(roll) - radius * edge.normal(roll)
    first, last = cmath.phase(edge.normal(roll)), cmath.phase(center)
    for index in range(ROUND_POINTS):
        point = center + cmath.rect(radius, first + (last - first) * index / (ROUND_POINTS - 1))
        yield TipPath(flank, edge, shaper.center_distance, *cmath.polar(point))


def _rolling_overlap(path: TipPath, tip_radius: float) -> float:
    if path.radius - path.center_distance >= tip_radius:
        return math.inf  # the point never leaves the ring's teeth
    if path.deepest <= tip_radius:
        return -math.inf
    return tip_radius * (path.flank.angle_at(tip_radius) - float(path.angle_at(tip_radius)))


def _feeding_overlap(path: TipPath, tip_radius: float) -> float:
    """The same for a point that also moves along the line of centres, in any position."""
    size = path.radius / tip_radius
    if size >= 1:
        return math.inf

    def gain(turn: float) -> float:
        return size * math.cos(turn) / math.sqrt(1 - (size * math.sin(turn)) ** 2) - path.ratio

    worst = scalar_root(gain, 0.0, math.pi / 2) if size > path.ratio else 0.0
    angle = path.lead - math.asin(size * math.sin(worst)) + path.ratio * worst
    return tip_radius * (path.flank.angle_at(tip_radius) - angle)
