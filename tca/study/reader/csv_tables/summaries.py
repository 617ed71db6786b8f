"""Rows that sum up the others. A row named "Max" may also be a case: its numbers tell."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from tca.study.reader.csv_tables.cells import is_number, unit_in
from tca.study.reader.faults import shown
from tca.study.reader.notes import note

TOTAL = r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|Σ|∑)"
STATISTICS: dict[str, Callable[[Any], Any]] = {
    TOTAL + r"(?:\W.*)?|gesamt\w*": np.sum,
    r"mean|average|avg|mittel(?:wert)?": np.mean,
    r"median": np.median,
    r"min(?:imum)?": np.min,
    r"max(?:imum)?": np.max,
    r"sd|st(?:d|\.)? ?dev": lambda values: np.std(values, ddof=1),
}
SUMMARY_WORD = re.compile("(?i)(?:" + "|".join(f"({words})" for words in STATISTICS) + ")[:.]?")
ROUNDING = 0.01  # by which a printed summary may miss its value


def summary_rows(
    labels: list[list[str]], values: list[list[str]], lines: list[int], path: str, faults: list[str]
) -> list[int]:
    """The indices of the rows that are no cases. Those that may be either are added to `faults`.

    `values` are the cells of the columns that are read, and `labels` those of the others.
    """
    named: dict[int, str] = {}
    for column in (*labels, *values[:1]):
        if words := set(filter(SUMMARY_WORD.fullmatch, filter(_is_text, set(column)))):
            named |= {index: cell for index, cell in enumerate(column) if cell in words}
    if not named and _ends_in_sums(values):
        faults.append(
            f"line {lines[-1]}: each number is the sum of those above it. Delete the line, or "
            "move it up if it is a case."
        )
    if not named:
        return []
    # The file's marks are not known yet, so each column stands twice: with 1.250 as either number.
    numbers = np.array(
        [[_roughly(cell, whole) for cell in column] for whole in (False, True) for column in values]
    ).T
    others = np.delete(numbers, list(named), axis=0)
    last_case = max(set(range(len(lines))) - set(named), default=-1)
    found = []
    for index, word in sorted(named.items()):
        match = SUMMARY_WORD.fullmatch(word)
        assert match and match.lastindex
        statistic, row = list(STATISTICS.values())[match.lastindex - 1], numbers[index]
        given = np.isfinite(row) & np.isfinite(others).all(axis=0) & (len(others) > 1)
        either = [(at, at + len(values)) for at in np.flatnonzero(given[: len(values)])]
        fits, sums = (
            [any(_close(row[at], of(others[:, at])) for at in both) for both in either]
            for of in (statistic, np.sum)
        )
        if statistic is np.sum and not any(fits) and not re.fullmatch(f"(?i){TOTAL}[:.]?", word):
            continue  # such as "Total loss"
        # A case with all the errors that others have singly is their sum too.
        adds_up = any(
            fit and np.count_nonzero(others[:, at]) > 1
            for fit, (at, _) in zip(fits, either, strict=True)
        )
        if values[0][index] == word or (statistic is np.sum and adds_up and index > last_case):
            found.append(index)
            note(path, f"line {lines[index]}, {shown(word)}, is a summary and is not used.")
        elif (
            statistic not in (np.min, np.max, np.mean)
            or (fits and all(fits))
            or (statistic is np.mean and index > last_case and any(sums))
        ):
            found.append(index)
            faults.append(
                f"line {lines[index]}, {shown(word)}: this looks like a summary of the other rows. "
                "Delete the line, or rename it if it is a case."
            )
    return found


def _is_text(cell: str) -> bool:
    return cell[:1].isalpha() or cell == "∑"


def _ends_in_sums(values: list[list[str]]) -> bool:
    """As a spreadsheet's button writes them, with any label or none."""
    if len(values) < 2 or not 3 < len(values[0]) <= 1001:
        return False
    columns = (np.array(list(map(_roughly, column))) for column in values)
    return all(
        np.count_nonzero(each[:-1]) > 2 and each[-1] and _close(each[-1], each[:-1].sum())
        for each in columns
    )


def _close(first: float, second: float) -> bool:
    return bool(abs(first - second) <= ROUNDING * abs(second) + 1e-12)


def _roughly(cell: str, whole: bool = False) -> float:
    """A cell's number. If `whole`, a mark before three last digits parts thousands."""
    if not is_number(cell):
        return np.nan
    text = re.sub(r"[^-+\d.,eE]", "", cell.removesuffix(unit_in(cell)).replace("−", "-"))
    text = re.sub(r"(?<=\d)[.,](?=\d{3}$)", "", text) if whole else text
    try:
        return float(re.sub(r"[.,](?=\d*[.,])", "", text).replace(",", "."))
    except ValueError:
        return np.nan
