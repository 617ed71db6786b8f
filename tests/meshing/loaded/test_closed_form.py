"""Loaded contact against Hertz, the rigid solver and published figures."""

import math

import numpy as np
import pytest

from meshing.loaded import position
from meshing.loaded.cycle import run_cycle
from meshing.loaded.model import ElasticPair, Mounted
from meshing.loaded.position import solve
from meshing.pair import Mounting, assemble
from meshing.rigid.solver import Solver
from tests.independent import hertz
from tests.meshing.loaded.pairs import BRONZE, STEEL, elastic
from tests.published.chao_stresses import CHAO, chao_contact, iso_stiffness
from tests.support import make_tooth


@pytest.fixture
def default_grid(monkeypatch):
    """The default contact grid on the coarse teeth, whose compliance a light load hardly feels."""
    monkeypatch.setattr(position, "STRIPS", 2 * position.STRIPS)


@pytest.mark.parametrize("torque", [1e-3, 1e3])
@pytest.mark.parametrize(
    ("name", "side", "materials"),
    [
        ("convex-concave", "drive", (STEEL, STEEL)),
        ("crossed", "drive", (STEEL, STEEL)),
        ("convex-concave", "coast", (STEEL, BRONZE)),
    ],
)
def test_point_contact_is_hertzs(default_grid, name, side, materials, torque):
    model = elastic(name, side, materials)
    angle, least, greatest = hertz.middle_of_path(model.pair, side)
    contact = solve(Mounted(model), angle, torque)
    pinion = model.pair.pinion.gear
    force = torque / (
        pinion.pitch_radius * math.cos(math.radians(20)) * math.cos(pinion.helix_angle)
    )
    modulus = 1 / sum((1 - m.poisson_ratio**2) / m.youngs_modulus for m in materials)
    expected = hertz.point_contact(force, least, greatest, modulus)
    assert [contact.pressure.max(), *hertz.semi_axes(contact)] == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("torque", [1.0, 2e3])
def test_line_contact_is_hertzs(default_grid, torque):
    """At the pitch point, where each involute's radius of curvature is r sin(20 degrees)."""
    contact = solve(Mounted(elastic("spur")), -math.pi / 66, torque)
    curvature = (1 / 66 + 1 / 94) / math.sin(math.radians(20))
    load = torque / (66 * math.cos(math.radians(20)) * 20)
    peak, half = hertz.line_contact(load, curvature, 206000 / 1.82)
    assert contact.pressure.max() == pytest.approx(peak, rel=0.03)
    assert hertz.middle_strip(contact)[2] == pytest.approx(half, rel=0.03)
    # Plane strain with Poisson's ratio 0.3 peaks at 0.557 of the pressure, 0.70 half-widths down.
    assert contact.subsurface == pytest.approx((0.557 * peak, 0.704 * half), rel=0.03)


def test_a_slanted_line_is_hertzs_in_each_strip(default_grid):
    contact = solve(Mounted(elastic("helical, unequal faces")), -math.pi / 38, 2e3)
    peak, load, half = hertz.middle_strip(contact)
    helix = math.radians(25)
    transverse = math.atan(math.tan(math.radians(20)) / math.cos(helix))
    radii = np.array([19, 40]) * 2 / math.cos(helix)
    base_helix = math.asin(math.sin(helix) * math.cos(math.radians(20)))
    curvature = (1 / radii).sum() / math.sin(transverse) * math.cos(base_helix)
    assert (peak, half) == pytest.approx(
        hertz.line_contact(load, curvature, 206000 / 1.82), rel=0.03
    )


@pytest.mark.parametrize("mounting", [Mounting(), Mounting(0.03, 0.008, 0.3, 0.5)])
def test_the_error_tends_to_the_rigid_one(mounting):
    model = elastic("convex-concave")
    rigid = Solver(model.pair).summarise([mounting])[0]["transmission_error"]
    cycles = [run_cycle(model, mounting, torque, 13).summary for torque in (2e3, 2e1, 2e-1)]
    misses = [abs(cycle.transmission_error / rigid - 1) for cycle in cycles]
    assert misses[0] > 0.05 > misses[1]
    assert misses[2] < 0.01
    assert cycles[2].contact_ratio == pytest.approx(1, abs=0.01)


def test_the_contact_ratio_grows_from_the_involutes():
    reach = sum(math.sqrt((r + 4) ** 2 - (r * math.cos(math.radians(20))) ** 2) for r in (66, 94))
    rigid = (reach - 160 * math.sin(math.radians(20))) / (4 * math.pi * math.cos(math.radians(20)))
    light, heavy = (
        run_cycle(elastic("spur"), Mounting(), torque, 9).summary for torque in (1, 2e5)
    )
    assert light.contact_ratio == pytest.approx(rigid, abs=0.01)
    assert heavy.contact_ratio > rigid + 0.1
    assert heavy.peak_on_edge
    assert heavy.max_pressure > heavy.max_pressure_off_edge


def test_peak_pressure_is_hertzs_at_the_inner_point_of_single_contact():
    sine, cosine = math.sin(math.radians(20)), math.cos(math.radians(20))
    inner = math.sqrt(70**2 - (66 * cosine) ** 2) - 4 * math.pi * cosine
    pair = assemble(make_tooth(33, face=6.0), make_tooth(47, face=6.0))
    curvature = 1 / inner + 1 / (160 * sine - inner)
    expected = hertz.line_contact(100 / (66 * cosine * 6), curvature, 206000 / 1.82)[0]
    summary = run_cycle(ElasticPair(pair), Mounting(), 100.0).summary
    assert summary.max_pressure_off_edge == pytest.approx(expected, rel=0.03)


def test_stiffness_lies_between_the_standards_theory_and_its_measurements():
    cycle = run_cycle(elastic("spur"), Mounting(), 300 * 20 * 66.0, 11)
    single, mesh = iso_stiffness(33, 47, 1.709)
    alone = max(at.stiffness for at in cycle.contacts if len(at.pair_forces) == 1)
    assert 0.8 * single < alone / 20e3 < 1.05 * single
    assert 0.8 * mesh < cycle.summary.mean_stiffness / 20e3 < 1.05 * mesh


@pytest.mark.parametrize("axes", ["parallel", "crossed"])
def test_chaos_ordering_of_contact_stress(axes):
    """Chao 2010, Tables 5.4 and 5.6 and examples 5.3 and 5.6."""
    rows = [row for row in CHAO["rows"] if row["axes"] == axes and "misalignment" not in row]
    printed = [row["contact"][0] for row in rows]
    found = [chao_contact(row, 0.5).subsurface[0] for row in rows]
    assert len(rows) == 4
    assert list(np.argsort(found)) == list(np.argsort(printed)) == [3, 2, 1, 0]
