"""Contact forces that are never negative, leave no overlap and balance the torque."""

import math

from hobbing.numerics.points import Array
from meshing.kernels.compiled import kernel
from meshing.kernels.records import Record, constants
from meshing.loaded.strips.flexibility import add_scaled
from meshing.loaded.strips.records import Scratch

OVERLAP = 1e-8  # of the approach: less overlap than this is rounding
PATIENCE = 5  # exchanges of whole blocks that may pass without progress
MOST_EXCHANGES = 400
# Rows of `Scratch.vectors`.
GAPS, GEAR_ARMS, PINION_ARMS, FORCES, SEPARATIONS, PER_TURN, PER_GAP = constants(range(1, 8))


@kernel
def balance(work: Scratch, count: int, torque: float) -> float:
    """Solve separation = flexibility x force + gap - gear arm x wind-up, strip by strip.

    Either the force or the separation is zero in each, and the forces' moment about the pinion's
    axis is the torque. The forces that are given mark the strips expected to carry. Gives the
    wind-up, or NaN. This is block principal pivoting (Júdice and Pires 1994), which does not need
    the matrix to be symmetric.
    """
    vectors, loaded = work.vectors, work.rows[1]
    forces, separations, arms = vectors[FORCES], vectors[SEPARATIONS][:count], vectors[GEAR_ARMS]
    fewest, patience = count + 1, PATIENCE
    for _ in range(MOST_EXCHANGES):
        size = 0
        for i in range(count):
            if forces[i] > 0:
                loaded[size], size = i, size + 1
            forces[i] = 0.0
        _eliminate(work, count, loaded[:size])
        by_turn = by_gap = 0.0
        for k in range(size):
            by_turn += vectors[PINION_ARMS, loaded[k]] * vectors[PER_TURN, k]
            by_gap += vectors[PINION_ARMS, loaded[k]] * vectors[PER_GAP, k]
        wind_up = (torque + by_gap) / by_turn
        for i in range(count):
            separations[i] = vectors[GAPS, i] - arms[i] * wind_up
        for k in range(size):
            forces[loaded[k]] = wind_up * vectors[PER_TURN, k] - vectors[PER_GAP, k]
            add_scaled(separations, work.total[loaded[k] * count :], forces[loaded[k]])
        wrong, last, slack = 0, 0, OVERLAP * abs(wind_up) * arms[0]
        for i in range(count):
            if forces[i] != 0 and not abs(separations[i]) <= 1e3 * slack:
                return math.nan
            if forces[i] < 0 or (forces[i] == 0 and separations[i] < -slack):
                wrong, last = wrong + 1, i
        if not wrong:
            return float(wind_up)
        fewest, patience = (wrong, PATIENCE) if wrong < fewest else (fewest, patience - 1)
        for i in range(count):
            carries = forces[i] != 0
            if forces[i] < 0 or (not carries and separations[i] < -slack):
                carries ^= patience >= 0 or i == last
            forces[i] = 1.0 if carries else 0.0
    return math.nan


@kernel
def _eliminate(work: Scratch, count: int, loaded: Record) -> None:
    """The forces on the loaded strips per wind-up, and those that would close their gaps.

    A flexibility is positive definite or nearly so, and needs no pivoting.
    """
    size, factors, vectors = len(loaded), work.factors, work.vectors
    width = size + 2
    for i in range(size):
        row: Array = factors[i * width : (i + 1) * width]
        for j in range(size):
            row[j] = work.total[loaded[j] * count + loaded[i]]
        row[size], row[size + 1] = vectors[GEAR_ARMS, loaded[i]], vectors[GAPS, loaded[i]]
        for k in range(i):  # each earlier row has been divided by its diagonal
            add_scaled(row[k + 1 :], factors[k * width + k + 1 :], -row[k])
        inverse = 1 / row[i]
        for j in range(i, width):
            row[j] *= inverse
    for i in range(size - 1, -1, -1):
        per_turn, per_gap = factors[i * width + size], factors[i * width + size + 1]
        for j in range(i + 1, size):
            per_turn -= factors[i * width + j] * vectors[PER_TURN, j]
            per_gap -= factors[i * width + j] * vectors[PER_GAP, j]
        vectors[PER_TURN, i], vectors[PER_GAP, i] = per_turn, per_gap
