"""Maps, spectra and pitch lists as people save them: the clean result, or a refusal by name."""

import logging
import random

import numpy as np
import pytest

import tca
from tca.design.design import Design
from tca.study.members.flank_map import _grid_in
from tca.study.members.pitch_list import errors_in
from tca.study.reader.files import DataFile
from tca.study.spectrum import StepTable
from tca.study.spectrum_file import steps_in

PAIR = {
    "pair": {"module": 2},
    "pinion": {"teeth": 24, "face_width": 10},
    "gear": {"teeth": 40, "face_width": 12},
}


def a_map(text):
    grid = _grid_in.__wrapped__(DataFile("table.csv", text))
    return [*grid.profile, *grid.z, *(1e3 * np.ravel(grid.removed))]


def spectrum(text):
    steps = steps_in(DataFile("table.csv", text), StepTable)
    return [step[name] for step in steps for name in sorted(step, reverse=True)]


def pitch(text):
    return [1e3 * each for each in errors_in.__wrapped__(DataFile("table.csv", text))]


MAP = [45, 52, -5, 5, 4.5, 0, 12, -1]
MATRIX = ",-5,5\n45,4.5,0\n52,12,-1\n"
POINTS = "45,-5,4.5\n45,5,0\n52,-5,12\n52,5,-1\n"
STEPS = [1200, 750, 0.1, 800, 950, 0.9]
HOURS = [1200, 750, 100, 800, 950, 900]
PITCH = [0, 2.5, -1, 1]


