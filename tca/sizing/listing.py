"""From a study with [size] to its results: those of the best design's run, with the list."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from hobbing.errors import InputError, InputFault, Notice
from hobbing.numerics.points import Array
from meshing.lubrication.loss import loss_factor
from reports.json_values import as_json
from reports.records.searches.sizing import SizedDesign, Sizing
from reports.toml_text import as_toml
from reports.verdict.verdict import judged
from tca.design.design import Design
from tca.design.findings import as_warning
from tca.pipeline import run_stages, stages_for
from tca.progress import Progress
from tca.results import Results
from tca.sizing.binding import refusal
from tca.sizing.brief import Brief
from tca.sizing.search import Found, Search
from tca.sizing.space import Space
from tca.study.root import Study

MOST_OTHERS = 300
REMARKS = {
    ("pair", "backlash"): "normal; both gears are thinned alike for it",
    ("pinion", "addendum_factor"): "shortened, so that the tip keeps clear",
    ("gear", "addendum_factor"): "shortened, so that the tip keeps clear",
    ("gear", "profile_shift"): "with the pinion's, it fits the centre distance",
    ("pinion", "spherical_radius"): "keeps the contact on the face in every case",
}


def size(study: Study, progress: Progress) -> Results:
    if study.size is None:
        reason = (
            "this table is missing. Add [size] with the ratio, and leave out what is to be found. "
            "`tca example sizing` is a start."
        )
        raise InputError(InputFault(reason, key="size"))
    search, notices = Search(Space(Brief(study), progress), progress=progress), []
    try:
        if not (found := search.run(study.size.designs)):
            raise refusal(search, progress)
        best = found[0].trial.study
        results = run_stages(best, stages_for(best), progress)
    except KeyboardInterrupt:
        if not (found := search.ranked):
            raise
        assert found[0].trial.results is not None
        results = found[0].trial.results
        notices.append(Notice("interrupted", "The search was interrupted. These are its designs."))
    if search.cut_short:
        message = "The search ran out of trials, so it lists fewer designs. Narrow [size] for more."
        notices.append(Notice("sizing_cut_short", message, key="size"))
    record = Sizing(
        objective=search.space.brief.objective,
        considered=search.space.considered,
        rated=search.ratings,
        run=search.runs,
        rules=tuple(_rules(search.space)),
        designs=tuple(_design(search, each, rank) for rank, each in enumerate(found, 1)),
    )
    design = Design(found[0].trial.study)
    warnings = (*results.typed.warnings, *(as_warning(notice, design) for notice in notices))
    summary = judged(replace(results.typed, sizing=record, warnings=warnings))
    return Results.new(results.study, as_json(summary), results.arrays | _others(search, found))


def _design(search: Search, found: Found, rank: int) -> SizedDesign:
    trial, candidate = found.trial, found.trial.candidate
    choice, mesh, side = candidate.choice, candidate.mesh, candidate.unmodified[0].drive.side
    assert trial.results is not None
    summary, (pitting, bending) = trial.results.typed, trial.safeties.tolist()
    oiled = [case.lubrication.efficiency for case in summary.cases if case.lubrication]
    design = SizedDesign(
        module_mm=choice.module,
        pinion_teeth=choice.teeth[0],
        gear_teeth=choice.teeth[1],
        ratio=choice.teeth[1] / choice.teeth[0],
        pressure_angle_deg=round(math.degrees(mesh.pinion.pressure_angle[side]), 9),
        helix_angle_deg=choice.helix,
        pinion_profile_shift=choice.shifts[0],
        gear_profile_shift=choice.shifts[1],
        face_width_mm=choice.width,
        center_distance_mm=choice.distance,
        spherical_radius_mm=choice.radius,
        pitting_safety=pitting,
        bending_safety=bending,
        transverse_contact_ratio=mesh.path(side).contact_ratio,
        overlap_ratio=None if choice.radius else mesh.overlap_ratio,
        loss_factor=loss_factor(mesh, side),
        efficiency=min(oiled, default=None),
        mass_kg=float(search.space.mass(found.at)),
        status=summary.verdict.status,
        reasons=summary.verdict.reasons,
        study="",
    )
    return replace(design, study=_commented(found, design, rank))


def _commented(found: Found, design: SizedDesign, rank: int) -> str:
    """The comments hold none of the user's text."""
    import tomlkit

    candidate = found.trial.candidate
    document: Any = tomlkit.parse(as_toml(_whole_numbers(candidate.written)))
    for (table, name), remark in REMARKS.items():
        held = getattr(candidate.brief.study, table).model_fields_set
        if name in candidate.keys[table] and name not in held:
            document[table][name].comment(remark)
    for table in candidate.modifications:
        with contextlib.suppress(KeyError):
            modifications = document[table]["modifications"]
            modifications["tip_relief"]["amount"].comment("a start, which tca optimize can refine")
            modifications["lead_crowning"].comment("for the accuracy class and the cases")
    codes = f" ({', '.join(design.reasons)})" if design.reasons else ""
    head = (
        f"# Design {rank} of tca size: ratio {design.ratio:.4f}, about {design.mass_kg:.3g} kg.\n"
        f"# As written, its least safety is {design.pitting_safety:.2f} against pitting and "
        f"{design.bending_safety:.2f} against breakage.\n"
        f"# The verdict of tca run is {design.status}{codes}.\n"
    )
    return head + tomlkit.dumps(document)


