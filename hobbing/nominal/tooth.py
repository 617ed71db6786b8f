"""The mid-face section of a nominal involute tooth, in closed form.

Stress formulas and design searches need a few points of very many teeth, and this gives each in
microseconds. It is the section that `cut` leaves with a rack or a shaper; a hob counts as its rack.

Each side of the tooth has its own complex plane: the tooth lies on the real axis, and that side
has positive imaginary parts. `roll` is the distance along a flank's normal from its base circle.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

from hobbing.envelope import check_blank, generate
from hobbing.fillets.circle import CUSP_CLEARANCE, CircularFillet
from hobbing.fillets.generated import root_of
from hobbing.gear import Gear, TipRound
from hobbing.involute import Involute, nominal_flank
from hobbing.nominal.trochoids import ArcFillet, FilletCurve, RackTrochoid, ShaperTrochoid
from hobbing.numerics.solve import scalar_root
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.tools.rack import Rack, RackCutter
from hobbing.tools.shaper import Shaper, ShaperCutter


@dataclass(frozen=True)
class NominalTooth:
    """Each part is worked out, or refused as `cut` would, when it is first asked for."""

    gear: Gear

    @cached_property
    def flanks(self) -> PerSide[Involute]:
        check_blank(self.gear)
        return per_side(lambda side: nominal_flank(self.gear, side))

    def thickness_angle(self, radius: float) -> float:
        """Angle between the flanks; negative where they have crossed."""
        drive, coast = self.flanks
        return drive.angle_at(radius) + coast.angle_at(radius)

    @cached_property
    def ridge_radius(self) -> float:
        """Where the flanks would meet; on a ring whose flanks never do, the larger base circle."""
        gear = self.gear
        base = max(flank.base_radius for flank in self.flanks)
        if gear.internal and self.thickness_angle(base) >= 0:
            return base
        far = max(gear.tip_radius, gear.root_radius) + 6 * gear.module
        return scalar_root(self.thickness_angle, base, far)

    @cached_property
    def tip_radius(self) -> float:
        """Radius of the blank, or of the ridge where the tooth is pointed."""
        blank = self.gear.tip_radius
        return blank if self.thickness_angle(blank) >= 0 else self.ridge_radius

    @property
    def top_land(self) -> float:
        """Normal thickness on the blank, less any chamfer; negative where the tooth is pointed."""
        return self.gear.top_land(self.gear.tip_radius, self.thickness_angle)

    def tip_form_radius(self, side: Side) -> float:
        """Where the usable flank ends: at the tip, or where a chamfer or a round begins."""
        edge, flank, outward = self.gear.tip_edge, self.flanks[side], self.gear.outward
        if isinstance(edge, TipRound):
            centre = flank.roll_at(self.tip_radius - outward * edge.radius)
            return flank.radius(centre + outward * edge.radius)
        return self.tip_radius - (outward * edge.height if edge else 0.0)

    @cached_property
    def fillets(self) -> PerSide[FilletCurve] | None:
        """None for a drawn root that is not a pair of arcs."""
        gear = self.gear
        if isinstance(gear.fillet, CircularFillet):
            arcs = self.arcs(gear.fillet.radius)
            if arcs is None:
                gear.fillet.root(generate(gear), (0.0, 0.0))  # refuses, with a radius that fits
            return arcs
        if gear.fillet is not None:
            return None
        cutter = gear.tool.cutter(gear)
        if isinstance(cutter, ShaperCutter):
            return per_side(lambda side: ShaperTrochoid.of(cutter, side, self.flanks[side]))
        radii = cutter.tip_radii
        rack = RackCutter(Rack(gear.tool.addendum_factor), gear)
        return per_side(lambda side: RackTrochoid.of(rack, side, radii[side], self.flanks[side]))

    def arcs(self, radius: float) -> PerSide[FilletCurve] | None:
        """Circular fillets of this radius, if they fit in the tooth space."""
        gear = self.gear

        def arc(side: Side) -> FilletCurve:
            # A shaper's edge is measured in the transverse section, and a rack's in the normal one.
            angle = gear.transverse_pressure_angle(side)
            edge = angle if isinstance(gear.tool, Shaper) else gear.pressure_angle[side]
            least = CUSP_CLEARANCE * gear.module * math.cos(edge) / math.sin(angle)
            return ArcFillet.of(self.flanks[side], gear.root_radius, radius, least)

        arcs = per_side(arc)
        for side in SIDES:
            if gear.outward * (self.flanks[side].radius(arcs[side].end_roll) - gear.tip_radius) > 0:
                return None
        return arcs if arcs.drive.axis_angle + arcs.coast.axis_angle <= gear.pitch_angle else None

    def undercut(self, side: Side) -> bool:
        generated = self.fillets if self.gear.fillet is None else None
        return generated is not None and generated[side].end_roll < 0

    @cached_property
    def form_rolls(self) -> PerSide[float]:
        """The roll at which each usable flank begins."""
        return per_side(self._form_roll)

    def _form_roll(self, side: Side) -> float:
        flank = self.flanks[side]
        if self.fillets is None:
            return flank.roll_at(self._drawn_form_radii[side])
        fillet = self.fillets[side]
        if fillet.end_roll >= 0:
            return fillet.end_roll

        def outside_flank(parameter: float) -> float:
            radius, angle = cmath.polar(fillet.point(parameter).position)
            return angle - flank.angle_at(radius)

        root, end = fillet.span
        on_base = scalar_root(
            lambda t: abs(fillet.point(t).position) - flank.base_radius, root, end
        )
        crossing = scalar_root(outside_flank, on_base, end)
        if math.isnan(crossing):  # too slight to find: this is the crossing's limiting position
            return -fillet.end_roll / 2
        return flank.roll_at(abs(fillet.point(crossing).position))

    @cached_property
    def _drawn_form_radii(self) -> PerSide[float]:
        envelope = generate(self.gear)
        root = root_of(envelope, (0.0, 0.0))
        return per_side(lambda side: float(envelope.edge(side, root.flank_start(side), 0.0).radius))
