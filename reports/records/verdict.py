"""The findings, and the verdict that is made of them."""

from typing import Any

from reports.records.record import Record, detail, extra


class Caution(Record):
    code: str = detail("Code", "Stable, and listed under [Warnings](warnings.md)")
    message: str = detail("Message", "May change between releases")
    severity: str | None = detail("Severity", "`fail`, `caution` or `note`")
    case: str | None = detail("Case", "The name of the case that it is about, if of one")
    member: str | None = detail("Member", "`pinion` or `gear`, if it is about one")
    key: str | None = detail("Key", "The study's key that it is about, if about one")
    flank: str | None = extra("Flank", "With both flanks: `drive` or `coast`, if it is about one")
    remedies: tuple[dict[str, Any], ...] = detail(
        "Remedies", "Each a table of dotted keys and values. `null` removes a key", default=()
    )


class Verdict(Record):
    status: str = detail("Status", "`pass`, `caution` or `fail`: that of the worst warning")
    headline: str = detail("Headline", "One sentence, which may change between releases")
    reasons: tuple[str, ...] = detail("Reasons", "The codes of the warnings that decide it")
