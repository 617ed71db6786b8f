"""Every finding of the source is of a declared kind, and the manual lists the kinds."""

import ast
from pathlib import Path

from reports.verdict.kinds import KINDS, SUBJECTS
from reports.verdict.reference import page

ROOT = Path(__file__).parents[3]


def codes_in(path):
    text = path.read_text(encoding="utf-8")
    for node in ast.walk(ast.parse(text)) if "Notice(" in text else ():
        match node:
            case ast.Call(func=ast.Name(id="Notice"), args=[ast.Constant(code), *_]):
                yield code


def test_every_code_is_declared_once():
    packages = ("hobbing", "meshing", "reports", "tca")
    found = {c for name in packages for path in (ROOT / name).rglob("*.py") for c in codes_in(path)}
    assert len(found) > 30
    assert found <= set(KINDS)
    assert len(KINDS) == sum(map(len, SUBJECTS.values()))


def test_the_manual_is_written_from_the_declarations():
    assert (ROOT / "docs/warnings.md").read_text(encoding="utf-8") == page()
