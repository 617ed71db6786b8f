"""The manual lists every warning code of the source once, and no other."""

import ast
import re
from pathlib import Path

from tca.sweep.stage import FAULTS

ROOT = Path(__file__).parents[2]
COMPOSED = {
    "tip_in_fillet",
    "tip_in_root",
    *(f"sweep_{fault}" for fault in (*FAULTS, "undercut", "pointed")),
}


def codes_in(path):
    """The first argument of a `Notice`, and in a module of notices that of a yielded pair."""
    text = path.read_text(encoding="utf-8")
    for node in ast.walk(ast.parse(text)) if "Notice(" in text else ():
        match node:
            case ast.Call(func=ast.Name(id="Notice"), args=[ast.Constant(code), *_]):
                yield code
            case ast.Yield(ast.Tuple([ast.Constant(code), _])) if path.stem.endswith("notices"):
                yield code


def test_every_warning_code_is_listed_once():
    packages = ("hobbing", "meshing", "reports", "tca")
    found = {c for name in packages for path in (ROOT / name).rglob("*.py") for c in codes_in(path)}
    page = (ROOT / "docs/warnings.md").read_text(encoding="utf-8")
    listed = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| ([^|]*)", page, re.MULTILINE)))
    assert sorted(listed) == sorted(found | COMPOSED)
