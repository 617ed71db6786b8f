"""The verdict: one function of the findings. Everything else only shows it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from hobbing.sides import SIDES
from meshing.fit.faults import FAULTS
from reports.records.case import Case
from reports.records.summary import Summary
from reports.records.verdict import Caution, Verdict
from reports.verdict.kinds import KINDS, SUBJECTS, caution
from reports.words import listed, percent

STATUSES = ("pass", "caution", "fail")
RANKS = {None: 0, "note": 0, "caution": 1, "fail": 2}
MOST_CLAUSES = 3
UNKNOWN = caution("", "there is a warning", "Of a later release")
OF_SWEEPS = {kind.code for kind in SUBJECTS["Sweeps"]}


def judged(summary: Summary) -> Summary:
    """The summary with its verdict, and with the status of each case."""
    warnings = _without_twins(summary.warnings)
    of_coast = [warning for warning in warnings if warning.flank != "drive"]
    cases = tuple(
        replace(
            case,
            status=case_status(case, warnings),
            coast=case.coast and replace(case.coast, status=case_status(case, of_coast)),
        )
        for case in summary.cases
    )
    status = status_of(warnings)
    deciding = [warning for warning in warnings if warning.severity == status]
    reasons = tuple(dict.fromkeys(warning.code for warning in deciding))
    headline = summary.said(headline_of(summary, deciding))
    verdict = Verdict(status=status, headline=headline, reasons=reasons)
    return replace(summary, verdict=verdict, warnings=warnings, cases=cases)


def judged_anew(stored: Summary) -> Summary:
    """For results of a release that had no verdict, whose warnings named no severity or case."""
    of_cases = [
        Caution(code=FAULTS[word].code, message=_said(case, word), case=case.name)
        for case in stored.cases
        for word in _stored_faults(case, stored.pair.module_mm)
    ]
    placed, told = {w.code for w in of_cases}, {w.code for w in stored.warnings}
    warnings = [replace(w, severity=_usual(w.code)) for w in (*stored.warnings, *of_cases)]
    counted = tuple(w for w in warnings if w.case or w.code not in placed)
    shown = tuple(w for w in warnings if w.case is None or w.code not in told)
    return replace(judged(replace(stored, warnings=counted)), warnings=_without_twins(shown))


def status_of(warnings: Iterable[Caution]) -> str:
    return STATUSES[max((RANKS[warning.severity] for warning in warnings), default=0)]


def case_status(case: Case, warnings: Sequence[Caution]) -> str:
    return status_of([*of_the_pair(warnings), *(w for w in warnings if w.case == case.name)])


def of_the_pair(warnings: Iterable[Caution]) -> list[Caution]:
    """The findings that hold in every mounting."""
    return [w for w in warnings if w.case is None and w.code not in OF_SWEEPS]


def share_of_cases(some: int, total: int) -> str:
    if some == total:
        return {1: "as mounted", 2: "in both cases"}.get(total, f"in all {total} cases")
    return f"in {some} of {total} cases"


def headline_of(summary: Summary, deciding: Sequence[Caution]) -> str:
    """One sentence on warnings of one severity."""
    if not deciding:
        return _all_is_well(summary)
    cases: dict[str, set[str | None]] = {}
    flanks: dict[str, set[str | None]] = {}
    governing = summary.capacity and summary.capacity.governing
    for warning in deciding:
        other_flank = governing and warning.flank not in (None, governing.flank)
        if not (warning.code == "safety_too_low" and other_flank):  # whose clause is of the least
            cases.setdefault(clause := _clause(summary, warning), set()).add(warning.case)
            flanks.setdefault(clause, set()).add(warning.flank)
    clauses = [
        clause + _which(flanks[clause]) + _where(summary, names) for clause, names in cases.items()
    ]
    if (more := len(clauses) - MOST_CLAUSES) > 1:
        clauses[MOST_CLAUSES:] = [f"there are {more} more findings"]
    text = listed(clauses)
    if deciding[0].severity == "caution":
        return f"The {_subject(summary)} can {'run' if summary.cases else 'be cut'}, but {text}."
    return f"{text[0].upper()}{text[1:]}."


def _without_twins(warnings: Sequence[Caution]) -> tuple[Caution, ...]:
    """A finding that only follows from another, which is no milder, becomes a note."""
    ranks: dict[tuple[str | None, ...], int] = {}
    for w in warnings:
        for place in ((w.code, w.case, flank) for flank in _flanks(w)):
            ranks[place] = max(ranks.get(place, 0), RANKS[w.severity])

    def is_twin(warning: Caution) -> bool:
        causes = KINDS.get(warning.code, UNKNOWN).follows
        return all(
            any(ranks.get((c, warning.case, flank), 0) >= RANKS[warning.severity] for c in causes)
            for flank in _flanks(warning)
        )

    return tuple(replace(w, severity="note") if is_twin(w) else w for w in warnings)


def _flanks(warning: Caution) -> tuple[str, ...]:
    return (warning.flank,) if warning.flank else SIDES


def _usual(code: str) -> str:
    """A stored pattern that runs off says nothing of how far."""
    return "caution" if code == "pattern_clipped" else KINDS.get(code, UNKNOWN).severity


def _stored_faults(case: Case, module: float) -> Iterator[str]:
    if case.faults is not None:
        yield from case.faults
        return
    if case.jams(module):
        yield "jam"
    if case.contact_type == "edge":
        yield "edge_contact"


def _said(case: Case, word: str) -> str:
    return f'Case "{case.name}": {FAULTS[word].clause}.'


def _clause(summary: Summary, warning: Caution) -> str:
    governing = summary.capacity and summary.capacity.governing
    if warning.code == "safety_too_low" and governing:
        shown = min(governing.safety, governing.required - 0.01)  # never "1.00 (1 required)"
        return (
            f"the {governing.member}'s {governing.mode} safety is {shown:.2f} "
            f"({governing.required:g} required)"
        )
    if warning.code in OF_SWEEPS and summary.sweep and summary.sweep.bad_fraction:
        return f"{percent(summary.sweep.bad_fraction)} of the sweep's rows have a fault"
    return KINDS.get(warning.code, UNKNOWN).clause.format(member=warning.member or "tooth")


def _which(flanks: set[str | None]) -> str:
    return "" if None in flanks or len(flanks) > 1 else f" on the {next(iter(flanks))} flanks"


def _where(summary: Summary, names: set[str | None]) -> str:
    total = len(summary.cases)
    if None in names or total == 1:
        return ""
    if len(names) == 1:
        return f' in "{next(iter(names))}"'
    return f" {share_of_cases(len(names), total)}" if total else f" in {len(names)} cases"


def _subject(summary: Summary) -> str:
    if summary.coupling:
        return "coupling"
    return "gear" if summary.pinion and not summary.gear else "pair"


def _all_is_well(summary: Summary) -> str:
    text = f"The {'improved ' if summary.optimum else ''}{_subject(summary)} can be cut"
    if total := len(summary.cases):
        text += f", and runs without a fault {share_of_cases(total, total)}"
    if governing := summary.capacity and summary.capacity.governing:
        text += f". Its least safety is {governing.safety:.2f} ({governing.required:g} required)"
    return f"{text}."
