"""Limits, classes, sizes off the middle, and the two sizes that a drawing may give besides."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.spatial import KDTree

import tca
from hobbing.sides import SIDES
from tca.design.design import Design

HELICAL = {"teeth": 15, "face_width": 40, "helix_angle": 20, "hand": "right", "profile_shift": 0.2}
SIZES = "span_mm", "over_balls_mm", "over_pins_mm", "over_two_pins_mm", "tooth_thickness_mm"


def study_of(module=3, **keys):
    return tca.Study(pair={"module": module}, pinion=keys)


def checked(module=3, **keys):
    summary = tca.check(study_of(module, **keys)).summary
    return summary["pinion"], [warning["code"] for warning in summary["warnings"]]


def test_two_pins_read_less_than_three_on_an_odd_helical_gear():
    pins = {"diameter": 5.5, "size": 56.65}
    two, codes = checked(**HELICAL, over_pins=pins | {"count": 2})
    assert two["thickness_allowance_mm"] == pytest.approx(0, abs=5e-4) and not codes
    assert two["inspection"]["over_two_pins_mm"] == pytest.approx(56.65)
    assert two["inspection"]["over_pins_mm"] == pytest.approx(56.982, abs=1e-3)
    for count, said in ((None, ["gauge_assumed"]), (3, [])):
        three, codes = checked(**HELICAL, over_pins=pins | {"count": count})
        assert three["thickness_allowance_mm"] == pytest.approx(-0.165, abs=1e-3) and codes == said


@pytest.mark.parametrize(("helix", "hand"), [(8, "left"), (35, "right"), (50, "left")])
def test_two_pins_read_the_least_distance_between_their_helices(helix, hand):
    gear, _ = checked(**HELICAL | {"helix_angle": helix, "hand": hand, "face_width": 80})
    sizes = gear["inspection"]
    radius = (sizes["over_pins_mm"] - sizes["ball_diameter_mm"]) / 2
    z = np.linspace(-60, 60, 120_001)
    angle = 7 * 2 * math.pi / 15 + z * math.tan(math.radians(helix)) / gear["pitch_radius_mm"]
    least = np.hypot(radius * np.abs(np.exp(1j * angle) - 1), z).min()
    assert sizes["over_two_pins_mm"] == pytest.approx(least + sizes["ball_diameter_mm"], abs=1e-5)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"helix_angle": 0, "over_pins": {"diameter": 5, "size": 53, "count": 3}}, "two pins"),
        ({"form": "convex", "over_pins": {"diameter": 5, "size": 55, "count": 2}}, "over_balls"),
        ({"chordal_thickness": 100}, "no tooth of this gear"),
        ({"chordal_thickness": 5, "thickness_allowance": 0}, "Remove one"),
        ({"thickness_tolerance": 40}, '"um"'),
    ],
)
def test_a_size_that_means_nothing_is_refused(keys, said):
    with pytest.raises(tca.InputError, match=said):
        checked(**HELICAL | keys)


def test_the_chord_of_a_spur_pinion_gives_no_allowance():
    keys = {"teeth": 12, "face_width": 60, "profile_shift": 0.3, "chordal_thickness": 17.8256}
    assert checked(10, **keys)[0]["thickness_allowance_mm"] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize(
    "keys",
    [
        {
            "form": "convex",
            "teeth": 33,
            "face_width": 12,
            "modifications": {"profile_crowning": 0.02},
        },
        {"teeth": 60, "internal": True},
    ],
)
def test_the_reported_chord_gives_its_allowance_back(keys):
    chord = checked(**HELICAL | keys, thickness_allowance=-0.1)[0]["chordal_thickness_mm"]
    gear, codes = checked(**HELICAL | keys, chordal_thickness=chord)
    assert gear["thickness_allowance_mm"] == pytest.approx(-0.1, abs=1e-5)
    assert "gauge_assumed" in codes


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"form": "convex", "teeth": 33, "face_width": 12},
        {"teeth": 60, "internal": True, "helix_angle": 0},
    ],
)
def test_the_lower_sizes_are_those_of_a_gear_cut_that_much_thinner(keys):
    keys = HELICAL | keys
    upper = checked(**keys, thickness_allowance=-0.05, thickness_tolerance=0.04)[0]["inspection"]
    gauges = {"span_teeth": upper["span_teeth"], "ball_diameter": upper["ball_diameter_mm"]}
    lower = checked(**keys, thickness_allowance=-0.09, inspection=gauges)[0]["inspection"]
    assert [upper[f"lower_{key}"] for key in SIZES] == pytest.approx([lower[key] for key in SIZES])
    assert lower["lower_over_balls_mm"] is None


@pytest.mark.parametrize(
    "keys",
    [
        {"form": "convex"},
        {"form": "concave", "hand": "left"},
        {"modifications": {"lead_crowning": "40 um", "drive": {"lead_slope": "30 um"}}},
    ],
)
def test_a_ball_off_the_middle_rests_on_both_flanks(keys):
    keys = HELICAL | {"teeth": 32, "face_width": 16, "helix_angle": 12} | keys
    sizes, tooth = checked(**keys)[0]["inspection"], Design(study_of(**keys)).made[0]
    gear, ball = tooth.gear, sizes["ball_diameter_mm"]
    assert sizes["section_z_mm"] == [-6.4, -3.2, 3.2, 6.4]
    for z, size in list(zip(sizes["section_z_mm"], sizes["section_over_balls_mm"], strict=True))[
        ::2
    ]:
        sections = tooth.sections(z + np.linspace(-1, 1, 81))
        walls = [
            tooth.finish[side]
            .applied(sections.flank(side, np.linspace(0, 1, 241)))
            .turned(-gear.sign(side) * gear.pitch_angle / 2)
            for side in SIDES
        ]
        trees, radius = [KDTree(wall.position.reshape(-1, 3)) for wall in walls], (size - ball) / 2

        def nearest(angle, trees=trees, radius=radius, z=z):
            center = [radius * math.cos(angle[0]), radius * math.sin(angle[0]), z]
            return -min(tree.query(center)[0] for tree in trees)

        room = -minimize(nearest, [gear.twist * z], method="Nelder-Mead", tol=1e-8).fun
        assert room == pytest.approx(ball / 2, abs=2e-4)


def test_a_plain_gear_has_no_sections_and_no_class():
    sizes = checked(**HELICAL, modifications={"profile_crowning": 0.01})[0]["inspection"]
    assert sizes["section_z_mm"] is sizes["accuracy"] is None


def test_a_class_gives_its_tolerances():
    keys = {"teeth": 40, "face_width": 30, "inspection": {"accuracy_class": 5}}
    # By hand, from the formulas of 2013 for d = 120, m = 3 and b = 30.
    found = checked(**keys)[0]["inspection"]["accuracy"]
    assert list(found.values()) == [5, 2013, 6.5, 20, 5.5, 6.5, 8.5, 6.5, 7, 9.5, 18]
    small = checked(0.3, **keys)[0]["inspection"]
    assert small["accuracy"] is None and "No tolerances" in small["notes"][-1]

    service = {
        "load": {"torque": 10, "speed": 100},
        "material": {"kind": "other", "contact_limit": 1000, "bending_limit": 300},
        "capacity": {"life": 100, "edition": 2006, "accuracy_class": 5},
    }
    study = tca.Study(pair={"module": 3}, pinion=keys | {"inspection": None}, **service)
    found = tca.check(study).summary["pinion"]["inspection"]["accuracy"]
    assert list(found.values()) == [5, 1995, 6, 19, 5, 6, 8, 6, 6, 8.5, 15]
