"""What the report says, read from its text. test_browser.py looks at what it draws."""

import copy
import html
import re
import tomllib
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import tca
from reports.drawing.charts import Axis, Chart, Curve
from reports.html.blocks import Drawing, ForCase, Grid
from reports.html.overview import findings, headline
from reports.html.page import report_html
from reports.html.sections import errors, inputs, summary, sweep, teeth
from reports.html.sections.searches import optimum
from reports.records.case import Case
from reports.records.record import result
from reports.scene.members import members
from reports.words import percent, short, span, value_text
from tests.reports.studies import HOSTILE, solved, visible

RIGID = ["tolerances", "cases", "patterns", "errors"]
CLOSING = ["teeth", "input", "assumptions"]


def blocks_of(kind, blocks):
    for block in blocks:
        if isinstance(block, Grid | ForCase):
            yield from blocks_of(kind, block.blocks)
        elif isinstance(block, kind):
            yield block


def trace(chart, name):
    return next(curve for curve in chart.curves if curve.name == name).points.T


def said(results):
    return {finding.topic: finding for finding in findings(results)}


@pytest.mark.parametrize(
    ("name", "sections", "verdict"),
    [
        ("chao", RIGID, 'The pair jams in "misaligned".'),
        ("coast", RIGID, 'lose contact in "apart" and the teeth carry on a face end in "edge"'),
        ("ring", RIGID, "A tip strikes a fillet"),
        ("crossed", RIGID, "can be cut"),
        ("six teeth", RIGID, "The pinion is pointed, the gear is pointed"),
        ("no tooth", [], "no whole tooth"),
        ("loaded", [*RIGID, "loaded", "rating"], "pressure peaks on an edge"),
        ("grid", ["sweep", *RIGID], "rows have a fault"),
        ("forms", ["sweep", *RIGID], "can run"),
    ],
)
def test_each_kind_of_result_has_its_sections_and_its_verdict(name, sections, verdict):
    page = visible(report_html(solved(name)))
    found = re.findall(r'<section id="(\w+)"', page)
    assert [each for each in found if each != "hobbing"] == [*sections, *CLOSING]
    assert ("hobbing" in found) == (name in ("chao", "crossed", "grid", "forms"))
    assert verdict in headline(solved(name)).statement
    assert not re.search(r"\b(nan|None|inf|Undefined)\b", page)
    for warning in solved(name).summary["warnings"]:
        assert warning["message"] in html.unescape(page)


def test_four_cases_are_small_and_need_no_other_file():
    page = report_html(solved("chao"))
    assert len(page.encode()) < 10e6
    assert not re.search(r'(src|href)="(?!#|data:)', visible(page))


def test_the_verdict_names_the_cases_and_promises_no_more_than_the_tolerance():
    found = said(solved("chao"))
    assert list(found)[:2] == ["Fit", "Tolerance"]
    assert found["Fit"].status == "bad" and 'jams in "misaligned"' in found["Fit"].statement
    assert "runs off a face end in “misaligned” and “all errors”" in found["Contact"].detail
    assert span([-0.9496, 7.917], "tilt_deg") == "−0.949° to +7.91°"
    summary = solved("chao").summary
    for key in ("horizontal_misalignment_deg", "center_distance_error_mm"):
        assert span(summary["usable_tolerance"][key], key) in found["Tolerance"].statement
        assert span(summary["tolerance"][key], key) not in found["Tolerance"].statement


def test_a_jam_is_a_fault_in_results_without_cases():
    study = tca.Study(**solved("ring").study).changed({"pair.center_distance": 78.6})
    results = tca.check(study)
    assert not results.summary["cases"] and "jams" in headline(results).statement


def test_the_verdict_gives_the_worst_stress_of_any_model():
    results = solved("loaded")
    loaded = results.summary["cases"][0]["loaded"]
    statement = said(results)["Stress"].statement
    assert f"({short(loaded['max_pressure_mpa'])} on an edge)" in statement
    summary = copy.deepcopy(results.summary)
    summary["rating"]["gear"]["fe"]["stress_mpa"] = 987.0
    assert "root 987 MPa" in said(replace(results, summary=summary))["Stress"].statement


