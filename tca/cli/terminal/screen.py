"""One screen: the verdict, the figures that bear on it, what to change, and the files written.

It shows the stored verdict, and judges nothing. An analysis adds a function that yields its lines
to `TOPICS`, or a figure of each case to `cases.FIGURES`.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

import typer

from reports.results import Results
from reports.words import listed
from tca.cli.terminal.capacity import governing_lines, safety_lines
from tca.cli.terminal.cases import case_lines
from tca.cli.terminal.diagnosis import diagnosis_lines
from tca.cli.terminal.findings import counted, finding_lines
from tca.cli.terminal.optimum import brief_optimum_lines, optimum_lines
from tca.cli.terminal.rating import stress_lines
from tca.cli.terminal.sizing import design_lines
from tca.cli.terminal.sweep import sweep_by_row, sweep_spread
from tca.cli.terminal.tables import wrapped
from tca.cli.terminal.teeth import teeth_lines
from tca.cli.terminal.tolerance import jam_lines, range_lines

LINES = 38  # two more may tell of progress
FEW_FIGURES = 4
COLOURS = {"fail": "red", "caution": "yellow", "pass": "green"}

Topic = Callable[[Results], Iterable[str]]

# In order of importance. Of each, the first form that has lines and still fits is shown.
# The screen ends at a topic for which there is no room. The standard's table of safety factors
# gives way to the first few figures of the cases, which include their own.
TOPICS: tuple[Sequence[Topic], ...] = (
    [diagnosis_lines],
    [design_lines],
    [optimum_lines, brief_optimum_lines],
    [safety_lines, governing_lines],
    [sweep_by_row, sweep_spread],
    [jam_lines],
    [case_lines, *(partial(case_lines, most=most) for most in (10, 8, 6, FEW_FIGURES, 2))],
    [stress_lines],
    [range_lines],
    [teeth_lines],
)


def print_verdict(results: Results) -> int:
    """Returns the number of lines."""
    verdict = results.typed.verdict
    word = verdict.status.upper()
    lines = wrapped(f"{word}: {verdict.headline}")
    coloured = typer.style(word, fg=COLOURS[verdict.status], bold=True)
    typer.echo("\n".join(lines).replace(word, coloured, 1))
    return len(lines)


def print_screen(results: Results, files: Sequence[str]) -> list[str]:
    """Prints the verdict and the figures. Returns the rest, which is for standard error."""
    rest = [*finding_lines(results), *wrapped(_left_out(results)), *files]
    room = LINES - print_verdict(results) - len(rest) - 1
    for forms in TOPICS:
        blocks = [lines for form in forms if (lines := list(form(results)))]
        if safety_lines in forms and (cases := list(case_lines(results, FEW_FIGURES))):
            blocks = [lines for lines in blocks if len(lines) + len(cases) + 1 < room] + blocks[-1:]
        if block := next((lines for lines in blocks if len(lines) < room), None):
            print("", *block, sep="\n")
            room -= len(block) + 1
        elif blocks:
            break
    print()
    return rest


def _left_out(results: Results) -> str:
    summary, parts = results.typed, ["every table"]
    if (
        count := summary.capacity
        and summary.capacity.governing
        and len(summary.capacity.assumptions)
    ):
        parts.append(f"{count} assumption{'s' if count > 1 else ''} behind the safety factors")
    if notes := [each for each in summary.warnings if each.severity == "note"]:
        parts.append(counted(notes, "notes" if notes[1:] else "note"))
    return f"--full prints {listed(parts)}."
