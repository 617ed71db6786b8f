"""Fillets of every kind on seeded random gears, and the closed-form section beside the cut one."""

import math

import numpy as np
import pytest

from hobbing.errors import GeometryError
from hobbing.fillets.bezier import BezierFillet, Handles
from hobbing.fillets.circle import CircularFillet
from hobbing.nominal.tooth import NominalTooth
from hobbing.sides import SIDES, PerSide, both
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from hobbing.tooth import cut
from tests.support import make_gear

KINDS = ("rack", "shaper", "ring", "circle", "ring circle", "hob")


def random_tooth(kind, seed):
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    while True:
        ring, module = "ring" in kind, rng.uniform(0.5, 10)
        teeth = int(rng.integers(40, 120) if ring else rng.choice([9, 12, 16, 25, 40, 90]))
        tip = [None, "full", PerSide(*rng.uniform(0, 0.4, 2).tolist())][rng.integers(3)]
        depth = rng.uniform(1.1, 1.35)
        tool = Hob(8 * module, 1, True, depth, tip) if kind == "hob" else Rack(depth, tip)
        if ring or kind == "shaper":
            tool = Shaper(int(rng.integers(15, 35)), depth, tip)
        gear = make_gear(
            teeth,
            module,
            face=3 * module,
            helix=rng.choice([0, 0, -25, 12]),
            form="convex" if kind == "hob" else None,
            angle=(rng.uniform(16, 34), rng.uniform(16, 25)),
            tool=tool,
            internal=ring,
            profile_shift=rng.uniform(-0.3, 0.5),
            thickness_reduction=rng.uniform(0, 0.05) * module,
            fillet=CircularFillet(rng.uniform(0.1, 0.4) * module) if "circle" in kind else None,
        )
        try:
            return cut(gear)
        except GeometryError:
            continue


def in_plane(points, sign=1):
    return points.radius[0] * np.exp(1j * sign * points.angle[0])


def curvature(first, second, third):
    """Of the circle through three points of the complex plane; positive to the left."""
    return (
        2
        * ((third - second) / (second - first)).imag
        * abs(second - first)
        / (abs(third - second) * abs(third - first))
    )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", KINDS)
def test_a_fillet_meets_flank_and_root_circle(kind, seed):
    tooth = random_tooth(kind, seed)
    gear, sections = tooth.gear, tooth.sections([0.0, tooth.gear.face_width / 3])
    taken = 0
    for side in SIDES:
        fillet, flank = sections.fillet(side, [0, 1]), sections.flank(side, [0])
        gap = np.linalg.norm(fillet.position[:, 1] - flank.position[:, 0], axis=-1)
        assert gap.max() < 1e-6 * gear.module
        smooth = ~sections.joints[side].undercut
        np.testing.assert_allclose(fillet.normal[smooth, 1], flank.normal[smooth, 0], atol=1e-6)
        assert fillet.radius[0, 0] == pytest.approx(gear.root_radius, abs=1e-6 * gear.module)
        assert np.abs(fillet.local_normal[:, 0, 1]).max() < 1e-6
        taken += gear.sign(side) * fillet.angle[0, 0]
    assert taken <= gear.pitch_angle * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", KINDS[:-1])
def test_the_closed_form_section_is_the_cut_one(kind, seed):
    tooth = random_tooth(kind, seed)
    gear, sections, closed = tooth.gear, tooth.sections(0.0), NominalTooth(tooth.gear)
    close = {"abs": 1e-6 * gear.module}
    assert closed.tip_radius == pytest.approx(sections.tip_radius[0], **close)
    assert max(closed.top_land, 0) == pytest.approx(sections.top_land[0], **close)
    for side in SIDES:
        flank, fillet, sign = closed.flanks[side], closed.fillets[side], gear.sign(side)
        cut_flank = in_plane(sections.flank(side, [0.1, 0.5, 1]), sign)
        rolls = np.array([flank.roll_at(abs(point)) for point in cut_flank])
        assert flank.points(rolls) == pytest.approx(cut_flank, **close)
        assert closed.undercut(side) == sections.joints[side].undercut[0]
        form_radius = flank.radius(closed.form_rolls[side])
        assert form_radius == pytest.approx(sections.form_radius(side)[0], **close)

        middle = sum(fillet.span) / 2 + 0.2
        near = [fillet.point(middle + step).position for step in (-1e-3, 0, 1e-3)]
        dense = in_plane(sections.fillet(side, np.linspace(0, 1, 2001)), sign)
        index = np.abs(dense - near[1]).argmin()
        tangent = dense[index + 1] - dense[index - 1]
        assert abs(((near[1] - dense[index]) / tangent).imag * tangent) < 1e-5 * gear.module
        slope = math.atan2(-tangent.imag, gear.outward * tangent.real)
        assert fillet.point(middle).slope == pytest.approx(slope, abs=5e-3)
        if gear.helix_angle == 0:
            assert fillet.curvature_radius(middle) * abs(curvature(*near)) == pytest.approx(1, 1e-4)


BEZIER_GEARS = {
    "symmetric": ({"teeth": 25}, (0.65, 0.65)),
    "asymmetric helical": ({"teeth": 31, "angle": (30, 20), "helix": 15}, (0.9, 0.7)),
    "hobbed": ({"teeth": 40, "form": "cylindrical", "thickness_reduction": 0.1}, (0.8, 0.85)),
    "ring": ({"teeth": 60, "internal": True, "tool": Shaper(25), "angle": (25, 20)}, (0.9, 1.0)),
}


@pytest.mark.parametrize("name", BEZIER_GEARS)
def test_a_bezier_root_is_curvature_continuous_and_touches_the_root_circle(name):
    keys, (drive, coast) = BEZIER_GEARS[name]
    shape = PerSide(Handles(drive, 0.2, 0.1), Handles(coast, 0.3, 0.3))
    gear = make_gear(**keys, fillet=BezierFillet(shape))
    sections = cut(gear).sections(0.0)
    ends = []
    for side in SIDES:
        flank = in_plane(sections.flank(side, [0, 2e-4, 4e-4]))
        fillet = in_plane(sections.fillet(side, [1 - 2e-4, 1 - 1e-4, 1]))
        assert abs(flank[0] - fillet[-1]) < 1e-8
        assert abs(np.angle((flank[1] - flank[0]) / (fillet[2] - fillet[1]))) < 1e-3
        assert curvature(*fillet) == pytest.approx(curvature(*flank), abs=0.01 / gear.module)
        assert abs(curvature(*flank)) > 0.04 / gear.module
        assert sections.form_radius(side)[0] > gear.base_radius(side)
        ends.append(in_plane(sections.fillet(side, [0]), gear.sign(side))[0])
    assert np.abs(ends) == pytest.approx(gear.root_radius, abs=1e-9)
    assert np.angle(ends).sum() == pytest.approx(gear.pitch_angle, abs=1e-12)


@pytest.mark.parametrize(
    ("keys", "handles", "words"),
    [
        ({}, Handles(0.9, 0.2, 0.1), "off the involute"),
        ({}, Handles(0.6, 0.2, -3), "one sweep"),
        ({"form": "convex"}, Handles(0.6, 0.2, 0.1), "cut by its hob"),
    ],
)
def test_a_bezier_root_that_does_not_fit_is_refused(keys, handles, words):
    with pytest.raises(GeometryError, match=rf"gear\.fillet = .*{words}"):
        cut(make_gear(25, **keys, fillet=BezierFillet(both(handles))))
