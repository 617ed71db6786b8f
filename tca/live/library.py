"""What the page can open: fresh starts, the examples, and the studies in its folder."""

import base64
import tempfile
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

from hobbing.errors import InputError
from tca.examples import shipped
from tca.live.document import Document, version_of
from tca.study.reader.files import files_in
from tca.study.reader.text import read_text
from tca.study.reading import MAX_BYTES, study_in

FIRST_EXAMPLE = "convex-concave"
MOST_LISTED = 200

# Each sets as little as it can, so that nothing unseen stays when a user types over it.
STARTS = {
    "Plain pair": """\
[pair]
module = 3
backlash = 0.15

[pinion]
teeth = 23
face_width = 30

[gear]
teeth = 47
face_width = 30
""",
    "Spherical pair": """\
[pair]
module = 3
backlash = 0.3

[pinion]
teeth = 33
face_width = 20
form = "convex"

[gear]
teeth = 47
face_width = 20
""",
    "Coupling": """\
[pair]
kind = "coupling"
module = 3

[pinion]
teeth = 44
face_width = 20
form = "convex"
spherical_radius = 90
thickness_reduction = 0.35

[gear]
face_width = 32
addendum_factor = 0.8
tool = { addendum_factor = 1.4 }
""",
    "From requirements": """\
[size]
ratio = 3

[load]
torque = 200
speed = 1450

[material]
name = "18CrNiMo7-6"

[capacity]
life = 20000
""",
}


@dataclass(frozen=True)
class Library:
    """`first` is the file that the command names. The page reaches its folder, and none above."""

    first: Path | None

    @property
    def root(self) -> Path:
        return self.first.absolute().parent if self.first else Path.cwd()

    def listing(self) -> dict[str, Any]:
        found = chain(self.root.glob("*.toml"), self.root.glob("*/*.toml"))
        paths = (path.relative_to(self.root) for path in islice(found, MOST_LISTED))
        names = [path.as_posix() for path in paths if path.name != "pyproject.toml"]
        return {
            "starts": list(STARTS),
            "examples": {
                name: text.split("\n")[0].lstrip("# ") for name, text in shipped().items()
            },
            "files": sorted(name for name in names if not name.startswith(".")),
            "folder": str(self.root),
        }

    def folder(self, name: object) -> Path:
        try:
            if isinstance(name, str) and (self.root / name).resolve().is_relative_to(
                self.root.resolve()
            ):
                return self.root / name
        except (OSError, ValueError):
            pass
        raise InputError(f"{name!s:.80} is not within {self.root}. Use a name in that folder.")

    def file(self, name: object) -> Path:
        if self.first and name == self.first.name:  # which may be a link, or have any suffix
            return self.first
        if (path := self.folder(name)).suffix.lower() != ".toml":
            raise InputError(f"{name!s:.80} is no study's name. End it with .toml.")
        return path

    def opened(self, asked: dict[str, Any]) -> dict[str, Any]:
        """A `file`, a `start`, a `text` or an `upload`. By default, what the command named."""
        if "upload" in asked or "text" in asked:
            text = str(asked["text"]) if "text" in asked else _decoded(asked["upload"])
            with files_in(folder := self.folder(asked.get("folder", "")), confined=True):
                study_in(text)
            return self.described(Document(text, folder), None, str(asked.get("name")))
        if "start" in asked or not (asked.get("file") or self.first):
            name = str(asked.get("start", FIRST_EXAMPLE))
            if name not in (texts := STARTS | shipped()):
                raise InputError(f"there is no example {name:.80}. Reload the page.")
            return self.described(Document(texts[name], self.root), None, "study.toml")
        path = self.file(asked.get("file") or (self.first and self.first.name))
        return self.described(Document.open(path), path, path.name)

    def described(self, document: Document, path: Path | None, name: str) -> dict[str, Any]:
        """All that the page must send back to save it, so that the server keeps nothing."""
        return {
            "name": name,
            "file": path and path.absolute().relative_to(self.root).as_posix(),
            "folder": document.folder.relative_to(self.root).as_posix(),
            "source": document.text,
            "version": version_of(document.text),
            "texts": document.texts,
        }


def _decoded(upload: object) -> str:
    """Bytes in base 64, read as any study file is."""
    with tempfile.TemporaryDirectory(prefix="tca-") as folder:
        try:
            (path := Path(folder) / "study.toml").write_bytes(base64.b64decode(str(upload)))
        except ValueError:
            raise InputError("the file did not arrive whole. Open it again.") from None
        return read_text(path, MAX_BYTES)
