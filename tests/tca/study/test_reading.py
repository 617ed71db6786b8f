"""Study files as people save and type them."""

import codecs
import math
import re

import pytest

import tca
from tca.design.design import Design
from tca.study.writing import to_toml
from tests.tca.studies import CLEAN, command, edited

SAVED = {
    "utf-8 with a mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "mixed encodings": CLEAN.encode() + "# 20°".encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "pasted spaces": CLEAN.replace(" = ", "\u00a0=\u00a0").encode(),
    "decomposed letters": CLEAN.replace("ä", "a\u0308").encode(),
    "capitals": CLEAN.upper()
    .replace("ZAHNRÄDER", "Zahnräder")
    .replace("TILTED", "tilted")
    .encode(),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_ways_of_saving_give_the_same_study(tmp_path, data):
    clean = tca.load_study(edited(tmp_path))
    (tmp_path / "saved.toml").write_bytes(data)
    assert tca.load_study(tmp_path / "saved.toml") == clean


def test_a_code_page_is_not_guessed_silently(tmp_path):
    (tmp_path / "study.toml").write_bytes(SAVED["windows-1252"])
    assert "line 1 is not UTF-8" in command("check", tmp_path / "study.toml").stderr


@pytest.mark.parametrize(
    "replacement",
    [
        ("module = 3.175", "diametral_pitch = 8"),
        ("module = 3.175", 'module = "0.125 in"'),
        ("face_width = 12.7", 'Face-Width = "1/2 in"'),
        ("teeth = 30", "teeth = 30.0"),
        ("helix_angle = 15.5", "lead_angle = 74.5"),
        ("helix_angle = 15.5", 'helix_angle = "15° 30\'"'),
        ("helix_angle = 15.5", 'helix_angle = "15 1/2"'),
        ("helix_angle = 15.5", 'helix_angle = "15-1/2 deg"'),
        ("helix_angle = 15.5", 'helix_angle = "15½°"'),
        ('"right"', '"RH"'),
        ('"left"', '"Left hand"'),
        ("misalignment = 0.5", 'misalignment = "30 arcmin"'),
        ("misalignment = 0.5", f'misalignment = "{1e3 * math.radians(0.5)} mrad"'),
        ("0.05", '"50 um"'),
        ("0.05", '"50µm"'),
        ("[[case]]", "[case]"),
    ],
)
def test_ways_of_typing_give_the_same_design(tmp_path, replacement):
    def numbers(*replacements):
        design = Design(tca.load_study(edited(tmp_path, *replacements)))
        sizes = [
            (gear.module, gear.face_width, gear.teeth, gear.helix_angle) for gear in design.gears
        ]
        return [*sizes[0], *sizes[1], *design.mountings[0]]

    assert numbers(replacement) == pytest.approx(numbers(), rel=1e-12)


@pytest.mark.parametrize(
    ("load", "newton_metres"),
    [
        ('torque = "150 lbf ft"', 203.3727),
        ('torque = "0.2 kN·m"', 200),
        ("power = 10\nspeed = 1500", 63.66198),
        ('power = "5 mW"\nspeed = "1 rad/s"', 0.005),
        ('power = "5 MW"\nspeed = "1000 rad/s"', 5000),
        ('power = "10 hp"\nspeed = "100 rad/s"', 74.56999),
        ("normal_force = 1000", 30 * 3.175 / 2 * math.cos(math.radians(20))),
    ],
)
def test_loads_become_a_torque(tmp_path, load, newton_metres):
    study = tca.load_study(edited(tmp_path, add=f"[load]\n{load}"))
    assert Design(study).torque == pytest.approx(1e3 * newton_metres, rel=1e-6)


def test_a_member_overrides_only_the_material_keys_that_it_gives(tmp_path):
    tables = '[material]\npoisson_ratio = 0.25\n[gear.material]\nyoungs_modulus = "100 GPa"'
    pinion, gear = Design(tca.load_study(edited(tmp_path, add=tables))).materials
    assert (pinion.youngs_modulus, gear.youngs_modulus, gear.poisson_ratio) == (206000, 1e5, 0.25)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "pressure_angle",
            "presure_angle",
            r"pair.presure_angle = 20: .* Did you mean pressure_angle\?",
        ),
        ("3.175", "3,17", 'line 3, "module = 3,17": .* decimal point'),
        ("3.175", "3,175", "line 3, .* Write 3.175 or 3175"),
        ("3.175", '"3,175 mm"', 'pair.module = "3,175 mm": a comma may mark'),
        ("teeth = 30", "teeth = 30.5", "pinion.teeth = 30.5: .* Use 30 or 31"),
        ("teeth = 30", "teeth = true", "pinion.teeth = true: this is not a number"),
        ("teeth = 30", "teeth = 1000000", "pinion.teeth = 1000000: .* Use 3 to 5000"),
        ("teeth = 30\n", "", "pinion.teeth: this key is required"),
        ("teeth = 30", "teeth = 30\nTeeth = 31", "pinion.Teeth = 31: teeth is given twice"),
        ("teeth = 30", "teeth = 30\nteeth = 31", "line 7, .* given twice"),
        ("12.7", "nan", "pinion.face_width = nan: this is not a finite number"),
        ("12.7", '"12.7 deg"', 'pinion.face_width = "12.7 deg": .* Use one of: mm, um'),
        ("12.7", '"10²"', 'pinion.face_width = "10²": '),
        ("0.05", '0.05\n[load]\nspeed = 1\npower = "5 mw"', 'load.power = "5 mw": .* mW, W, MW'),
        ("12.7", "12700", "pinion.face_width = 12700: .* Use 0.3175 to 635 mm"),
        ("15.5", "90", "pinion.helix_angle = 90: .* Use 0 to 80 degrees"),
        ("15.5", "-15.5", 'pinion.helix_angle = -15.5: .* hand = "left"'),
        ('hand = "right"\n', "", "pinion.hand: .* Add hand"),
        ('"right"', "right", 'line 9, .* Write "right"'),
        ('"convex"', '"konvex"', 'pinion.form = "konvex": .* Did you mean "convex"'),
        ("[pair]", "[pair]\ndiametral_pitch = 8", "pair.diametral_pitch = 8: module is given too"),
        (
            "[pair]",
            "[pair]\ncenter_distance = 200",
            "pair.center_distance = 200: .* Use a distance between",
        ),
        ("[pair]", "[pair]\nshaft_angle = 60", "pair.shaft_angle = 60: .* call for 0 degrees"),
        ("internal = false", "spherical_radius = 90", "gear.spherical_radius = 90: .* Add form"),
        ("internal = false", "tool.starts = 2", 'gear.tool.starts = 2: .* kind = "hob"'),
        ("0.05", "0.05\n[contact]\npositions = 1e9", "contact.positions = 1000000000: .* Use 2 to"),
        ("0.05", "0.05\n[load]\npower = 3", "load.speed: .* Add it"),
        ("0.05", "[" * 5000, "nest more than 16 deep"),
        ("0.05", "0.05\n" + "a." * 100_000 + "b = 1", "nest more than 16 deep"),
        ("0.05", "0.05\n#" + "x" * 2**20, "larger than the limit of 1 MB"),
        ("0.05", "9" * 5000, "study.toml: "),
        ("0.05", "\0\1", "not a text file"),
    ],
    ids=lambda value: value[:24],
)
def test_a_refusal_names_file_key_value_and_remedy(tmp_path, old, new, words):
    path = edited(tmp_path, (old, new))
    result = command("run", path, "-o", tmp_path / "out", "--json", status=2)
    assert result.stdout == "" and not (tmp_path / "out").exists()
    assert result.stderr.startswith(f"error: {path}: ")
    assert re.search(words, result.stderr), result.stderr


