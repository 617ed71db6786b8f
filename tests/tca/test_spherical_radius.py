"""The spherical-radius optimiser, and the Hertz estimate that it minimises."""

import math

import numpy as np
import pytest

import tca
from meshing.elastic.hertz import point_contact
from meshing.material import Material
from meshing.pair import Mounting
from meshing.rigid.solver import Solver
from tca.design import Design
from tca.optimizers import optimize
from tca.optimizers.crowning import Trial, mountings_to_survive
from tca.study.writing import to_toml
from tests.chao import chapter_4_pair
from tests.tca.studies import command, edited

CASES = [{"horizontal_misalignment": 0.6}, {"vertical_misalignment": -1, "axial_shift": 0.2}]


@pytest.fixture
def study(tmp_path):
    keys = {"optimize.vary": "spherical_radius", "load.torque": 60, "case": CASES}
    return tca.load_study(edited(tmp_path)).changed(keys)


def test_hertz_gives_the_closed_form_for_a_ball():
    radius, force, modulus = 10.0, 500.0, Material().plane_strain_modulus / 2
    contact = point_contact(np.array(1 / radius), np.array(1 / radius), force, modulus)
    size = (3 * force * radius / modulus / 4) ** (1 / 3)
    assert contact == pytest.approx((1.5 * force / (math.pi * size**2), size, size), rel=1e-3)


@pytest.mark.parametrize(
    ("form", "independent"), [("convex", 1935), ("concave", 1377), ("cylindrical", 1672)]
)
def test_hertz_pressure_of_chaos_pairs_at_200_newton_metres(form, independent):
    solver = Solver(chapter_4_pair(form))
    solver.summarise(Mounting())
    at, force = solver.positions, 2e5 / (66 * math.cos(math.radians(20)))
    modulus = Material(205000, 0.29).plane_strain_modulus / 2
    pressure = point_contact(
        at["least_curvature"], at["greatest_curvature"], force, modulus
    ).pressure
    assert np.interp(0, at["angle"], pressure) == pytest.approx(independent, abs=1)


@pytest.mark.parametrize("form", ["cylindrical", "concave"])
def test_the_optimum_keeps_its_limits_and_no_neighbour_beats_it(study, form):
    improved, results = optimize(study.changed({"gear.form": form}))
    optimum = results.summary["optimum"]
    assert "face_end" in optimum["active_constraints"]
    summary = tca.run(improved.changed({"load": None})).summary
    assert not summary["pinion"]["undercut"] and not summary["gear"]["pointed"]
    assert [(case["contact_type"], case["pattern_clipped"]) for case in summary["cases"]] == 2 * [
        ("point", False)
    ]

    design, radius, mate = (
        Design(improved),
        improved.pinion.spherical_radius,
        improved.gear.spherical_radius,
    )
    for factor, mate_factor in [(0.98, 1), (1.02, 1), (0.9, 0.8), (1.1, 1.25)]:
        radii = (radius * factor, mate and mate * mate_factor)
        near = Trial(design, radii, mountings_to_survive(design), design.torque, 1.1)
        assert near.fault or near.worst.pressure > optimum["stress_after_mpa"]

    curve = {name.split("/")[-1]: row for name, row in results.arrays.items() if "optimum" in name}
    kept = curve["meets_limits"]
    assert curve["pressure_mpa"][curve["chosen"]] == optimum["stress_after_mpa"]
    assert (np.diff(curve["pressure_mpa"][kept]) < 0).all()
    assert (np.diff(curve["horizontal_misalignment_deg"][kept]) < 0).all()


def test_the_command_writes_a_study_that_check_passes(study, tmp_path):
    path = edited(tmp_path, text=to_toml(study))
    printed = command("optimize", path, "-o", tmp_path / "out", "--no-report").stdout
    radius = tca.load_study(tmp_path / "out/study.toml").pinion.spherical_radius
    assert f"radius of the pinion: {radius:.3f} mm" in printed
    command("check", tmp_path / "out/study.toml")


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
