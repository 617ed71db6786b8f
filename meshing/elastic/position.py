"""Solve loaded contact at one position of the pinion, on a grid that is fitted to it."""

import math
from collections.abc import Sequence

import numpy as np

from hobbing.errors import ConvergenceError, GeometryError, InputError
from meshing.elastic import adapt, zones
from meshing.elastic.cells import MARGIN, Cells, lay_strips, place_cells
from meshing.elastic.contact import LoadedContact
from meshing.elastic.flexibility import flexibility
from meshing.elastic.model import LARGEST_APPROACH, Mounted
from meshing.elastic.pressure import Balance, balance

COARSE_STRIPS, COARSE_CELLS = 12, 5
STRIPS, CELLS = 21, 11  # on a tooth pair, and across a strip; odd, so that one lies on a peak
FEWEST_STRIPS, ALL_STRIPS = 7, 90
TIGHTENING_PASSES, MOST_PASSES = 6, 18
LEAST_APPROACH = 1e-10  # modules: the accuracy of the flanks' patches


class LoadError(InputError):
    """A load so heavy or so light that no answer would mean anything."""


def solve(mounted: Mounted, angle: float, torque: float) -> LoadedContact | None:
    """Press the teeth together with `torque` (N mm) on the pinion; None if no flanks meet."""
    cover = 0.0
    while first := zones.estimate(mounted, angle, torque, cover):
        contact = _on_fitted_grid(mounted, angle, torque, first)
        if contact.wind_up < 0.95 * first.cover:
            return contact
        cover = 1.3 * contact.wind_up
    return None


def _on_fitted_grid(
    mounted: Mounted, angle: float, torque: float, first: zones.LoadedZones
) -> LoadedContact:
    """Solve on a coarse grid, then on fine ones until one fits the contact.

    Returns early, and roughly, if the teeth yield further than the estimate covers.
    """
    elastic, bands = mounted.elastic, first.bands
    counts, across = [COARSE_STRIPS] * len(bands), COARSE_CELLS
    for attempt in range(MOST_PASSES):
        strips = lay_strips(mounted, angle, bands, counts, across)
        cells = place_cells(mounted, angle, strips)
        found, solved = _press(mounted, cells, first.rigid_turn, torque)
        turn = first.rigid_turn
        contact = LoadedContact(mounted, angle, cells, found.forces, turn, turn - found.wind_up)
        _check_approach(found.wind_up * strips.valley["arm"].mean(), elastic.module)
        if found.wind_up >= 0.95 * first.cover:
            return contact
        tighten = attempt < TIGHTENING_PASSES
        verdict = adapt.revise(bands, counts, strips, solved, tighten)
        if attempt and not verdict.spills and not (verdict.loose and tighten):
            return contact
        bands = verdict.bands
        counts, across = _strip_counts(bands, elastic.refinement), _odd(CELLS * elastic.refinement)
    raise ConvergenceError(
        f"no grid fitted the contact at a pinion angle of {math.degrees(angle):.4g} degrees"
    )


def _check_approach(approach: float, module: float) -> None:
    if approach > LARGEST_APPROACH * module:
        raise LoadError(
            f"the teeth would yield by {approach:.3g} mm, over {LARGEST_APPROACH} modules, which "
            "is outside linear elasticity. Lower the load, or check its unit and the material"
        )
    if approach < LEAST_APPROACH * module:
        raise LoadError(
            f"the teeth would yield by only {approach:.2g} mm, less than the error of their "
            "computed surfaces. Raise the load, or use the unloaded results"
        )


def _press(
    mounted: Mounted, cells: Cells, rigid_turn: float, torque: float
) -> tuple[Balance, adapt.Solved]:
    strips, (pinion_arms, gear_arms) = cells.strips, cells.arms
    if min(pinion_arms.min(), gear_arms.min()) <= 0:
        raise GeometryError(
            "the teeth meet where they cannot drive each other. Lessen the assembly errors."
        )
    total, smooth = flexibility(mounted, cells)
    across = strips.edges.shape[1] - 1
    inner = np.abs(np.linspace(-1, 1, 2 * across + 1)[1::2]) < 1 / MARGIN
    guess = np.outer(strips.load > 0, inner).ravel()
    gaps = gear_arms * (rigid_turn - cells.turn)
    found = balance(total, gaps, gear_arms, pinion_arms, torque, guess)
    bent = (smooth @ found.forces).reshape(-1, across)
    span = (strips.edges[:, -2] - strips.edges[:, 0]) * strips.valley["stretch"]
    return found, adapt.Solved(
        found.forces.reshape(-1, across),
        (found.separations / (gear_arms * found.wind_up)).reshape(-1, across),
        (bent[:, -1] - bent[:, 0]) / span,
    )


def _strip_counts(bands: Sequence[zones.Band], refinement: float) -> list[int]:
    """Strips for each band: few where it carries little, and fewer each where there are many."""
    heaviest = max(band.load.max() for band in bands)
    wanted = np.array([STRIPS if band.load.max() > 0.05 * heaviest else 0 for band in bands])
    wanted = np.maximum(wanted * min(1, ALL_STRIPS / wanted.sum()), FEWEST_STRIPS)
    return [_odd(count * refinement) for count in wanted]


def _odd(count: float) -> int:
    return max(2 * int(count / 2) + 1, 7)
