"""The mounting that explains a study's [observed] marks, and the corrections."""

import math
from collections.abc import Iterator
from dataclasses import replace

from hobbing.errors import InputError, InputFault, Notice
from hobbing.sides import Side, other
from meshing.fit.diagnosis import DOUBT, Fit, FlankFit, Mark, Marking, crossing, fit_marks
from meshing.pair import Mounting, Pair
from meshing.rigid.solver import Solver
from reports.records.diagnosis import Diagnosis, FlankDiagnosis
from reports.records.summary import Summary
from tca.design.design import Design
from tca.design.finishes import largest_amount
from tca.progress import Progress
from tca.stages.part import Part
from tca.study.root import Study

# Of a fitted centre: unloaded in modules, and under load in face widths, as strips resolve it.
UNLOADED_ACCURACY, LOADED_ACCURACY = 5e-4, 1e-3
SLOPE_STEP = 1e-3  # modules


def diagnosed(study: Study, progress: Progress) -> tuple[Study, Part[Diagnosis]]:
    """The study with the fitted mounting as its one case, and what the marks say."""
    if study.observed is None:
        reason = (
            "this table is missing. Add [observed] with drive_center, coast_center or both: where "
            "each mark is centred, in mm from the pinion's mid-face."
        )
        raise InputError(InputFault(reason, key="observed"))
    seen, loaded = study.observed.centers, bool(study.observed.loaded)
    flank = "both" if len(seen) == 2 or study.both_flanks else next(iter(seen))
    design = Design(study.changed({"contact.flank": flank, "sweep": None}))
    pinion = design.gears[0]
    accuracy = LOADED_ACCURACY * pinion.face_width if loaded else UNLOADED_ACCURACY * pinion.module

    progress("Fitting the marks", 0, 2)
    markings = {side: _marking(design.on(side), design.pair, loaded) for side in seen}
    fit = fit_marks(design.pair, markings, seen, accuracy)
    progress("Fitting the marks", 1, 2)
    flanks = {
        side: _flank(each, seen[side], pinion.face_width, _slope(design, side, fit, accuracy))
        for side, each in fit.flanks.items()
    }
    progress("Fitting the marks", 2, 2)

    record = Diagnosis(loaded=loaded, drive=flanks.get("drive"), coast=flanks.get("coast"))
    vertical, horizontal = map(math.degrees, fit.mounting[:2])
    if fit.fixed:
        record = replace(
            record,
            vertical_misalignment_deg=vertical,
            horizontal_misalignment_deg=horizontal,
            vertical_uncertainty_deg=math.degrees(fit.uncertainty[0]),
            horizontal_uncertainty_deg=math.degrees(fit.uncertainty[1]),
            vertical_correction_deg=-vertical,
            horizontal_correction_deg=-horizontal,
        )
    case = {
        "name": "fitted" if fit.fixed else "one of many that fit",
        "vertical_misalignment": vertical,
        "horizontal_misalignment": horizontal,
    }
    return design.study.changed({"case": [case]}), Part(record, {}, list(_notices(study, fit)))


def stage(
    found: Part[Diagnosis], design: Design, summary: Summary, progress: Progress
) -> Part[Summary]:
    return Part(replace(summary, diagnosis=found.record), notices=found.notices)


def _marking(design: Design, pair: Pair, loaded: bool) -> Marking:
    if not loaded:
        settings = design.study.contact
        solver = Solver(pair, design.side, settings.positions, settings.marking_thickness)
        module = pair.gears[0].module
        return lambda at: Mark.unloaded(solver.summarise(at, with_backlash=False)[0], module)

    from meshing.loaded.cycle import run_cycle
    from meshing.loaded.face_load import pattern_center
    from meshing.loaded.position import LoadError
    from tca.stages.loaded.stage import elastic_pair, torque_of

    elastic, torque = replace(elastic_pair(design), pair=pair), torque_of(design)

    def under_load(mounting: Mounting) -> Mark:
        try:
            cycle = run_cycle(elastic, mounting, torque, design.study.loaded.positions, halvings=0)
        except LoadError:
            if mounting == Mounting():
                raise
            cycle = None
        return Mark(pattern_center(cycle) if cycle else math.nan)

    return under_load


def _slope(design: Design, side: Side, fit: Fit, accuracy: float) -> float:
    """The lead slope to add to the pinion, in mm, so that the mark lies as designed; or NaN."""
    tooth, pinion, flank = design.pair.pinion, design.gears[0], fit.flanks[side]
    guess, given = flank.mismatch * pinion.face_width, tooth.modifications[side]
    if flank.bound or flank.mark.on_end:  # a whole line looks centred over a range of slopes
        return guess
    loaded = bool(design.study.observed and design.study.observed.loaded)

    def excess(more: float) -> float:
        if abs(slope := given.lead_slope + guess + more) > largest_amount(pinion):
            return math.nan
        asked = replace(tooth.modifications, **{side: replace(given, lead_slope=slope)})
        pair = replace(design.pair, pinion=tooth.as_cut.finished(asked))
        return flank.designed_center - _marking(design.on(side), pair, loaded)(fit.mounting).center

    step = max(abs(guess) / 20, SLOPE_STEP * pinion.module)
    return guess + crossing(excess, step, 10 * accuracy, DOUBT)


def _flank(fit: FlankFit, seen: float, face_width: float, slope: float) -> FlankDiagnosis:
    record = FlankDiagnosis(
        observed_center_mm=seen,
        fitted_center_mm=fit.mark.center,
        designed_center_mm=fit.designed_center,
        vertical_weight=fit.weights[0],
        horizontal_weight=fit.weights[1],
    )
    mismatch = math.degrees(fit.mismatch)
    if fit.bound:
        return replace(record, least_mismatch_deg=mismatch, least_lead_slope_um=1e3 * slope)
    return replace(
        record,
        mismatch_deg=mismatch,
        mismatch_uncertainty_deg=math.degrees(fit.uncertainty),
        lead_slope_um=1e3 * slope,
        lead_slope_uncertainty_um=None if math.isnan(slope) else 1e3 * fit.uncertainty * face_width,
    )


def _notices(study: Study, fit: Fit) -> Iterator[Notice]:
    for side, flank in fit.flanks.items():
        key, (vertical, horizontal) = f"observed.{side}_center", flank.weights
        sign = "+" if horizontal > 0 else "-"
        mix = f"{vertical:.3f} x vertical {sign} {abs(horizontal):.3f} x horizontal"
        value = f"{math.degrees(flank.mismatch):.3g} deg"
        if flank.bound:
            text = (
                f"The {side} mark lies at a face end, where its length tells more of the compound "
                f"than of the shafts. It gives only a bound: {mix} is {value} or "
                f"{'more' if flank.mismatch > 0 else 'less'}. Correct that much, and mark again. "
                "The verdict is on that least mismatch, and the true one may be worse."
            )
            yield Notice("mark_gives_bound", text, key=key)
        elif not fit.fixed:
            text = f"The {side} mark fixes one combination only: {mix} is {value}."
            if len(fit.flanks) == 1:
                text += f" Add observed.{other(side)}_center to tell the two apart."
            yield Notice("mark_fixes_one", text, key=key)
    text = "The teeth, the centre distance and the axial position are taken to be as designed."
    if study.load and study.observed and study.observed.loaded is None:
        text += " The marks are taken as made without load: if not, set observed.loaded = true."
    yield Notice("diagnosis_assumes", text, key="observed")
