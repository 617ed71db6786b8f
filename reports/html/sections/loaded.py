"""Contact under load: figures, pressure maps, curves over the cycle and the stress field."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hobbing.numerics.points import Array
from reports.bores import bore_note
from reports.drawing.charts import Axis, Chart, Curve, series
from reports.html.blocks import Block, Cell, Grid, Key, Section, StressView, Text
from reports.html.cases import (
    case_table,
    featured,
    for_each_case,
    micrometres_per_arcsecond,
    selection_note,
)
from reports.html.pictures.flank import OUTLINE_MARKS, flank_maps, scale_note
from reports.html.pictures.harris import HARRIS_NOTE, harris_chart, swing_chart
from reports.html.tables import record_rows
from reports.html.viewer.stress_payload import stress_cases, stress_scales
from reports.records.loaded import Loaded
from reports.results import Results
from reports.scene.members import group, members
from reports.scene.paint import paints
from reports.words import label, value_text

LEAD = "The teeth bend and flatten under the study’s torque, so contact spreads and pairs share it."
EDGE_NOTE = (
    "A peak on a tip or a face end depends on how the real edge is rounded. "
    "Read it as a call for relief or crowning, not as a figure."
)
FIELD_NOTE = (
    "The field holds in the root and the body of a tooth. Disregard it at the contact, where the "
    "mesh is coarser than the pressure. Drag to turn, Ctrl-scroll to zoom."
)


def section(results: Results) -> Section | None:
    if results.typed.coupling or not any(case.loaded for case in results.typed.cases):
        return None
    pair, paint = members(results), paints(results)["pressure"]
    loaded = [case.loaded for case in results.typed.cases]
    on_edge = any(each and each.peak_on_edge for each in loaded)
    peak = Loaded.field(lambda each: each.max_pressure_mpa), _peak
    rows = record_rows(loaded, peak, um_per_arcsec=micrometres_per_arcsecond(results))
    blocks: list[Block] = [
        case_table(results, rows, EDGE_NOTE if on_edge else ""),
        Text(bore_note(results)),
        Text("Highest pressure that each point meets during the cycle", "heading"),
        Text(scale_note(pair)),
        *selection_note(results),
        Key(paint.scale, OUTLINE_MARKS),
        *for_each_case(
            results, lambda i: [Grid(flank_maps(results, pair, paint, i))] if loaded[i] else []
        ),
        Text("Through the mesh cycle", "heading"),
        Grid(list(_charts(results))),
    ]
    if any(each and each.torques for each in loaded):
        blocks += [
            Text("Harris map: transmission error at each torque", "heading"),
            Text(HARRIS_NOTE),
            *for_each_case(results, lambda i: _harris(results, i)),
        ]
    if stress_cases(results):
        blocks += [
            Text("Stress in the teeth", "heading"),
            StressView(stress_scales(results), FIELD_NOTE),
        ]
    return Section("Loaded", "Contact under load", LEAD, blocks)


def _harris(results: Results, index: int) -> list[Block]:
    if not (stored := group(results, f"cases/{index}/loaded/harris")):
        return []
    return [Grid([harris_chart("Over two mesh cycles", stored), swing_chart({"": stored})])]


def _peak(loaded: Loaded) -> Cell | None:
    words = f"on an edge, {value_text('_mpa', loaded.max_pressure_mpa)}"
    return Cell(words, "caution") if loaded.peak_on_edge else None


def _charts(results: Results) -> Iterator[Chart]:
    solved = [index for index, case in enumerate(results.typed.cases) if case.loaded]
    shown = {
        results.typed.cases[index].name: group(results, f"cases/{index}/loaded")
        for index in [index for index in featured(results) if index in solved] or solved[:1]
    }
    pitch = 360 / results.study["pinion"]["teeth"]

    def chart(title: str, y: Axis, curves: list[tuple[Array, Array]]) -> Chart:
        named = enumerate(zip(shown, curves, strict=True))
        drawn = [Curve(xy[0], xy[1], name, *series(k)) for k, (name, xy) in named]
        return Chart(title, Axis("Pinion angle (°)"), y, drawn)

    shares = [_history(stored) for stored in shown.values()]
    yield chart("One tooth pair’s share of the load", Axis("Share (%)", through=[0]), shares)
    if all("face_z_mm" in stored for stored in shown.values()):
        along = [(stored["face_z_mm"], stored["face_load_n_per_mm"]) for stored in shown.values()]
        y = Axis("Normal load (N/mm)", through=[0])
        yield replace(chart("Load along the face, over the cycle", y, along), x=Axis("z (mm)"))
    for key, field in Loaded.declared.items():
        # A result has a chart if it, or that of which it is the mean, is stored over the cycle.
        array = key.removeprefix("mean_")
        if any(array not in stored or stored[array].dtype == bool for stored in shown.values()):
            continue
        curves = [_two_pitches(s["pinion_angle_deg"], s[array], pitch) for s in shown.values()]
        title = field.label.removeprefix("Mean ").capitalize() if array != key else field.label
        y = Axis(label(key, title))
        if field is Loaded.field(lambda each: each.transmission_error_arcsec):
            title += ", about its mean"
            curves = [(x, y - np.trapezoid(y, x) / np.ptp(x)) for x, y in curves]
        if any(np.isfinite(values).any() for _, values in curves):
            yield chart(title, y, curves)


def _history(stored: dict[str, Array]) -> tuple[Array, Array]:
    """One pair from just before it takes up load until it has shed it."""
    order = np.argsort(stored["pair_angle_deg"], axis=None)
    angles, shares = stored["pair_angle_deg"].ravel()[order], stored["load_share"].ravel()[order]
    first, last = np.flatnonzero(shares > 0)[[0, -1]]
    kept = slice(max(first - 1, 0), last + 2)
    return angles[kept], 100 * shares[kept]


def _two_pitches(angles: Array, values: Array, pitch: float) -> tuple[Array, Array]:
    """A periodic curve from one pitch before zero to one after, the same span in every case."""
    within = angles % pitch
    order = np.argsort(within)
    x = np.concatenate([[-pitch], within[order] - pitch, within[order], [pitch]])
    end = np.interp(0, angles, values, period=pitch)
    return x, np.concatenate([[end], values[order], values[order], [end]])
