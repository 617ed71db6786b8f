"""Contact under load: figures, pressure maps, curves over the cycle and the stress field."""

from collections.abc import Iterator

import numpy as np

from hobbing.points import Array
from reports.html.blocks import Block, Cell, Grid, Key, Section, StressView, Text
from reports.html.cases import case_table, cases, featured, for_each_case, selection_note
from reports.html.charts import Axis, Chart, Curve, series
from reports.html.flank import flank_maps, marks
from reports.html.sections.patterns import scale_note
from reports.html.sections.summary import micrometres_per_arcsecond
from reports.html.stress_payload import stress_cases, stress_scales
from reports.html.words import Record, label, value_text
from reports.results import Results
from reports.scene.members import group, members
from reports.scene.paint import paints

ROWS = {
    "max_pressure_mpa": "Peak pressure",
    "max_pressure_off_edge_mpa": "Peak away from edges",
    "subsurface_von_mises_mpa": "Subsurface von Mises stress",
    "subsurface_depth_mm": "Its depth",
    "pinion_root_stress_mpa": "Pinion root, tensile",
    "gear_root_stress_mpa": "Gear root, tensile",
    "pinion_root_von_mises_mpa": "Pinion root, von Mises",
    "gear_root_von_mises_mpa": "Gear root, von Mises",
    "contact_ratio": "Loaded contact ratio",
    "transmission_error_arcsec": "Transmission error",
    "transmission_error_um": "Transmission error",
    "mean_wind_up_arcsec": "Mean wind-up of the gear",
    "mean_mesh_stiffness_n_per_um": "Mean mesh stiffness",
}
CURVES = {
    "transmission_error_arcsec": ("Loaded transmission error, about its mean", "Gear error"),
    "mesh_stiffness_n_per_um": ("Mesh stiffness", "Stiffness"),
    "max_pressure_off_edge_mpa": ("Peak pressure away from edges", "Pressure"),
    "max_pressure_mpa": ("Peak pressure, edges included", "Pressure"),
    "subsurface_von_mises_mpa": ("Subsurface von Mises stress", "Stress"),
    "pinion_root_stress_mpa": ("Pinion root, largest tensile stress", "Stress"),
    "gear_root_stress_mpa": ("Gear root, largest tensile stress", "Stress"),
}
LEAD = "The teeth bend and flatten under the study’s torque, so contact spreads and pairs share it."
EDGE_NOTE = (
    "A peak on a tip or a face end depends on the grid, and on how the real edge is rounded. "
    "Read it as a call for relief or crowning, not as a figure."
)
FIELD_NOTE = (
    "The field holds in the root and the body of a tooth. Disregard it at the contact, where the "
    "mesh is coarser than the pressure. Drag to turn, Ctrl-scroll to zoom."
)


def section(results: Results) -> Section | None:
    if not any(case["loaded"] for case in cases(results)):
        return None
    pair, paint = members(results), paints(results)["pressure"]
    columns = {case["name"]: _column(results, case["loaded"]) for case in cases(results)}
    on_edge = any(column.get("peak_on_edge") for column in columns.values())
    blocks: list[Block] = [
        case_table(columns, ROWS, EDGE_NOTE if on_edge else ""),
        Text("Highest pressure that each point meets during the cycle", "heading"),
        Text(scale_note(pair)),
        *selection_note(results),
        Key(paint.scale, marks(pair)),
        *for_each_case(
            results,
            lambda index: (
                [Grid(flank_maps(results, pair, paint, index))]
                if cases(results)[index]["loaded"]
                else []
            ),
        ),
        Text("Through the mesh cycle", "heading"),
        Grid(list(_charts(results))),
    ]
    if stress_cases(results):
        blocks += [
            Text("Stress in the teeth", "heading"),
            StressView(stress_scales(results), FIELD_NOTE),
        ]
    return Section("Loaded", "Contact under load", LEAD, blocks)


def _column(results: Results, loaded: Record | None) -> Record:
    if not loaded:
        return {}
    error = loaded["transmission_error_arcsec"] * micrometres_per_arcsecond(results)
    column = {**loaded, "transmission_error_um": error}
    if loaded["peak_on_edge"]:
        peak = value_text("_mpa", loaded["max_pressure_mpa"])
        column["max_pressure_mpa"] = Cell(f"on an edge, {peak}", "caution")
    return column


def _charts(results: Results) -> Iterator[Chart]:
    solved = [index for index, case in enumerate(cases(results)) if case["loaded"]]
    shown = {
        cases(results)[index]["name"]: group(results, f"cases/{index}/loaded")
        for index in [index for index in featured(results) if index in solved] or solved[:1]
    }
    pitch = 360 / results.study["pinion"]["teeth"]

    def chart(title: str, y: Axis, curves: list[tuple[Array, Array]]) -> Chart:
        named = enumerate(zip(shown, curves, strict=True))
        drawn = [Curve(xy[0], xy[1], name, *series(k)) for k, (name, xy) in named]
        return Chart(title, Axis("Pinion angle (°)"), y, drawn)

    shares = [_history(stored) for stored in shown.values()]
    yield chart("One tooth pair’s share of the load", Axis("Share (%)", through=[0]), shares)
    for key, (title, name) in CURVES.items():
        curves = [_two_pitches(s["pinion_angle_deg"], s[key], pitch) for s in shown.values()]
        if key == "transmission_error_arcsec":
            curves = [(x, y - np.trapezoid(y, x) / np.ptp(x)) for x, y in curves]
        if any(np.isfinite(y).any() for _, y in curves):
            yield chart(title, Axis(label(key, name)), curves)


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
