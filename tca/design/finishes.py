"""A study's modifications, as the finish of its teeth."""

from functools import lru_cache
from typing import Any

import numpy as np

from hobbing.checks.finished_tip import require_top_land
from hobbing.gear import Gear
from hobbing.shape.finish import AMOUNTS, TRACES, Modifications, Relief
from hobbing.shape.trace import Trace, curve_of
from hobbing.sides import PerSide, Side, per_side
from hobbing.tooth import Tooth
from tca.study.members.flank_map import MICROMETRES
from tca.study.members.flank_trace import TraceFile
from tca.study.members.modifications import ModificationsTable, ReliefTable
from tca.study.reader.faults import shown

RELIEFS = {"tip_relief": " or start_diameter", "root_relief": " or end_diameter", "end_relief": ""}


def modifications_of(table: ModificationsTable | None, gear: Gear) -> PerSide[Modifications]:
    return per_side(lambda side: _flank(table, side, gear) if table else Modifications())


@lru_cache(maxsize=256)
def finished_once(tooth: Tooth, modifications: PerSide[Modifications]) -> Tooth:
    """Designs that share a finished tooth share the object, by which stages are remembered."""
    finished = tooth.finished(modifications)
    if any(modifications):
        require_top_land(finished)
    return finished


def _flank(table: ModificationsTable, side: Side, gear: Gear) -> Modifications:
    def given(name: str) -> tuple[str, Any]:
        """The table that sets a key for this flank, and its value."""
        own = getattr(getattr(table, side), name, None)
        if own is None:
            return "modifications", getattr(table, name)
        return f"modifications.{side}", own

    asked: dict[str, Any] = {}
    for name in AMOUNTS:
        place, amount = given(name)
        asked[name] = _checked(gear, f"{place}.{name}", amount or 0.0)
    for name in RELIEFS:
        place, relief = given(name)
        if relief and _checked(gear, f"{place}.{name}.amount", relief.amount):
            asked[name] = _relief(gear, place, name, relief, getattr(table, name))
    place, mapped = given("map")
    if mapped:
        asked["map"], largest = mapped.grid, np.abs(mapped.grid.removed).max()
        if largest > (most := largest_amount(gear)):
            reason = f"it reaches {largest:.4g} mm, and this module allows {most:.3g} mm."
            raise gear.refusal(f"{place}.map", shown(mapped), f"{reason} {MICROMETRES}")
    for name in TRACES:
        place, traced = given(name)
        if traced:
            asked[name] = _trace(gear, side, f"{place}.{name}", traced)
    return Modifications(**asked)


def _trace(gear: Gear, side: Side, key: str, given: TraceFile) -> Trace:
    if (curve := curve_of(given.trace, gear.base_radius(side))) is None:
        reason = (
            f"it ends at diameter {given.trace.places[-1]:.6g} mm, and misses the flank, whose "
            f"base diameter is {2 * gear.base_radius(side):.6g} mm. Check its gear and its heading."
        )
        raise gear.refusal(key, shown(given), reason)
    if (depth := np.ptp(curve.values)) > (most := largest_amount(gear)):
        reason = f"it spans {depth:.4g} mm, and this module allows {most:.3g} mm. {MICROMETRES}"
        raise gear.refusal(key, shown(given), reason)
    return given.trace


def _relief(
    gear: Gear, place: str, name: str, own: ReliefTable, shared: ReliefTable | None
) -> Relief:
    """A flank's relief that gives no extent takes the shared one's."""
    extent = own if own.length or own.diameter else shared
    if not (extent and (extent.length or extent.diameter)):
        reason = f"a relief needs its extent too. Add length{RELIEFS[name]}."
        raise gear.refusal(f"{place}.{name}.amount", own.amount, reason)
    parabolic = (own.shape or extent.shape) == "parabolic"
    table = place if extent is own else "modifications"
    return Relief(own.amount, extent.length, extent.diameter, parabolic, table)


def largest_amount(gear: Gear) -> float:
    """Real amounts are a few hundredths of a module at most, and under a millimetre."""
    return min(0.2 * gear.module, max(0.9, 0.02 * gear.module))


def _checked(gear: Gear, key: str, amount: float) -> float:
    if abs(amount) > (most := largest_amount(gear)):
        reason = (
            f'a bare number is mm. For micrometres write "{amount:g} um". '
            f"On this module, use up to {most:.3g} mm."
        )
        raise gear.refusal(key, amount, reason)
    return amount
