"""Safety factors as the tables that the terminal and the report both show."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reports.records.capacity import Capacity, CaseCapacity, StandardBending
from reports.records.record import Listing, Record
from reports.records.tables import Row, rows

STANDARD = "For a perfectly mounted pair: the mounting errors of the cases do not enter."
SPECTRUM = (
    "Safety and life are by Miner's rule over the whole spectrum. "
    "Stresses and factors are those of its heaviest step alone."
)
IN_OIL = {
    "Scuffing": "Friction, bulk temperature and limit are those of ISO/TS 6336-20. The load, "
    "curvature and speeds of each place are ours. A tip's edge counts, at the flanks' curvature.",
    "Micropitting": "Film, friction, bulk temperature and limit are those of ISO/TS 6336-22. The "
    "pressure, the loss and an ellipse's side leakage are ours.",
}


def title(capacity: Capacity) -> str:
    return f"ISO 6336:{capacity.edition}, method B, for {capacity.life_h:.6g} h"


def pair_rows(capacity: Capacity, to: Listing) -> Iterator[Row]:
    for field, values in rows([capacity], to):
        given = field.key in capacity.given
        yield Row(replace(field, label=f"{field.label}, given") if given else field, values)


def member_rows(members: Sequence[Record | None], to: Listing) -> dict[str, list[Row]]:
    """By mode of failure. A life that is unlimited is there as that word."""
    found: dict[str, list[Row]] = {"Pitting": [], "Bending": []}
    lives = {"pitting_life_h": "pitting_safety", "bending_life_h": "bending_safety"}
    for key, field in next((each.declared for each in members if each), {}).items():
        values = [getattr(each, key, None) for each in members]
        if key in lives:
            rated = (getattr(each, lives[key], None) is not None for each in members)
            values = [
                "unlimited" if v is None and r else v for v, r in zip(values, rated, strict=True)
            ]
        if to in field.to and any(value is not None for value in values):
            bending = key in StandardBending.declared
            found["Bending" if bending else "Pitting"].append(Row(field, values))
    return found


def case_rows(cases: Sequence[CaseCapacity | None], to: Listing) -> Iterator[Row]:
    for name in ("pinion", "gear"):
        for found in member_rows([getattr(case, name, None) for case in cases], to).values():
            for field, values in found:
                label = f"{name.capitalize()}: {field.label[0].lower()}{field.label[1:]}"
                yield Row(replace(field, label=label), values)


def in_oil_rows(
    rated: Sequence[Capacity | CaseCapacity | None], to: Listing
) -> dict[str, list[Row]]:
    """Scuffing and micropitting, by method. Each table begins with its safety."""
    found, first = {}, next(filter(None, rated), None)
    for name, field in first.declared.items() if first else ():
        records = [getattr(each, name, None) for each in rated]
        if first and f"{name}_safety" in first.declared and any(records):
            leading = [
                key for key in (f"{name}_safety", f"{name}_film_um") if key in first.declared
            ]
            found[field.label] = [
                *(
                    Row(first.declared[k], [getattr(each, k, None) for each in rated])
                    for k in leading
                ),
                *rows(records, to),
            ]
    return found


def in_oil_words(capacity: Capacity) -> str:
    """The standards' safeties against scuffing and micropitting; empty if there are none."""
    found = {
        "integral scuffing {}": capacity.scuffing_integral_safety,
        "flash scuffing {}": capacity.scuffing_flash_safety,
        "micropitting {}": capacity.micropitting_safety,
    }
    return ", ".join(words.format(f"{s:.2f}") for words, s in found.items() if s is not None)


def required_key(safety: str) -> str:
    """The key of [capacity] against which a safety is judged."""
    return f"required_{safety.replace('_integral', '').replace('_flash', '')}"


def refusals(capacity: Capacity) -> list[str]:
    return [*_refusals(capacity), *(capacity.oil_reasons or ())]


def _refusals(capacity: Capacity) -> list[str]:
    if capacity.reason:
        return [f"ISO 6336 gives no safety factors for this pair. {capacity.reason}"]
    return [
        f"ISO 6336 gives no bending safety for the {name}. {member.bending_reason}"
        for name, member in capacity.members.items()
        if member and member.bending_reason
    ]
