"""Putting the report together."""

import os

from markupsafe import Markup

from reports.files import replacing
from reports.html.cases import mounting_text
from reports.html.overview import overview
from reports.html.sections import (
    assumptions,
    capacity,
    coast,
    errors,
    flanks,
    gear_data,
    inputs,
    loaded,
    lubrication,
    optimum,
    patterns,
    rating,
    revolution,
    setup,
    summary,
    sweep,
    teeth,
    tolerance,
)
from reports.html.templates import asset, template
from reports.html.viewer.payload import scene_data
from reports.html.viewer.stress_payload import stress_data
from reports.results import Results
from reports.scene.paint import paints

SECTIONS = (
    optimum,
    sweep,
    capacity,
    tolerance,
    revolution,
    summary,
    patterns,
    errors,
    loaded,
    lubrication,
    rating,
    coast,
    flanks,
    teeth,
    gear_data,
    setup,
)
IN_NOTEBOOK = (
    optimum,
    sweep,
    capacity,
    tolerance,
    summary,
    patterns,
    errors,
    revolution,
    loaded,
    lubrication,
    rating,
    coast,
    flanks,
)
CLOSING = (inputs, assumptions)
VIEWER_SCRIPTS = ("algebra.js", "renderer.js", "controls.js", "pair.js", "drawings.js")
SCRIPTS = (*VIEWER_SCRIPTS, "stress.js", "page.js")


def write_report(results: Results, path: str | os.PathLike[str]) -> None:
    text = report_html(results)
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="replace")


def report_html(results: Results) -> str:
    sections = [found for module in SECTIONS if (found := module.section(results))]
    scene, stress = scene_data(results), stress_data(results)
    return template("page.html").render(
        **overview(results),
        sections=[*sections, *(module.section(results) for module in CLOSING)],
        cases=[(case.name, mounting_text(case)) for case in results.typed.cases],
        paints=paints(results),
        scene=scene,
        stress=stress,
        version=results.product_version,
        style=asset("report.css") + asset("page.css"),
        script=Markup("\n").join(map(asset, SCRIPTS)),
    )


def notebook_html(results: Results) -> str:
    """The verdict, tables and pictures of the featured cases, with no script."""
    sections = [found for module in IN_NOTEBOOK if (found := module.section(results))]
    style = asset("report.css")
    return template("notebook.html").render(**overview(results), sections=sections, style=style)
