"""Which drive pressure angles a pair may have."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from hobbing.checks.shaper_interference import shaping_faults
from hobbing.errors import GeometryError, InputFault, LimitError
from hobbing.fillets.circle import CircularFillet
from hobbing.gear import Gear
from hobbing.nominal.tooth import NominalTooth
from hobbing.numerics.solve import bisect
from hobbing.sides import SIDES, PerSide
from meshing.fit.verdict import judge
from meshing.pair import Mounting
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from tca.design.design import Design
from tca.stages.rating.stage import mesh_of
from tca.study.searches.optimize import OptimizeTable

Changes = dict[str, Any]

KEY = "pair.pressure_angle.drive"
HIGHEST, SCAN_STEP = 60.0, 0.5  # degrees; the first is the most that a study takes


@dataclass(frozen=True, eq=False)
class AngleLimits:
    """Angles are in degrees. The members named in `drawn` will get a new fillet at each angle."""

    design: Design
    table: OptimizeTable
    drawn: Changes

    @cached_property
    def lowest(self) -> float:
        """The coast angle, or the study's own drive angle if that is smaller."""
        return round(math.degrees(min(self.design.gears[0].pressure_angle)), 9)

    @cached_property
    def scan(self) -> list[float]:
        steps = math.ceil((HIGHEST - self.lowest) / SCAN_STEP)
        return [min(self.lowest + step * SCAN_STEP, HIGHEST) for step in range(steps + 1)]

    @cached_property
    def largest(self) -> tuple[float, str]:
        """The largest angle that contact ratio and top land allow, and the limit that ends it."""
        allowed = [angle for angle in self.scan if not self._short_of(angle)]
        if not allowed:
            raise self._unmet()
        return edge(self._short_of, allowed[-1], min(allowed[-1] + SCAN_STEP, HIGHEST))

    def changes(self, angle: float) -> Changes:
        """The angle, with any given tip round or fillet radius shrunk until it fits."""
        changes = {KEY: angle, **self.drawn}
        for gear in Design(self.design.study.changed(changes)).gears:
            changes |= _shrunk(gear)
        return changes

    def fault(self, angle: float) -> str | None:
        """The limit that an angle breaks. A fault that the study has already is no limit."""
        if short := self._short_of(angle):
            return short
        try:
            design = Design(self.design.study.changed(self.changes(angle)))
            mesh = mesh_of(design)
            for tooth in mesh.members:
                tooth.fillets  # noqa: B018 (refuses a tool or an arc that does not fit)
            if mesh.path("drive").contact_ratio < self.table.min_contact_ratio:
                return "min_contact_ratio"
            found = _faults(design, self.drawn)
            return next((code for code in found if code not in self._old_faults), None)
        except GeometryError:
            return "tool_tip"

    @cached_property
    def _old_faults(self) -> list[str]:
        return list(_faults(self.design, {}))

    def _values(self, angle: float) -> tuple[float, float]:
        """Contact ratio, and the smaller top land in modules."""
        try:
            mesh = mesh_of(Design(self.design.study.changed({KEY: angle})))
            land = min(tooth.top_land for tooth in mesh.members) / mesh.pinion.module
            return mesh.tip_contact_ratio("drive"), land
        except GeometryError:
            return -math.inf, -math.inf

    def _short_of(self, angle: float) -> str | None:
        ratio, land = self._values(angle)
        if land < self.table.min_top_land_factor:
            return "min_top_land_factor"
        return "min_contact_ratio" if ratio < self.table.min_contact_ratio else None

    def _unmet(self) -> LimitError:
        table, values = self.table, [self._values(angle) for angle in self.scan]
        landed = [ratio for ratio, land in values if land >= table.min_top_land_factor]
        ratio = max(landed or (ratio for ratio, _ in values))
        reasons, span = {}, f"no drive pressure angle from {self.lowest:g} to {HIGHEST:g} degrees"
        if ratio < table.min_contact_ratio:
            reasons["min_contact_ratio"] = (
                f"{span} gives more than {ratio:.3f}"
                f"{' within min_top_land_factor' if landed else ''}. Lower the limit or the coast "
                "angle, or make the teeth taller."
            )
        if not landed:
            reasons["min_top_land_factor"] = (
                f"{span} leaves more than {max(land for _, land in values):.3f}. Lower the limit, "
                "the tips or the profile shift."
            )
        return _unmet(table, reasons)


