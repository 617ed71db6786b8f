"""Importing a measuring machine's file. The files here are made up, in that machine's layout."""

import random

import numpy as np
import pytest

import tca
from tca.design.design import Design
from tca.klingelnberg.mka import read_chart
from tca.klingelnberg.study import imported
from tests.tca.studies import command

HEAD = """\
HEADER KS.MK.FILE
UNITS     mm                 ! Units
UNDEFINED -2147483.648       ! Mark
  21  :Modul [mm]..:  2::L- :R-
  22  :Zähnezahl...: 24      Außenverzahnung
  23  :Schrägung...:  0
  24  :Eingriff....: 20
  25  :Profilverschiebung [mm]..:   .4
  26  :Breite......: 20
  41  :Start.......:  45.2      45.2
  44  :Ende........:  52.8      52.8
  61  :Anfang......:   0         0
  64  :Ende........:  20        20
  161 :Richtung 0-im Uhrzeigersinn :ZRICH: 1
"""
RAMP = np.linspace(0, 12, 24)
PITCH = {"linke": np.arange(24) % 3, "rechte": np.arange(24) % 5}


def block(tooth, side, values, place="z= 10"):
    cells = ["-2147483.648" if np.isnan(value) else f"{value:.3f}" for value in values]
    rows = ["  ".join(cells[start : start + 12]) for start in range(0, len(cells), 12)]
    return [f"Zahn-Nr.: {tooth} {side} / {len(cells)}  Werte  {place}", *rows, ""]


def made_up():
    lines = [HEAD, "Flankenlinie:", *block(9, "rechts", 0 * RAMP), *block(1, "rechts", RAMP)]
    lines += [*block(1, "links", [np.nan, *RAMP[1:] / 2]), "Profil:"]
    lines += [*block(1, "links", RAMP), *block(1, "rechts", 3 * RAMP, "z= 2")]
    lines += [*block(1, "rechts", RAMP), *block(1, "rechts", 2 * RAMP, "z= 18")]
    lines += ["Kopfkreisdurchmesser / Höhe :  10.000", "  52.80  52.81"]
    for side, errors in PITCH.items():
        lines += [f"  {side} Zahnflanke", "  Zahn-Nr.   fp   Fp   Fr", ""]
        lines += [f"  {at + 1}  0.000  {error:.3f}  .5" for at, error in enumerate(errors)]
    return "\r\n".join([*lines, "Teilung: ", "Z-Nr. Seite PHI X", "  1  R  0.0000  .1192"])


def saved(folder, text=None):
    (path := folder / "gear.mka").write_bytes((text or made_up()).encode("cp1252"))
    return path


def test_sides_and_signs_are_those_that_it_lists(tmp_path):
    said = command("import", saved(tmp_path), "-o", tmp_path / "out").stdout
    assert "the right flank is drive" in " ".join(said.replace("#", "").split())
    assert (tmp_path / "out/lead-right-tooth-9.csv").exists()
    study = tca.load_study(tmp_path / "out/measured.toml")
    assert study.pinion.profile_shift == 0.2
    (tooth,) = Design(study).made
    for side, lead, profile in (("drive", -12, -12), ("coast", -6, 12)):
        finish = tooth.finish[side]
        rolls = finish.roll([45.2 / 2, 52.8 / 2], 0)
        assert np.diff(finish.removed_at(8, [-5, 5])) * 2e3 == pytest.approx(lead, abs=0.01)
        assert np.diff(finish.removed_at(rolls, 0)) * 1e3 == pytest.approx(profile, abs=0.01)
    place = study.pinion.errors.place
    assert place.pitch == pytest.approx(PITCH["rechte"] / 1e3)
    assert place.coast_pitch == pytest.approx(PITCH["linke"] / 1e3)


def test_teeth_that_count_clockwise_are_turned_round(tmp_path):
    chart = read_chart(saved(tmp_path, made_up().replace("ZRICH: 1", "ZRICH: 0")))
    rows = imported(chart).files["pitch-right.csv"].split()[-24:]
    assert rows[:3] == ["1,0.0000", "2,-3.0000", "3,-2.0000"]


def test_an_edited_study_is_kept(tmp_path):
    arguments = "import", saved(tmp_path), "-o", tmp_path
    command(*arguments)
    command(*arguments)
    (tmp_path / "measured.toml").write_text("[gear]")
    assert "was edited" in command(*arguments, status=2).stderr
    assert (tmp_path / "measured.toml").read_text() == "[gear]"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("KS.MK", "KS.MW", "no curves"),
        ("HEADER", "", "line 1 is not"),
        ("UNITS     mm", "UNITS inch", "Save it in mm"),
        ("9 rechts / 24", "9 rechts / 25", "line 17 announces 25 values, and 24 follow"),
        ("9 rechts / 24", "9 rechts / 2400", "line 17: a trace has 2400 points"),
        ("1.043", "1,043", "line 22, "),
        ("  26  :Breite......: 20", "", "code 26 gives the face width"),
        ("45.2      45.2", "1.5  1.5", "line 10: the diameter at the profile's start is 1.5"),
        ("  7  0.000  0.000  .5\r\n", "", "23 rows follow, for 24 teeth"),
        pytest.param("Profil:", " " * 2**23, "larger than the limit of 8 MB", id="oversized"),
    ],
)
def test_a_damaged_file_is_refused_with_its_place(tmp_path, old, new, words):
    path = saved(tmp_path, made_up().replace(old, new, 1))
    assert words in command("import", path, "-o", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


def test_any_damage_gives_tables_or_a_refusal(tmp_path):
    chance, whole, outcomes = random.Random(1), made_up().encode("cp1252"), set()
    scraps = [
        b"",
        b"0",
        b"-",
        b".",
        b":",
        b"\n",
        b"\0",
        b"\xb2",
        b"9" * 400,
        b"nan",
        b"-2147483.648",
    ]
    for _ in range(400):
        data = whole
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(chance.choice([len(HEAD), len(whole)]))
            data = (
                data[:at] + chance.choice(scraps) + data[at + chance.choice([0, 1, 2, 40, 900]) :]
            )
        (path := tmp_path / "gear.mka").write_bytes(data)
        try:
            outcomes.add("measured.toml" in imported(read_chart(path)).files)
        except tca.InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