@pytest.mark.parametrize(
    ("read", "text", "expected"),
    [
        (a_map, "diameter \\ z \\ material added (um),-5,5\n45,-4.5,0\n52,-12,1\n", MAP),
        (a_map, "d \\ z \\ removed (thou),-5,5\n45,1,0\n52,0,0\n", [*MAP[:4], 25.4, 0, 0, 0]),
        (a_map, "z (mm) \\ diameter (mm) \\ removed (um),45,52\n-5,4.5,12\n5,0,-1\n", MAP),
        (a_map, "d / mm / z / mm / removed / µm" + MATRIX, MAP),
        (a_map, "d / mm \\ z / cm \\ removed / µm,-0.5,0.5\n45,4.5,0\n52,12,-1\n", MAP),
        (a_map, "d \\ removed,-5,5\nmm,um,mm\n45,4.5,0\n52,12,-0.001\n", MAP),
        (a_map, "d \\ z \\ removed (um)" + MATRIX + "Total,16.5,-1\nMax,12,0\n", MAP),
        (a_map, "d \\ z \\ removed (um),-5,5,6\n45,4.5,0,\n52,12,1-,NaN\n", MAP),
        (a_map, "Nr.;Durchmesser;z;Abtrag [µm]\n1;45;-5;4,5\n2;45;5;0\n3;52;-5;12\n4;52;5;–1", MAP),
        (a_map, "Deviations in um\nd,z,removed (um)\n" + POINTS + "53,-5,-9999\n53,5,n/a", MAP),
        (spectrum, "torque,n,share\n1200,750 1/min,10%\n800,950 min-1,90%\n", STEPS),
        (spectrum, "Step,Torque,Speed [min-1],time (%)\n1,1200,750,10\n2,800,950,90\n", STEPS),
        (spectrum, "Bin,T,n,time\n,kNm,min⁻¹,%\n1,1.2,750,10\n2,0.8,950,90\n", STEPS),
        (spectrum, "Load case,Load (Nm),rpm,time\n1,1200,750,10 %\n2,800,950,90 %\n", STEPS),
        (spectrum, "name,torque,speed,hours\nMax,1200,750,100\nMin,800,950,900\n", HOURS),
        (spectrum, "name,torque,speed,hours\n#1 up,1200,750,100\n#2 on,800,950,900\n", HOURS),
        (spectrum, "torque,speed,hours\n1200,750,100\n800,950,900\nTotal,,1000\n", HOURS),
        (spectrum, "Step,T,n,t (h)\n1,1200,750,100\n2,800,950,900\nSum,,,1000\n", HOURS),
        (spectrum, "torque\tspeed\thours\n1.200\t750\t100,0\n800\t950\t900\n", HOURS),
        (spectrum, 'torque,speed,hours\n"1,200",750,100.0\n800,950,900\n', HOURS),
        (
            spectrum,
            "Laststufe;Drehmoment T [Nm];Drehzahl n [U/min];Zeitanteil [%]\n"
            "1;1.200,0;750;10\n2;800;950;90\n",
            STEPS,
        ),
        (spectrum, "torque\tshare\n1.200\t33.333\n2\t66.667\n", [1.2, 33.333, 2, 66.667]),
        (spectrum, "torque,cycles (10^6)\n5,2\n", [5, 2e6]),
        (spectrum, "torque,hours,direction\n5,1,forward\n3,2,Reverse\n", [5, 1, -3, 2]),
        (
            spectrum,
            "name,torque,hours\nIdle,1,6\nCruise,2,3\nMax,4,1\n",
            [1, 6, 2, 3, 4, 1],
        ),
        (a_map, ",z (mm),\nd \\ z \\ removed (um)" + MATRIX, MAP),
        (spectrum, "Step,name,T,hours\n1,a,1,1\n2,b,2,2\n,Total time,3,3\n", [1, 1, 2, 2]),
        (spectrum, "name,T,hours\na,1,1\nb,2,2\nTotal loss,9,9\n", [1, 1, 2, 2, 9, 9]),
        (spectrum, "Stufe;M;Zeit\n1;1,5;100\n2;2;1.900\nSumme;;2.000\n", [1.5, 100, 2, 1900]),
        (pitch, "No.,pitch (um)\n4,1\n3,-1\n2,2.5\n1,0\n", PITCH),
        (pitch, ",pitch (um)\n3,1\n2,-1\n1,2.5\n0,0\n", PITCH),
        (pitch, "name,pitch (um)\nT4,1\nT3,-1\nT2,2.5\nT1,0\n", PITCH),
        (pitch, "Tooth #,Fp (um)\n1,0\n2,2.5\n3,-1\n4,1\nMax,2.5\n", PITCH),
        (pitch, "Zahn;fp [µm];Fp [µm]\n1;-1;0\n2;2,5;2,5\n3;-3,5;-1\n4;2;1\n", PITCH),
        (pitch, "Pitch error (um),Cumulative (um)\n0,0\n2.5,2.5\n-3.5,-1\n2,1\n", PITCH),
        (pitch, ",Single\ntooth,pitch deviation (um)\n1,-1\n2,2.5\n3,-3.5\n4,2\n", PITCH),
        (pitch, "tooth,single pitch deviation (um)\n1,-1\n2,2.5\n3,-3.5\n4,2\n", PITCH),
    ],
)
def test_ordinary_forms_are_read(read, text, expected):
    assert read(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (a_map, "diameter \\ z \\ error (um)" + MATRIX, r'"error \(um\)": .* stock if positive'),
        (a_map, "diameter \\ z \\ Abweichung (um)" + MATRIX, "Abweichung.* less metal"),
        (a_map, "diameter \\ z \\ (thou)" + MATRIX, r'"\(thou\)": this heading is not known'),
        (a_map, "diameter \\ z (deg) \\ removed" + MATRIX, '"deg" is not a unit'),
        (a_map, "z \\ removed (um)" + MATRIX, "must name its left column, its top row"),
        (a_map, "d (in) \\ z (in)" + MATRIX, "in inches, and removed has no unit"),
        (a_map, "d,z,error (um)\n" + POINTS, r'"error \(um\)": .* stock if positive'),
        (a_map, "All values in µm\nd,z,removed\n" + POINTS, 'line 1, .*"μm" may be the unit'),
        (a_map, "mm,mm,um\nd,z,removed\n" + POINTS, '"um" may be the unit'),
        (a_map, "d,z,removed\n" + POINTS + "# Units: thou\n", 'line 6, .*"thou" may be'),
        (a_map, "d,z,removed,unit\n" + POINTS.replace("\n", ",um\n"), "it holds units"),
        (a_map, "d,z,removed\n" + POINTS.replace("4.5", "4.5 um"), "only this cell has a unit"),
        (a_map, "d,z,removed,sign\n" + POINTS.replace("\n", ",minus\n"), '"minus" may change'),
        (a_map, "d,z,stock\n" + POINTS.replace("12", "120"), r"add \(um\) to the heading\.$"),
        (a_map, "d\t-1.250\t1.250\n45\t0\t0\n52\t0\t0\n", "line 1, z .* decimals or thousands"),
        (spectrum, "torque\tspeed\thours\n1.200\t750\t100\n", "decimals or thousands"),
        (a_map, ",,stock\nd,z,deviation (um)\n" + POINTS, '"stock" above it names another'),
        (a_map, "Positive = more metal\nd,z,deviation (um)\n" + POINTS, '"Positive = more"'),
        (spectrum, "torque,hours\n1.200,1\n800,9\n", "decimals or thousands"),
        (a_map, "Material added\ndiameter" + MATRIX, 'the file says "Material added"'),
        (pitch, "Single pitch errors\ntooth,error (um)\n1,1\n2,-1\n", 'says "Single pitch"'),
        (spectrum, "Torque x 1000\ntorque,hours\n1,1\n", '"x 1000" may scale a column'),
        (spectrum, "name,T,hours\na,1,0\nb,0,1\nTotal,1,1\n", "looks like a summary"),
        (spectrum, "torque (kNm);share\n1.200;0,5\n", "decimals or thousands"),
        (spectrum, "torque,n2,share\n1,750 1/min,1\n", 'column "n2": .* are the pinion\'s'),
        (spectrum, "torque,drag,share\n1,7 N m,1\n", 'column "drag"'),
        (spectrum, "torque,range,share\n1,100-200,1\n", 'column "range"'),
        (spectrum, ",torque,share\n750,1,1\n", 'column ""'),
        (spectrum, "torque,mode,share\n1,drive,1\n1,coast,1\n", '"coast" may change'),
        (spectrum, "torque,direction,share\n1,ccw,1\n", 'direction = "ccw"'),
        (spectrum, "torque,direction,share\n-1,reverse,1\n", "a direction and a negative"),
        (spectrum, "torque,hours,note\n1,200,5,\n800,9,\n", "line 2, .* more cells"),
        (spectrum, "time (s),torque\n0,5\n1,6\n2,4\n", "as a clock does"),
        (spectrum, "torque,hours\n5,1\n6,2\n4,4\n15,7\n", "line 5: each number is the sum"),
        (spectrum, "name,torque,hours\na,5,1\nb,6,2\nMax,6,2\n", "looks like a summary"),
        (spectrum, "name,torque,hours\na,5,1\nb,6,2\nMean,5.7,3\n", "looks like a summary"),
        (spectrum, "torque,share,cycles\n1,1,1\n", '"share" and "cycles" set the same'),
        (pitch, "tooth,fp (um)\n1,1\n2,-1\n", "may be a single or a cumulative"),
        (pitch, "single (um)\n1\n2\n3\n", "add up to 6 um"),
        (pitch, "fp (um),Fp (um)\n0,0\n1,5\n1,-3\n", "not the running sum"),
        (pitch, "1,0\n2,5\n3,2\n", "part teeth from errors"),
        (pitch, "No.,Fp (um)\n1,0\n2,1\n4,1\n", "tooth 3 has no row"),
        (pitch, "Fp (um)\n0\n-2147483.648\n", "1 of the teeth are unmeasured, the first on line 3"),
    ],
)
def test_what_is_not_understood_is_refused_by_name(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize("hole", [False, True])
def test_unmeasured_points_and_a_code_page_are_each_told_once(tmp_path, caplog, hole):
    rows = POINTS.replace("12", "-2147483.648" if hole else "12")
    text = "Prüfling\nd,z,stock (um)\n" + rows + "53,-5,-2147483.648\n53,5,-2147483.648\n"
    (tmp_path / "map.csv").write_text(text, encoding="cp1252")
    keys = PAIR | {"pinion": PAIR["pinion"] | {"modifications": {"map": str(tmp_path / "map.csv")}}}
    with caplog.at_level(logging.INFO, "tca"):
        try:
            told = tca.Study(**keys) and caplog.text
        except tca.InputError as error:
            told = caplog.text + str(error)
    assert told.count("not UTF-8") == told.count("are unmeasured") == 1
    assert f"{2 + hole} of the points are unmeasured, the first on line {7 - 2 * hole}" in told
    assert ("holes at 1" in told) == hole


def test_cycles_are_the_hours_that_they_take_at_each_speed(tmp_path):
    def steps(given):
        return Design(tca.Study(**PAIR, load={"spectrum": given, "speed": 50})).spectrum

    by_hours = steps([{"torque": 9, "speed": 10, "hours": 1}, {"torque": 5, "hours": 3}])
    by_cycles = steps([{"torque": 9, "speed": 10, "cycles": 600}, {"torque": 5, "cycles": 9000}])
    (tmp_path / "duty.csv").write_text("torque,speed,cycles\n9,10,600\n5,50,9e3\n")
    assert by_cycles == by_hours == steps(str(tmp_path / "duty.csv"))
    with pytest.raises(tca.InputError, match="mix shares, hours and cycles"):
        steps([{"torque": 9, "cycles": 1}, {"torque": 5, "hours": 3}])
    with pytest.raises(tca.InputError, match="at standstill there are no cycles"):
        steps([{"torque": 9, "cycles": 1, "speed": 0}])


# Each column's headings, its units with their sizes, and its clean values.
LENGTHS = {"mm": 1, "um": 1e-3, "µm": 1e-3, "cm": 10}
CLEAN = {
    a_map: [
        (["diameter", "D", "Durchmesser", "radius"], LENGTHS, [45, 45, 52.125, 52.125]),
        (["z", "Face position"], LENGTHS, [-5, 5, -5, 5]),
        (["removed", "Abtrag", "error"], LENGTHS, [0.00125, 0, 0.012, -0.001]),
    ],
    spectrum: [
        (["torque", "T", "Drehmoment M", "T2"], {"N m": 1, "kNm": 1e3, "Nmm": 1e-3}, [1200, 800]),
        (["speed", "n", "Drehzahl", "v"], {"rpm": 1, "1/min": 1, "rev/s": 60}, [1500, 750]),
        (["hours", "time", "Dauer"], {"h": 1, "min": 1 / 60}, [100, 2500]),
    ],
    pitch: [
        (["tooth", "No.", "Tooth #", "Zahn"], {"": 1}, [1, 2, 3, 4]),
        (["pitch", "Fp", "cumulative", "fp"], LENGTHS, [0, 0.001125, -0.002, 0.004]),
    ],
}


def rewritten(columns, pick):
    """A table with other separators, number styles, units, headings and order."""
    delimiter, point = pick(",;\t|"), pick(".,")
    marks = {ord("."): point, ord(","): pick(["", "", " ", "'", ".,".replace(point, "")])}
    style, written, title = pick([",.10g", ",.10g", ",.7f", ".9e"]), [], ""
    unit_row = pick([False, False, True])
    for names, units, values in columns:
        unit, name = pick(list(units)), pick(names[:-1] * 4 + names[-1:])
        cells = [format(value / units[unit], style).translate(marks) for value in values]
        place = "row" if unit_row else pick(["{} ({})", "{} [{}]", "{} / {}", "cells", "title"])
        if place == "cells":
            cells = [f"{cell} {unit}" for cell in cells]
        elif place == "title" and not title:
            title = f"{name} in {unit}\n\n"
        elif place != "row" and unit:
            name = (place if "{" in place else "{} in {}").format(name, unit)
        written.append([name, *[unit] * unit_row, *cells])
    rows = zip(*written[:: pick([1, -1])], strict=True)
    lines = (delimiter.join(f'"{c}"' if delimiter in c else c for c in row) for row in rows)
    return title + "\n".join(lines)


@pytest.mark.parametrize("read", CLEAN)
def test_a_rewritten_table_gives_the_clean_result_or_a_refusal(read):
    rows = zip(*([names[0], *map(str, values)] for names, _, values in CLEAN[read]), strict=True)
    clean, pick, refused = read("\n".join(map(",".join, rows))), random.Random(25).choice, 0
    for _ in range(150):
        text = rewritten(CLEAN[read], pick)
        try:
            found = read(text)
        except ValueError:
            refused += 1
        else:
            assert found == pytest.approx(clean, rel=1e-6), text
    assert refused < 75
