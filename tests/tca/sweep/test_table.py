"""CSV tables as people save them give the values of a clean one, or a refusal that says why."""

import logging

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tca import InputError
from tca.sweep import table
from tca.sweep.table import read_table

HEADER = "name,vertical_misalignment,axial_shift\n"
ROWS = "Zoë,0.5,-1.125\nB,-0.25,0\n"
CLEAN = HEADER + ROWS
VALUES = {"vertical_misalignment": [0.5, -0.25], "axial_shift": [-1.125, 0]}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "measured.csv"

    def reading(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(str(path))

    return reading


def values(rows):
    return {name: column.tolist() for name, column in rows.values.items()}


SAME = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows code page": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "upper case": HEADER.upper() + ROWS,
    "words": "Serial no.,Vertical Misalignment,Axial shift\n" + ROWS,
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": HEADER + 'Zoë,"0,5","-1,125"\nB,"-0,25",0\n',
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "bars": CLEAN.replace(",", "|"),
    "padding": CLEAN.replace(",", " ,  "),
    "all quoted": '"' + CLEAN.strip().replace(",", '", "').replace("\n", '"\n"') + '"',
    "title": "Gearbox 7, line 2\nMeasured:,2024-03-05\n\n" + CLEAN,
    "title that names a key": "Axial shift\n2024-03-05\n" + CLEAN,
    "empty rows": "\n,,\n" + CLEAN.replace("\n", "\n\n , ,\n"),
    "empty columns": CLEAN.replace("\n", ",,\n"),
    "comments": "# made by hand\n" + CLEAN.replace("B,", "# C,9,9 was scrapped,\nB,"),
    "commented header": "# " + CLEAN,
    "code fence": f"```csv\n{CLEAN}```\n",
    "header repeated": CLEAN.replace("B,", HEADER + "B,"),
    "index column": "," + HEADER + "0,Zoë,0.5,-1.125\n1,B,-0.25,0\n",
    "other columns": "name,Date,vertical_misalignment,By,axial_shift,note: load\n"
    'Zoë,20240305,0.5,"Smith,\nA.",-1.125,7\nB,,-0.25,Lee,0\n',
    "signs and exponents": HEADER + "Zoë,+.5,−1125E-3\nB,-2.5e-1,-0\n",
    "colour codes": CLEAN.replace("Zoë", "\x1b[32mZoë\x1b[0m"),
    "units in cells": HEADER + "Zoë,30 arcmin,-1125 µm\nB,-0.25°,0 in\n",
    "unit row": HEADER + ",[arcmin],(um)\nZoë,30,-1125\nB,-15,0\n",
    "dashes for units": HEADER + ",-,-\n" + ROWS,
    "unit given twice": "name,vertical_misalignment (°),axial_shift\n-,deg,mm\n" + ROWS,
    **{
        heading: f"name;vertical_misalignment;{heading}\nZoë;0,5;-1 125\nB;-0,25;0\n"
        for heading in (
            "axial_shift (um)",
            "axial_shift （µm）",
            "Axial shift [µm]",
            "axial_shift_um",
            "axial shift / um",
            "axial shift in microns",
            '"axial shift\n(um)"',
        )
    },
}


@pytest.mark.parametrize("kind", SAME)
def test_variations_give_the_clean_result(read, kind):
    rows = read(SAME[kind])
    assert values(rows) == VALUES
    assert rows.names.tolist() == ["Zoë", "B"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("axial_shift\n0,5\n1,250\n", [0.5, 1.25]),
        ("axial_shift\n1.250\n", [1.25]),
        ("axial_shift (in)\n1/8\n2 mm\n", [3.175, 2]),
        ("load.torque\n1,250.5\n1 250\n1'250\n1,250,000\n", [1250.5, 1250, 1250, 1.25e6]),
        ("load.torque;name\n1.250,5;a\n", [1250.5]),
        ("load.torque (kN m)\n0.2\n", [200]),
        ("id,pinion.teeth\n#1,22.0\n#2,23\n", [22, 23]),
        ("gear.hand\nRH\nleft\ngear.hand\nLeft\n", ["right", "left", "left"]),
        ("Centre distance error\n0.1\n", [0.1]),
    ],
)
def test_one_column(read, content, expected):
    [found] = values(read(content)).values()
    assert found == expected


