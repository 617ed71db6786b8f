"""Results of both flanks, for the reports that show one at a time."""

from dataclasses import replace

from hobbing.sides import Side
from reports.records.case import Case
from reports.records.summary import Summary
from reports.results import Results
from reports.twins import coast_path, has_both, of_flank
from reports.verdict.verdict import case_status


def seen_from(results: Results, side: Side) -> Results:
    """As those of a study of these flanks. Results of one flank stay as they are."""
    if not has_both(results.typed):
        return results
    arrays = results.arrays
    if side == "coast":
        arrays = {name: values for name, values in arrays.items() if not coast_path(name)}
        for name, values in results.arrays.items():
            own = name.replace("/coast/", "/", 1)
            if coast_path(own) == name or name.endswith("/tooth/coast/flank_mm"):
                arrays[own] = values
    study = results.study | {"contact": results.study["contact"] | {"flank": side}}
    seen = replace(results, study=study, arrays=arrays)
    vars(seen)["typed"] = of_flank(results.typed, side)
    return seen


def cases_by_flank(summary: Summary) -> tuple[Case, ...]:
    """With both flanks, each case twice: named for its flank, and with that flank's status."""
    if not has_both(summary):
        return summary.cases
    warnings = of_flank(summary, "drive").warnings
    return tuple(
        each
        for case in summary.cases
        if case.coast
        for each in (
            replace(case, name=f"{case.name}, drive", status=case_status(case, warnings)),
            replace(case.coast, name=f"{case.name}, coast"),
        )
    )