def test_interference_is_a_fault_in_the_headline():
    study = tca.Study(**solved("ring").study).changed({"pinion.addendum_factor": 1.3})
    results = tca.run(study)
    assert said(results)["Fit"].status == headline(results).status == "bad"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (short(-0.0), "0"),
        (short(1e6), "1\u202f000\u202f000"),
        (short(-0.00025), "−0.00025"),
        (percent(1e-6), "0.0001 %"),
        (percent(1 - 1e-6), "99.9999 %"),
    ],
)
def test_numbers(text, expected):
    assert text == expected


def test_error_curves_match_the_summary_in_both_units():
    results = solved("chao")
    drawn = list(blocks_of(Chart, errors.section(results).blocks))
    for chart, case in zip(drawn, results.summary["cases"], strict=True):
        # The envelope is sampled, and its cusp lies between two samples.
        envelope = np.ptp(trace(chart, "envelope")[1])
        assert envelope == pytest.approx(case["transmission_error_arcsec"], rel=0.03)
        one_pair = np.ptp(trace(chart, "one pair")[1])
        assert one_pair == pytest.approx(case["kinematic_error_arcsec"], rel=1e-3)
        assert chart.y.limits == drawn[0].y.limits
        # The gear's base radius: the axis reads as transmission_error_um does.
        arm = 47 * 4 / 2 / np.hypot(np.cos(np.radians(15)), np.tan(np.radians(20)))
        assert chart.right[1] == pytest.approx(np.radians(1 / 3600) * arm * 1000, rel=1e-3)
        assert envelope * chart.right[1] == pytest.approx(case["transmission_error_um"], rel=0.03)


def test_the_undercut_margin_crosses_zero_where_undercut_begins():
    results = solved("chao")
    chart = next(c for c in blocks_of(Chart, teeth.section(results).blocks) if "margin" in c.title)
    z, margin = trace(chart, "drive flank")
    begins = results.summary["pinion"]["undercut_z_mm"][1]
    assert np.interp([0, begins], z, margin) == pytest.approx([3.2, 0], abs=0.05)


def test_the_map_draws_the_boundary_of_edge_contact_at_the_tolerance():
    results = solved("grid")
    chart = next(
        c for c in blocks_of(Chart, sweep.section(results).blocks) if "edge contact" in c.title
    )
    x, y = trace(chart, "edge contact begins")
    row = results.arrays["sweep/inputs/center_distance_error_mm"] == 0.4
    skew = results.arrays["sweep/inputs/horizontal_misalignment_deg"][row]
    sound = skew[results.arrays["sweep/contact_type"][row] != "edge"]
    assert sorted(x[y == -0.5]) == pytest.approx([sound.min() - 0.1, sound.max() + 0.1])


def test_a_small_sweep_is_listed_and_compares_its_forms():
    results = solved("forms")
    table = sweep.section(results).blocks[0]
    kinds = [row[table.head.index("Contact")].text for row in table.rows]
    assert kinds == ["line", "edge", "edge", "point", "point", "point"]
    assert "convex, 0 of 3; cylindrical, 2 of 3" in said(results)["Sweep"].detail


def test_a_large_sweep_is_binned_not_embedded():
    small, rng = solved("grid"), np.random.default_rng(1)
    rows = rng.integers(small.summary["sweep"]["count"], size=200_000)
    arrays = dict(small.arrays)
    for name, column in small.arrays.items():
        if name.startswith("sweep/") and name != "sweep/reasons":
            noise = rng.normal(0, 0.01, len(rows)) if column.dtype.kind == "f" else None
            arrays[name] = column[rows] if noise is None else column[rows] + noise
    summary = small.summary | {"sweep": small.summary["sweep"] | {"count": len(rows), "grid": []}}
    large = replace(small, summary=summary, arrays=arrays)
    assert len(report_html(large)) - len(report_html(small)) < 200_000
    bars = next(c for c in blocks_of(Chart, sweep.section(large).blocks) if c.curves[0].filled)
    assert sum(bars.curves[0].y) / 2 == pytest.approx(100)  # each bar has two corners


def test_of_many_cases_the_worst_are_featured():
    cases = [{"horizontal_misalignment": skew} for skew in (0, 0.1, 0.2, 1.6, 0.3, 0.4, 0.5, 0.6)]
    results = tca.run(tca.Study(**solved("chao").study | {"case": cases}))
    (grid,) = (block for block in errors.section(results).blocks if isinstance(block, Grid))
    featured = [block.index for block in grid.blocks if block.featured]
    assert len(grid.blocks) == 8 and {0, 3} <= set(featured) and len(featured) < 5


