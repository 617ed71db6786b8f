"""The spherical-radius optimiser, and Hertz contact on spherical teeth."""

import math
from functools import partial

import numpy as np
import pytest

import tca
from meshing.material import Material
from meshing.pair import Mounting
from meshing.rigid.solver import Solver
from reports.scene.members import group
from tca.design.design import Design
from tca.optimizers import optimize
from tca.optimizers.flank.crowning import loaded_half_length, mountings_to_survive, pattern_values
from tca.optimizers.flank.loaded_trial import PRESSURE, Service
from tca.study.writing import to_toml
from tests.independent.hertz import point_contact
from tests.published.chao import chapter_4_pair
from tests.tca.studies import command, edited

CASES = [{"horizontal_misalignment": 0.6}, {"vertical_misalignment": -1, "axial_shift": 0.2}]


@pytest.fixture
def study(tmp_path):
    keys = {"optimize.vary": "spherical_radius", "load.torque": 60, "case": CASES}
    keys["loaded"] = {"positions": 5, "refinement": 0.5}
    return tca.load_study(edited(tmp_path)).changed(keys)


def hertz_at_angle_zero(positions, force, modulus):
    """Peak pressure and semi-axes."""
    least, greatest = (
        np.interp(0, positions["angle"], positions[f"{name}_curvature"])
        for name in ("least", "greatest")
    )
    return point_contact(force, least, greatest, modulus)


@pytest.mark.parametrize(
    ("form", "independent"), [("convex", 1935), ("concave", 1377), ("cylindrical", 1672)]
)
def test_hertz_pressure_of_chaos_pairs_at_200_newton_metres(form, independent):
    solver = Solver(chapter_4_pair(form))
    solver.summarise(Mounting())
    at, force = solver.positions, 2e5 / (66 * math.cos(math.radians(20)))
    modulus = Material(205000, 0.29).plane_strain_modulus / 2
    assert hertz_at_angle_zero(at, force, modulus)[0] == pytest.approx(independent, abs=1)


def test_the_loaded_patch_is_as_long_as_hertzs_ellipse(study):
    design = Design(study.changed({"load.torque": 5}))
    (cycle,) = Service(np.zeros((1, 4)), [design.torque]).cycles(design)
    solver = Solver(design.pair)
    solver.summarise(Mounting())
    at, modulus = solver.positions, design.materials[0].plane_strain_modulus / 2
    force = design.torque / design.gears[0].base_radius("drive")
    middle = hertz_at_angle_zero(at, force, modulus)[1]
    assert loaded_half_length([cycle]) == pytest.approx(middle, rel=0.1)


@pytest.mark.release
@pytest.mark.parametrize("form", ["cylindrical", "concave"])
def test_the_optimum_keeps_its_limits_and_no_neighbour_beats_it(study, form, tmp_path):
    path = edited(tmp_path, text=to_toml(study.changed({"gear.form": form})))
    printed = command("optimize", path, "-o", tmp_path / "out", "--no-report").stdout
    improved, results = (
        tca.load_study(tmp_path / "out/study.toml"),
        tca.load_results(tmp_path / "out"),
    )
    optimum, radius = results.summary["optimum"], improved.pinion.spherical_radius
    assert f"radius of the pinion: {radius:.3f} mm" in printed
    assert "face_end" in optimum["active_constraints"]
    summary = tca.run(improved).summary
    assert not summary["pinion"]["undercut"] and not summary["gear"]["pointed"]
    for case in summary["cases"]:
        assert (case["contact_type"], case["pattern_clipped"]) == ("point", False)
        assert case["loaded"]["max_pressure_off_edge_mpa"] <= optimum["stress_after_mpa"]

    mountings = mountings_to_survive(Design(improved))
    service = Service(mountings, [6e4], True, partial(pattern_values, mountings))
    for factor in (0.95, 1.05):
        design = Design(improved.changed({"pinion.spherical_radius": radius * factor}))
        near = service.trial(design, service.cycles(design))
        assert near.worst("face_end") > 0 or near.worst(PRESSURE) > optimum["stress_after_mpa"]

    curve = group(results, "optimum/spherical_radius")
    kept = curve["meets_limits"]
    assert curve["pressure_mpa"][curve["chosen"]] == optimum["stress_after_mpa"]
    assert (np.diff(curve["pressure_mpa"][kept]) < 0).all()
    assert (np.diff(curve["horizontal_misalignment_deg"][kept]) < 0).all()


def test_every_corner_of_a_sweep_must_be_survived(study):
    spread = {"min": -0.4, "max": 0.4}
    sweep = {
        "samples": 10,
        "vary": {"vertical_misalignment": spread, "horizontal_misalignment": spread},
    }
    angles = np.degrees(mountings_to_survive(Design(study.changed({"sweep": sweep, "case": None}))))
    corners = [[-0.4, -0.4], [-0.4, 0.4], [0, 0], [0.4, -0.4], [0.4, 0.4]]
    assert angles[:, :2] == pytest.approx(np.array(corners))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"case": [{"horizontal_misalignment": 9}]}, "Undercut .* face end"),
        ({"optimize.min_contact_ratio": 2.5}, "optimize.min_contact_ratio"),
        ({"optimize.min_top_land_factor": 1.5}, "optimize.min_top_land_factor"),
        ({"pinion.form": None}, 'form = "convex"'),
        ({"optimize.members": "gear"}, "optimize.members"),
    ],
)
def test_limits_that_no_radius_meets_are_named(study, changes, words):
    with pytest.raises(tca.InputError, match=words):
        optimize(study.changed(changes))


@pytest.mark.release
def test_radii_serve_both_flanks_and_the_safety_factors_are_those_of_a_run():
    given = tca.Study(
        pair={"module": 3, "backlash": 0.1},
        pinion={"teeth": 25, "face_width": 16, "form": "convex", "spherical_radius": 80},
        gear={"teeth": 37, "face_width": 16},
        contact={"flank": "both"},
        case=[{"vertical_misalignment": 0.3, "horizontal_misalignment": 0.1}],
        load={"torque": 40, "coast_torque": 60, "speed": 1500},
        loaded={"refinement": 0.5, "positions": 5},
        material={"name": "16MnCr5"},
        capacity={"life": 5000},
        optimize={"vary": ["spherical_radius"]},
    )
    results = optimize(given)[1]
    optimum, (case,) = results.typed.optimum, results.typed.cases
    drive, coast = optimum.duty
    assert optimum.stress_after_mpa == pytest.approx(coast.pressure_after_mpa)
    assert drive.pressure_after_mpa < coast.pressure_after_mpa < 0.9 * coast.pressure_before_mpa
    assert optimum.pitting_safety_after == case.coast.capacity.pinion.pitting_safety
    assert optimum.pitting_safety_after > 1.1 * optimum.pitting_safety_before
