"""The figures by which designs are compared: every declared number that has a worse end."""

from collections.abc import Iterator
from typing import Any

from reports.records.record import Record
from reports.records.summary import Summary
from reports.words import unit_of, value_text
from tca.study.root import Study

Figure = dict[str, Any]

NO_BETTER_END = "backlash_mm"  # too little jams, and too much rattles
# The figures above the pictures. Each has a label, and the keys to take it from, the best first.
Tile = tuple[str, ...]
OF_A_MESH = (
    ("Transmission error", "transmission_error_um", "transmission_error_arcsec"),
    ("Contact ratio", "contact_ratio"),
    ("Margin to face end", "pattern_margin_mm"),
    ("Backlash", "backlash_mm"),
)
OF_A_COUPLING = (
    ("Jam angle", "summary.coupling.jam_angle_deg"),
    ("Largest gap", "coupling.largest_gap_mm"),
    ("Contact travel", "coupling.contact_travel_mm"),
    ("Backlash", "backlash_mm"),
)
PRESSURE = "Peak pressure", "loaded.max_pressure_mpa"
LOADED_ERROR = "Loaded error", "loaded.transmission_error_um", "loaded.transmission_error_arcsec"
LOAD_FACTOR = "Load factor", "coupling.load_factor"


def tiles(study: Study) -> list[Tile]:
    """They follow from the study alone, so that none comes or goes as a slider moves."""
    is_coupling = study.pair.is_coupling
    found = list[Tile](OF_A_COUPLING if is_coupling else OF_A_MESH)
    if study.load:
        found += [PRESSURE, LOAD_FACTOR if is_coupling else LOADED_ERROR]
    if study.capacity:
        found.append(("Least safety", "least.safety"))
    return found


def figures(summary: Summary, whole: bool, case: int = 0) -> list[Figure]:
    """Of one case, and then of the pair. `key` is the dotted path in either.

    The least safety factor is known only from a `whole` run.
    """
    records = [*summary.cases[case : case + 1], summary]
    found = [figure for record in records for figure in _figures(record, "", "")]
    if whole and summary.capacity and (least := summary.capacity.governing):
        label = f"Least safety: {least.member} {least.mode}"
        found.append(_figure("least.safety", "", label, least.safety, "low"))
    return [f | {name: summary.said(f[name]) for name in ("group", "label")} for f in found]


def _figures(record: Record, prefix: str, group: str) -> Iterator[Figure]:
    for name, field in record.declared.items():
        value = getattr(record, name)
        if isinstance(value, Record):
            within = f"{group}, {field.label.lower()}" if group else field.label
            path = f"{prefix or 'summary.' * isinstance(record, Summary)}{name}."
            yield from _figures(value, path, within)
        elif field.worse and isinstance(value, int | float) and not isinstance(value, bool):
            yield _figure(prefix + name, group, field.label, value, field.worse)


def _figure(key: str, group: str, label: str, value: float, worse: str) -> Figure:
    name = key.rpartition(".")[2]
    return {
        "key": key,
        "group": group,
        "label": label,
        "unit": unit_of(name),
        "value": value,
        "text": value_text(name, float(value)),
        "worse": None if name == NO_BETTER_END else worse,
    }