def _whole_numbers(value: Any) -> Any:
    """As a drawing has them: 40, not 40.0."""
    if isinstance(value, dict):
        return {name: _whole_numbers(inner) for name, inner in value.items()}
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _rules(space: Space) -> Iterator[str]:
    """Each as the key of [size] that changes it."""
    brief, size = space.brief, space.brief.size

    def ends(name: str) -> str:
        given = getattr(size, name)
        return f"{name} {given.min:g} to {given.max:g}"

    if size.ratio:
        yield f"ratio {size.ratio:g} within {100 * size.ratio_tolerance:g} %"
    if brief.distances[1] == math.inf and space.farthest < math.inf:
        yield f"center_distance up to {space.farthest:g} mm"
    for name, values in (
        ("module", sorted({module for module, _ in brief.modules})),
        ("helix_angle", brief.helices),
    ):
        shown = [f"{value:.5g}" for value in values]
        yield f"{name} {f'{shown[0]} to {shown[-1]}' if shown[5:] else ', '.join(shown)}"
    if not any(table.teeth for table in brief.tables):
        yield ends("teeth")
    if brief.widths[0] < brief.widths[1]:
        yield ends("width_ratio")
    if None in brief.shifts:
        yield ends("shift_sum")
    yield f"min_contact_ratio {size.min_contact_ratio:g}"
    yield f"min_top_land_factor {size.min_top_land_factor:g}"
    if brief.shifts == [None, None] and size.balanced_sliding:
        yield "balanced sliding"
    yield "undercut allowed" if size.allow_undercut else "no undercut"
    yield "no common factor" if (np.gcd(*brief.teeth) == 1).all() else "common factors allowed"


def _others(search: Search, found: list[Found]) -> dict[str, Array]:
    """Other pairs at their narrowest face, if they fall short of the screen as the best does."""
    space, (at, trial), expected = search.space, found[0], search.expected()
    known = np.isfinite(expected[:, at])
    scaled = expected[known] * (trial.safeties[known] / expected[known, at])[:, None]
    passes = (scaled >= search.required[known, None]).all(axis=0)
    passes &= ~np.isin(space.passed["pair"], [space.passed["pair"][each.at] for each in found])
    index = np.flatnonzero(passes & (search.objective >= search.objective[at]))
    index = index[np.unique(space.passed["pair"][index], return_index=True)[1]]
    index = index[space.mass(index) <= 2 * max(space.mass(each.at) for each in found)]
    index = index[:: math.ceil(len(index) / MOST_OTHERS) or 1]
    columns = {
        "face_width_mm": space.passed["width"][index],
        "center_distance_mm": space.of_pair("distance", index),
        "mass_kg": space.mass(index),
        "transverse_contact_ratio": space.of_pair("contact_ratio", index),
        "loss_factor": space.of_pair("loss", index),
    }
    return {f"sizing/others/{name}": values for name, values in columns.items()}
