"""Putting the report together."""

import base64
import json
import logging
import os
from collections.abc import Callable
from functools import cache
from importlib import resources
from typing import Any

import jinja2
from markupsafe import Markup

from reports.files import replacing
from reports.html.blocks import Picture, Section
from reports.html.cases import cases, mounting_text
from reports.html.payload import scene_data
from reports.html.sections import (
    assumptions,
    errors,
    inputs,
    loaded,
    optimum,
    patterns,
    rating,
    summary,
    sweep,
    teeth,
    tolerance,
)
from reports.html.stress_payload import stress_data
from reports.html.verdict import findings, headline
from reports.html.words import short
from reports.results import Results
from reports.scene.members import MEMBERS, members
from reports.scene.paint import paints
from reports.scene.process import RenderError, picture_in_background

SECTIONS = (optimum, sweep, summary, patterns, errors, tolerance, loaded, rating, teeth)
CLOSING = (inputs, assumptions)
SCRIPTS = ("algebra.js", "renderer.js", "controls.js", "pair.js", "stress.js", "page.js")
WARNINGS_SHOWN = 3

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
        note = f"Case “{cases(results)[0]['name']}”, seen through the gear."
        still = Picture("", png, note)
        sections.append(Section("Picture", "The teeth in mesh", "", [still]))
    plotly = resources.files("plotly") / "package_data" / "plotly.min.js"
    return (
        templates()
        .get_template("page.html")
        .render(
            **overview(results),
            sections=[*sections, *(module.section(results) for module in CLOSING)],
            cases=[(case["name"], mounting_text(case)) for case in cases(results)],
            paints=paints(results),
            scene=scene,
            stress=stress,
            version=results.product_version,
            style=asset("report.css") + asset("page.css"),
            plotly=Markup(plotly.read_text(encoding="utf-8")),
            script=Markup("\n").join(map(asset, SCRIPTS)),
        )
    )


def overview(results: Results) -> dict[str, Any]:
    """What the first screen says."""
    return {
        "title": results.study["title"] or "Tooth contact analysis",
        "description": description(results),
        "headline": headline(results),
        "findings": findings(results),
        "warnings": [warning["message"] for warning in results.summary["warnings"]],
        "warnings_shown": WARNINGS_SHOWN,
    }


def description(results: Results) -> list[str]:
    study, pair = results.study, results.summary["pair"]
    parts = []
    for name in MEMBERS:
        gear = study[name]
        words = [f"{gear['teeth']} teeth", "internal" if gear["internal"] else gear["form"]]
        if helix := gear.get("helix_angle") or 90 - gear.get("lead_angle", 90):
            words.append(f"{short(helix, 5)}° {gear['hand']} hand")
        parts.append(f"{name.capitalize()} {', '.join(words)}{'' if helix else ', spur'}")
    angle = study["pair"]["pressure_angle"]
    angles = angle.values() if isinstance(angle, dict) else [angle]
    parts += [
        f"Module {short(pair['module_mm'], 5)} mm",
        f"Pressure angle {' / '.join(f'{short(value, 4)}°' for value in angles)}",
        f"Centres {short(pair['center_distance_mm'], 6)} mm",
    ]
    if abs(pair["shaft_angle_deg"]) > 1e-9:
        parts.append(f"Shaft angle {short(pair['shaft_angle_deg'], 5)}°")
    units = {"torque": "N·m", "power": "kW", "speed": "rpm", "normal_force": "N"}
    load = study.get("load") or {}
    if given := [f"{short(load[key], 5)} {unit}" for key, unit in units.items() if key in load]:
        parts.append(f"Load {', '.join(given)}")
    if members(results) and study["contact"]["flank"] == "coast":
        parts.append("Coast flanks")
    return parts


def asset(name: str) -> Markup:
    return Markup((resources.files("reports.html.assets") / name).read_text(encoding="utf-8"))


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: str(asset(name))),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "short": short,
        "base64": lambda data: base64.b64encode(data).decode(),
        "data": _script_data,
    }
    return environment


def _script_data(value: Any) -> Markup:
    """JSON that no text can break out of."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))
