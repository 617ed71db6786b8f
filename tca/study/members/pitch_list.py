"""A gear's pitch errors as a CSV list: cumulative, single, or both."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any

import numpy as np

from tca.study.reader.csv_tables.cells import is_number
from tca.study.reader.csv_tables.layout import Layout
from tca.study.reader.csv_tables.rows import Rows, rows_in
from tca.study.reader.files import DataFile
from tca.study.reader.keys import Key
from tca.study.reader.notes import note
from tca.study.reader.quantities import Count, Length, within
from tca.study.reader.table import Table, key

MICROMETRES = 'A bare number is mm: for micrometres write "12 um", or add (um) to the heading.'
WHICH = "Head a column cumulative if it counts from one tooth, or single if from tooth to tooth."
ERRORS = ("cumulative", "single", "pitch", "fp")  # the plainest first
ROUNDING = 0.25  # of the largest single error, by which printed columns may disagree

PitchError = Annotated[Length, within(-50, 50, "mm", MICROMETRES)]


def _kinds(*words: str) -> str:
    ends = ("", "_error", "_deviation", "_pitch", "_pitch_error", "_pitch_deviation")
    return " ".join(word + end for word in words for end in ends)


NAMES = {
    "tooth": "teeth tooth_no tooth_nr tooth_number tooth_# tooth# tooth_index z zahn zahn_nr "
    "zahnnr zahnnummer",
    "pitch": "error errors pitch_error pitch_errors deviation pitch_deviation pitch_deviations",
    "cumulative": _kinds("cumulative", "accumulated", "cum", "cum.")
    + " index_error index_deviation summenteilung teilungssummenabweichung summenabweichung",
    "single": _kinds("single", "adjacent")
    + " fpt f_pt einzelteilung teilungseinzelabweichung teilungs_einzelabweichung einzelabweichung",
    "fp": "f_p fpi f_pi",
}


class _Row(Table):
    tooth: Annotated[Count, within(0, 5000)] = key("Counted from 0 or from 1")
    cumulative: PitchError = key("F_pi of ISO 1328-1")
    single: PitchError = key("f_pi: a tooth's cumulative error less that of the one before")
    pitch: PitchError = key("Cumulative, unless another column is")
    fp: PitchError = key("Whichever another column is not")


class _List(Layout):
    def key_named(self, text: str) -> Key | None:
        """Only its capital tells F_p from f_p, and a file may be all in one letter case."""
        cumulative = re.fullmatch(r"F_?p[ik]?", text)
        return self.keys["cumulative"] if cumulative else super().key_named(text)


@cache
def _layout() -> Layout:
    return _List.of(_Row, "tooth,cumulative (um)", "tooth", NAMES, mind=WHICH, measured=ERRORS)


@lru_cache(maxsize=16)
def errors_in(file: DataFile) -> tuple[float, ...]:
    """The cumulative errors, from the first tooth on."""
    lines = [line.strip() for line in file.text.split("\n") if line.strip()]
    if all(map(is_number, lines)):
        file, lines = DataFile(file.path, "pitch\n" + file.text), ["pitch", *lines]
    rows = rows_in(file, _layout())
    columns = {name: rows.values[name] for name in ERRORS if name in rows.values}
    if len(rows.values) == 1 and _counts(lines[-len(rows.lines) :]):
        raise ValueError(
            "the commas may mark decimals, or part teeth from errors. Give both columns a "
            "heading, as in: tooth,cumulative (um)."
        )
    if columns and len(gaps := np.flatnonzero(np.isnan(sum(columns.values())))):
        raise ValueError(
            f"{len(gaps)} of the teeth are unmeasured, the first on line {rows.lines[gaps[0]]}. "
            "Give each tooth's error."
        )
    order = np.argsort(_teeth(rows))
    errors = _cumulative({name: each[order] for name, each in columns.items()}, rows, file)
    return tuple(errors.tolist())


def _counts(lines: list[str]) -> bool:
    """Whether lines such as "1,0", "2,5", "3,2" begin by counting."""
    firsts = [line.partition(",")[0] for line in lines if "," in line]
    return len(lines) > 2 and any(
        firsts == [str(start + at) for at in range(len(lines))] for start in (0, 1)
    )


def _teeth(rows: Rows) -> Any:
    """Their numbers, which may also stand under "No.", in names such as "T3", or first."""
    teeth = rows.values.get("tooth")
    for labels in (rows.names, rows.index):
        if teeth is None and labels is not None and len(set(labels)) > 1:
            found = [re.fullmatch(r"\D*(\d{1,9})(?:[.,]0*)?", label) for label in labels]
            teeth = np.array([int(each[1]) for each in found if each]) if all(found) else None
    if teeth is None:
        return np.arange(len(rows.lines))
    if len(missing := np.setdiff1d(np.arange(len(teeth)) + min(teeth.min(), 1), teeth)):
        raise ValueError(
            f"tooth {missing[0]:g} has no row. Give each tooth of one flank once, from 0 or 1."
        )
    return teeth


def _cumulative(columns: dict[str, Any], rows: Rows, file: DataFile) -> Any:
    names = list(columns)
    if not 0 < len(names) <= 2:
        raise ValueError(
            f"{len(names)} columns hold errors. Give one or two, each with its unit. {WHICH}"
        )
    if names == ["fp"]:
        raise ValueError(f'"{rows.headings["fp"]}" may be a single or a cumulative error. {WHICH}')
    if names == ["pitch"] and (said := re.search(r"(?i)single[ _]pitch|einzelteil\w*", file.text)):
        raise ValueError(f'the file says "{said[0]}", and its heading does not. {WHICH}')
    total = next((name for name in names if name != "single"), None)
    single = next((columns[name] for name in names if name != total), None)
    if single is None:
        return columns[names[0]]
    slack = ROUNDING * np.abs(single).max() + 1e-9
    if total is None:
        if abs(single.sum()) > slack * max(1, np.sqrt(len(single)) / 4):
            raise ValueError(
                f"the single errors add up to {1e3 * single.sum():.3g} um, and round a gear they "
                f"add up to 0. Check them. {WHICH}"
            )
        note(Path(file.path).name, "each single error is taken from the tooth before.")
        return np.cumsum(single) - single[0]
    # Instruments print a pitch beside either of its teeth, with either sign, and the first as 0.
    steps = np.diff(columns[total])
    misfits = (steps - sign * each for each in (single[1:], single[:-1]) for sign in (1, -1))
    if min(np.abs(misfit).max(initial=0) for misfit in misfits) > slack:
        raise ValueError(
            f'"{rows.headings[total]}" is not the running sum of the other column. Keep the '
            'cumulative errors of one flank, and begin the other heading with "note".'
        )
    return columns[total]