def test_an_optimum_shows_before_and_after():
    keys = {"optimize": {"vary": ["drive_pressure_angle"], "members": ["pinion"]}}
    results = tca.optimize(tca.Study(**solved("loaded").study | keys))
    best = results.summary["optimum"]
    page = visible(report_html(results))
    assert f"{value_text('_mpa', best['stress_before_mpa'])}</td>" in page
    assert f"{value_text('_mpa', best['stress_after_mpa'])}</td>" in page
    (chart,) = blocks_of(Chart, optimum.section(results).blocks)
    assert trace(chart, "chosen")[0] == pytest.approx([best["drive_pressure_angle_deg"]])


def test_a_newly_declared_result_reaches_its_table():
    class Later(Case):
        film_um: float | None = result("Least film")

    results = replace(solved("chao"))
    vars(results)["typed"] = replace(
        results.typed, cases=(Later(contact_type="point", film_um=0.25),)
    )
    (table,) = summary.section(results).blocks
    assert ["Least film (µm)", "0.25"] in table.rows


def test_stored_results_of_format_1_are_reported():
    results = tca.load_results(Path(__file__).parents[2] / "snapshots" / "format-1" / "results.h5")
    page = visible(report_html(results))
    assert {*RIGID, *CLOSING} <= set(re.findall(r'<section id="(\w+)"', page))
    assert "jamming aside" in said(results)["Tolerance"].detail
    assert f"{results.summary['cases'][0]['contact_ratio']:.3f}</td>" in page


def test_a_chart_is_a_file_that_draws_each_point_at_its_value():
    curve = Curve([0, 5, np.nan, 8, 10], [0, 4, np.nan, 1, 90], HOSTILE)
    chart = Chart("", Axis("x", (0, 10)), Axis("y", (0, 4)), [curve])
    root = ElementTree.fromstring(chart.svg)
    assert HOSTILE in [text.text for text in root.iterfind(".//{*}text")]
    plot = root.find("{*}svg")
    corner, size = (
        np.array([plot.get(k) for k in ks], float) for ks in ("xy", ("width", "height"))
    )
    first, _ = plot.findall("{*}path")[-1].get("d").split("M")[1:]  # the NaN breaks the line
    pixels = np.array(re.findall(r"-?\d+", first), float).reshape(2, 2).cumsum(axis=0) / 10
    assert (pixels - corner) / size == pytest.approx(np.array([[0, 1], [0.5, 0]]), abs=1e-3)


def test_zones_are_drawn_where_the_tooth_has_them():
    drawn = {d.title: d.svg for d in blocks_of(Drawing, teeth.section(solved("six teeth")).blocks)}
    for side in ("drive", "coast"):
        pinion, gear = (drawn[f"{name}, {side} flank as cut"] for name in ("Pinion", "Gear"))
        assert ">undercut<" in pinion and ">pointed<" in pinion
        assert ">undercut<" not in gear and ">pointed<" in gear
    assert "as cut" not in str(
        [d.title for d in blocks_of(Drawing, teeth.section(solved("chao")).blocks)]
    )


@pytest.mark.release
def test_a_recut_tooth_is_shown_at_its_full_width():
    results = solved("steep")
    pinion, _ = members(results)
    assert pinion.face_width == pytest.approx(18) and "recut" in said(results)["Cutting"].statement
    # The zone ends on the form line. At the +z end it takes most of the drive flank.
    low, high = pinion.zones["recut"]
    assert high == pytest.approx(pinion.form_radius) and high[-1] - low[-1] > 0.8 * pinion.depth
    assert ">recut</text>" in report_html(results)


@pytest.mark.parametrize("name", ["named", "grid", "loaded"])
def test_the_printed_input_is_the_study(name):
    results = solved(name)
    text = inputs.section(results).blocks[0].text
    assert tca.Study(**tomllib.loads(text)).as_dict() == results.study


@pytest.mark.parametrize("name", ["named", "forms", "no tooth"])
def test_a_notebook_shows_verdict_and_plots_without_script(name):
    results = solved(name)
    shown = results._repr_html_()
    assert headline(results).statement in html.unescape(shown)
    assert "<script" not in shown and "<b>$x" not in shown and len(shown) < 1e6
    assert ("<svg" in shown) == (name != "no tooth")
    assert (HOSTILE in html.unescape(shown)) == (name == "named")
