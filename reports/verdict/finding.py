"""One line of the verdict, and the ways in which it speaks of cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reports.records.case import Case
from reports.results import Results
from reports.words import quoted

Status = Literal["good", "caution", "bad", "plain"]


@dataclass(frozen=True)
class Finding:
    topic: str
    status: Status
    statement: str
    detail: str = ""


def share_of_cases(results: Results, some: Sequence[Case]) -> str:
    total = len(results.typed.cases)
    if len(some) == total:
        return {1: "as mounted", 2: "in both cases"}.get(total, f"in all {total} cases")
    return f"in {len(some)} of {total} cases"


def case_names(some: Sequence[Case]) -> str:
    return quoted(case.name for case in some)


def messages(results: Results, *codes: str) -> list[str]:
    """Those of the warnings whose codes begin with one of `codes`."""
    return [w.message for w in results.typed.warnings if w.code.startswith(codes)]
