"""A summary of both flanks, as one for each and back. Records that differ declare a `twin`."""

from dataclasses import replace
from typing import Any

from hobbing.sides import Side
from reports.records.summary import Summary

# The fields of a summary that hold a record with a twin. So does each case.
TWINNED = tuple(
    key
    for key, field in Summary.declared.items()
    if field.record and field.record is field.kind
    if any(inner.twin for inner in field.record.declared.values())
)


def has_both(summary: Summary) -> bool:
    return bool(summary.pair and summary.pair.coast)


def of_flank(summary: Summary, side: Side) -> Summary:
    """What a study of these flanks alone would give, but for the verdict."""
    warnings = tuple(each for each in summary.warnings if each.flank in (None, side))
    if side == "drive":
        return replace(summary, warnings=warnings)
    twins: dict[str, Any] = {key: getattr(getattr(summary, key), "coast", None) for key in TWINNED}
    twins["pair"] = twins["pair"] or summary.pair
    cases = tuple(case.coast for case in summary.cases if case.coast)
    return replace(summary, **twins, cases=cases, warnings=warnings)


def with_coast(drive: Summary, coast: Summary) -> Summary:
    """The least safety of either flank governs."""
    held = {
        key: replace(own, coast=twin)
        for key in TWINNED
        if (own := getattr(drive, key)) and (twin := getattr(coast, key))
    }
    cases = tuple(replace(a, coast=b) for a, b in zip(drive.cases, coast.cases, strict=True))
    if drive.capacity and coast.capacity:
        least = [
            replace(each, flank=each.flank or side)
            for side, rated in (("drive", drive.capacity), ("coast", coast.capacity))
            if (each := rated.governing)
        ]
        governing = min(least, key=lambda each: each.safety / each.required, default=None)
        held["capacity"] = replace(held["capacity"], governing=governing)
    return replace(drive, **held, cases=cases)


def coast_path(path: str, separator: str = "/") -> str | None:
    """Where an array or a column of the summary has its twin; None if it has none."""
    steps = path.split(separator)
    if steps[0] not in ("cases", *TWINNED):
        return None
    steps.insert(2 if steps[0] == "cases" else 1, "coast")
    return separator.join(steps)


def coast_column(name: str) -> str:
    """A sweep's column is a path in a case, or else in the summary."""
    return coast_path(name, ".") or f"coast.{name.removeprefix('case.')}"
