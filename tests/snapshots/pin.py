"""All that a program can see of a release. Run in a release's checkout, it pins that release:

PYTHONPATH=CHECKOUT python tests/snapshots/pin.py tests/snapshots/COMMIT
"""

import csv
import inspect
import json
import sys
import tempfile
import tomllib
from pathlib import Path

import typer
from typer.testing import CliRunner

import tca
from tca.cli import app


def observe(command, study, examine=lambda results: None):
    """One command's exit status, JSON, HDF5 names, files and sweep columns.

    `examine` is given its results, so that other checks need not run it again.
    """
    with tempfile.TemporaryDirectory() as place:
        folder = Path(place)
        writes = command in ("run", "optimize", "size")
        options = ["-o", place, "--no-report"] if writes else []
        done = CliRunner().invoke(
            app, [command, str(study), "--json", *options], catch_exceptions=False
        )
        seen = {"status": done.exit_code, "json": json.loads(done.stdout or "null")}
        if seen["json"] and not writes:
            examine(tca.Results(tca.load_study(study).as_dict(), seen["json"], {}, ""))
        if writes:
            examine(stored := tca.load_results(folder))
            arrays = sorted(stored.arrays.items())
            seen["arrays"] = {name: f"{a.dtype.kind}{a.ndim}" for name, a in arrays}
            seen["files"] = sorted(path.name for path in folder.iterdir())
        if (folder / "sweep.csv").exists():
            with (folder / "sweep.csv").open(encoding="utf-8-sig", newline="") as file:
                seen["columns"] = next(csv.reader(file))
    return seen


def offered():
    """The flags of each command, the arguments of each public name, study keys and codes."""
    names = {
        f"tca {name}": [flag for option in command.params for flag in option.opts]
        for name, command in typer.main.get_command(app).commands.items()
    }
    public = {name: getattr(tca, name) for name in tca.__all__}
    methods = (tca.Study.save, tca.Results.save, tca.Results.write_report)
    for name, thing in (public | {method.__qualname__: method for method in methods}).items():
        names[name] = list(inspect.signature(thing).parameters) if inspect.isfunction(thing) else []
    manual = Path(tca.__file__).parents[1] / "docs"
    names["study keys"] = sorted(_keys(tca.Study))
    rows = (manual / "warnings.md").read_text(encoding="utf-8").splitlines()
    names["codes"] = [code for row in rows if row[:3] == "| `" for code in _quoted(row)]
    return names


def _quoted(row):
    return row.split("|")[1].split("`")[1::2]


def _keys(kind, path=""):
    for name, field in getattr(kind, "model_fields", {}).items():
        key = path + (field.alias or name)
        yield key
        yield from set(_keys(field.annotation, f"{key}."))
    for inner in getattr(kind, "__args__", ()):
        yield from _keys(inner, path)


def pin(folder):
    folder.mkdir()
    (folder / "offered.json").write_text(json.dumps(offered()) + "\n", encoding="utf-8")
    for example in sorted(Path(tca.__file__).with_name("examples").glob("*.toml")):
        text = example.read_text(encoding="utf-8")
        tables = tomllib.loads(text)
        (folder / example.name).write_text(text, encoding="utf-8")
        commands = ["check", "optimize" if "optimize" in tables else "run"]
        commands += ["rate"] if "load" in tables else []
        for command in ["size"] if "size" in tables else commands:
            seen = json.dumps(observe(command, example), separators=(",", ":"))
            (folder / f"{example.stem}.{command}.json").write_text(seen + "\n", encoding="utf-8")


if __name__ == "__main__":
    pin(Path(sys.argv[1]))
