"""Writes the manual's page on warnings: `python -m reports.verdict.reference`."""

from reports.verdict.kinds import SUBJECTS

OPENING = """\
# Warnings

A warning stops nothing. Each has a stable `code`, a `severity` that decides the
[verdict](output.md), and a `message` for people. In the [results](results.md) it also names its
case, member and key, and lists `remedies`: changes to the study that were tried, and cure it.
Each is a dictionary such as `{"pinion.profile_shift": 0.18}`, which `Study.changed` takes.

The severity below is the usual one. Where it depends on the load, the warning states its own.
"""


def page() -> str:
    lines = [OPENING]
    for subject, kinds in SUBJECTS.items():
        lines += [f"## {subject}\n", "| Code | Severity | Meaning |", "|---|---|---|"]
        lines += [*(f"| `{kind.code}` | {kind.severity} | {kind.meaning} |" for kind in kinds), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    print(page(), end="")
