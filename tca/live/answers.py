"""What the page asks for, as parts of the report. Each job runs in a worker's process."""

import base64
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import tca
from hobbing.errors import InputError, InputFault, without_offer
from reports.flanks import seen_from
from reports.html import page
from reports.html.blocks import Grid, Key, Section, StressView, Text
from reports.html.cases import design_mounting, mounting_text
from reports.html.overview import overview
from reports.html.pictures.flank import flank_maps
from reports.html.sections import capacity, coupling, errors, patterns, summary, tolerance
from reports.html.sections.searches import sizing
from reports.html.templates import template
from reports.html.topics.topic import has
from reports.html.viewer.payload import scene_data
from reports.results import Results
from reports.scene.members import members
from reports.scene.paint import paints
from reports.twins import has_both
from reports.verdict.verdict import RANKS
from tca.analyses import ANALYSES, at_pace, to_run
from tca.design.design import require_mate
from tca.live.draft import Draft, as_typed
from tca.live.figures import figures, tiles
from tca.live.form import SLIDERS
from tca.pipeline import kernels_for, run_stages, stage_named
from tca.progress import Progress, silent
from tca.study.root import Study

Answer = dict[str, Any]
Answers = Iterator[Answer]

QUICK_TOPICS = ("Fit", "Cutting", "Contact")
ON_THE_SLIDERS = "Tolerance", "plain"  # a finding that only repeats their ranges
OF_ALL_CASES = capacity, tolerance, summary  # the other tabs show the chosen case
AWAITING_DESIGNS = {
    "requirements": True,
    "headline": {"status": "plain", "text": "These are requirements. Searching for designs…"},
    **dict.fromkeys(("description", "warnings", "figures", "tiles"), ()),
    **dict.fromkeys(("design_mounting", "findings", "patterns", "errors"), ""),
}


def contact(draft: Draft, asked: Answer, progress: Progress) -> Answers:
    """What follows a slider: the unloaded contact of one case, and the verdict on that."""
    study = draft.study()
    cases = {"cases": [{name: getattr(case, name) for name in SLIDERS} for case in study.case]}
    if study.size:
        yield cases | AWAITING_DESIGNS
        return
    results = _solved(_one_case(study, asked), at_pace("instant"), progress)
    yield _verdict(draft, study, results, loaded=False) | {
        **cases,
        "design_mounting": design_mounting(results.study),
        "tiles": tiles(study),
        "patterns": _blocks(_patterns(_of_each_flank(results))),
        "errors": _blocks(errors.section(results)) or _round_the_hub(results),
    }


def details(draft: Draft, asked: Answer, progress: Progress) -> Answers:
    """The rest of that case, first without finite elements; and then the verdict on all cases."""
    study = draft.study().model_copy(update={"sweep": None})
    if study.size:
        _compile_ahead(("fit", "loaded"))
        yield _designs(tca.size(study, progress=progress))
        return
    one = _one_case(study, asked)
    progress("Tolerances and teeth", 0, 1)
    results = _solved(one, at_pace("instant", "quick"), progress)
    if study.load is not None and results.typed.cases:
        yield _details(draft, study, results, loaded=False)
        progress("Rating", 0, 1)
    if results.typed.cases:
        results = _solved(one, list(ANALYSES), progress)
    answer = _details(draft, study, results, loaded=True)
    if len(study.case) > 1 and results.typed.cases:
        yield answer
        progress("The other cases", 0, 1)
        results = _solved(study, list(ANALYSES), progress)
        answer = _verdict(draft, study, results, loaded=True, case=asked.get("case", 0))
        answer["sections"] = _tabs(results, OF_ALL_CASES)
    yield answer | {"whole": True}


def file(draft: Draft, asked: Answer, progress: Progress) -> Answers:
    """The report of all cases, or an export, by its suffix."""
    study, warnings = draft.study().model_copy(update={"sweep": None}), []
    suffix, options = asked.get("suffix"), asked.get("options", {})
    if not (isinstance(suffix, str) and suffix[1:].isalnum() and isinstance(options, dict)):
        raise InputError("A download needs a suffix and a table of options. Reload the page.")
    with tempfile.TemporaryDirectory(prefix="tca-") as folder:
        path = Path(folder) / f"download.{suffix[1:9]}"
        if suffix == ".html":
            results = (tca.size if study.size else tca.run)(study, progress=progress)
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
    require_mate(study)
    index = asked.get("case", 0)
    if not isinstance(index, int) or not 0 <= index < len(study.case):
        raise InputError(
            InputFault(f"the study has {len(study.case)} cases. Choose one of them.", key="case")
        )
    case = study.case[index].model_copy(update={"name": study.case_names[index]})
    return study.model_copy(update={"case": (case,), "sweep": None})


def _solved(study: Study, analyses: list[str], progress: Progress) -> Results:
    """If the tool leaves no whole tooth, the geometry alone, which has the remedies."""
    names = to_run(study, analyses)
    _compile_ahead(tuple(name for name in names if name in ("fit", "loaded", "coupling_fit")))
    cutting = run_stages(study, [stage_named("geometry")])
    if has(cutting, "no_whole_tooth"):
        return cutting
    return run_stages(study, map(stage_named, names), progress)


