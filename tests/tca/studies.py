"""A small study, and the command line as a user calls it."""

import json

from typer.testing import CliRunner

from tca.cli import app
from tca.cli.example import shipped

CLEAN = """\
title = "Zahnräder"
[pair]
module = 3.175
pressure_angle = 20
[pinion]
teeth = 30
face_width = 12.7
helix_angle = 15.5
hand = "right"
form = "convex"
[gear]
teeth = 45
face_width = 12.7
helix_angle = 15.5
hand = "left"
internal = false
[[case]]
name = "tilted"
vertical_misalignment = 0.5
axial_shift = 0.05
"""


def example(name, folder):
    path = folder / f"{name}.toml"
    path.write_text(shipped()[name], encoding="utf-8")
    return path


def edited(folder, *replacements, text=CLEAN, add=""):
    """A study file with the first of each (old, new) replaced."""
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    path = folder / "study.toml"
    path.write_text(text + add, encoding="utf-8")
    return path


def command(*arguments, status=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)
