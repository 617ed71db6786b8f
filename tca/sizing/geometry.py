"""Every pair of gears that a brief allows, before its face width is chosen."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from meshing.nominal import GEAR, PINION
from meshing.sizing.gearsets import Gearsets, Rows
from tca.sizing.brief import ROUNDING, Brief, length_step, too_large, usual_backlash
from tca.sizing.candidate import Candidate, Choice
from tca.study.drawing_rules import thickness_keys
from tca.study.searches.size import holds

MOST_COMBINATIONS = 20_000_000  # of module, angles and teeth, before the centre distance thins them
MOST_GEARSETS = 1_000_000
FREE_SHIFTS = np.arange(-3, 9) / 10  # of the pinion, where sliding is not balanced
LARGEST_SHIFT = 1.5
SHIFT_MISFIT = 0.02  # by which two held shifts may miss the centre distance: backlash takes it up
LEAST_ADDENDUM = 0.5


def gearsets(brief: Brief) -> list[tuple[Choice, Gearsets]]:
    """For each module and pressure angle. A space past the limits is refused before it is made."""
    angles = len(brief.pressure_angles) * sum(len(helices) for _, helices in brief.modules)
    if (count := angles * brief.teeth.shape[1]) > MOST_COMBINATIONS:
        raise too_large(count, "sets of module, angles and teeth", MOST_COMBINATIONS)
    found, count = [], 0
    for (module, helices), angle in product(brief.modules, brief.pressure_angles):
        shared = Choice(module, angle, 0.0, distance=1.0)
        for sets in _placed(brief, shared, helices):
            count += len(sets) * len(_pinion_shifts(brief))
            if count > MOST_GEARSETS:
                raise too_large(count, "pairs of gears", MOST_GEARSETS)
            found.append((shared, sets))
    return [(shared, _finished(brief, _shifted(brief, sets))) for shared, sets in found]


def keeps_the_rules(brief: Brief, sets: Gearsets) -> Rows:
    size, study = brief.size, brief.study
    sides = ("drive", "coast") if study.both_flanks else (study.contact.flank,)
    sound = sets.tips_clear & (np.abs(sets.shifts).max(axis=0) <= LARGEST_SHIFT)
    sound &= sets.addenda.min(axis=0) >= min(
        LEAST_ADDENDUM, *(g.addendum_factor for g in sets.like)
    )
    for side in sides:
        sound &= sets.contact_ratio(side) >= size.min_contact_ratio  # type: ignore[arg-type]
    if brief.regular:
        sound &= sets.top_lands.min(axis=0) >= size.min_top_land_factor
        sound &= size.allow_undercut | (sets.spare_shift.min(axis=0) >= 0)
    return np.asarray(sound)


def ranges(first: Rows, counts: Rows) -> tuple[Rows, Rows]:
    """For runs of whole numbers: the run that each belongs to, and the numbers."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) + (first - np.cumsum(counts) + counts)[rows]


