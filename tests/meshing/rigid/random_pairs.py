"""Seeded pairs of every kind, with mountings from ideal to far past the edge."""

import math
from dataclasses import replace

import numpy as np

from hobbing.errors import GeometryError
from hobbing.shape.finish import AMOUNTS, FlankMap, Modifications, Relief
from hobbing.sides import per_side
from hobbing.tools.shaper import Shaper
from meshing.pair import Mounting, assemble
from tests.support import make_tooth

KINDS = ("spherical", "involute", "hobbed", "conforming", "crossed", "internal")


def random_pair(rng, kind):
    while True:
        try:
            return _draw(rng, kind)
        except GeometryError:
            continue


def _draw(rng, kind):
    module = float(rng.choice([0.5, 2, 4, 25]))
    teeth = [int(rng.integers(12, 45)), int(rng.integers(20, 120))]
    helix = float(rng.choice([0, rng.uniform(-30, 30)]))
    angle = (float(rng.choice([20, rng.uniform(17, 28)])), 20.0)
    faces = module * rng.uniform(3, 10) * np.array([1, rng.choice([1, rng.uniform(0.7, 1.3)])])
    keys = [{"helix": helix}, {"helix": -helix}]
    if kind == "spherical":
        keys[0]["form"] = "convex"
        keys[1]["form"] = rng.choice(["convex", "concave", "cylindrical"])
        keys[1]["helix"] *= rng.choice([1, 1, -1])
    elif kind == "hobbed":
        keys[0]["form"] = keys[1]["form"] = "cylindrical"
    elif kind == "conforming":
        radius = module * float(rng.choice([40, 250]))
        keys[0] |= {"form": "convex", "radius": radius}
        keys[1] |= {"form": "concave", "radius": radius * rng.uniform(0.8, 1.3)}
    elif kind == "crossed":
        keys[1]["helix"] = float(rng.uniform(-45, 45))
    elif kind == "internal":
        teeth[1] = teeth[0] + int(rng.integers(20, 60))
        keys[1] = {"helix": helix, "internal": True, "tool": Shaper(18), "addendum_factor": 0.8}
    members = [
        make_tooth(
            count, module, float(face), angle=angle, profile_shift=rng.uniform(-0.1, 0.4), **more
        )
        for count, face, more in zip(teeth, faces, keys, strict=True)
    ]
    return assemble(*members)


def randomly_finished(rng, pair, mapped=False):
    """Each flank gets some of the modifications. A map is as rough as a measured one."""

    def flank(finish):
        gear, span = finish.gear, abs(finish.tip_roll - finish.form_roll)
        size, asked = gear.module * rng.choice([0.001, 0.005, 0.02]), {}
        lengths = {"tip_relief": span, "root_relief": span, "end_relief": gear.face_width}
        for name, length in lengths.items():
            if rng.random() < 0.4:
                amount, share = size * rng.uniform(0.2, 1), rng.uniform(0.05, 0.5)
                asked[name] = Relief(amount, share * length, parabolic=rng.random() < 0.4)
        for name in AMOUNTS:
            if rng.random() < 0.3:
                asked[name] = size * rng.uniform(-0.2 if "crowning" in name else -1, 1)
        if mapped:
            rolls = np.linspace(*sorted([finish.form_roll, finish.tip_roll]), 9)
            z = np.linspace(-0.5, 0.5, 15) * gear.face_width
            rough = rng.normal(size=(9, 15)) * gear.module * 2e-4
            asked["map"] = FlankMap(tuple(rolls), tuple(z), tuple(map(tuple, rough)))
        return Modifications(**asked)

    def finished(tooth):
        return tooth.finished(per_side(lambda side: flank(tooth.finish[side])))

    return replace(pair, pinion=finished(pair.pinion), gear=finished(pair.gear))


def random_mounting(rng, pair):
    module = pair.pinion.gear.module
    tilt = math.radians(rng.choice([0, 0.05, 1, 5]))
    apart = pair.gear.gear.outward * module * rng.choice([0, rng.uniform(0, 0.9)])
    return Mounting(*(tilt * rng.normal(size=2)), apart, module * rng.choice([0, rng.normal()]))
