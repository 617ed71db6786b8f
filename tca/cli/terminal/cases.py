"""The few figures of the cases that bear on the verdict. An analysis adds a line to `FIGURES`."""

import textwrap
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from reports.flanks import cases_by_flank
from reports.records.capacity import CaseCapacity, LoadedMember
from reports.records.case import Case
from reports.records.coupling import CaseCoupling
from reports.records.loaded import Loaded
from reports.records.lubrication import Lubrication
from reports.records.record import Declared, Record
from reports.records.tables import Row
from reports.results import Results
from tca.cli.terminal.tables import row_cells, screen_width, table_lines, wrapped

MOST_CASES = 4
WORST_FIRST = ("fail", "caution", "pass", None)

Holders = Sequence[Record | None]


class Figure(NamedTuple):
    """`within` gives the records of a case that hold the figure. Of several, the worst is shown."""

    field: Declared
    within: Callable[[Case], Holders]
    label: str = ""

    def of(self, case: Case) -> Any:
        return self.worst([getattr(each, self.field.key, None) for each in self.within(case)])

    def worst(self, values: Sequence[Any]) -> Any:
        """None if several values have no worse end."""
        known = [value for value in values if value is not None]
        if not known or (known[1:] and not self.field.worse):
            return None
        return min(known) if self.field.worse == "low" else max(known)


def _itself(case: Case) -> Holders:
    return [case]


def _unless_loaded(case: Case) -> Holders:
    return [] if case.loaded else [case]


def _loaded(case: Case) -> Holders:
    return [case.loaded]


def _edge_loaded(case: Case) -> Holders:
    return [case.loaded] if case.loaded and case.loaded.peak_on_edge else []


def _unless_rated(case: Case) -> Holders:
    return [] if case.capacity else [case.loaded]


def _rated(case: Case) -> Holders:
    return list(case.capacity.members.values()) if case.capacity else []


def _in_oil(case: Case) -> Holders:
    return [case.capacity]


def _oiled(case: Case) -> Holders:
    return [case.lubrication]


def _coupled(case: Case) -> Holders:
    return [case.coupling]


def _loaded_mesh(case: Case) -> Holders:
    return [] if case.coupling else [case.loaded]


# In order of importance: on a full screen the last are left out.
FIGURES = (
    Figure(CaseCoupling.field(lambda c: c.misalignment_deg), _coupled),
    Figure(LoadedMember.field(lambda m: m.pitting_safety), _rated),
    Figure(LoadedMember.field(lambda m: m.bending_safety), _rated),
    Figure(CaseCoupling.field(lambda c: c.load_factor), _coupled),
    Figure(CaseCoupling.field(lambda c: c.teeth_in_contact), _coupled),
    Figure(CaseCoupling.field(lambda c: c.tilting_moment_nm), _coupled),
    Figure(CaseCoupling.field(lambda c: c.contact_travel_mm), _coupled),
    Figure(CaseCapacity.field(lambda c: c.scuffing_safety), _in_oil),
    Figure(CaseCapacity.field(lambda c: c.micropitting_safety), _in_oil),
    Figure(Loaded.field(lambda c: c.max_pressure_mpa), _loaded),
    Figure(Loaded.field(lambda c: c.max_pressure_off_edge_mpa), _edge_loaded),
    Figure(Loaded.field(lambda c: c.face_load_factor), _loaded_mesh),
    Figure(Loaded.field(lambda c: c.pinion_root_stress_mpa), _unless_rated),
    Figure(Loaded.field(lambda c: c.gear_root_stress_mpa), _unless_rated),
    Figure(Loaded.field(lambda c: c.transmission_error_um), _loaded, "Loaded transmission error"),
    Figure(Lubrication.field(lambda c: c.min_specific_film), _oiled),
    Figure(Lubrication.field(lambda c: c.spectrum_specific_film), _oiled),
    Figure(Lubrication.field(lambda c: c.efficiency), _oiled),
    Figure(Case.field(lambda c: c.transverse_contact_ratio), _itself),
    Figure(Case.field(lambda c: c.contact_ratio), _unless_loaded),
    Figure(Case.field(lambda c: c.transmission_error_um), _unless_loaded),
    Figure(Case.field(lambda c: c.pattern_center_mm), _itself),
    Figure(Case.field(lambda c: c.pattern_length_mm), _unless_loaded),
    Figure(Case.field(lambda c: c.backlash_mm), _itself),
)


def worst_first(cases: Sequence[Case]) -> list[Case]:
    """By their verdict, and then by how many of the worst figures they have."""
    worst = Counter[str]()
    for figure in FIGURES if cases else ():
        values = [figure.of(case) for case in cases]
        if (value := figure.worst(values)) is not None and len(set(values)) > 1:
            worst[cases[values.index(value)].name] += 1
    return sorted(cases, key=lambda case: (WORST_FIRST.index(case.status), -worst[case.name]))


def case_lines(results: Results, most: int = len(FIGURES)) -> Iterator[str]:
    """With at `most` so many figures. Of many cases, the worst few stand beside the worst figure
    of all."""
    cases = some = cases_by_flank(results.typed)
    if not cases:
        return
    if many := len(cases) > MOST_CASES:
        some = tuple(worst_first(cases)[: MOST_CASES - 1])
        statuses = [case.status for case in results.typed.cases]
        yield from wrapped(f"{len(statuses)} cases: {tally(statuses)}.")
    found = [
        Row(field, [getattr(case, field.key) for case in some] + [""] * many)
        for field in (Case.field(lambda c: c.status), Case.field(lambda c: c.contact_type))
    ]
    for figure in FIGURES:
        everywhere = [figure.of(case) for case in cases]
        if any(value is not None for value in everywhere):
            values = [figure.of(case) for case in some] + [figure.worst(everywhere)] * many
            found.append(
                Row(replace(figure.field, label=figure.label or figure.field.label), values)
            )
    cells, names = (
        row_cells(found[: most + 2]),
        [case.name for case in some] + ["worst of all"] * many,
    )
    room = max((screen_width() - max(len(row[0]) for row in cells)) // len(names) - 3, 8)
    names = ["\n".join(textwrap.wrap(name, room, max_lines=2, placeholder="...")) for name in names]
    yield from table_lines(["The worst cases" if many else "Case", *names], cells)


def tally(statuses: Sequence[str | None]) -> str:
    counts = Counter(statuses)
    return ", ".join(f"{counts[status]} {status}" for status in WORST_FIRST if counts[status])
