"""G-code as LinuxCNC's interpreter reads it, against the exact outline."""

import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import KDTree

from hobbing.errors import InputError
from hobbing.fillets.circle import CircularFillet
from hobbing.sides import both
from hobbing.solid.contour import largest_offset
from hobbing.solid.outline import pitch_grid
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from reports.gcode.program import Mill, Wire, write
from reports.gcode.toolpath import toolpath
from tests.independent.solids import BEZIER, GEARS
from tests.support import cached_cut, make_gear, make_tooth, system_program

RING = make_gear(40, internal=True, tool=Shaper(20))
ROUND_FILLET = make_gear(20, fillet=CircularFillet(1.2))

# The gear, the process, the tolerance, and whether the program is in inches.
PROGRAMS = {
    "milled": (GEARS["spur"], Mill(2.0, depth_step=20), 0.004, False),
    "no offset": (GEARS["spur"], Mill(depth_step=20), 0.004, False),
    "undercut, finely": (GEARS["6 teeth"], Wire(0.3), 0.0005, False),
    "pointed": (make_gear(8, profile_shift=0.9), Mill(1.0, depth_step=20), 0.002, False),
    "ring, milled": (RING, Mill(1.0, depth_step=20), 0.002, False),
    "ring, by wire, in inches": (RING, Wire(0.3), 0.01, True),
    "asymmetric": (GEARS["asymmetric, no root land"], Wire(0.3), 0.05, False),
    "Bezier": (GEARS["Bezier fillet"], Wire(0.3), 0.002, False),
    "Bezier ring": (replace(RING, fillet=BEZIER), Wire(0.3), 0.002, False),
    "straight line": (GEARS["circular fillet below a straight line"], Wire(0.3), 0.001, False),
    "cutter that fills the fillet": (ROUND_FILLET, Mill(2.4, depth_step=20), 0.002, False),
    "cutter that nearly fills it": (ROUND_FILLET, Mill(2.398, depth_step=20), 0.001, False),
}


def interpret(path):
    """The interpreter's calls, as (name, arguments)."""
    tools = path.with_suffix(".tbl")
    tools.write_text("T1 P1 D1 Z0\n")
    command = [system_program("rs274"), "-t", tools, "-g", path]
    done = subprocess.run(command, capture_output=True, text=True, cwd=path.parent, timeout=60)
    assert done.returncode == 0, done.stderr
    calls = re.findall(r"N\.+ (\w+)\((.*)\)", done.stdout)
    assert "PROGRAM_END" in dict(calls)
    return calls


def traced(calls, unit=1.0):
    """Points along the moves that follow each comment, and the number of arcs."""
    here, runs, arcs = 0j, {}, 0
    along = np.linspace(0, 1, 41)
    for name, text in calls:
        if name == "COMMENT":
            run = runs.setdefault(text.strip('"'), [])
        elif name in ("STRAIGHT_TRAVERSE", "STRAIGHT_FEED", "ARC_FEED"):
            values = [float(value) for value in text.split(",")]
            end = unit * complex(*values[:2])
            points = here + along * (end - here)
            if name == "ARC_FEED":
                center, way, arcs = unit * complex(*values[2:4]), values[4], arcs + 1
                growth = np.log((end - center) / (here - center))
                sweep = way * (way * growth.imag % (2 * np.pi) or 2 * np.pi)
                points = center + (here - center) * np.exp(along * (growth.real + 1j * sweep))
            run.append(points)
            here = end
    return {name: np.concatenate(run) for name, run in runs.items() if run}, arcs


def exact_outline(tooth):
    pitch = pitch_grid(tooth, 0.0, 300, 300, 60)[0, :-1] @ [1, 1j, 0]
    turns = np.exp(1j * tooth.gear.pitch_angle * np.arange(tooth.gear.teeth))
    points = np.outer(turns, pitch).ravel()
    return points[np.abs(points - np.roll(points, 1)) > 1e-9]


def distance(points, loop):
    """Distance of points from a closed polyline of closely spaced corners."""
    tree = KDTree(np.column_stack([loop.real, loop.imag]))
    nearest = tree.query(np.column_stack([points.real, points.imag]), 3)[1]
    first = np.hstack([nearest, nearest - 1])
    start, step = loop[first], loop[(first + 1) % len(loop)] - loop[first]
    offset = points[:, None] - start
    along = np.clip((offset * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-30), 0, 1)
    return np.abs(offset - along * step).min(axis=1)


def area(loop):
    return (loop.conj() * np.roll(loop, -1)).imag.sum() / 2


@pytest.mark.parametrize("name", PROGRAMS)
def test_the_interpreted_path_is_closed_and_within_tolerance_of_the_offset_outline(name, tmp_path):
    gear, process, tolerance, inches = PROGRAMS[name]
    tooth = cached_cut(gear)
    write(tmp_path / "gear.nc", tooth, process, tolerance, inches, "")
    calls = interpret(tmp_path / "gear.nc")
    assert (("USE_LENGTH_UNITS", "CANON_UNITS_INCHES") in calls) == inches
    runs, arcs = traced(calls, 25.4 if inches else 1.0)
    path, outline = runs["Outline"], exact_outline(tooth)
    offset = (process.kerf if isinstance(process, Wire) else process.cutter_diameter) / 2

    assert abs(path[0] - path[-1]) < 1e-9
    assert abs(runs["Lead-in"][0] - runs["Lead-out"][-1]) < 1e-9
    # The path keeps its distance from the metal, and reaches all of it.
    assert np.abs(distance(path, outline) - offset).max() < tolerance
    assert np.abs(distance(outline[::11], path) - offset).max() < tolerance
    # It goes round once with the metal on its right, on the side away from the metal.
    length = np.abs(np.diff(outline)).sum()
    grown = area(outline) + gear.outward * offset * length + np.pi * offset**2
    assert -gear.outward * area(path) == pytest.approx(grown, abs=tolerance * length)
    for lead in (runs["Lead-in"], runs["Lead-out"]):
        beyond_tips = gear.outward * (np.abs(lead) - tooth.survey.tip_radius[0])
        assert beyond_tips.min() > offset - tolerance
    assert 4 * gear.teeth < arcs < 80 * gear.teeth


