"""From a drawing's terms to the settings that cut the gears: shifts, allowances, depths, rims."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from hobbing.errors import ConvergenceError, GeometryError
from hobbing.gear import Gear, HobErrors
from hobbing.inspection.gauges import Arc, Balls, Gauge, Span
from hobbing.inspection.measure import NO_SEAT, OFF_FLANK, generated_size, measure
from hobbing.tools.hob.cutter import Hob
from hobbing.tooth import Tooth
from hobbing.trials import with_tool
from meshing.pair import Mounting, Pair, nominal_mounting, pair_refusal, tight_shift_sum
from meshing.shifts import LARGEST_SHIFT, nominal_play, shared_shifts
from tca.study.drawing_rules import LARGEST_ALLOWANCE, thickness_keys
from tca.study.members.gears import GearTable
from tca.study.root import Study

Gears = tuple[Gear, Gear]

TOLERANCE = 1e-7  # modules, of a thickness
RECUT_RIPPLE = 1e-3  # modules, by which the table of a recut flank can move the backlash
MOST_STEPS = 12
TOOL_ADDENDA = 0.1, 3.0


def given_size(table: GearTable) -> tuple[str, Gauge, float] | None:
    """The key, the gauge and the size by which a gear gives its thickness."""
    if table.span:
        return "span.length", Span(table.span.teeth), table.span.length
    if table.over_balls:
        return "over_balls.size", Balls(table.over_balls.diameter), table.over_balls.size
    if pins := table.over_pins:
        skew = pins.count == 2 and table.has_skew_pins
        return "over_pins.size", Balls(pins.diameter, pins=True, skew=skew), pins.size
    if table.chordal_thickness:
        return "chordal_thickness", Arc(chordal=True), table.chordal_thickness
    return ("tooth_thickness", Arc(), table.tooth_thickness) if table.tooth_thickness else None


def origin_of(study: Study) -> Mounting:
    """The design mounting."""
    return Mounting(*study.mounting.origin) if study.mounting else Mounting()


@dataclass(frozen=True)
class Drawing:
    """Works out a study's terms. Sizes hold on the tooth as made, so it may `cut` trial gears."""

    study: Study
    cut: Callable[[Gear], Tooth]

    def settle(self, pinion: Gear, gear: Gear | None = None) -> tuple[Gear, ...]:
        """The gears come with no shift where it is "fit", and with no allowance unless given."""
        if gear is None:
            return (self._bored(self._sized(pinion)),)
        first, second = map(self._sized, self._tooled(self._fitted(pinion, gear)))
        first, second = map(self._bored, self._tooled(self._with_backlash((first, second))))
        return first, second

    def _tooled(self, gears: Gears) -> Gears:
        if not self.study.pair.is_coupling:
            return gears
        from tca.design.coupling import ready_to_cut

        return ready_to_cut(self.study, *gears)

    def _table(self, gear: Gear) -> GearTable:
        return self.study.pinion if gear.name == "pinion" else self.study.gear

    def _mounting(self, gears: Gears, distance: float | None) -> tuple[float, float]:
        angle = self.study.pair.shaft_angle
        return nominal_mounting(*gears, distance, None if angle is None else math.radians(angle))

    def _fitted(self, pinion: Gear, gear: Gear) -> Gears:
        fits = [self._table(each).profile_shift == "fit" for each in (pinion, gear)]
        distance = self.study.pair.center_distance
        if distance is None or not any(fits):
            return pinion, gear
        first, second = (
            replace(each, profile_shift=0.0, addendum_factor=1.0, tip_diameter=None)
            for each in (pinion, gear)
        )
        unshifted, angle = self._mounting((first, second), None)
        total = tight_shift_sum(first, second, distance, angle)
        shifts = shared_shifts(pinion, gear, fits, total, distance)
        if not all(abs(each) <= LARGEST_SHIFT for each in shifts):
            need = "" if math.isnan(total) else f" They would add up to {total:.4g}."
            raise pair_refusal(
                "center_distance",
                distance,
                "no profile shifts within ±3 fit it"
                f"{' with equal sliding' if all(fits) else ''}.{need} Unshifted, these gears "
                f"belong at {unshifted:.6g} mm. Come nearer to that, or change the teeth.",
            )
        return replace(pinion, profile_shift=shifts[0]), replace(gear, profile_shift=shifts[1])

    def _thickened(self, gear: Gear, amount: float) -> Gear:
        """With that much more allowance, and a tool that still cuts a given root diameter."""
        gear = replace(gear, thickness_allowance=gear.thickness_allowance + amount)
        if (diameter := self._table(gear).root_diameter) is None:
            return gear
        datum = gear.pitch_radius + gear.outward * gear.cutting_shift * gear.module
        depth = gear.outward * (datum - diameter / 2) / gear.module
        if not TOOL_ADDENDA[0] <= depth <= TOOL_ADDENDA[1]:
            low, high = sorted(2 * (datum - gear.outward * h * gear.module) for h in TOOL_ADDENDA)
            reason = f"this is a dedendum of {depth:.3g} modules. Use {low:.6g} to {high:.6g} mm."
            raise gear.refusal("root_diameter", diameter, reason)
        return with_tool(gear, addendum_factor=round(depth, 12))

    def _sized(self, gear: Gear) -> Gear:
        """Nominal involutes give the allowance, and the tooth as made corrects it. Where no gauge
        could be laid on that tooth, the size stays that of the involutes."""
        if (given := given_size(self._table(gear))) is None:
            return self._thickened(gear, 0.0)
        key, gauge, size = given
        allowance, nominal = gauge.allowance(gear, size), gauge.size(gear)
        what = "teeth spanned" if isinstance(gauge, Span) else "diameter and size"
        advice = (
            "Check the units and the shift." if isinstance(gauge, Arc) else f"Check the {what}."
        )
        if not math.isnan(nominal):
            advice = f"With no allowance it is {nominal:.6g} mm. {advice}"
        if not abs(allowance) <= LARGEST_ALLOWANCE * gear.module:
            raise gear.refusal(key, size, f"no tooth of this gear has that size. {advice}")
        for _ in range(MOST_STEPS if isinstance(gear.tool, Hob) else 0):
            gear = self._thickened(gear, allowance)
            found = generated_size(gear, gauge)
            allowance = gauge.allowance(gear, size) - gauge.allowance(gear, found)
            if not abs(allowance) > TOLERANCE * gear.module / 10:
                allowance = 0.0
                break
        for _ in range(MOST_STEPS):
            gear = self._thickened(gear, allowance)
            if (tooth := self._tooth(gear)) is None:
                return gear
            reading = measure(tooth, gauge)
            if reading.note in (OFF_FLANK, NO_SEAT) and not isinstance(gauge, Arc):
                raise gear.refusal(key, size, f"no gauge can read this: {reading.note}. {advice}")
            if math.isnan(reading.size):
                return gear
            allowance = gauge.allowance(gear, size) - gauge.allowance(gear, reading.size)
            if abs(allowance) < TOLERANCE * gear.module:
                return gear
        raise ConvergenceError(*gear.refusal(key, size, "no allowance was found for it").faults)

    def _with_backlash(self, gears: Gears) -> Gears:
        """In the design mounting. Plain involutes on parallel axes have a closed form, and other
        pairs are then meshed."""
        pair, wanted = self.study.pair, self.study.pair.backlash
        if wanted is None:
            return gears
        pinion, gear = gears
        if pair.is_coupling:
            from tca.design.coupling import aligned_play

            distance, angle, play = 0.0, 0.0, aligned_play(pinion, gear)
        else:
            distance, angle = self._mounting(gears, pair.center_distance)
            play = nominal_play(pinion, gear, pair.center_distance, angle)
        cosine = math.cos(gear.pressure_angle.drive)
        found, free = play * cosine, [not thickness_keys(self._table(each)) for each in gears]
        exact = angle == 0 == pinion.helix_angle + gear.outward * gear.helix_angle
        exact &= not any(origin_of(self.study))
        exact &= not any(isinstance(each.tool, Hob) for each in gears)
        exact &= not any(self._table(each).modifications for each in gears)
        for _ in range(MOST_STEPS):
            share = (found - wanted) / cosine / sum(free)
            if not abs(share) <= LARGEST_ALLOWANCE * gear.module:
                where = "."
                if any(origin_of(self.study)):
                    where = " in this [mounting]. Lessen that, or make the pinion convex."
                raise pair_refusal(
                    "backlash",
                    wanted,
                    f"no teeth have it at a centre distance of {distance:.6g} mm{where} "
                    'Check its unit, or set profile_shift = "fit".',
                )
            first, second = (
                self._thickened(g, share * f) for g, f in zip(gears, free, strict=True)
            )
            gears = first, second
            found = math.nan if exact else self._meshed_backlash(gears, distance, angle)
            recut = not exact and any((tooth := self._tooth(g)) and tooth.swept for g in gears)
            near = RECUT_RIPPLE if recut else 100 * TOLERANCE
            if not abs(found - wanted) > near * gear.module:
                return gears
        reason = "no allowance was found for it. Give thickness_allowance."
        raise ConvergenceError(*pair_refusal("backlash", wanted, reason).faults)

    def _meshed_backlash(self, gears: Gears, distance: float, angle: float) -> float:
        """NaN for a pair that does not run, which later stages explain."""
        from meshing.fit.verdict import judge
        from meshing.rigid.solver import Solver

        # A hob's setting errors change the backlash, as mounting errors do.
        pinion, gear = (self._tooth(replace(each, hob_errors=HobErrors())) for each in gears)
        if pinion is None or gear is None:
            return math.nan
        if self.study.pair.is_coupling:
            from tca.design.coupling import designed_backlash

            return designed_backlash(pinion, gear, origin_of(self.study))
        pair = Pair(pinion, gear, distance, angle, origin=origin_of(self.study))
        solver = Solver(pair, "drive", self.study.contact.positions)
        return float(judge(solver, Mounting()).play[0])

    def _bored(self, gear: Gear) -> Gear:
        if (diameter := self._table(gear).bore_diameter) is None:
            return gear
        tooth = self._tooth(gear)
        roots = list(tooth.survey.root_radius) if tooth else [gear.root_radius]
        if diameter >= 2 * min(roots):
            reason = f"the bore breaks through the roots. Use less than {2 * min(roots):.6g} mm."
            raise gear.refusal("bore_diameter", diameter, reason)
        return replace(gear, rim_thickness=float(roots[len(roots) // 2]) - diameter / 2)

    def _tooth(self, gear: Gear) -> Tooth | None:
        """None for a gear that is refused, as it will be again when its tooth is asked for."""
        try:
            return self.cut(gear)
        except GeometryError:
            return None
