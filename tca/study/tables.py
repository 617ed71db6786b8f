"""The tables of a study, but for the sweep that varies them."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import BeforeValidator

from tca.study.capacity import CapacityTable
from tca.study.loaded import LoadedTable
from tca.study.materials import LubricantTable, MaterialTable
from tca.study.members.gears import GearTable, PairTable
from tca.study.operation import CaseTable, ContactTable, LoadTable, MountingTable, ObservedTable
from tca.study.rating import RatingTable
from tca.study.reader.quantities import Text
from tca.study.reader.table import Table, key
from tca.study.searches.optimize import OptimizeTable

MAX_CASES = 200


def _cases(value: object) -> object:
    """Take a lone [case] for a list of one."""
    cases = [value] if isinstance(value, Mapping | CaseTable) else value
    if isinstance(cases, list | tuple) and not 0 < len(cases) <= MAX_CASES:
        raise ValueError(f"there are {len(cases)} cases. Give 1 to {MAX_CASES}, or use [sweep].")
    return cases


class Tables(Table):
    title: Text = key("At the top of the file, before any table", "")
    pair: PairTable = key("What both gears share")
    pinion: GearTable = key("The pinion drives, whichever is larger")
    gear: GearTable = key(
        "The gear is driven", None, otherwise="none: the pinion alone, for check and export"
    )
    mounting: MountingTable | None = key(
        "How the pair is mounted by design. Each case adds its errors to it", None
    )
    case: Annotated[tuple[CaseTable, ...], BeforeValidator(_cases)] = key(
        "One mounting. With none, the study has one ideal case", (CaseTable(name="ideal"),)
    )
    contact: ContactTable = key("How unloaded contact is solved and marked", ContactTable())
    load: LoadTable | None = key("A load turns on stresses and loaded contact", None)
    material: MaterialTable = key("The material that both gears share", MaterialTable())
    lubricant: LubricantTable | None = key(
        "With a load, it turns on film thickness, flash temperature and efficiency", None
    )
    capacity: CapacityTable | None = key("It turns on safety factors", None)
    rating: RatingTable = key("Load factors, and the plane finite-element model", RatingTable())
    optimize: OptimizeTable | None = key("What tca optimize varies, and within which limits", None)
    observed: ObservedTable | None = key("The marks that tca diagnose explains", None)
    loaded: LoadedTable = key("How loaded contact is solved", LoadedTable())

    @property
    def both_flanks(self) -> bool:
        return self.contact.flank == "both" or bool(self.load and self.load.reverses)

    @property
    def members(self) -> dict[str, GearTable]:
        """By name. A gear alone is the pinion, and then `gear` is None."""
        return {"pinion": self.pinion} | ({"gear": self.gear} if self.gear else {})
