"""Random spherical gears, each cut by the product and checked by the brute-force machine."""

import math
import time
from typing import NamedTuple

import numpy as np

from hobbing.errors import UnformedToothError
from hobbing.sides import SIDES
from hobbing.tools.hob.cutter import Hob
from hobbing.tooth import cut
from tests.independent.hobbing_machine import Machine
from tests.support import make_gear

SEARCH = {"steps": 61, "peaks": 5}


class Outcome(NamedTuple):
    """`flank` and `fillet` are the largest distances from the machine's cut, in modules."""

    kind: str  # envelope, swept, severed, or refused if the machine leaves a tooth
    flank: float
    fillet: float
    seconds: float


def gear_of(machine, face):
    return make_gear(
        machine.teeth,
        machine.module,
        face,
        machine.helix,
        "convex" if machine.spherical_radius > 0 else "concave",
        abs(machine.spherical_radius),
        tool=Hob(
            machine.hob_radius, abs(machine.starts), machine.starts > 0, length=machine.length
        ),
        profile_shift=machine.shift,
    )


def random_machines(count, seed):
    """Machines and face widths: 15 to 100 teeth, helix 0 to 45 degrees, both hands and forms."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        teeth, module = int(rng.integers(15, 101)), float(rng.choice([1, 2, 3, 5]))
        helix = round(rng.uniform(-45, 45), 1)
        radius = teeth * module / (2 * math.cos(math.radians(helix)))
        hob = 7.5 * module
        radius = radius if rng.random() < 0.7 else -max(radius, 2 * hob)
        length = math.inf if rng.random() < 0.5 else round(module * rng.uniform(6, 25))
        face = round(module * rng.uniform(4, 10), 1)
        yield Machine(teeth, module, hob, radius, helix, length=length), face


def outcome(machine, face, sections=7):
    started = time.process_time()
    try:
        tooth = cut(gear_of(machine, face))
    except UnformedToothError:
        seconds = time.process_time() - started
        return Outcome("severed" if is_severed(machine, face) else "refused", 0, 0, seconds)
    seconds = time.process_time() - started
    kind = "swept" if tooth.swept else "envelope"
    return Outcome(kind, *distances(machine, tooth, sections), seconds)


def distances(machine, tooth, count):
    """How far the flanks, and all below them, lie from what the machine leaves, in modules."""
    inner = np.random.default_rng(0).uniform(-1, 1, count - 2)
    sections = tooth.sections(np.append(inner, [-1, 1]) * tooth.gear.face_width / 2)
    stroke = machine.stroke(tooth.gear.face_width)
    for piece in (sections.flank, sections.fillet):
        points = [piece(side, np.linspace(0, 1, 6)) for side in SIDES]
        depths = [machine.deepest(p.radius, p.angle, p.z, stroke, **SEARCH) for p in points]
        yield np.abs(depths).max() / machine.module


def is_severed(machine, face):
    """Whether in some section the hob clears a whole circle below metal, or the reference
    circle and all above it."""
    arc, stroke = machine.spherical_radius, machine.stroke(face)
    angles = np.linspace(0, 2 * math.pi / machine.teeth, 24, endpoint=False)
    heights = machine.module * np.linspace(-3.25, 1, 18)
    for z in (face / 2, 0.0):
        sag = arc - math.copysign(math.sqrt(arc**2 - z**2), arc)
        radii = machine.pitch_radius + heights[:, None] - sag
        depth = machine.deepest(radii, angles, z, stroke, **SEARCH).reshape(len(heights), -1)
        cleared = (depth > 0).all(axis=1)
        if cleared.any() and (cleared.argmax() <= 13 or not cleared[cleared.argmax() :].all()):
            return True
    return False
