"""The verdict on whether the teeth fit, and on how well the pair must be mounted."""

from reports.records.case import Case, MountingErrors
from reports.records.tolerance import UsableTolerance
from reports.results import Results
from reports.verdict.finding import Finding, case_names, messages, share_of_cases
from reports.words import LIMITS, listed, short, span

# By fault of a case: what the pair does, and the codes of the warnings that tell of it. Results
# without cases, and those of earlier releases, have only the warnings.
MISFITS = {
    "tip_collision": ("has tips that collide", "tip_interference"),
    "jam": ("jams", "jammed"),
    "tip_strike": ("has a tip in a fillet or root", "tip_in_", "involute_interference"),
}
NEXT_TO_NONE = 1e-3  # modules of backlash


def misfits(results: Results) -> dict[str, list[Case]]:
    """Each way in which the teeth do not fit, with the cases that are known to have it."""
    module, found = results.typed.pair.module_mm, {}
    for fault, (words, *codes) in MISFITS.items():
        cases = [
            case
            for case in results.typed.cases
            if (case.jams(module) if fault == "jam" else fault in (case.faults or ()))
        ]
        if cases or messages(results, *codes):
            found[words] = cases
    return found


def fit_finding(results: Results) -> Finding | None:
    known = [case for case in results.typed.cases if case.backlash_mm is not None]
    least = min((case.backlash_mm or 0 for case in known), default=0)
    if found := misfits(results):
        parts = [words + f" in {case_names(some)}" * bool(some) for words, some in found.items()]
        detail = f"Backlash falls to {short(least)} mm. " * bool(found.get("jams"))
        return Finding("Fit", "bad", f"The pair {listed(parts)}.", f"{detail}See the warnings.")
    if not known:
        return None
    fits = f"The teeth fit {share_of_cases(results, results.typed.cases)}"
    if least < NEXT_TO_NONE * results.typed.pair.module_mm:
        return Finding(
            "Fit", "plain", f"{fits}, with next to no backlash.", "Real gears need some."
        )
    return Finding("Fit", "good", f"{fits}, with at least {short(least)} mm of backlash.")


def tolerance_finding(results: Results) -> Finding | None:
    """Earlier releases stored only the range in which contact stays on the faces."""
    if not (tolerance := results.typed.usable_tolerance or results.typed.tolerance):
        return None
    ranges = [
        f"{field.label.lower()} {span(ends, field.key) if any(ends) else 'none'}"
        for field in MountingErrors.declared.values()
        if (ends := getattr(tolerance, field.key))
    ]
    limits = {LIMITS.get(word, word): None for two in tolerance.limited_by.values() for word in two}
    detail = "Each error alone, jamming aside."
    if isinstance(tolerance, UsableTolerance):
        detail = "Each error alone, with no fault at all."
        if thinning := tolerance.thinning_for_full_range_mm:
            detail += f" With teeth {short(thinning)} mm thinner, jamming would limit nothing."
    if not ranges:
        statement = f"No range: with no mounting error, {listed(list(limits))}."
        return Finding("Tolerance", "bad", statement, detail.partition(". ")[2])
    tight = not all(all(getattr(tolerance, key) or [0]) for key in MountingErrors.declared)
    statement = "; ".join(ranges)
    return Finding(
        "Tolerance", "caution" if tight else "plain", f"{statement.capitalize()}.", detail
    )
