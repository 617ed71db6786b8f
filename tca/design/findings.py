"""A finding as the results store it, with its remedies in the study's own terms."""

from hobbing.errors import Notice
from reports.records.verdict import Caution
from reports.verdict.kinds import KINDS
from tca.design.design import Design
from tca.design.restating import explained


def as_warning(notice: Notice, design: Design) -> Caution:
    return Caution(
        code=notice.code,
        message=explained(str(notice), design.study, design.gears),
        severity=notice.severity or KINDS[notice.code].severity,
        case=notice.case,
        member=notice.member,
        key=notice.key,
        remedies=tuple(dict(remedy.changes) for remedy in notice.remedies),
    )
