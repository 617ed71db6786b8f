"""Where the teeth of a pair, or a ring and its shaper, run into each other."""

import cmath
import math
from collections.abc import Iterator

from hobbing.errors import Notice
from hobbing.gear import Gear
from hobbing.involute import Involute, involute
from hobbing.sides import SIDES, Side
from hobbing.solve import scalar_root
from hobbing.tools.shaper import ShaperCutter
from hobbing.transverse import Transverse
from meshing.rating.geometry import GEAR, PINION, Mesh, TipPath

NEGLIGIBLE = 1e-5  # modules of overlap
ROUND_POINTS = 9


def internal_notices(pinion: Gear, gear: Gear, center_distance: float) -> list[Notice]:
    """Involute, tip and cutting interference, each on its worse flank; none if external."""
    if not gear.internal:
        return []
    mesh = Mesh(pinion, gear, center_distance)
    return [*involute_notices(mesh, PINION), *involute_notices(mesh, GEAR), *ring_notices(mesh)]


def running_notices(mesh: Mesh) -> list[Notice]:
    """The faults of a perfectly mounted pair that `internal_notices` does not give."""
    members = () if mesh.gear.internal else (PINION, GEAR)
    return [*(each for m in members for each in involute_notices(mesh, m)), *fit_notices(mesh)]


def ring_notices(mesh: Mesh) -> list[Notice]:
    """Tip and cutting interference."""
    return [*_tips(mesh), *_cutting(mesh.members[GEAR])] if mesh.gear.internal else []


def fit_notices(mesh: Mesh) -> list[Notice]:
    """Jamming, and tips that reach below a root circle."""
    return [*jam_notices(mesh, min(map(mesh.backlash, SIDES))), *root_notices(mesh)]


def jam_notices(mesh: Mesh, backlash: float) -> list[Notice]:
    if backlash >= -_negligible(mesh.members[GEAR]):
        return []
    message = (
        f"The pair jams: its backlash is {backlash:.3g} mm. "
        "Change pair.center_distance, or thin the teeth with thickness_reduction."
    )
    return [Notice("jammed", message)]


def root_notices(mesh: Mesh) -> list[Notice]:
    return [
        Notice(
            "tip_in_root",
            f"The mate's tip reaches {-mesh.clearance(member):.3g} mm below the "
            f"{tooth.gear.name}'s root circle. Shorten the tip, or deepen the root.",
        )
        for member, tooth in enumerate(mesh.members)
        if mesh.clearance(member) < -_negligible(tooth)
    ]


def tip_overlap(mesh: Mesh, side: Side) -> float:
    """How far (mm) the pinion's tip cuts into the ring's as it leaves the space, if positive."""
    return _rolling_overlap(mesh.mate_tip(GEAR, side), mesh.members[GEAR].tip_radius)


def involute_notices(mesh: Mesh, member: int) -> Iterator[Notice]:
    """The mate's tip must stay on the member's involute."""
    own, mate = mesh.members[member], mesh.members[1 - member]
    limits = []
    for side in SIDES:
        # Undercut makes room for the tip, which then only leaves the flank early.
        if not own.undercut(side):
            roll = mesh.facing_roll(1 - member, side, own.form_rolls[side])
            limits.append(mate.gear.outward * mate.flanks[side].radius(roll))
    if limits and mate.gear.outward * mate.tip_radius - min(limits) > _negligible(own):
        bound = "at least" if mate.gear.internal else "at most"
        diameter = abs(math.floor(2e3 * min(limits))) / 1e3
        yield Notice(
            "involute_interference",
            f"Involute interference: the {mate.gear.name}'s tip reaches past the start of the "
            f"{own.gear.name}'s involute and strikes its fillet. "
            f"Make {mate.gear.name}.tip_diameter {bound} {diameter:.3f} mm.",
        )


def _tips(mesh: Mesh) -> Iterator[Notice]:
    overlap = max(tip_overlap(mesh, side) for side in SIDES)
    if overlap > _negligible(mesh.members[GEAR]):
        depth = f"by {overlap:.3g} mm as they leave" if math.isfinite(overlap) else "opposite"
        yield Notice(
            "tip_interference",
            f"Tip interference: the tips of pinion and ring collide {depth} the mesh. Widen the "
            "difference in teeth, shorten the tips or raise the pressure angle.",
        )


def _cutting(ring: Transverse) -> Iterator[Notice]:
    gear = ring.gear
    shaper = gear.tool.cutter(gear)
    if gear.fillet is not None or not isinstance(shaper, ShaperCutter):
        return  # a drawn root is not cut by generating
    name = f"the shaper of {shaper.tool.teeth} teeth"

    def lowest(side: Side) -> float:
        angle = shaper.working_pressure_angle(side)
        return ring.flanks[side].radius(shaper.center_distance * math.sin(angle))

    least = max(map(lowest, SIDES))
    if least - ring.tip_radius > _negligible(ring):
        yield Notice(
            "cutting_interference",
            f"Cutting interference: the ring's tip reaches inside the base circle of {name}, "
            f"which cannot generate it. Raise {gear.name}.tool.teeth, or make "
            f"{gear.name}.tip_diameter at least {math.ceil(2e3 * least) / 1e3:.3f} mm.",
        )
    paths = [path for side in SIDES for path in _round_paths(shaper, ring.flanks[side], side)]
    for overlap_of, when in ((_rolling_overlap, "generates"), (_feeding_overlap, "feeds in")):
        overlap = max(overlap_of(path, ring.tip_radius) for path in paths)
        if overlap > _negligible(ring):
            depth = f"{overlap:.3g} mm off " if math.isfinite(overlap) else ""
            yield Notice(
                "cutting_interference",
                f"Cutting interference: {name} trims {depth}the ring's tips as it {when}, which "
                f"the results leave out. Lower {gear.name}.tool.teeth, or shorten the ring's tips.",
            )
            return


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


def _negligible(tooth: Transverse) -> float:
    return NEGLIGIBLE * tooth.gear.module
