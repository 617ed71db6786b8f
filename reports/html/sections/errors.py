"""Error curves of successive tooth pairs, and their envelope."""

import numpy as np

from hobbing.numerics.points import Array
from reports.colors import BLUE, INK, SKY
from reports.drawing.charts import Axis, Chart, Curve, padded
from reports.html.blocks import Grid, Section
from reports.html.cases import featured, for_each_case, micrometres_per_arcsecond, selection_note
from reports.results import Results
from reports.words import fixed

PITCHES_SHOWN = 3
FLAT_BELOW = 0.5  # micrometres: the least height of a chart, so that round-off looks like nothing
LEAD = (
    "How far the gear runs ahead of perfect gearing. Each thin curve is one tooth pair, and the "
    "pair that is furthest ahead drives. Their envelope is the transmission error that a "
    "single-flank tester records. Zero is each case’s highest point, and all charts share a scale."
)


def section(results: Results) -> Section | None:
    touching = [i for i in range(len(results.typed.cases)) if f"cases/{i}/edges" in results.arrays]
    if not touching:
        return None
    shared = max((_depth(results, i) for i in featured(results) if i in touching), default=0)
    charts = for_each_case(
        results,
        lambda i: [_chart(results, i, max(shared, _depth(results, i)))] if i in touching else [],
        remark=False,
    )
    return Section("Errors", "Transmission error", LEAD, [*selection_note(results), Grid(charts)])


def _depth(results: Results, index: int) -> float:
    """How far below its peak a chart should reach, in arc seconds."""
    case = results.typed.cases[index]
    envelope, one_pair = case.transmission_error_arcsec or 0, case.kinematic_error_arcsec or 0
    least = FLAT_BELOW / micrometres_per_arcsecond(results)
    return max(1.5 * envelope, min(one_pair, 5 * envelope), least)


def _chart(results: Results, index: int, depth: float) -> Chart:
    def stored(name: str) -> Array:
        return results.arrays[f"cases/{index}/{name}"]

    pitch = 360 / results.study["pinion"]["teeth"]
    cycle, envelope = stored("cycle/pinion_angle_deg"), stored("cycle/transmission_error_arcsec")
    peak = np.nanmax(envelope)
    path, error = stored("pinion_angle_deg"), stored("kinematic_error_arcsec") - peak
    reach = max(PITCHES_SHOWN * pitch, 1.1 * np.ptp(path)) / 2
    limits = [float(path.mean() - reach), float(path.mean() + reach)]

    one_pitch = cycle < cycle[0] + pitch * (1 - 1e-6)
    copies = np.arange((limits[0] - cycle[0]) // pitch, (limits[1] - cycle[0]) // pitch + 1)
    angles = (cycle[one_pitch] + pitch * copies[:, None]).ravel()
    shown = (angles >= limits[0]) & (angles <= limits[1])
    heights = np.tile(envelope[one_pitch], len(copies)) - peak
    most = int((reach + np.ptp(path) / 2) // pitch)
    shifts = pitch * np.delete(np.arange(-most, most + 1), most)[:, None]
    others = (np.append(path, np.nan) + shifts).ravel(), np.tile([*error, np.nan], len(shifts))

    factor = micrometres_per_arcsecond(results)
    curves = [
        Curve(angles[shown], heights[shown], "envelope", INK, 4),
        Curve(*others, "other pairs", SKY, 1.4),
        Curve(path, error, "one pair", BLUE, 1.6),
    ]
    x, y = Axis("Pinion angle (°)", limits), Axis("Gear error (arcsec)", padded([-depth, 0]))
    size = results.typed.cases[index].transmission_error_arcsec or 0
    title = f"{fixed(size, 2)} arcsec, or {fixed(size * factor, 2)} µm, peak to peak"
    return Chart(title, x, y, curves, right=("Along the line of action (µm)", factor))
