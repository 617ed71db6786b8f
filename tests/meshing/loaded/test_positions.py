"""The positions of a cycle find a peak that lies between the even ones."""

import pytest

import tca
from meshing.loaded.cycle import run_cycle
from tca.design.design import Design, mounting_of
from tca.stages.loaded.stage import elastic_pair

MODIFICATIONS = {
    "lead_crowning": 0.0057,
    "tip_relief": {"amount": 0.0082, "length": 1.46, "shape": "parabolic"},
    "root_relief": {"amount": 0.003, "length": 2.77},
}
STUDY = tca.Study(
    pair={"module": 3, "pressure_angle": {"drive": 25, "coast": 20}},
    pinion={
        "teeth": 29,
        "face_width": 18.7,
        "profile_shift": 0.211,
        "tip_chamfer": 0.273,
        "thickness_reduction": 0.093,
        "modifications": MODIFICATIONS,
    },
    gear={"teeth": 96, "face_width": 20.1, "profile_shift": -0.177},
    case=[{"vertical_misalignment": -0.02, "center_distance_error": -0.021}],
    loaded={"refinement": 0.5},
)


@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_a_tip_that_touches_for_less_than_a_step_is_found_wherever_the_steps_fall(flank):
    """The gear's tip raises the peak. The coast flanks meet it in the opposite order of angles."""
    design = Design(STUDY.changed({"contact.flank": flank}))
    problem = elastic_pair(design), mounting_of(design.cases[0]), 33e3
    fine = run_cycle(*problem, 401, halvings=0).summary
    assert fine.max_pressure > 1.3 * fine.max_pressure_off_edge
    for positions in range(15, 26):
        found = run_cycle(*problem, positions).summary
        assert found.peak_on_edge
        assert found.max_pressure == pytest.approx(fine.max_pressure, rel=0.05)
