"""What the page asks for, as parts of the report. Each job runs in a worker's process."""

import base64
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import tca
from hobbing.errors import InputError, InputFault
from reports.html import page
from reports.html.blocks import Grid, Key, Section, StressView, Text
from reports.html.cases import mounting_text
from reports.html.overview import overview
from reports.html.pictures.flank import flank_maps
from reports.html.sections import errors, patterns
from reports.html.templates import template
from reports.html.topics.topic import has
from reports.html.viewer.payload import scene_data
from reports.results import Results
from reports.scene.members import members
from reports.scene.paint import paints
from tca.analyses import at_pace, to_run
from tca.live.draft import Draft
from tca.live.figures import figures
from tca.live.form import SLIDERS
from tca.pipeline import run_stages, stage_named, stages_for
from tca.progress import Progress
from tca.study.root import Study

Answer = dict[str, Any]
Answers = Iterator[Answer]

QUICK_TOPICS = ("Fit", "Cutting", "Contact")
ON_THE_SLIDERS = "Tolerance", "plain"  # a finding that only repeats their ranges


def contact(draft: Draft, asked: Answer, progress: Progress) -> Answers:
    """What follows a slider: the unloaded contact of one case, and the verdict."""
    study = draft.study()
    one = _one_case(study, asked)
    results = _solved(one, at_pace("instant"), progress)
    yield _verdict(results, draft.doubts(study), whole=False) | {
        "mounting": {name: getattr(one.case[0], name) for name in SLIDERS},
        "patterns": _blocks(patterns.section(results)),
        "errors": _blocks(errors.section(results)),
    }


def details(draft: Draft, asked: Answer, progress: Progress) -> Answers:
    """The rest of a run of that case. With a load, all but finite elements come first."""
    whole = draft.study()
    study, doubts = _one_case(whole, asked), draft.doubts(whole)
    progress("Tolerances and teeth", 0, 1)
    results = _solved(study, at_pace("instant", "quick"), progress)
    if study.load is not None and results.typed.cases:
        yield _details(results, doubts, whole=False)
        progress("Rating", 0, 1)
    if results.typed.cases:
        results = run_stages(study, stages_for(study), progress)
    yield _details(results, doubts, whole=True)


def file(draft: Draft, asked: Answer, progress: Progress) -> Answers:
    """The report of all cases, or an export, by its suffix."""
    study, warnings = draft.study().model_copy(update={"sweep": None}), []
    suffix, options = asked.get("suffix"), asked.get("options", {})
    if not (isinstance(suffix, str) and suffix[1:].isalnum() and isinstance(options, dict)):
        raise InputError("A download needs a suffix and a table of options. Reload the page.")
    with tempfile.TemporaryDirectory(prefix="tca-") as folder:
        path = Path(folder) / f"download.{suffix[1:9]}"
        if suffix == ".html":
            results = tca.run(study, progress=progress)
            progress("Drawing the report", 0, 1)
            results.write_report(path)
        else:
            progress("Writing the file", 0, 1)
            warnings = [warning["message"] for warning in tca.export(study, path, **options)]
        yield {"file": base64.b64encode(path.read_bytes()).decode(), "warnings": warnings}


JOBS: dict[str, Callable[[Draft, Answer, Progress], Answers]] = {
    job.__name__: job for job in (contact, details, file)
}


def warm_up() -> None:
    """Import now what the first job would wait for."""
    for name in at_pace("instant"):
        stage_named(name)


def _one_case(study: Study, asked: Answer) -> Study:
    index = asked.get("case", 0)
    if not isinstance(index, int) or not 0 <= index < len(study.case):
        raise InputError(
            InputFault(f"the study has {len(study.case)} cases. Choose one of them.", key="case")
        )
    case = study.case[index].model_copy(update={"name": study.case_names[index]})
    return study.model_copy(update={"case": (case,), "sweep": None})


def _solved(study: Study, analyses: list[str], progress: Progress) -> Results:
    """If the tool leaves no whole tooth, the geometry alone, which has the remedies."""
    cutting = run_stages(study, [stage_named("geometry")])
    if has(cutting, "no_whole_tooth"):
        return cutting
    return run_stages(study, map(stage_named, to_run(study, analyses)), progress)


def _macro(name: str, *arguments: object, file: str = "blocks.html") -> str:
    return str(getattr(template(file).module, name)(*arguments))


def _verdict(results: Results, doubts: list[str], whole: bool) -> Answer:
    said = overview(results)
    status, text = said["headline"].status, said["headline"].statement
    if "load" in results.study and not whole and status != "bad":  # too early to call it good
        status, text = "plain", f"{text} Results under load follow."
    quick = [finding for finding in said["findings"] if finding.topic in QUICK_TOPICS]
    return {
        "description": said["description"],
        "headline": {"status": status, "text": text},
        "findings": _macro("finding_list", quick),
        "warnings": _macro("warning_list", [*doubts, *said["warnings"]]),
        "figures": figures(results.typed, whole),
    }


def _blocks(section: Section | None) -> str:
    return "".join(_macro("show", block, True) for block in section.blocks) if section else ""


def _details(results: Results, doubts: list[str], whole: bool) -> Answer:
    later = [each for each in overview(results)["findings"] if each.topic not in QUICK_TOPICS]
    later = [each for each in later if (each.topic, each.status) != ON_THE_SLIDERS]
    modules = (module for module in page.SECTIONS if module not in (patterns, errors))
    sections = [_as_tab(found) for found in page.sections_of(results, modules)]
    usable = results.typed.usable_tolerance
    return _verdict(results, doubts, whole) | {
        "whole": whole,
        "more_findings": _macro("finding_list", later),
        "usable": {name: getattr(usable, key, None) for name, key in SLIDERS.items()},
        "module": results.typed.pair.module_mm,
        "scene": scene_data(results),
        "caption": "".join(f"{case.name}: {mounting_text(case)}" for case in results.typed.cases),
        "pressure": _pressure_maps(results),
        "paint_keys": _macro("paint_keys", paints(results), file="viewer.html"),
        "sections": {each.label: _macro("section_of", each) for each in sections},
    }


def _pressure_maps(results: Results) -> str:
    if not (paint := paints(results).get("pressure")):
        return ""
    maps = flank_maps(results, members(results), paint, 0)
    titled = [replace(each, title=f"{each.title}, under load") for each in maps]
    return _blocks(Section("", "", "", [Grid(titled), Key(paint.scale)]))


def _as_tab(section: Section) -> Section:
    """A stress field is megabytes, too much for every move of a slider."""
    note = Text("Download the report to see this field in 3D.")
    blocks = [note if isinstance(block, StressView) else block for block in section.blocks]
    if section.label == "Teeth":  # whose table would push its pictures out of sight
        blocks = blocks[1:] + blocks[:1]
    return replace(section, blocks=blocks)
