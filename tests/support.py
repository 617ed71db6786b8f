"""Gears and checks that many tests share."""

import math
import os
import shutil
from functools import cache

import pytest

from hobbing.feed import ConicFeed, StraightFeed
from hobbing.gear import Gear
from hobbing.sides import PerSide
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.rack import Rack
from hobbing.tooth import cut

cached_cut = cache(cut)


def make_gear(teeth, module=4.0, face=20.0, helix=0.0, form=None, radius=None, angle=20.0, **more):
    """A gear from degrees. A `form` is cut by a hob of 7.5 modules; no form, by a rack."""
    helix = math.radians(helix)
    radius = radius or teeth * module / (2 * math.cos(helix))
    curved = form in ("convex", "concave")
    drive, coast = angle if isinstance(angle, tuple) else (angle, angle)
    more.setdefault("tool", Hob(7.5 * module) if form else Rack())
    more.setdefault("feed", ConicFeed(radius, form == "convex") if curved else StraightFeed())
    return Gear(
        teeth,
        module,
        face,
        pressure_angle=PerSide(math.radians(drive), math.radians(coast)),
        helix_angle=helix,
        **more,
    )


def make_tooth(*args, **keys):
    return cached_cut(make_gear(*args, **keys))


def system_program(name):
    """Path of a program. Its absence skips a test on a user's machine, and fails it in CI."""
    path = shutil.which(name)
    if path is None:
        if os.environ.get("CI"):
            pytest.fail(f"{name} is not installed")
        pytest.skip(f"{name} is not installed")
    return path
