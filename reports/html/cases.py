"""What the sections say about a case, and which cases they show."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

from reports.html.blocks import Block, Cell, ForCase, Table, Text
from reports.html.tables import comparison, transposed
from reports.html.words import Record, listed, short, unit_of
from reports.results import Results

MOST_FEATURED = 6
MOUNTING = {
    "vertical_misalignment_deg": "Vertical misalignment",
    "horizontal_misalignment_deg": "Horizontal misalignment",
    "center_distance_error_mm": "Centre distance error",
    "axial_shift_mm": "Axial shift",
}
EDGES = {"form": "form line", "tip": "tip", "face_low": "−z end", "face_high": "+z end"}
# In modules: a backlash above this is zero within the solver's accuracy, or more.
JAMMED_BELOW = -1e-5


def cases(results: Results) -> list[Record]:
    return results.summary.get("cases") or []


def jams(results: Results, case: Record) -> bool:
    return (case["backlash_mm"] or 0) < JAMMED_BELOW * results.summary["pair"]["module_mm"]


def mounting_text(case: Record) -> str:
    errors = [
        f"{name.lower()} {short(case[key], 4, signed=True)} {unit_of(key)}".replace(" °", "°")
        for key, name in MOUNTING.items()
        if case[key]
    ]
    return ", ".join(errors) or "no mounting error"


def edge_text(edges: Sequence[str]) -> str:
    parts = (edge.split("_", 1) for edge in dict.fromkeys(edges))
    return listed([f"the {member}’s {EDGES[edge]}" for member, edge in parts])


def contact_cell(case: Record) -> Cell:
    kind = case["contact_type"]
    if kind == "point" and case["pattern_clipped"]:
        return Cell("point, runs off", "caution")
    return Cell(kind, "bad" if kind in ("edge", "none") else "good")


def featured(results: Results) -> list[int]:
    """All of a few cases. Of many, the first and the worst in each respect."""
    every = cases(results)
    if len(every) <= MOST_FEATURED:
        return list(range(len(every)))
    badness: list[Callable[[Record], float | None]] = [
        lambda case: (case["loaded"] or {}).get("max_pressure_mpa"),
        lambda case: case["transmission_error_arcsec"],
        lambda case: case["pattern_margin_mm"] and -case["pattern_margin_mm"],
        lambda case: case["contact_ratio"] and -case["contact_ratio"],
        lambda case: case["backlash_mm"] and -case["backlash_mm"],
    ]
    chosen = {0}
    for measure in badness:
        values = [-math.inf if (value := measure(case)) is None else value for case in every]
        chosen.add(values.index(max(values)))
    return sorted(chosen)


def for_each_case(
    results: Results, draw: Callable[[int], Sequence[Block]], remark: bool = True
) -> list[ForCase]:
    shown = featured(results)
    return [
        ForCase(index, index in shown, case["name"], mounting_text(case) if remark else "", blocks)
        for index, case in enumerate(cases(results))
        if (blocks := draw(index))
    ]


def selection_note(results: Results) -> Iterator[Text]:
    if (count := len(cases(results))) > MOST_FEATURED:
        yield Text(
            f"Of the {count} cases, the first and the worst in each respect are shown. "
            "Choose any other in the report’s top bar to add it."
        )


def case_table(columns: Mapping[str, Record], names: Mapping[str, str], note: str = "") -> Table:
    """A column for each of a few cases, or a row for each of many."""
    table = comparison("Case", columns, names, note)
    return table if len(columns) <= MOST_FEATURED else transposed(table)
