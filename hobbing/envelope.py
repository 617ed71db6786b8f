"""The exact, untrimmed surfaces of a gear's reference tooth, at any section."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hobbing.cutter import Cutter, SolvingCutter
from hobbing.gear import Gear
from hobbing.numerics.points import Array, Points, broadcast
from hobbing.numerics.solve import secant
from hobbing.sides import SIDES, PerSide, Side, both, per_side


@dataclass(frozen=True)
class Envelope:
    """A cutter's surfaces, centred on +X and thinned. They run on past the tip and the face ends.

    Arguments broadcast against each other, and results are NaN where nothing is generated.
    """

    gear: Gear
    cutter: Cutter
    turn: PerSide[float]

    def edge(self, side: Side, u: ArrayLike, z: ArrayLike) -> Points:
        """What the tool's working edge generates: the flank (`Cutter.edge`)."""
        return self.cutter.edge(side, *broadcast(u, z)).turned(self.turn[side])

    def round(self, side: Side, v: ArrayLike, z: ArrayLike) -> Points:
        """What the tool's tip round generates: the fillet (`Cutter.round`)."""
        return self.cutter.round(side, *broadcast(v, z)).turned(self.turn[side])

    @np.errstate(invalid="ignore")
    def edge_parameter(self, side: Side, radius: ArrayLike, z: ArrayLike) -> Array:
        """The `u` at which the flank has this radius, on the real side of the cusp."""
        radii, sections = broadcast(radius, z)

        def roll_excess(points: Points) -> Array:
            # Unlike the radius, the distance rolled off the local base circle has no turning
            # point at the cusp.
            radial, tangential = points.local_normal[..., 0], points.local_normal[..., 1]
            scale = points.radius / np.hypot(radial, tangential)
            wanted = np.sqrt(radii**2 - (scale * tangential) ** 2)
            return self.gear.outward * scale * radial - wanted

        if isinstance(self.cutter, SolvingCutter):
            return self.cutter.edge_where(side, roll_excess, sections)
        start, module = np.zeros_like(radii), self.gear.module
        return secant(
            lambda u: roll_excess(self.edge(side, u, sections)),
            start,
            start + 0.1 * module,
            1e-10 * module,
        )

    def climb(self, side: Side, u: ArrayLike, z: ArrayLike) -> Array:
        """Tooth height gained per unit of `u`: zero at a singular point, negative past it."""
        parameter, sections = broadcast(u, z)
        step = 1e-3 * self.gear.module
        below, above = self.edge(side, [parameter - step, parameter + step], sections).radius
        return np.asarray(self.gear.outward * (above - below) / (2 * step))

    def singular_parameter(self, side: Side, z: ArrayLike) -> Array:
        """The `u` of the flank's cusp."""
        (sections,) = broadcast(z)
        start, module = np.zeros_like(sections), self.gear.module
        return secant(lambda u: self.climb(side, u, sections), start, start - module, 1e-6 * module)

    def undercut_depth(self, side: Side, z: ArrayLike) -> Array:
        """Length of tool edge that works past the cusp: positive where the flank is undercut."""
        u, sections = broadcast(self.singular_parameter(side, z), z)
        return self.cutter.edge_spare(side, u, sections)

    @np.errstate(invalid="ignore")
    def blank_radius(self, z: ArrayLike) -> Array:
        return self.gear.tip_radius + self.gear.feed.rise(*broadcast(z))

    def thickness_angle(self, radius: ArrayLike, z: ArrayLike) -> Array:
        """Angle between the two flanks at a radius; negative where they have crossed."""
        drive, coast = (
            self.gear.sign(side) * self.edge(side, self.edge_parameter(side, radius, z), z).angle
            for side in SIDES
        )
        return drive + coast

    def top_land(self, z: ArrayLike) -> Array:
        """Normal thickness on the blank's surface, less any chamfer or round; negative where
        the tooth is pointed."""
        return self.gear.top_land(self.blank_radius(z), lambda r: self.thickness_angle(r, z))

    def chordal_thickness(self, z: Array) -> Array:
        """The transverse chord on the reference circle (Chao 2010, section 2.6); NaN in a section
        where that circle misses the flanks."""
        gear, angle = self.gear, np.zeros_like(z)
        on_flanks = gear.outward * (self.blank_radius(z) - gear.pitch_radius) >= 0
        for side in SIDES:
            u = self.edge_parameter(side, gear.pitch_radius, z)
            angle += gear.sign(side) * self.edge(side, u, z).angle
            if gear.fillet is None:
                on_flanks &= u >= self.cutter.edge_end(side, z)
        return np.where(on_flanks & (angle > 0), 2 * gear.pitch_radius * np.sin(angle / 2), np.nan)


def generate(gear: Gear) -> Envelope:
    """Set the tool up on the gear.

    Thinning turns each side of the tooth inward, as a second pass with the work indexed round
    would, and so leaves the root radius as it is.
    """
    check_blank(gear)
    raw = Envelope(gear, gear.tool.cutter(gear), both(0.0))
    middle = 0.0
    if gear.pressure_angle.drive != gear.pressure_angle.coast:
        for side in SIDES:
            u = raw.edge_parameter(side, gear.pitch_radius, 0.0)
            middle += float(raw.edge(side, u, 0.0).angle) / 2
    thinning = gear.thickness_reduction / (2 * gear.pitch_radius * math.cos(gear.helix_angle))
    return Envelope(gear, raw.cutter, per_side(lambda side: -middle - gear.sign(side) * thinning))


def tip_setting(gear: Gear) -> tuple[str, float]:
    """The study key that set the tip radius, and its value."""
    if gear.tip_diameter is None:
        return "addendum_factor", gear.addendum_factor
    return "tip_diameter", gear.tip_diameter


def check_blank(gear: Gear) -> None:
    """Refuse a blank on which no tool could leave a tooth."""
    for name, most in (("radial", gear.module / 2), ("path_offset", gear.face_width / 2)):
        if abs(error := getattr(gear.hob_errors, name)) > most:
            reason = f'this is in mm. Use up to {most:.6g} either way, or write "{error:g} um".'
            raise gear.refusal(f"tool.errors.{name}", error, reason)
    if gear.face_width >= 2 * gear.feed.reach:
        raise gear.refusal(
            "face_width",
            gear.face_width,
            f"the face is wider than the curved blank, which spans {2 * gear.feed.reach:.6g} mm. "
            "Narrow it, or raise spherical_radius.",
        )
    if gear.root_radius <= 0:
        raise gear.refusal(
            "teeth", gear.teeth, "the tool reaches the gear's axis. Add teeth or profile shift."
        )
    if gear.outward * (gear.tip_radius - gear.root_radius) <= 0:
        raise gear.refusal(
            *tip_setting(gear),
            f"the tip circle lies past the root circle (diameter {2 * gear.root_radius:.6g} mm), "
            "so there is no tooth. Make the teeth taller.",
        )
    base_radius = max(gear.base_radius(side) for side in SIDES)
    if gear.tip_radius <= base_radius:
        raise gear.refusal(
            *tip_setting(gear),
            "the tip circle lies inside the base circle, where there is no involute. "
            f"Give a tip_diameter above {2 * base_radius:.6g} mm, or a larger pressure angle.",
        )