def test_a_mill_goes_down_in_equal_passes_and_moves_fast_only_at_its_safe_height(tmp_path):
    mill = Mill(2.0, feed=240, spindle_speed=9000, depth_step=6, safe_height=12)
    write(tmp_path / "gear.nc", make_tooth(20), mill, 0.01, False, "")
    calls = interpret(tmp_path / "gear.nc")

    def values(kind, index):
        return {float(text.split(",")[index]) for name, text in calls if name == kind}

    assert values("STRAIGHT_TRAVERSE", 2) == {12}
    assert values("ARC_FEED", 5) == {-5, -10, -15, -20}
    assert values("SET_FEED_RATE", 0) == {0, 80, 240}
    assert values("SET_SPINDLE_SPEED", 1) == {9000}
    names = [name for name, _ in calls]
    assert names.index("START_SPINDLE_CLOCKWISE") < names.index("STRAIGHT_FEED")
    assert ("SELECT_PLANE", "CANON_PLANE_XY") in calls


@pytest.mark.parametrize("title", ["a) G0 Z-50 (b", "MSG, stop", "50% ; Ж\nM3", "(" + "x" * 199])
def test_a_title_changes_nothing_but_its_comment(title, tmp_path):
    programs = []
    for text in ("plain", title):
        write(tmp_path / "gear.nc", make_tooth(8), Wire(0.3), 0.05, False, text)
        programs.append(interpret(tmp_path / "gear.nc"))
    changed = [new for old, new in zip(*programs, strict=True) if old != new]
    assert [(name, text[:7]) for name, text in changed] == [("COMMENT", '"Title:')]
    assert max(map(len, (tmp_path / "gear.nc").read_text().splitlines())) <= 80


def test_the_largest_cutter_follows_the_fillet_s_least_radius_of_curvature():
    assert largest_offset(cached_cut(ROUND_FILLET), 0.0) == pytest.approx(1.2, rel=1e-6)
    # A rack's round of radius r, centred d below the rolling line, leaves r + d^2 / (R + d).
    depth = (1.25 - 0.38) * 4
    least = 0.38 * 4 + depth**2 / (40 + depth)
    assert largest_offset(make_tooth(20), 0.0) == pytest.approx(least, rel=1e-4)


def test_a_circular_fillet_is_one_true_arc():
    arcs = toolpath(cached_cut(ROUND_FILLET), 0.4, "--kerf", 0.004)
    assert sum(arc.curvature == pytest.approx(1 / (1.2 - 0.2)) for arc in arcs) == 2 * 20


@pytest.mark.parametrize(
    ("gear", "width", "message"),
    [
        (ROUND_FILLET, 2.41, r"--kerf 2.41: too large .* Use 2.4 mm or less"),
        (make_gear(40, tool=Rack(1.0, both(0.0)), profile_shift=1.0), 0.3, "too large"),
        (make_gear(20, helix=-15), 0.3, "helix_angle = 15: .* helical"),
        (make_gear(20, form="convex"), 0.3, "spherical_radius = 40: .* spherical"),
    ],
)
def test_what_one_outline_cannot_cut_is_refused_with_the_reason(gear, width, message):
    with pytest.raises(InputError, match=message):
        toolpath(cached_cut(gear), width, "--kerf", 0.004)


def test_arcs_hold_on_a_control_that_was_left_with_absolute_centres(tmp_path):
    path = tmp_path / "gear.nc"
    write(path, cached_cut(GEARS["spur"]), Mill(2.0, depth_step=20), 0.004, False, "")
    expected = [call for call in interpret(path) if call[0] == "ARC_FEED"]
    path.write_text(path.read_text().replace("%\n", "%\nG90.1\n", 1))
    assert [call for call in interpret(path) if call[0] == "ARC_FEED"] == expected != []


def test_a_fanuc_program_has_its_number_and_the_tools_length_offset(tmp_path):
    path, mill = tmp_path / "gear.nc", Mill(2.0, depth_step=20, tool_number=1, program_number=42)
    write(path, cached_cut(GEARS["spur"]), mill, 0.004, False, "")
    lines = path.read_text().splitlines()
    assert lines[:2] == ["%", "O0042"]
    assert "G91.1" not in lines
    assert next(line for line in lines if " Z" in line and line[0] == "G").startswith(
        "G0 G43 H1 Z5"
    )
    calls = [name for name, _ in interpret(path)]
    assert (
        calls.index("CHANGE_TOOL") < calls.index("USE_TOOL_LENGTH_OFFSET") < calls.index("ARC_FEED")
    )
