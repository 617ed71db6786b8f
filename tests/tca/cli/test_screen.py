"""One screen, `--full`, `--strict` and `--version`. The examples are held by test_released.py."""

import re
from dataclasses import replace
from importlib.metadata import version

import pytest

import tca
from reports.records.verdict import Caution
from reports.verdict.verdict import judged
from tests.tca.cli.screens import assert_one_screen, screen
from tests.tca.studies import command, edited, strict_json


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    study = tca.load_study(edited(tmp_path_factory.mktemp("sound")))
    return tca.run(study.changed({"gear.thickness_reduction": 0.1}))


def with_summary(results, **changes):
    changed = tca.Results(results.study, {}, results.arrays, "")
    vars(changed)["typed"] = judged(replace(results.typed, **changes))
    return changed


def cells(lines, label):
    return next(re.split(r"  +", line) for line in lines if line.startswith(label))[1:]


def test_many_cases_fit_and_the_worst_are_shown(sound):
    [case] = sound.typed.cases
    long = "齿轮 long name " * 12
    cases = [replace(case, name=f"{n} {long}", backlash_mm=float(n)) for n in range(200)]
    cases[150] = replace(case, name="tight", backlash_mm=-0.25)
    jams = [
        Caution(code="jammed", severity="fail", case=c.name, message=f'Case "{c.name}": it jams.')
        for c in cases[100:160]
    ]
    lines = assert_one_screen(with_summary(sound, cases=tuple(cases), warnings=tuple(jams)))
    assert "200 cases: 60 fail, 140 pass." in lines
    assert cells(lines, "Normal backlash") == ["-0.250", "100.000", "101.000", "-0.250"]
    [told] = [line for line in lines if line.startswith("fail: ")]
    assert told.startswith('fail: Case "tight": it jams. Likewise in "100 ')


def test_failures_come_first_notes_are_counted_and_nothing_is_lost(sound):
    warnings = (
        Caution(code="wide_contact", severity="note", message="A wide contact."),
        *(Caution(code="thin_tip", severity="caution", message=f"{n} " * 40) for n in range(30)),
        Caution(code="pointed", severity="fail", message="It is pointed."),
    )
    results = with_summary(sound, warnings=warnings)
    lines = assert_one_screen(results)
    told = [line for line in lines if line.startswith(("fail", "caution", "note"))]
    assert told[0] == "fail: It is pointed."
    assert f"And {31 - len(told)} more (thin_tip)." in lines
    assert "--full prints every table and 1 note (wide_contact)." in lines
    assert {f"{w.severity}: {w.message}" for w in warnings} <= set(screen(results, full=True))


def test_the_second_tolerance_table_has_only_what_is_new(sound):
    usable = sound.typed.usable_tolerance
    for wider, count in ((usable, 1), (replace(usable, axial_shift_mm=(-99.0, 99.0)), 2)):
        lines = screen(with_summary(sound, tolerance=wider), full=True)
        assert sum(line.startswith("Axial shift") for line in lines) == count
        assert sum(line.startswith("Vertical misalignment") for line in lines) == 1


@pytest.mark.parametrize("name", ["check", "run", "rate"])
def test_only_strict_turns_a_failure_into_an_exit_status(name, tmp_path):
    options = ["-o", tmp_path / "out", "--no-report"] if name == "run" else []
    load = "[load]\ntorque = 50\n" if name == "rate" else ""
    jammed = edited(tmp_path, ("axial_shift = 0.05", "center_distance_error = -0.2"), add=load)
    printed = command(name, jammed, *options, "--strict", "--json", status=1).stdout
    assert strict_json(printed)["verdict"]["status"] == "fail"
    assert (tmp_path / "out/results.h5").exists() == (name == "run")
    assert command(name, jammed, *options).stdout.startswith("FAIL: ")
    free = edited(tmp_path, ("axial_shift = 0.05", "center_distance_error = 0.2"), add=load)
    assert not command(name, free, *options, "--strict").stdout.startswith("FAIL")


def test_the_version_and_a_short_repr(sound):
    assert command("--version").stdout == f"spherical-tca {version('spherical-tca')}\n"
    assert repr(sound) == f"<Results: pass, 1 case. {sound.typed.verdict.headline}>"