PITCH = ("module = 3.175", "diametral_pitch = 8")


@pytest.mark.parametrize(
    ("replacements", "keys"),
    [
        ([PITCH], []),
        ([PITCH, ("12.7", '"0.5 in"')], ["gear.face_width", "case.axial_shift"]),
        ([PITCH, ("12.7", "1"), ("0.05", '"50 um"')], ["pinion.face_width", "gear.face_width"]),
        ([('"left"', '"right"')], ["gear.hand"]),
        ([('"left"', '"right"'), ("[pair]", "[pair]\nshaft_angle = 31")], []),
    ],
)
def test_likely_slips_are_warned_of(tmp_path, caplog, replacements, keys):
    tca.load_study(edited(tmp_path, *replacements))
    assert re.findall(r"toml: (\S+) =", caplog.text) == keys


def test_all_faults_come_at_once(tmp_path):
    path = edited(
        tmp_path,
        ("pressure_angle = 20", "pressure_angle = 20,5\ndiametral_pitch = 8\ncentre_distance = 1"),
        ("teeth = 30", "teeth = 30.5"),
        ('hand = "right"\n', ""),
        ("0.05", '"far"'),
    )
    lines = command("check", path, status=2).stderr.splitlines()
    keys = [
        "line 4",
        "centre_distance",
        "diametral_pitch",
        "pinion.teeth",
        "pinion.hand",
        "case[1].axial",
    ]
    assert len(lines) == len(keys)
    assert all(key in line for key, line in zip(keys, lines, strict=True))


def test_a_study_survives_its_dictionary_and_its_file(tmp_path):
    changes = {"pair.pressure_angle.drive": 25, "gear.tool.tip_radius_factor": "full"}
    study = tca.load_study(edited(tmp_path)).changed(changes)
    assert study.pair.pressure_angle.coast == 20
    assert tca.Study(**study.as_dict()) == study
    assert tca.load_study(edited(tmp_path, text=to_toml(study))) == study