@cache
def _compile_ahead(analyses: tuple[str, ...]) -> ExitStack:
    """For the worker's life: the next edit stops a job, and must not stop the compiling."""
    compiling = ExitStack()
    compiling.enter_context(kernels_for(analyses, silent))
    return compiling


def _macro(name: str, *arguments: object, file: str = "blocks.html") -> str:
    return str(getattr(template(file).module, name)(*arguments))


def _verdict(draft: Draft, study: Study, results: Results, loaded: bool, case: int = 0) -> Answer:
    """`results` may be of fewer cases than the `study`, and may not be `loaded` yet."""
    said, solved = overview(results), results.typed.cases
    status, text = said["headline"].status, said["headline"].statement
    if is_of_one := 0 < len(solved) < len(study.case):
        text = f"This case alone: {text[0].lower()}{text[1:]}"
    if study.load and not loaded and status != "bad":  # too early to call it good
        status, text = "plain", f"{text} Results under load follow."
    topics = [each for each in said["findings"] if (each.topic, each.status) != ON_THE_SLIDERS]
    quick = [each for each in topics if each.topic.startswith(QUICK_TOPICS)]
    answer = {
        "description": said["description"],
        "headline": {"status": status, "text": text},
        "findings": _macro("finding_list", quick),
        "warnings": _warnings(results, study, draft.doubts(study)),
        "figures": figures(results.typed, loaded and not is_of_one, case),
    }
    if loaded:
        answer["more_findings"] = _macro("finding_list", [t for t in topics if t not in quick])
    return answer


def _warnings(results: Results, study: Study, doubts: list[str]) -> list[Answer]:
    """The worst first. Their remedies become buttons, and so leave the message."""
    indices = {name: index for index, name in enumerate(study.case_names)}
    return [{"message": doubt, "severity": "caution"} for doubt in doubts] + [
        {
            "message": without_offer(warning.message),
            "severity": warning.severity,
            "case": indices.get(warning.case or ""),
            "remedies": list(map(as_typed, warning.remedies)),
        }
        for warning in sorted(results.typed.warnings, key=lambda each: -RANKS[each.severity])
    ]


def _blocks(section: Section | None) -> str:
    return "".join(_macro("show", block, True) for block in section.blocks) if section else ""


def _of_each_flank(results: Results) -> list[Results]:
    return [results, seen_from(results, "coast")] if has_both(results.typed) else [results]


def _patterns(flanks: list[Results]) -> Section | None:
    """With one key."""
    if not (found := [section for each in flanks if (section := patterns.section(each))]):
        return None
    keys = [block for block in found[0].blocks if isinstance(block, Key)]
    maps = [block for section in found for block in section.blocks if not isinstance(block, Key)]
    return replace(found[0], blocks=[*maps, *keys])


def _round_the_hub(results: Results) -> str:
    gaps = list(coupling.round_the_hub(results)) if results.typed.coupling else []
    return _blocks(Section("", "", "", gaps))


def _details(draft: Draft, study: Study, results: Results, loaded: bool) -> Answer:
    usable, region = results.typed.usable_tolerance, results.typed.usable_region
    return _verdict(draft, study, results, loaded) | {
        "loaded": loaded,
        "usable": {name: getattr(usable, key, None) for name, key in SLIDERS.items()},
        "region": region and [region.vertical_misalignment_deg, region.horizontal_misalignment_deg],
        "module": results.typed.pair.module_mm,
        "scene": scene_data(results),
        "caption": "".join(f"{case.name}: {mounting_text(case)}" for case in results.typed.cases),
        "pressure": "".join(map(_pressure_maps, _of_each_flank(results))),
        "paint_keys": _macro("paint_keys", paints(results), file="viewer.html"),
        "sections": _tabs(results, tuple(m for m in page.SECTIONS if m not in (patterns, errors))),
    }


def _designs(results: Results) -> Answer:
    """Each with the text of its study, for the page to open."""
    found = results.typed.sizing
    assert found is not None
    count = len(found.designs)
    text = f"{count} designs meet" if count > 1 else "One design meets"
    notes = [w.message for w in results.typed.warnings if w.key == "size"]
    return {
        "whole": True,
        "headline": {"status": "plain", "text": " ".join([f"{text} the requirements.", *notes])},
        "designs": [
            {
                "study": design.study,
                "words": f"module {design.module_mm:g}, {design.pinion_teeth} and "
                f"{design.gear_teeth} teeth, {design.face_width_mm:g} mm wide",
            }
            for design in found.designs
        ],
        "table": _blocks(sizing.section(results)),
    }


def _tabs(results: Results, modules: tuple[ModuleType, ...]) -> dict[str, str]:
    sections = map(_as_tab, page.sections_of(results, modules))
    return {section.label: _macro("section_of", section) for section in sections}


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
