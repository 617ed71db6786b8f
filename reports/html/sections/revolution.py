"""Transmission error over all combinations of teeth, and its spectrum."""

import numpy as np

from reports.colors import BLUE, VERMILION
from reports.drawing.charts import Axis, Chart, Curve
from reports.html.blocks import Block, Grid, Section, Table
from reports.html.cases import for_each_case, micrometres_per_arcsecond, selection_note
from reports.html.tables import record_rows
from reports.results import Results
from reports.words import fixed

LEAD = (
    "Pitch errors and runout make each pair of teeth different. On the left is one turn of the "
    "larger gear, without load; the peak to peak value is over all combinations of teeth. They "
    "also take up backlash. The other sections show evenly spaced teeth, but for the safety "
    "factors of the cases."
)


def section(results: Results) -> Section | None:
    if not (blocks := for_each_case(results, lambda index: _charts(results, index))):
        return None
    return Section(
        "All teeth", "Pitch errors and runout", LEAD, [*selection_note(results), *blocks]
    )


def _charts(results: Results, index: int) -> list[Block]:
    if not (found := results.typed.cases[index].revolution):
        return []
    angle, error, order, amplitude = (
        results.arrays[f"cases/{index}/revolution/{name}"]
        for name in ("pinion_angle_deg", "transmission_error_arcsec", "order", "amplitude_arcsec")
    )
    right = "Along the line of action (µm)", micrometres_per_arcsecond(results)
    sizes = (
        fixed(v or 0, 2) for v in (found.transmission_error_arcsec, found.transmission_error_um)
    )
    trace = Chart(
        "{} arcsec, or {} µm, peak to peak".format(*sizes),
        Axis("Pinion angle (°)", [0, float(angle[-1])]),
        Axis("Gear error from its mean (arcsec)", through=[-0.05, 0.05]),
        [Curve(angle, error - error.mean(), width=1.2)],
        right=right,
    )
    teeth = results.study["pinion"]["teeth"]
    of_mesh = np.abs(order / teeth - np.rint(order / teeth)) < 1e-9
    lines = [
        Curve(
            np.repeat(order[chosen], 3), np.outer(amplitude[chosen], [0, 1, np.nan]).ravel(), *look
        )
        for chosen, look in (
            (~of_mesh, ("pitch errors and runout", BLUE)),
            (of_mesh, ("mesh frequency and its harmonics", VERMILION)),
        )
    ]
    turn = teeth / results.study["gear"]["teeth"]
    spectrum = Chart(
        "Spectrum",
        Axis("Order (waves in one turn of the pinion)", through=[0, teeth]),
        Axis("Amplitude (arcsec)", [0, 1.06 * max(float(amplitude.max()), 0.05)]),
        lines,
        f"Once a turn is order 1 for the pinion and {turn:.4g} for the gear. The mesh is {teeth}.",
        right=right,
    )
    worst = [Table(["Under load", "Worst teeth"], list(record_rows([found.loaded])))]
    return [Grid([trace, spectrum]), *(worst if found.loaded else ())]
