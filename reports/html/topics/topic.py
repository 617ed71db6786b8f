"""One line under the verdict, and the ways in which it speaks of cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reports.records.case import Case
from reports.results import Results
from reports.verdict.kinds import SUBJECTS
from reports.verdict.verdict import status_of
from reports.words import quoted

Status = Literal["good", "caution", "bad", "plain"]
SHOWN: dict[str, Status] = {"pass": "good", "caution": "caution", "fail": "bad"}


@dataclass(frozen=True)
class Topic:
    topic: str
    status: Status
    statement: str
    detail: str = ""


def status_on(results: Results, subject: str, passing: Status = "good") -> Status:
    """The verdict on the findings of one subject. A bare figure that passes is "plain"."""
    codes = {kind.code for kind in SUBJECTS[subject]}
    status = status_of(w for w in results.typed.warnings if w.code in codes)
    return passing if status == "pass" else SHOWN[status]


def case_names(some: Sequence[Case]) -> str:
    return quoted(case.name for case in some)


def has(results: Results, *codes: str) -> bool:
    return any(warning.code in codes for warning in results.typed.warnings)