def _unmet(table: OptimizeTable, reasons: dict[str, str]) -> LimitError:
    return LimitError(
        *(
            InputFault(reason, key=f"optimize.{key}", value=f"{getattr(table, key):g}")
            for key, reason in reasons.items()
        )
    )


def require_met(design: Design, table: OptimizeTable) -> None:
    """Refuse limits that the study breaks where its angle stays as it is."""
    mesh = mesh_of(design)
    values = {
        "min_contact_ratio": mesh.tip_contact_ratio("drive"),
        "min_top_land_factor": min(tooth.top_land for tooth in mesh.members) / mesh.pinion.module,
    }
    reasons = {
        key: f"the pair has {value:.3f}, which no fillet changes. Lower the limit, or change the "
        "teeth."
        for key, value in values.items()
        if value < getattr(table, key)
    }
    if reasons:
        raise _unmet(table, reasons)


def edge(fault: Callable[[float], str | None], good: float, bad: float) -> tuple[float, str]:
    """The last angle without a fault on the way from `good` to `bad`, and the fault after it."""
    if not fault(bad):
        return bad, "pressure_angle_range"
    good, bad = bisect(lambda angle: not fault(angle), good, bad, width=1e-5)
    return good, fault(bad) or ""


def _faults(design: Design, drawn: Changes) -> Iterator[str]:
    """Those of the ideal mounting, the quickest to find first. Fillets that are still to be drawn
    will clear the mate, so they are not judged."""
    for tooth in mesh_of(design).members:
        yield from (f"{tooth.gear.name}_{side}_undercut" for side in SIDES if tooth.undercut(side))
    if shaping_faults(design.gears[1]):
        yield "cutting_interference"
    verdict = judge(Solver(design.pair, design.side, SMOOTH_CURVE_NODES), Mounting())
    for gear, depth in zip(design.gears, verdict.in_fillet[0], strict=True):
        if depth and f"{gear.name}.fillet" not in drawn:
            yield f"{gear.name}_involute_interference"
    found = {
        "tip_interference": verdict.collision,
        "jammed": verdict.jammed,
        "tip_in_root": verdict.in_root,
    }
    yield from (code for code, values in found.items() if values.any())


def _shrunk(gear: Gear) -> Changes:
    if isinstance(gear.fillet, CircularFillet):
        tooth = NominalTooth(gear)
        radius = _largest(lambda radius: tooth.arcs(radius) is not None, gear.fillet.radius)
        return {f"{gear.name}.fillet.radius": radius} if 0 < radius < gear.fillet.radius else {}
    given = getattr(gear.tool, "tip_radius_factor", None)
    if gear.fillet is not None or not isinstance(given, PerSide):
        return {}  # the default round and a full one shrink by themselves

    def fits(share: float) -> bool:
        tool = replace(
            gear.tool, tip_radius_factor=PerSide(share * given.drive, share * given.coast)
        )  # type: ignore[type-var]
        try:
            tool.cutter(gear).tip_radii  # noqa: B018
        except GeometryError:
            return False
        return True

    share, key = _largest(fits, 1.0), f"{gear.name}.tool.tip_radius_factor"
    if share == 1:
        return {}
    drive, coast = (math.floor(share * radius * 1e4) / 1e4 for radius in given)
    return {key: drive if drive == coast else {"drive": drive, "coast": coast}}


def _largest(fits: Callable[[float], bool], most: float) -> float:
    """`most` if it fits, or else the largest value that does, to four decimals."""
    if fits(most):
        return most
    low, _ = bisect(fits, 0.0, most, width=1e-5)
    return math.floor(low * 1e4) / 1e4
