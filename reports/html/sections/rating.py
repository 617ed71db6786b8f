"""Root stress by formulas beside finite elements, and nominal contact stress."""

from collections import defaultdict

from reports.html.blocks import Block, Cell, Grid, Section, Table, Text
from reports.html.pictures.root_drawings import field_drawings, section_drawing
from reports.html.tables import record_rows
from reports.records.rating import MethodStress, Rating
from reports.results import Results
from reports.words import METHODS, fixed

TITLE = "Rating: root and contact stress"
COMPARED = (
    "Each formula is set against finite elements that are loaded where that formula has its load. "
    "“Single contact” is the point of single-tooth contact nearest the tip."
)


def section(results: Results) -> Section | None:
    if not (rating := results.typed.rating):
        return None
    tables = [table for name in rating.members if (table := _methods(name, rating)).rows]
    reason = rating.contact.reason or ""
    if not tables and rating.contact_stress_mpa is None:
        return Section("Rating", TITLE, f"No rating formula applies to this pair. {reason}", [])
    blocks: list[Block] = [
        Table(["The pair", ""], list(record_rows([rating])), reason),
        *tables,
        Text("\n".join([COMPARED, *_refusals(rating)]), "list"),
        Grid([found for name in rating.members if (found := section_drawing(results, name))]),
    ]
    return Section("Rating", TITLE, rating.note, [*blocks, *field_drawings(results, rating)])


def _methods(member: str, rating: Rating) -> Table:
    rated = {way: e for way, e in rating.members[member].items() if e.stress_mpa is not None}
    change = MethodStress.field(lambda e: e.refinement_change)
    rows = record_rows(list(rated.values()), (change, _change))
    return Table([f"{member.capitalize()} root", *(METHODS.get(w, w) for w in rated)], list(rows))


def _change(entry: MethodStress) -> Cell | None:
    share = entry.refinement_change
    return None if share is None else Cell(f"{fixed(100 * share, 2)} %")


def _refusals(rating: Rating) -> list[str]:
    methods: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for member, entries in rating.members.items():
        for method, entry in entries.items():
            if entry.reason:
                methods[entry.reason][METHODS.get(method, method)].append(member)
    return [
        "; ".join(name if who[1:] else f"{name} ({who[0]})" for name, who in names.items())
        + f": no value. {reason}"
        for reason, names in methods.items()
    ]
