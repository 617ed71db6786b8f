"""The stage of an analysis that declares none: its function for a case, called for each."""

from dataclasses import replace
from typing import Any

from reports.records.case import Case
from reports.records.summary import Summary
from tca.analyses import ANALYSES, imported
from tca.design.design import Design, mounting_of
from tca.progress import Progress
from tca.stages.loaded.stage import naming_case
from tca.stages.part import Part, joined


def stage(name: str, design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    """The record goes in the case's field of the same name.

    A case is passed over if it lacks the record of an analysis that this one follows.
    """
    analysis, label = ANALYSES[name], Case.declared[name].label
    cases, parts = list(summary.cases), dict[str, Part[Any]]()
    for index, case in enumerate(summary.cases):
        progress(label, index, len(cases))
        if all(getattr(case, earlier) for earlier in analysis.follows if earlier in Case.declared):
            with naming_case(design, index):
                part = imported(analysis.of_case)(design, mounting_of(case))
            named = [replace(notice, case=case.name) for notice in part.notices]
            parts[f"cases/{index}/{name}"] = replace(part, notices=named)
            cases[index] = replace(case, **{name: part.record})
    progress(label, len(cases), len(cases))
    return joined(replace(summary, cases=tuple(cases)), parts)
