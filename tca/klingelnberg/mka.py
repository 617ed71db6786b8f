"""An .mka file as it is written: coded lines, traces and pitch tables, in the machine's terms."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from hobbing.errors import InputError
from hobbing.numerics.points import Array
from hobbing.shape.trace import MAX_POINTS
from tca.study.reader.faults import shown
from tca.study.reader.text import read_bytes

MAX_BYTES, MAX_TRACES, LONGEST_LINE = 8 * 2**20, 400, 1000
LARGEST = 50_000  # um, of any deviation
AGAIN = "The file is damaged or cut short. Save it again from the measuring machine."
HANDS = {"links": "left", "linke": "left", "rechts": "right", "rechte": "right"}
KINDS = {"Flankenlinie:": "lead", "Profil:": "profile"}

_NUMBER = r"[-+]?(?:\d{1,12}(?:\.\d{0,12})?|\.\d{1,12})"
_KEYWORD = re.compile(r"([A-Z]+) +([^\s!]+)")
_CODED = re.compile(r"(\d{1,4}) *:([^:]*):(.*)")
_TRACE = re.compile(
    rf"Zahn-Nr\.?: *(\d{{1,5}})\w? +(links|rechts) */ *(\d{{1,9}}) +Werte"
    rf"(?: +\w+ *= *({_NUMBER}))?",
    re.ASCII,
)
_PITCH = re.compile(r"(linke|rechte) +Zahnflanke")

Lines = list[tuple[int, str]]


@dataclass(frozen=True)
class Block:
    """One trace, in um and with NaN where it is unmeasured. It is taken `at` a height or radius."""

    kind: str
    hand: str
    tooth: int
    at: float
    values: Array


@dataclass
class Chart:
    """`coded` has the line number, label and value text of each code, and `pitch` each side's
    cumulative errors in um."""

    keywords: dict[str, str] = field(default_factory=dict)
    coded: dict[int, tuple[int, str, str]] = field(default_factory=dict)
    traces: list[Block] = field(default_factory=list)
    pitch: dict[str, Array] = field(default_factory=dict)

    def given(self, code: int, hand: str = "left") -> float | None:
        """A line with one value holds for both flanks. A short name may come before the values."""
        for part in self.coded.get(code, (0, "", ""))[2].split(":"):
            if values := [word for word in part.split() if re.fullmatch(_NUMBER, word)][:2]:
                return float(values[-1 if hand == "right" else 0])
        return None

    def needed(self, code: int, what: str, low: float, high: float, hand: str = "left") -> float:
        if (value := self.given(code, hand)) is None:
            raise InputError(f"no line with code {code} gives {what}. {AGAIN}")
        if not low <= value <= high:
            raise InputError(
                f"line {self.coded[code][0]}: {what} is {value:g}, and can only be {low:.6g} to "
                f"{high:.6g}. {AGAIN}"
            )
        return value


def read_chart(path: Path) -> Chart:
    """Labels are German, in whichever code page. Nothing that is read of them is beyond ASCII."""
    text = read_bytes(path, MAX_BYTES).removeprefix(b"\xef\xbb\xbf").rstrip(b"\x1a")
    lines = [
        (number, bare)
        for number, line in enumerate(text.splitlines(), 1)
        if (bare := line.decode("ascii", "replace").strip())
    ]
    try:
        return _chart(lines)
    except InputError as error:
        raise error.within(path) from None


def _chart(lines: Lines) -> Chart:
    header = lines[0][1].split() if lines else []
    if header[:2] == ["HEADER", "KS.MW.FILE"]:
        raise InputError("this file has evaluated values, and no curves. Import its .mka file.")
    if header[:2] != ["HEADER", "KS.MK.FILE"]:
        raise InputError('line 1 is not "HEADER KS.MK.FILE". Give a Klingelnberg .mka file.')
    chart, kind = Chart(), ""
    for number, line, below in _with_numbers_below(lines):
        if line in KINDS:
            kind = KINDS[line]
        elif kind and line.startswith("Zahn-Nr") and ":" in line:
            chart.traces.append(_trace(chart, kind, number, line, below))
        elif side := _PITCH.match(line):
            kind = HANDS[side[1]]
        elif kind in HANDS.values() and line.split()[:3] == ["Zahn-Nr.", "fp", "Fp"]:
            chart.pitch[kind], kind = _pitch(chart, number, below), ""
        elif coded := _CODED.match(line):
            chart.coded.setdefault(int(coded[1]), (number, coded[2], coded[3]))
        elif keyword := _KEYWORD.match(line):
            chart.keywords.setdefault(keyword[1], keyword[2])
        elif kind in KINDS.values() and re.search(r"links|rechts|Werte", line):
            raise _unreadable(number, line)
    if not (chart.traces or chart.pitch):
        raise InputError(f"there is no trace and no pitch table up to line {lines[-1][0]}. {AGAIN}")
    return chart


def _with_numbers_below(lines: Lines) -> Iterator[tuple[int, str, Lines]]:
    """Each line of words, with the lines of numbers that follow it."""
    for number, line in lines:
        if len(line) > LONGEST_LINE:
            raise _unreadable(number, line)
    starts = [
        i for i, (_, line) in enumerate(lines) if ":" in line or line[0] not in "+-.0123456789"
    ]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        yield *lines[start], lines[start + 1 : end]


def _trace(chart: Chart, kind: str, number: int, line: str, below: Lines) -> Block:
    if not (head := _TRACE.match(line)) or kind not in KINDS.values():
        raise _unreadable(number, line)
    if len(chart.traces) >= MAX_TRACES:
        raise InputError(f"line {number}: there are over {MAX_TRACES} traces. Measure fewer teeth.")
    if not 2 <= (count := int(head[3])) <= MAX_POINTS:
        raise InputError(f"line {number}: a trace has {count} points. Save 2 to {MAX_POINTS}.")
    values = [value for each in below[:MAX_POINTS] for value in _numbers(chart, *each)]
    if len(values) != count:
        raise InputError(
            f"line {number} announces {count} values, and {len(values)} follow. {AGAIN}"
        )
    return Block(kind, HANDS[head[2]], int(head[1]), float(head[4] or 0), np.array(values))


def _pitch(chart: Chart, number: int, below: Lines) -> Array:
    teeth = round(abs(chart.needed(22, "the number of teeth", -5000, 5000)))
    if len(below) != teeth:
        raise InputError(f"line {number}: {len(below)} rows follow, for {teeth} teeth. {AGAIN}")
    rows = [_numbers(chart, *each) for each in below]
    for tooth, (row, place) in enumerate(zip(rows, below, strict=True), 1):
        if len(row) < 3 or row[0] != tooth:
            raise _unreadable(*place)
    return np.array([row[2] for row in rows])


def _numbers(chart: Chart, number: int, line: str) -> list[float]:
    words, undefined = line.split(), chart.keywords.get("UNDEFINED", "-2147483.648")
    if not all(re.fullmatch(_NUMBER, word) for word in words):
        raise _unreadable(number, line)
    values = [math.nan if word == undefined else float(word) for word in words]
    if any(abs(value) > LARGEST for value in values):
        raise _unreadable(number, line)
    return values


def _unreadable(number: int, line: str) -> InputError:
    return InputError(
        f"line {number}, {shown(' '.join(line.split()))}: this cannot be read. {AGAIN}"
    )
