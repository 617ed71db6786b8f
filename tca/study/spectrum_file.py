"""A load spectrum as a CSV table."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Literal

import numpy as np

from tca.study.reader.csv_tables.layout import Layout
from tca.study.reader.csv_tables.rows import Rows, rows_in
from tca.study.reader.files import DataFile
from tca.study.reader.keys import keys_of
from tca.study.reader.quantities import spelling, words
from tca.study.reader.table import Table, key

NAMES = {
    "torque": "t t1 t_1 m md m_d pinion_torque torque_pinion torque_on_pinion moment drehmoment "
    "ritzelmoment",
    "power": "p leistung",
    "speed": "n n1 n_1 rpm pinion_speed speed_pinion rotational_speed drehzahl ritzeldrehzahl",
    "share": "time_share share_of_time fraction time_fraction percent percentage % %_of_time "
    "%_time duty_cycle anteil zeitanteil",
    "hours": "duration time running_time operating_time operating_hours dauer zeit stunden "
    "laufzeit betriebsstunden",
    "cycles": "load_cycles pinion_cycles number_of_cycles no._of_cycles revolutions lastwechsel "
    "lastspiele lastspielzahl",
    "direction": "flank torque_direction richtung lastrichtung flanke",
}
TIMES: tuple[str, ...] = ("hours", "share")
BY_UNIT = dict.fromkeys(("time", "duration", "zeit", "dauer", "running_time"), TIMES)
BY_UNIT |= {"t": ("torque", *TIMES), "load": ("torque", "power"), "last": ("torque", "power")}
BY_UNIT |= {"duty": ("share",)}
FORWARD = ("forward", "forwards", "fwd", "drive", "vorwärts", "zug", "+", "1", "+1")
REVERSE = ("reverse", "reversed", "rev", "backward", "backwards", "coast", "rückwärts", "schub")
UNCLEAR = ("cw", "ccw", "left", "right", "links", "rechts", "braking", "regen", "overrun")

_SENSES = dict.fromkeys(FORWARD, "forward") | dict.fromkeys((*REVERSE, "_1"), "reverse")


class _Sense(Table):
    direction: Annotated[Literal["forward", "reverse"], words("forward", "reverse", **_SENSES)] = (
        key("The sign of the torque")
    )


@cache
def _layout(step: type[Table]) -> Layout:
    own = {each.name: each for table in (step, _Sense) for each in keys_of(table)}
    return Layout(
        own | {other: own[name] for name, others in NAMES.items() for other in others.split()},
        "torque,speed,share",
        "load step",
        mind="Torque, speed and cycles are the pinion's, and a share is of time.",
        by_unit=BY_UNIT,
        telling=(*REVERSE, *UNCLEAR),
    )


def steps_in(file: DataFile, step: type[Table]) -> list[Mapping[str, Any]]:
    """Each row's keys of a `step`."""
    layout = _layout(step)
    rows = rows_in(file, layout)
    _require_durations(rows)
    columns = dict(rows.values)
    if "direction" in columns:
        sign = np.where(columns.pop("direction") == "reverse", -1, 1)
        for name in {"torque", "power"} & set(columns):
            if len(signed := np.flatnonzero(columns[name] < 0)):
                raise ValueError(
                    f"line {rows.lines[signed[0]]} has both a direction and a negative {name}. "
                    "Keep one of the two: a negative or reversed step works the coast flanks."
                )
            columns[name] = sign * columns[name] + 0.0
    if not {"torque", "power"} & set(columns) or not {*TIMES, "cycles"} & set(columns):
        raise ValueError(
            "a spectrum needs a column of torque or power, and one of share, hours or cycles. "
            f"This has {', '.join(rows.values)}. Add the other. {layout.mind}"
        )
    for alike in (("torque", "power"), (*TIMES, "cycles")):
        if len(given := [f'"{rows.headings[name]}"' for name in alike if name in columns]) > 1:
            raise ValueError(
                f"{' and '.join(given)} set the same thing. Keep one, and begin the heading of "
                'any other with "note".'
            )
    cells = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in cells]


def _require_durations(rows: Rows) -> None:
    """In a log of torque, "time" is the clock's."""
    heading = rows.headings.get("hours", "")
    if spelling(heading).startswith(("t", "zeit")) and len(time := rows.values["hours"]) > 2:
        steps = np.diff(time)
        if steps.min() > 0 and (time[0] == 0 or (len(time) > 7 and np.allclose(steps, steps[0]))):
            raise ValueError(
                f'"{heading}" rises from row to row, as a clock does. Give how long each step '
                'lasts, under the heading "duration".'
            )