def _placed(brief: Brief, shared: Choice, helices: list[float]) -> Iterator[Gearsets]:
    """At each round centre distance that their shifts can reach. Nothing, if there is none."""
    like, module, sums = Candidate(brief, shared).like, shared.module, brief.size.shift_sum
    teeth = np.tile(brief.teeth, len(helices)).astype(float)
    helix, zeros = np.radians(np.repeat(helices, brief.teeth.shape[1])), np.zeros_like(teeth)
    addenda = zeros + [[gear.addendum_factor] for gear in like]
    sets = Gearsets(like, teeth, helix, zeros[0], zeros, addenda, zeros)
    (low, high), unshifted = brief.distances, sets.unshifted_distance
    held = [shift for shift in brief.shifts if shift is not None]
    if held[1:]:
        distance = unshifted
        for _ in range(12):  # a module of shift parts the axes by a little under a module
            lacking = sum(held) - replace(sets, distance=distance).tight_shift_sum
            distance = distance + sets.outward * module * lacking
        sets = replace(sets, distance=distance.round(3).clip(low, high))
        fits = np.abs(sets.tight_shift_sum - sum(held)) <= SHIFT_MISFIT
    else:
        step, near, far = length_step(module), sums.min - 0.5, sums.max
        nearest, farthest = (unshifted + module * parted for parted in (near, far))
        first = np.floor(np.maximum(nearest, low) / step + ROUNDING).astype(int)
        last = np.ceil(np.minimum(farthest, high) / step - ROUNDING).astype(int)
        counts = np.where((nearest <= high) & (farthest >= low), last - first + 1, 0)
        counts = np.minimum(counts, 1) if low == high else counts
        if counts.sum() > MOST_COMBINATIONS / 4:
            raise too_large(counts.sum() / 3, "pairs of gears", MOST_GEARSETS)
        rows, steps = ranges(first, counts)
        sets = replace(sets.take(rows), distance=(step * steps).round(6).clip(max(low, step), high))
        total = sets.outward * sets.tight_shift_sum
        fits = (total >= sums.min - ROUNDING) & (total <= sums.max + ROUNDING)
    fits &= np.minimum(*sets.working_angles) > 0
    if fits.any():
        yield sets.take(fits)


def _pinion_shifts(brief: Brief) -> list[float | None]:
    """None stands for the one that follows from the gear's, or from the sliding."""
    if any(shift is not None for shift in brief.shifts):
        return brief.shifts[:1]
    turned = any(table.tip_diameter for table in brief.tables)  # the shifts then move no tip
    return [None] if brief.size.balanced_sliding and not turned else FREE_SHIFTS.tolist()


def _shifted(brief: Brief, sets: Gearsets) -> Gearsets:
    """The pinion's shift is in hundredths, and the gear's makes up the sum to four places."""
    tried, mate = _pinion_shifts(brief), brief.shifts[GEAR]
    if tried[0] is not None:
        shift = np.tile(np.array(tried, dtype=float), len(sets))
        sets = sets.take(np.repeat(np.arange(len(sets)), len(tried)))
    elif mate is not None:
        shift = (sets.tight_shift_sum - mate).round(4)
    else:
        shift = sets.balanced_shift().round(2)
        if not brief.size.allow_undercut:  # which comes before the balance
            spare = _thinned(brief, sets.with_pinion_shift(shift)).spare_shift
            lacking = np.ceil(100 * (-spare).clip(0)) / 100
            shift = (shift + lacking[PINION] - lacking[GEAR]).round(2)
    rest = (sets.tight_shift_sum - shift).round(4) if mate is None else np.full_like(shift, mate)
    return replace(sets, shifts=np.array([shift, rest]) + 0.0)


def _thinned(brief: Brief, sets: Gearsets) -> Gearsets:
    """As `Drawing` shares out the backlash."""
    held = np.array([[gear.thickness_allowance] for gear in sets.like])
    given = brief.study.pair.backlash
    if brief.holds_thickness and given is None:
        return replace(sets, allowances=held + 0 * sets.shifts)
    wanted = usual_backlash(sets.module, sets.distance) if given is None else given
    play = sum(gear.thickness_reduction - gear.thickness_allowance for gear in sets.like)
    play += (sets.tight_shift_sum - sets.shifts.sum(axis=0)) * sets.module * sets.tangents
    free = np.array([[not thickness_keys(table)] for table in brief.tables])
    share = (play - wanted / math.cos(sets.like[GEAR].pressure_angle.drive)) / max(free.sum(), 1)
    return replace(sets, allowances=held + free * share)


def _finished(brief: Brief, sets: Gearsets) -> Gearsets:
    """With their allowances, and with tips that are not held shortened by whole hundredths."""
    sets = _thinned(brief, sets)
    free = [[not holds(table, "addendum_factor", "tip_diameter")] for table in brief.tables]
    shortened = sets.clearing_addenda().round(2)
    needed = np.array(free) & (shortened < sets.addenda - 0.025)
    return replace(sets, addenda=np.where(needed, shortened, sets.addenda))
