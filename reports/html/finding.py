"""One line of the verdict, and the ways in which it speaks of cases."""

from collections.abc import Callable
from dataclasses import dataclass

from reports.html.blocks import Status
from reports.html.cases import cases
from reports.html.words import Record, quoted
from reports.results import Results


@dataclass(frozen=True)
class Finding:
    topic: str
    status: Status
    statement: str
    detail: str = ""


def cases_where(results: Results, test: Callable[[Record], object]) -> list[Record]:
    return [case for case in cases(results) if test(case)]


def share_of_cases(results: Results, some: list[Record]) -> str:
    total = len(cases(results))
    if len(some) == total:
        return {1: "as mounted", 2: "in both cases"}.get(total, f"in all {total} cases")
    return f"in {len(some)} of {total} cases"


def case_names(some: list[Record]) -> str:
    return quoted(case["name"] for case in some)


def unformed(results: Results) -> bool:
    return any(warning["code"] == "no_whole_tooth" for warning in results.summary["warnings"])
