"""Digests of everything that a sweep's results depend on."""

import hashlib
import json
from functools import cache
from importlib import import_module
from pathlib import Path

from tca.sweep.chunks import Work

PACKAGES = ("hobbing", "meshing", "reports.records", "tca")
LIBRARIES = ("numpy", "scipy", "numba")


@cache
def product_digest() -> str:
    """Of the source itself, because a version number stays the same while a checkout changes."""
    digest = hashlib.sha256()
    for package in PACKAGES:
        folder = Path(import_module(package).__path__[0])
        for path in sorted(folder.rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    for library in LIBRARIES:
        digest.update(import_module(library).__version__.encode())
    return digest.hexdigest()


def fingerprint(work: Work) -> str:
    """The inputs stand for the table, the seed and the ranges. Titles and comments do not count."""
    plan = work.plan
    study = plan.base.as_dict() | {"title": ""}
    digest = hashlib.sha256(json.dumps([product_digest(), study, work.groups]).encode())
    for name, values in plan.inputs.items():
        digest.update(f"{name} {values.dtype} {len(values)}".encode())
        digest.update(values.tobytes())
    return digest.hexdigest()[:32]
