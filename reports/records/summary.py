"""The whole summary."""

from reports.naming import as_coupling
from reports.records.capacity import Capacity
from reports.records.case import Case, Harmonics
from reports.records.coupling import CouplingLimits
from reports.records.diagnosis import Diagnosis
from reports.records.rating import Rating
from reports.records.record import Declared, Record, detail, extra
from reports.records.searches.optimum import Optimum
from reports.records.searches.sizing import Sizing
from reports.records.sweep import Sweep
from reports.records.tables import columns
from reports.records.teeth import PairSizes, Teeth
from reports.records.tolerance import Tolerance, UsableRegion, UsableTolerance
from reports.records.verdict import Caution, Verdict


class Summary(Record):
    """Every command begins with the geometry, which gives `pair`, `pinion` and `gear`."""

    verdict: Verdict = detail("Verdict", "See [The verdict](output.md)", default=None)
    warnings: tuple[Caution, ...] = detail("Warnings", default=())
    pair: PairSizes = detail("Pair", default=None)
    pinion: Teeth = detail("Pinion", default=None)
    gear: Teeth = detail("Gear", "`null` if the study has the pinion alone", default=None)
    coupling: CouplingLimits | None = extra("Coupling", "Only of a [coupling](couplings.md)")
    cases: tuple[Case, ...] = detail("Cases", "`null` if no contact is solved", default=())
    usable_tolerance: UsableTolerance | None = detail(
        "Usable tolerance", "Of each mounting error alone: the range with no fault at all"
    )
    usable_region: UsableRegion | None = detail(
        "Usable region", "Of both misalignments together; `null` if the pair tolerates none"
    )
    tolerance: Tolerance | None = detail(
        "Tolerance", "Of each mounting error alone, given enough backlash and tip clearance"
    )
    sweep: Sweep | None = detail("Sweep", "See [Sweeps](sweeps.md)")
    rating: Rating | None = detail("Rating", "See [Rating](capacity.md#nominal-stresses)")
    capacity: Capacity | None = detail("Safety factors by ISO 6336", "See [Capacity](capacity.md)")
    optimum: Optimum | None = detail("Optimum", "See [Optimisation](optimization.md)")
    sizing: Sizing | None = extra("Sizing", "Only from [tca size](optimization.md#sizing)")
    diagnosis: Diagnosis | None = extra("Diagnosis", "See [Diagnosis](shop.md#diagnosis)")

    def said(self, text: str) -> str:
        """One of our labels or sentences, with the members called as people call them."""
        return as_coupling(text) if self.coupling else text

    @property
    def members(self) -> dict[str, Teeth]:
        return {"pinion": self.pinion} | ({"gear": self.gear} if self.gear else {})


def declaration_of(column: str) -> Declared | None:
    """Of a sweep's value, whose name is its dotted path in a case or else in the summary."""
    *path, key = column.split(".")
    record: type[Record] = Summary if path and path[0] in Summary.declared else Case
    if path == ["coupling"] and key not in CouplingLimits.declared:  # a case has one too
        record = Case
    for step in path:  # one that is not declared is the key of a dictionary, such as a method
        if step in record.declared:
            record = record.declared[step].record or record
    return (columns(record) | (columns(Harmonics) if record is Case else {})).get(key)
