"""The manual's charts, which are the report's own: `python -m benchmarks.figures FOLDER`."""

import sys
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any
from xml.etree import ElementTree

from markupsafe import Markup

import tca
from reports.colors import INK
from reports.drawing.charts import Chart
from reports.drawing.svg import element, scale_bar
from reports.html.blocks import Block, Drawing, ForCase, Grid
from reports.html.sections import errors, flanks, loaded, patterns, rating, setup, sweep, teeth
from reports.scene.paint import paints

EXAMPLES = Path(tca.__file__).with_name("examples")
TITLE_HEIGHT, BAR_HEIGHT = 28, 36
Picture = Chart | Drawing

RECUT = {
    "pair": {"module": 3, "backlash": 0.1},
    "pinion": {"teeth": 44, "face_width": 18, "helix_angle": 35, "hand": "RH", "form": "convex"},
    "gear": {"teeth": 63, "face_width": 18, "helix_angle": 35, "hand": "LH"},
}
HOBBED = {"teeth": 33, "face_width": 20, "helix_angle": 15, "hand": "right", "form": "convex"}
HOBBED |= {"thickness_allowance": -0.06, "tool": {"pitch_radius": 35, "length": 60, "feed": 2}}
MISALIGNMENTS = {
    "vertical_misalignment": {"from": -5, "to": 5, "steps": 31},
    "horizontal_misalignment": {"from": -1.5, "to": 1.5, "steps": 31},
}


def example(name: str, **tables: Any) -> tca.Study:
    keys = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
    return tca.Study(**keys | tables)


def pictures(blocks: Sequence[Block]) -> Iterator[Picture]:
    for block in blocks:
        if isinstance(block, Grid | ForCase):
            yield from pictures(block.blocks)
        elif isinstance(block, Picture):
            yield block


def pick(results: tca.Results, section: ModuleType, *titles: str) -> list[Picture]:
    """The last of the section's pictures to have each of these in its title."""
    found = list(pictures(section.section(results).blocks))[::-1]
    return [next(picture for picture in found if title in picture.title) for title in titles]


def side_by_side(row: list[Picture], results: tca.Results | None = None, paint: str = "") -> str:
    """On white, so that a dark page can show it. Flank maps get the scale of their `paint`."""
    parts, left, bottom = [], 0.0, 0.0
    for picture in row:
        box = ElementTree.fromstring(picture.svg).attrib["viewBox"]
        width, height = map(float, box.split()[2:])
        parts.append(element("text", picture.title, x=left + width / 2, y=20, text_anchor="middle"))
        parts.append(
            element("svg", picture.svg, x=left, y=TITLE_HEIGHT, width=width, height=height)
        )
        left, bottom = left + width, max(bottom, TITLE_HEIGHT + height + 6)
    if results:
        parts.append(scale_bar(paints(results)[paint].scale, left / 2, bottom))
        bottom += BAR_HEIGHT
    ground: Markup = element("rect", width=left, height=bottom, fill="#fff")
    size = {"width": left, "height": bottom, "viewBox": f"0 0 {left:g} {bottom:g}"}
    look = {"font_family": "system-ui, sans-serif", "font_size": 14, "fill": INK}
    return element("svg", ground, *parts, xmlns="http://www.w3.org/2000/svg", **size, **look)


def figures() -> Iterator[tuple[str, str]]:
    case = {"name": "misaligned", "vertical_misalignment": 2, "horizontal_misalignment": 0.5}
    found = tca.run(example("convex-concave", case=[case]))
    yield "sections", side_by_side(pick(found, teeth, "Pinion: transverse", "Gear: transverse"))
    yield "undercut", side_by_side(pick(found, teeth, "Pinion: margin", "Gear: top land"))
    yield "pattern", side_by_side(pick(found, patterns, "Pinion", "Gear"), found, "pattern")
    yield "error", side_by_side(pick(found, errors, "peak to peak"))

    found = tca.run(tca.Study(**RECUT))
    yield "recut", side_by_side(pick(found, teeth, "drive flank as cut", "coast flank as cut"))

    found = tca.check(tca.Study(pair={"module": 4}, pinion=HOBBED))
    yield "setup", side_by_side(pick(found, setup, "from the side", "from behind"))

    found = tca.run(example("monte-carlo", sweep={"vary": MISALIGNMENTS}))
    yield "sweep", side_by_side(pick(found, sweep, "Margin to a face end"))

    found = tca.rate(example("asymmetric"))
    yield "rating", side_by_side(pick(found, rating, "Pinion: load", "Pinion: stress"))

    found = tca.run(example("safety-factors"))
    yield (
        "modifications",
        side_by_side(
            pick(found, flanks, "Pinion, both flanks: profile", "Pinion, both flanks: lead")
        ),
    )
    yield (
        "pressure",
        side_by_side(pick(found, loaded, "Pinion, drive", "share of the load"), found, "pressure"),
    )


if __name__ == "__main__":
    for name, svg in figures():
        Path(sys.argv[1], f"{name}.svg").write_text(svg + "\n", encoding="utf-8")
