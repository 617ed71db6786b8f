"""What the first screen says of the fit, and of how well the pair must be mounted."""

from reports.html.topics.topic import Topic, status_on
from reports.records.case import MountingErrors
from reports.records.tolerance import UsableTolerance
from reports.results import Results
from reports.verdict.kinds import SUBJECTS
from reports.verdict.verdict import headline_of, share_of_cases
from reports.words import LIMITS, inward, listed, short, span

NEXT_TO_NONE = 1e-3  # modules of backlash


def fit_topic(results: Results) -> Topic | None:
    cases, status = results.typed.cases, status_on(results, "Fit")
    known = [case.backlash_mm for case in cases if case.backlash_mm is not None]
    least, codes = min(known, default=0), {kind.code for kind in SUBJECTS["Fit"]}
    if status == "bad":
        failing = [w for w in results.typed.warnings if w.code in codes and w.severity == "fail"]
        detail = f"Backlash falls to {short(least)} mm. " if least < 0 else ""
        statement = headline_of(results.typed, failing)
        return Topic("Fit", status, statement, f"{detail}See the warnings.")
    if not known:
        return None
    fits = f"The teeth fit {share_of_cases(len(cases), len(cases))}"
    if least < NEXT_TO_NONE * results.typed.pair.module_mm:
        statement, status = f"{fits}, with next to no backlash.", status_on(results, "Fit", "plain")
        return Topic("Fit", status, statement, "Real gears need some.")
    jam = results.typed.coupling and results.typed.coupling.jam_angle_deg
    detail = f"They jam at {short(inward(jam, 3))}°." if jam else ""
    return Topic("Fit", status, f"{fits}, with at least {short(least)} mm of backlash.", detail)


def tolerance_topic(results: Results) -> Topic | None:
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
        return Topic("Tolerance", "plain", statement, detail.partition(". ")[2])
    return Topic("Tolerance", "plain", f"{'; '.join(ranges).capitalize()}.", detail)
