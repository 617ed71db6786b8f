"""Gauges laid on the tooth as made, and a sound choice of each."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from hobbing.envelope import Envelope, generate
from hobbing.errors import ConvergenceError, GeometryError
from hobbing.feed import ConicFeed
from hobbing.gear import Gear
from hobbing.inspection.gauges import Arc, Balls, Gauge, Span, base_helix_angle
from hobbing.numerics.points import Array, Points
from hobbing.numerics.surface import Surface
from hobbing.shape.finish import Finish
from hobbing.sides import SIDES, PerSide, Side
from hobbing.tooth import Tooth
from hobbing.trials import round_step

BALL_DIAMETERS = 1.0, 5.0  # in modules: the least and the largest that are tried
ANVIL_ROOM = 0.5  # modules of face that a helical span needs beyond its two points of touch
OFF_FLANK = "it would not touch the working flanks"
NO_SEAT = "no place was found where it sits on both flanks"

G = TypeVar("G", bound=Gauge)


class Reading(NamedTuple):
    """`size` is NaN where it cannot be measured. `note` says why, or what makes it awkward."""

    size: float
    note: str = ""


@lru_cache(maxsize=16)
def measure(tooth: Tooth, gauge: Gauge) -> Reading:
    gear = tooth.gear
    if obstacle := _obstacle(gear, gauge):
        return Reading(math.nan, obstacle)
    if isinstance(gauge, Balls) and gauge.pins:  # which sit where balls do
        size, note = measure(tooth, balls := Balls(gauge.diameter))
        return Reading(gauge.size_at(gear, balls.center_at(gear, size)), note)
    radii, z = np.array([gauge.touch(gear, side) for side in SIDES]).T
    if not _on_flanks(tooth, radii, z):
        return Reading(math.nan, OFF_FLANK)
    try:
        size, points = _on_tooth(tooth, gauge)
    except ConvergenceError:
        return Reading(math.nan, NO_SEAT)
    radii, z = np.array([(each.radius[0], each.z[0]) for each in points]).T
    if not _on_flanks(tooth, radii, z):
        return Reading(math.nan, OFF_FLANK)
    return Reading(size, _awkward(gear, gauge))


def thinner_size(tooth: Tooth, gauge: Gauge, amount: float) -> float:
    """The size if the tool sinks further, until the tooth is thinner by this normal `amount`."""
    gear = tooth.gear
    thinner = replace(gear, thickness_allowance=gear.thickness_allowance - amount)
    change = generated_size(thinner, gauge) - generated_size(gear, gauge)
    return measure(tooth, gauge).size + change


def generated_size(gear: Gear, gauge: Gauge) -> float:
    """On what the tool's edge generates, without the cost of cutting the tooth; or NaN."""
    try:
        return math.nan if _obstacle(gear, gauge) else _laid(_Flanks(generate(gear)), gauge)[0]
    except (ConvergenceError, GeometryError):
        return math.nan


def choose_span(tooth: Tooth) -> tuple[Span, Reading]:
    gear = tooth.gear
    step = Span(2).size(gear) - Span(1).size(gear)
    roll = math.sqrt(max(_aim(tooth) ** 2 - gear.base_radius("drive") ** 2, 0))
    length = 2 * roll / math.cos(base_helix_angle(gear, "drive"))
    ideal = round(1 + (length - Span(1).size(gear)) / step)
    counts = range(max(ideal - 8, 2), max(min(ideal + 8, gear.teeth), 3))
    return _soundest(tooth, [Span(count) for count in counts] or [Span(2)])


def choose_balls(tooth: Tooth) -> tuple[Balls, Reading]:
    """Diameters go in round steps of at most a sixth of the module."""
    module = tooth.gear.module
    power = round_step(module / 6)
    step = max(size for size in (power, 2.5 * power, 5 * power) if size <= module / 6 * (1 + 1e-9))
    low, high = (math.ceil(factor * module / step) for factor in BALL_DIAMETERS)
    return _soundest(tooth, [Balls(round(count * step, 9)) for count in range(low, high)])


