"""What to change: the findings, worst first."""

from collections import defaultdict
from dataclasses import replace

from reports.records.verdict import Caution
from reports.results import Results
from reports.words import NAMES_LISTED, listed, percent
from tca.cli.terminal.cases import WORST_FIRST, worst_first
from tca.cli.terminal.tables import cut, wrapped

MOST_LINES = 14
LONGEST_NAME = 30


def every_finding(results: Results) -> list[str]:
    """Whole, and one to a line."""
    ranked = sorted(results.typed.warnings, key=lambda each: _rank(each.severity))
    return [f"{each.severity}: {each.message}" for each in ranked]


def finding_lines(results: Results) -> list[str]:
    """Failures and cautions. One that several cases share is told of the worst, naming the rest."""
    order = {case.name: at for at, case in enumerate(worst_first(results.typed.cases))}
    groups = defaultdict[tuple[str | None, ...], list[Caution]](list)
    for each in _shares_joined(results):
        if each.severity != "note":
            alone = each.message if each.case is None else None
            groups[each.severity, each.code, each.member, each.key, each.flank, alone].append(each)
    ranked = sorted(groups.values(), key=lambda group: _rank(group[0].severity))
    lines: list[str] = []
    for at, group in enumerate(ranked):
        first = min(group, key=lambda each: order.get(each.case or "", 0))
        others = [name for each in group if (name := each.case) and name != first.case]
        more = wrapped(f"{first.severity}: {first.message}{_likewise(others)}")
        if lines and len(lines) + len(more) > MOST_LINES:
            return lines + wrapped(f"And {counted([rest[0] for rest in ranked[at:]], 'more')}.")
        lines += more
    return lines


def _shares_joined(results: Results) -> list[Caution]:
    """A bad row often has several faults, so the findings on a sweep's shares become one."""
    sweep, warnings = results.typed.sweep, list(results.typed.warnings)
    shares = {
        f"sweep_{key.removesuffix('_fraction')}": (share, field.label.lower())
        for key, field in (sweep.declared if sweep else {}).items()
        if key.endswith("_fraction") and (share := getattr(sweep, key))
    }
    joined = [each for each in warnings if each.code in shares and each.severity == "caution"]
    if len(joined) < 2:
        return warnings
    parts = sorted((shares[each.code] for each in joined), reverse=True)
    text = "; ".join(f"{label}, {percent(share)}" for share, label in parts)
    one = replace(joined[0], message=f"Of the sweep's rows: {text}.")
    return [*(each for each in warnings if each not in joined), one]


def counted(findings: list[Caution], noun: str) -> str:
    """With their codes, which the manual explains."""
    return f"{len(findings)} {noun} ({_few(list(dict.fromkeys(each.code for each in findings)))})"


def _likewise(cases: list[str]) -> str:
    names = [f'"{cut(name, LONGEST_NAME)}"' for name in dict.fromkeys(cases)]
    return f" Likewise in {_few(names)}." if names else ""


def _few(words: list[str]) -> str:
    rest = len(words) - NAMES_LISTED
    return listed([*words[:NAMES_LISTED], f"{rest} more"] if rest > 1 else words)


def _rank(severity: str | None) -> int:
    return WORST_FIRST.index(severity) if severity in WORST_FIRST else len(WORST_FIRST)
