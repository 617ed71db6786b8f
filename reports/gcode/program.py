"""Whole programs, for an end mill or a wire."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from hobbing.errors import InputError
from hobbing.gear import Gear
from hobbing.solid.biarcs import Arc
from hobbing.tooth import Tooth
from reports.files import replacing
from reports.gcode.blocks import FIT_SHARE, Blocks, comment
from reports.gcode.toolpath import straight_leads, tangent_leads, toolpath

PLUNGE_FEED = 1 / 3  # of the cutting feed
MAX_BLOCKS = 5_000_000


@dataclass(frozen=True)
class Mill:
    """Lengths in mm, feed in mm/min, speed in rpm. `depth_step=None` takes half the diameter.

    `tool_number` loads that tool, and applies its length offset.
    """

    cutter_diameter: float = 0.0
    feed: float = 100.0
    spindle_speed: float = 6000.0
    depth_step: float | None = None
    safe_height: float = 5.0
    tool_number: int | None = None
    program_number: int | None = None


@dataclass(frozen=True)
class Wire:
    """`kerf` is the whole width of the cut: the wire, and its spark gap on both sides."""

    kerf: float
    feed: float = 2.0
    program_number: int | None = None


def write(
    path: Path, tooth: Tooth, process: Mill | Wire, tolerance: float, inches: bool, title: str
) -> None:
    text = "\n".join(program(tooth, process, Blocks(tolerance, inches), title)) + "\n"
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="ascii")


def program(tooth: Tooth, process: Mill | Wire, blocks: Blocks, title: str) -> Iterator[str]:
    gear, fit = tooth.gear, FIT_SHARE * blocks.tolerance
    if isinstance(process, Wire):
        width = process.kerf
        body = _wire(toolpath(tooth, width, "--kerf", fit), process, blocks, gear)
    else:
        width = process.cutter_diameter
        body = _mill(toolpath(tooth, width, "--cutter-diameter", fit), process, blocks, gear)
    kind = "internal" if gear.internal else "external"
    yield "%"
    if process.program_number:
        yield f"O{process.program_number:04d}"
    if title:
        yield comment("Title", title)
    yield comment("Part", f"{gear.name}, {kind}, {gear.teeth} teeth, module {gear.module:g} mm")
    yield comment("Path", f"offset {width / 2:g} mm from the outline, metal on the right")
    yield comment("Tolerance", f"{blocks.tolerance:g} mm")
    yield f"G17 {'G20' if blocks.inches else 'G21'} G40 G90 G94"
    if not process.program_number:  # Fanuc and Haas have no other arc mode, and refuse the code
        yield "G91.1"
    yield from body
    yield from ("M30", "%")


def _wire(path: list[Arc], wire: Wire, blocks: Blocks, gear: Gear) -> Iterator[str]:
    lead_in, lead_out = straight_leads(gear, path[0].start)
    yield comment("Tool", f"wire, kerf {wire.kerf:g} mm")
    yield comment("Origin", "X0 Y0 on the axis")
    yield f"G0 {blocks.point(lead_in[0].start)}"
    yield comment("Stop", "thread the wire here")
    yield "M0"
    yield from _one_pass(lead_in, path, lead_out, wire.feed, blocks)


def _mill(path: list[Arc], mill: Mill, blocks: Blocks, gear: Gear) -> Iterator[str]:
    lead_in, lead_out = tangent_leads(gear, path[0].start, mill.cutter_diameter or gear.module)
    depth = gear.face_width
    step = mill.depth_step or mill.cutter_diameter / 2 or gear.module / 4
    passes = max(math.ceil(depth / step - 1e-9), 1)
    one_pass = list(_one_pass(lead_in, path, lead_out, mill.feed, blocks))
    if passes * len(one_pass) > MAX_BLOCKS:
        raise InputError(
            f"--depth-step {step:g}: {passes} passes would make {passes * len(one_pass)} blocks. "
            "Use a larger --depth-step or --tolerance."
        )
    retract = f"G0 Z{blocks.number(mill.safe_height)}"
    yield comment("Tool", f"end mill, diameter {mill.cutter_diameter:g} mm")
    yield comment("Origin", "X0 Y0 on the axis, Z0 on the top face")
    if mill.tool_number:
        yield f"T{mill.tool_number} M6"
        yield f"G0 G43 H{mill.tool_number} Z{blocks.number(mill.safe_height)}"
    else:
        yield retract
    yield f"G0 {blocks.point(lead_in[0].start)}"
    yield f"S{mill.spindle_speed:.0f} M3"
    for index in range(1, passes + 1):
        yield comment("Pass", f"{index} of {passes}")
        yield f"G1 Z{blocks.number(-depth * index / passes)} {blocks.feed(PLUNGE_FEED * mill.feed)}"
        yield from one_pass
    yield retract
    yield "M5"


def _one_pass(
    lead_in: list[Arc], path: list[Arc], lead_out: list[Arc], feed: float, blocks: Blocks
) -> Iterator[str]:
    yield blocks.feed(feed)
    yield "(Lead-in)"
    yield from blocks.moves(lead_in)
    yield "(Outline)"
    yield from blocks.moves(path)
    yield "(Lead-out)"
    yield from blocks.moves(lead_out)