def _soundest(tooth: Tooth, gauges: Iterable[G]) -> tuple[G, Reading]:
    """Of those that can be measured with ease, or at all, the one that touches nearest the aim."""
    gear, aim = tooth.gear, _aim(tooth)

    def miss(gauge: G) -> float:
        distance = abs(sum(gauge.touch(gear, side).radius for side in SIDES) / 2 - aim)
        return math.inf if math.isnan(distance) else distance

    ranked = sorted(gauges, key=miss)
    for gauge in sorted(ranked, key=lambda gauge: bool(_awkward(gear, gauge))):
        if miss(gauge) < abs(gear.tip_radius - gear.root_radius):
            reading = measure(tooth, gauge)
            if not math.isnan(reading.size):
                return gauge, reading
    return ranked[0], measure(tooth, ranked[0])


def _aim(tooth: Tooth) -> float:
    """The radius of the tool's datum, kept to the middle half of the flank."""
    gear, middle = tooth.gear, len(tooth.survey.z) // 2
    form, tip = (ends[middle] for ends in _flank_ends(tooth, "drive"))
    datum = gear.pitch_radius + gear.outward * gear.cutting_shift * gear.module
    return float(np.median([datum, (3 * form + tip) / 4, (form + 3 * tip) / 4]))


def _obstacle(gear: Gear, gauge: Gauge) -> str:
    width = 2 * max(abs(gauge.touch(gear, side).z) for side in SIDES)
    helical_ring = gear.internal and gear.helix_angle != 0
    if isinstance(gauge, Span) and gear.pressure_angle.drive != gear.pressure_angle.coast:
        return "asymmetric flanks have two base circles, so the reading changes as the anvils rock"
    if isinstance(gauge, Span) and helical_ring:
        return "flat anvils do not seat in a helical ring"
    if isinstance(gauge, Balls):
        if gauge.pins and (helical_ring or _is_concave(gear)):
            return "a straight pin does not seat in these spaces"
        if gauge.skew:
            width += gauge.stagger(gear, gauge.center_radius(gear)) / abs(gear.twist)
        gear = gauge.section(gear)
        inmost = gauge.center_radius(gear) - gear.outward * gauge.diameter / 2
        if gear.outward * (inmost - gear.root_radius) < 0:
            return "it would rest on the root"
    if isinstance(gauge, Span) and gear.helix_angle:
        width += ANVIL_ROOM * gear.module
    if width > gear.face_width:
        return f"the face is too narrow, as it needs more than {width:.2f} mm"
    return ""


def _awkward(gear: Gear, gauge: Gauge) -> str:
    if isinstance(gauge, Balls):
        gear = gauge.section(gear)
        outmost = gauge.center_radius(gear) + gear.outward * gauge.diameter / 2
        return "" if gear.outward * (outmost - gear.tip_radius) > 0 else "it lies below the tips"
    if isinstance(gauge, Span):
        spare = gear.face_width - 2 * abs(gauge.touch(gear, "drive").z)
        if gear.helix_angle and spare < gear.module:
            return "the anvils touch close to the face ends"
        if gear.helix_angle and not gear.feed.straight:
            return "the anvils touch away from mid-face, where the thickness differs. Prefer balls"
        if _is_concave(gear):
            return "wide anvils would bridge the hollow flanks"
    return ""


def _is_concave(gear: Gear) -> bool:
    return isinstance(gear.feed, ConicFeed) and not gear.feed.convex


def _on_flanks(tooth: Tooth, radii: Array, z: Array) -> bool:
    if not (np.isfinite(radii).all() and (np.abs(z) <= tooth.gear.face_width / 2).all()):
        return False
    for side, radius, place in zip(SIDES, radii, z, strict=True):
        form, tip = (np.interp(place, tooth.survey.z, ends) for ends in _flank_ends(tooth, side))
        if not (radius - form) * (radius - tip) < 0:
            return False
    return True


@lru_cache(maxsize=8)
def _flank_ends(tooth: Tooth, side: Side) -> tuple[Array, Array]:
    return tooth.survey.pieces(side)["flank"]


Seated = tuple[float, list[Points]]


class _Flanks(NamedTuple):
    """Modifications move the points, but leave the normals by which a gauge finds its place."""

    envelope: Envelope
    finish: PerSide[Finish] | None = None
    surfaces: PerSide[Surface] | None = None  # the tooth's own, which are quicker than the envelope

    def points(self, side: Side, u: Array, z: Array) -> Points:
        cut = self.surfaces[side].points(u, z) if self.surfaces else self.envelope.edge(side, u, z)
        return replace(cut, angle=self.finish[side].applied(cut).angle) if self.finish else cut


