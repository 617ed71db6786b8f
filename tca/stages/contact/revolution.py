"""Transmission error over all combinations of teeth, for runs and for sweeps."""

import contextlib
from typing import Any

import numpy as np

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from meshing.pair import Mounting
from meshing.rigid.revolution import WholeMesh, revolution
from meshing.rigid.solver import Solver
from meshing.transmission import HARMONICS, along_line_of_action
from reports.records.revolution import Revolution
from tca.stages.contact.values import ARCSECONDS, DEGREES
from tca.stages.part import Part

MOST_LINES, FAINTEST = 400, 1e-4  # the latter as a share of the strongest line
MOST_POINTS = 8000


def over_all_teeth(solver: Solver, mounting: Mounting) -> Part[Revolution] | None:
    """None if the teeth part during a cycle."""
    if not (solved := _solved(solver, mounting)):
        return None
    (size, found), (pinion, gear) = solved, solver.pair.gears
    cycles, steps = found.error.shape
    record = Revolution(
        transmission_error_arcsec=size * ARCSECONDS,
        transmission_error_um=1e3 * along_line_of_action(solver.pair, solver.side, size),
        mesh_cycles=cycles,
    )
    shown = max(pinion.teeth, gear.teeth) * steps
    points = np.arange(0, shown + 1, -(-shown // MOST_POINTS))
    lines, amplitudes = _spectrum(found.error)
    arrays = {
        "revolution/pinion_angle_deg": points / steps * pinion.pitch_angle * DEGREES,
        "revolution/transmission_error_arcsec": found.error.take(points, mode="wrap") * ARCSECONDS,
        "revolution/order": lines * pinion.teeth / cycles,
        "revolution/amplitude_arcsec": amplitudes * ARCSECONDS,
    }
    return Part(record, arrays)


def swept(solver: Solver, mountings: Array) -> Any:
    """In arc seconds, for each mounting. NaN if the teeth part or a solve fails."""
    sizes = np.full(len(mountings), np.nan)
    for index, errors in enumerate(mountings):
        with contextlib.suppress(ConvergenceError):
            if solved := _solved(solver, Mounting(*errors)):
                sizes[index] = solved[0] * ARCSECONDS
    return sizes


def _solved(solver: Solver, mounting: Mounting) -> tuple[float, WholeMesh] | None:
    row = solver.summarise(mounting, with_backlash=False)[0]
    if not np.isfinite(row["transmission_error"]):
        return None
    found = revolution(solver.pair, solver.side, solver.meshes[:1], mounting.center_distance_error)
    return max(row["transmission_error"] + found.added, 0.0), found


def _spectrum(error: Array) -> tuple[Array, Array]:
    """The strongest lines, as waves in the whole period, and their amplitudes."""
    amplitudes = 2 * np.abs(np.fft.rfft(error.ravel())[1 : HARMONICS * len(error) + 1])
    strongest = np.sort(np.argsort(amplitudes)[-MOST_LINES:])
    strongest = strongest[amplitudes[strongest] >= FAINTEST * amplitudes.max()]
    return strongest + 1.0, amplitudes[strongest] / error.size
