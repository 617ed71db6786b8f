"""Putting the report together."""

import logging
import os
from collections.abc import Callable

from markupsafe import Markup

from reports.files import replacing
from reports.html.blocks import Picture, Section
from reports.html.cases import mounting_text
from reports.html.overview import overview
from reports.html.sections import (
    assumptions,
    capacity,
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
from reports.scene.process import RenderError, picture_in_background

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
    flanks,
    teeth,
    gear_data,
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
    flanks,
)
CLOSING = (inputs, assumptions)
VIEWER_SCRIPTS = ("algebra.js", "renderer.js", "controls.js", "pair.js", "drawings.js")
SCRIPTS = (*VIEWER_SCRIPTS, "stress.js", "page.js")

logger = logging.getLogger(__name__)


def write_report(results: Results, path: str | os.PathLike[str]) -> None:
    """Write report.html. If VTK cannot render, it lacks only the still picture."""
    with picture_in_background(results) as finished:

        def picture() -> bytes | None:
            try:
                return finished()
            except RenderError as error:
                logger.warning("the report has no still picture. %s", error)
                return None

        text = report_html(results, picture)
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="replace")


def report_html(results: Results, picture: Callable[[], bytes | None] = lambda: None) -> str:
    """`picture` is asked last, so that it can be rendered meanwhile."""
    sections = [found for module in SECTIONS if (found := module.section(results))]
    scene, stress = scene_data(results), stress_data(results)
    if png := picture():
        note = f"Case “{results.typed.cases[0].name}”, seen through the gear."
        still = Picture("", png, note)
        sections.append(Section("Picture", "The teeth in mesh", "", [still]))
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
