"""Putting the report together."""

import os
from collections.abc import Iterable
from types import ModuleType

from markupsafe import Markup

from reports.files import replacing
from reports.html.blocks import Section
from reports.html.cases import mounting_text
from reports.html.overview import overview
from reports.html.sections import (
    assumptions,
    capacity,
    coast,
    coupling,
    errors,
    flanks,
    gear_data,
    inputs,
    loaded,
    lubrication,
    patterns,
    rating,
    revolution,
    setup,
    summary,
    sweep,
    teeth,
    tolerance,
)
from reports.html.sections.searches import optimum, sizing
from reports.html.templates import asset, template
from reports.html.viewer.payload import scene_data
from reports.html.viewer.stress_payload import stress_data
from reports.html.wording import worded
from reports.results import Results
from reports.scene.paint import paints

SECTIONS = (
    sizing,
    optimum,
    sweep,
    capacity,
    coupling,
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
    sizing,
    optimum,
    sweep,
    capacity,
    coupling,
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
VIEWER_SCRIPTS = ("algebra.js", "renderer.js", "controls.js", "pair.js", "drawings.js")
SCRIPTS = (*VIEWER_SCRIPTS, "stress.js", "page.js")


def sections_of(results: Results, modules: Iterable[ModuleType]) -> list[Section]:
    return worded([found for module in modules if (found := module.section(results))], results)


def write_report(results: Results, path: str | os.PathLike[str]) -> None:
    text = report_html(results)
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="replace")


def report_html(results: Results) -> str:
    sections = sections_of(results, SECTIONS)
    scene, stress = scene_data(results), stress_data(results)
    return template("page.html").render(
        **overview(results),
        sections=[*sections, inputs.section(results), *sections_of(results, [assumptions])],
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
    sections = sections_of(results, IN_NOTEBOOK)
    style = asset("report.css")
    return template("notebook.html").render(**overview(results), sections=sections, style=style)