def test_a_column_of_text_is_passed_over_aloud(read, caplog):
    with caplog.at_level(logging.INFO, "tca"):
        assert values(read("axial_shift,Operator\n1,Lee\n")) == {"axial_shift": [1]}
    assert '"Operator" is not used' in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the table is empty"),
        (HEADER, "no row below the header"),
        (ROWS, "no line names a key"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00!!!!!!!!!!!!!!", "not a text file"),
        ("axial_shfit\n1\n", 'line 1, column "axial_shfit": .* Did you mean axial_shift'),
        ("axial_shift,Vertical (deg)\n1,1\n", "Did you mean vertical_misalignment"),
        ("axial_shift,gear.hnd\n1,left\n", "Did you mean gear.hand"),
        ("axial_shift,tilt\n1,0.5\n", 'column "tilt": this is not a key'),
        ("axial_shift,\n1,5\n", 'column "": this is not a key'),
        ("axial_shift,Axial shift (um)\n1,1\n", "given twice"),
        ("axial_shift (deg)\n1\n", '"deg" is not a unit'),
        ("axial_shift (mm)\num\n1\n", "gives another unit"),
        (HEADER + "A,0,5,1\n", "line 2, .* more cells than headings"),
        (HEADER + "\nA,0.5\n", 'line 3, axial_shift = "": the cell is empty'),
        (HEADER + "A,NaN,1\n", 'line 2, vertical_misalignment = "NaN": this is not a number'),
        (HEADER + "A,1e999,1\n", "not a finite number"),
        (HEADER + "A,1_0,1\n", "not a unit"),
        (HEADER + "A,45,1\n", "out of range"),
        (HEADER + 'A,1,1\n"B,2,2\nC,3,3\n', "line 3: a quote is never closed"),
        ('axial_shift,note\n1,"6 inch\n2,b\n', "line 2: a quote is never closed"),
        ("axial_shift,name\n#N/A,a\n1,b\n", 'line 2, axial_shift = "#N/A"'),
        ("axial_shift\n(0.3)\n", "brackets may mark a negative"),
        ("pinion.teeth\n22.5\n", "whole number"),
        ("load.torque\n1,250\n", "comma may mark decimals or thousands. Write 1.2500 or 1250"),
        ("load.torque;axial_shift\n0,5;1.250\n", "point may mark decimals or thousands"),
        ("load.torque;axial_shift\n1.250;1\n", "point may mark decimals or thousands"),
        ("load.torque;name\n1.250;a\n", "point may mark decimals or thousands"),
        (CLEAN + "Mean,0.125,-0.56\n", "line 4, .* summary of the other rows"),
        ("axial_shift\n1\n\naxial_shift;load.torque\n1;2\n", "line 4, .* more cells"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"measured.csv: .*{message}"):
        read(content)


def told(caught):
    return str(caught.value).split("\n")


def test_all_faults_are_told_at_once_and_each_once(read):
    with pytest.raises(InputError) as caught:
        read(HEADER + "A,x,1\nB,1,y\n")
    assert len(told(caught)) == 2
    with pytest.raises(InputError) as caught:
        read(HEADER + "A,x,y\n" * 5000)
    assert [line.endswith("5000 cells have this fault.") for line in told(caught)] == [True] * 2


def test_limits(read, monkeypatch):
    with pytest.raises(InputError, match="over the limit of 1000000 rows"):
        read("axial_shift\n" + "0\n" * 2_000_000)
    monkeypatch.setattr(table, "MAX_BYTES", 20)
    with pytest.raises(InputError, match="larger than the limit"):
        read(CLEAN)


@given(
    st.lists(st.tuples(st.floats(-30, 30), st.floats(-900, 900)), min_size=1, max_size=9),
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,"]),
    st.sampled_from(["", ".3f", "e"]),
)
@settings(max_examples=100)
def test_numbers_are_read_exactly_or_called_ambiguous(read, rows, marks, style):
    cells = [[format(number, style) for number in row] for row in rows]
    lines = [marks[0].join(row).replace(".", marks[1]) for row in [list(VALUES), *cells]]
    try:
        found = values(read("\n".join(lines)))
    except InputError as error:
        assert "decimals or thousands" in str(error)
        assert marks != ",."
    else:
        assert list(found.values()) == [[float(row[at]) for row in cells] for at in (0, 1)]


@given(st.lists(st.sampled_from([*'\n\n,,;\t"#.-() 0159e', *VALUES, "name", "um"]), max_size=25))
@settings(max_examples=200)
def test_any_text_is_read_or_refused(read, pieces):
    try:
        columns = values(read("axial_shift" + "".join(pieces)))
    except InputError as error:
        assert "measured.csv: " in str(error)
    else:
        assert len({len(column) for column in columns.values()}) == 1
        assert all(abs(value) <= 1e4 for column in columns.values() for value in column)
