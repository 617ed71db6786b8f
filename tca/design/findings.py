"""A finding as the results store it, with its remedies in the study's own terms."""

from dataclasses import replace

from hobbing.errors import Notice
from reports.naming import as_coupling
from reports.records.verdict import Caution
from reports.verdict.kinds import KINDS
from tca.design.design import Design


def as_warning(notice: Notice, design: Design) -> Caution:
    notice = replace(notice, remedies=design.applicable(notice.remedies))
    if design.study.pair.is_coupling:
        notice = replace(notice, message=as_coupling(notice.message))
    return Caution(
        code=notice.code,
        message=str(notice),
        severity=notice.severity or KINDS[notice.code].severity,
        case=notice.case,
        member=notice.member,
        key=notice.key,
        flank=notice.flank,
        remedies=tuple(dict(remedy.changes) for remedy in notice.remedies),
    )