def _on_tooth(tooth: Tooth, gauge: Gauge) -> Seated:
    if gauge == Arc(chordal=True):  # which is of the cut, as the result of that name is
        return _laid(_Flanks(tooth.envelope), gauge)
    if not (isinstance(gauge, Balls) and gauge.z):
        return _laid(_Flanks(tooth.envelope, tooth.finish), gauge)
    survey, start = tooth.survey, []
    for side in SIDES:
        radius, z = gauge.touch(tooth.gear, side)
        row = np.abs(survey.z - z).argmin()
        low, high = (ends[row] for ends in _flank_ends(tooth, side))
        start += [survey.flank_parameter(side, [(radius - low) / (high - low)])[row, 0], z]
    return _over_balls(_Flanks(tooth.envelope, tooth.finish, tooth.flanks), gauge, np.array(start))


def _laid(flanks: _Flanks, gauge: Gauge) -> Seated:
    start = []
    for side in SIDES:
        radius, z = gauge.touch(flanks.envelope.gear, side)
        start += [float(flanks.envelope.edge_parameter(side, radius, z)), z]
    if isinstance(gauge, Span):
        return _span(flanks, gauge, np.array(start))
    if isinstance(gauge, Balls):
        return _over_balls(flanks, gauge, np.array(start))
    return _arc(flanks, gauge, np.array(start))


def _span(flanks: _Flanks, gauge: Span, start: Array) -> Seated:
    """Each anvil's normal crosses, at a right angle, the radius through the middle of the span."""
    gear = flanks.envelope.gear
    half = (gauge.teeth - (not gear.internal)) * gear.pitch_angle / 2

    def placed(side: Side, points: Points) -> Points:
        return points.turned(gear.outward * gear.sign(side) * half)

    def misfit(drive: Points, coast: Points) -> list[Array]:
        found = []
        for points in placed("drive", drive), placed("coast", coast):
            moment = np.cross(points.position, points.normal)[:, 0]
            found += [gear.pitch_radius * points.normal[:, 0], moment]
        return found

    seats = _seated(flanks, misfit, start)
    anvils = map(placed, SIDES, seats)
    return gear.outward * sum(float(each.position[0] @ each.normal[0]) for each in anvils), seats


def _over_balls(flanks: _Flanks, gauge: Balls, start: Array) -> Seated:
    """The normals of the two flanks of a space meet in the ball's centre, in its section."""
    gear = flanks.envelope.gear

    def center(side: Side, points: Points) -> Array:
        placed = points.turned(-gear.sign(side) * gear.pitch_angle / 2)
        return placed.position + gauge.diameter / 2 * placed.normal

    def misfit(drive: Points, coast: Points) -> list[Array]:
        first, second = center("drive", drive), center("coast", coast)
        return [*(first - second).T, first[:, 2] - gauge.z]

    seats = _seated(flanks, misfit, start)
    return gauge.size_at(gear, math.hypot(*center("drive", seats[0])[0, :2])), seats


def _arc(flanks: _Flanks, gauge: Arc, start: Array) -> Seated:
    gear = flanks.envelope.gear

    def misfit(drive: Points, coast: Points) -> list[Array]:
        return [each for p in (drive, coast) for each in (p.radius - gear.pitch_radius, p.z)]

    drive, coast = seats = _seated(flanks, misfit, start)
    angle = gear.outward * float(coast.angle[0] - drive.angle[0])
    return gauge.size_of(gear, angle), seats


def _seated(
    flanks: _Flanks, misfit: Callable[[Points, Points], list[Array]], start: Array
) -> list[Points]:
    """A point on each flank at which four lengths vanish, by Newton's method in (u, z, u, z)."""
    module, place = flanks.envelope.gear.module, start
    step = 1e-4 * module
    for _ in range(40):
        trials = place + step * np.eye(5, 4, -1)
        points = [flanks.points(s, *trials.T[2 * i : 2 * i + 2]) for i, s in enumerate(SIDES)]
        values = np.array(misfit(*points))
        if not np.isfinite(values).all():
            break
        if np.abs(values[:, 0]).max() < 1e-8 * module:
            return points
        slopes = (values[:, 1:] - values[:, :1]) / step
        change = np.linalg.lstsq(slopes, -values[:, 0])[0]
        place = place + change * min(1, 0.5 * module / np.abs(change).max())
    raise ConvergenceError(f"a gauge found no seat on the {flanks.envelope.gear.name}'s flanks")
