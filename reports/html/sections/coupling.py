"""A coupling tooth by tooth: gap and force round the hub, and both against the angle."""

from collections.abc import Iterator

import numpy as np

from reports.bores import bore_note
from reports.colors import INK
from reports.drawing.charts import Axis, Chart, Curve, series
from reports.drawing.polar import polar_chart
from reports.html.blocks import Block, Drawing, Grid, Key, Section, Text
from reports.html.cases import case_table, featured, for_each_case
from reports.html.pictures.flank import OUTLINE_MARKS, flank_maps, scale_note
from reports.html.tables import record_rows
from reports.results import Results
from reports.scene.members import group, members
from reports.scene.paint import paints
from reports.words import short

LEAD = (
    "Each tooth passes through every place round the hub. 0° is where the hub’s +z end leans, and "
    "the charts are seen from +z. The teeth near 90° and 270° have the tilt across their flanks: "
    "they touch first, far from mid-face, and carry the most."
)
ANGLE = "Misalignment (°)"
LEAST_GAP = 1.0  # micrometres: the least reach of a chart, so that round-off looks like nothing


def section(results: Results) -> Section | None:
    cases = results.typed.cases
    if not (results.typed.coupling and cases):
        return None
    blocks: list[Block] = [
        Grid([*round_the_hub(results), *_against_the_angle(results)]),
        case_table(results, record_rows([case.coupling for case in cases])),
    ]
    if any(loaded := [case.loaded for case in cases]):
        pair, paint = members(results), paints(results)["pressure"]
        blocks += [
            Text("Under load", "heading"),
            case_table(
                results, record_rows(loaded), "The face load factor is the heaviest tooth’s."
            ),
            Text(bore_note(results)),
            Text("Highest pressure that each point meets in a revolution", "heading"),
            Text(scale_note(pair)),
            Key(paint.scale, OUTLINE_MARKS),
            *for_each_case(
                results, lambda i: [Grid(flank_maps(results, pair, paint, i))] if loaded[i] else []
            ),
        ]
    return Section("Coupling", "Round the hub, tooth by tooth", LEAD, blocks)


def round_the_hub(results: Results) -> Iterator[Drawing]:
    gaps, forces = [], []
    for number, index in enumerate(featured(results)):
        stored, name = group(results, f"cases/{index}/coupling"), results.typed.cases[index].name
        if "gap_mm" in stored:
            gaps.append(Curve(stored["place_deg"], 1e3 * stored["gap_mm"], name, *series(number)))
        if "tooth_force_n" in stored:
            places, force = stored["tooth_place_deg"], stored["tooth_force_n"]
            if len(force) > 1 and _has_pitch_errors(results):  # each tooth has a curve of its own
                places, force = (each[force.max(axis=1).argmax()] for each in (places, force))
            order = np.argsort(places, axis=None)
            forces.append(Curve(places.ravel()[order], force.ravel()[order], name, *series(number)))
    if gaps:
        title = "Gap without load, beyond the tightest tooth’s (µm)"
        yield Drawing(title, polar_chart(title, gaps, LEAST_GAP), "For evenly spaced teeth.")
    if forces:
        title = "Normal force on a tooth (N)"
        note = "At the hub’s worst position." if _has_pitch_errors(results) else ""
        yield Drawing(title, polar_chart(title, forces, 0.0), note)


def _has_pitch_errors(results: Results) -> bool:
    return any(results.study[name].get("errors", {}).get("pitch") for name in results.typed.members)


def _against_the_angle(results: Results) -> Iterator[Chart]:
    stored, limits = group(results, "coupling"), results.typed.coupling
    cases = [(case, case.coupling) for case in results.typed.cases if case.coupling]
    angles = [teeth.misalignment_deg for _, teeth in cases]

    def marked(values: list[float | None]) -> Curve:
        return Curve(angles, np.array(values, float), "Cases", INK, 0, marker="diamond")

    if "backlash_mm" in stored:
        x, jam = stored["misalignment_deg"], limits.jam_angle_deg if limits else None
        curves = [
            Curve(x, stored["backlash_mm"]),
            Curve(x[[0, -1]], [0, 0], "", INK, 0.8),
            marked([case.backlash_mm for case, _ in cases]),
        ]
        note = "" if jam is None else f"The coupling jams at {short(jam, 4)}°."
        yield Chart("Backlash", Axis(ANGLE), Axis("Normal backlash (mm)"), curves, note)
    if "loaded/load_factor" in stored:
        curves = [
            Curve(stored["loaded/misalignment_deg"], stored["loaded/load_factor"]),
            marked([teeth.load_factor for _, teeth in cases]),
        ]
        note = "The heaviest tooth’s force over an equal share, at the study’s torque."
        yield Chart("Load factor", Axis(ANGLE), Axis("Load factor", through=[1]), curves, note)
