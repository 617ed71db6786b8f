"""How far the strips part under a unit force on any of them."""

import math

import numpy as np
from scipy.special import ellipe, ellipkm1

from hobbing.numerics.points import Array
from meshing.kernels.compiled import kernel
from meshing.kernels.records import Record
from meshing.loaded.strips.records import SHAFT_SECTIONS, Member, Members, Scratch
from meshing.loaded.strips.strip import centre_of_pressure

FIRST_LOG, LOG_STEP, LOGS = -18.0, 0.125, 192
NEAR_END = 3.0  # half-widths, within which a strip's image in a face end depends on its width


def _potentials() -> Array:
    """(LOGS + 1, 2): the integral of 1 / r over a half ellipse of unit load and half-width, from
    its middle to a length t along the line; and that integral's growth over a step of ln t."""

    def growth(log: Array) -> Array:
        t = np.exp(log)
        elliptic = ellipkm1(t * t / (1 + t * t)) - ellipe(1 / (1 + t * t))
        return np.asarray(4 / math.pi * t * np.hypot(1, t) * elliptic)

    logs = FIRST_LOG + LOG_STEP * np.arange(LOGS + 1)
    nodes, weights = np.polynomial.legendre.leggauss(3)
    steps = growth(logs[:-1, None] + LOG_STEP * (nodes + 1) / 2) @ weights * LOG_STEP / 2
    start = 4 / math.pi * math.exp(FIRST_LOG) * (math.log(4) - FIRST_LOG)
    return np.stack([np.cumsum([start, *steps]), growth(logs) * LOG_STEP], axis=1)


POTENTIALS = _potentials()


@kernel
def _potential(t: float) -> float:
    place = (math.log(abs(t)) - FIRST_LOG) / LOG_STEP
    if not place > 0:
        return 0.0
    row = int(min(place, LOGS))
    s, value, slope = place - row, POTENTIALS[row, 0], POTENTIALS[row, 1]
    if row < LOGS:
        rise, ahead = POTENTIALS[row + 1, 0] - value, POTENTIALS[row + 1, 1]
        slope += s * (3 * rise - 2 * slope - ahead + s * (slope + ahead - 2 * rise))
    return math.copysign(value + s * slope, t)


@kernel
def _deflection(squared: float, length: float, half: float) -> float:
    """Pi times the modulus times a half-space's deflection under a unit force on a strip, at a
    squared distance from its middle."""
    if squared > 3 * length * length + 16 * half * half:
        return 1 / math.sqrt(squared + half * half / 4 - length * length / 6)
    return _near_deflection(math.sqrt(squared), length, half)


@kernel
def _near_deflection(away: float, length: float, half: float) -> float:
    far_end, near_end = (away + length / 2) / half, (away - length / 2) / half
    return (_potential(far_end) - _potential(near_end)) / length


@kernel
def _squared_distance(a: Record, b: Record) -> float:
    x, y, z = a.point[0] - b.point[0], a.point[1] - b.point[1], a.point[2] - b.point[2]
    return float(x * x + y * y + z * z)


@kernel
def add_scaled(target: Array, source: Array, factor: float) -> None:
    for k in range(len(target)):
        target[k] += factor * source[k]


@kernel
def pair_end(strips: Record, rows: Array, start: int) -> int:
    """The row after the last one of the tooth pair that `start` belongs to."""
    end = start + 1
    while end < len(rows) and strips[rows[end]].pair == strips[rows[start]].pair:
        end += 1
    return end


@kernel
def _add_half_space(
    strips: Record, rows: Array, members: Members, matrix: Array, by_width: np.bool_
) -> None:
    """Add the terms that change with the strips' widths, or else the others.

    Each face end is a mirror. That keeps a line of contact from seeing material beyond the face,
    which would raise a false peak of pressure there.
    """
    count, start, end = len(rows), 0, 0
    compliance = (1 / members[0].modulus + 1 / members[1].modulus) / math.pi  # 1 / (pi E*)
    for j in range(count):
        if j == end:
            start, end = j, pair_end(strips, rows, j)
        source = strips[rows[j]]
        length, half = source.length, source.spread
        if by_width:
            for i in range(start, end):
                squared = _squared_distance(source, strips[rows[i]])
                matrix[j * count + i] += compliance * _deflection(squared, length, half)
        if source.near_end != by_width:
            continue
        for member in range(2):
            face, own = members[member].z[-1], 1 / (math.pi * members[member].modulus)
            for i in range(start, end):
                target = strips[rows[i]]
                squared, a, b = (
                    _squared_distance(source, target),
                    source.z[member],
                    target.z[member],
                )
                low = _deflection(squared + 4 * abs((face + a) * (face + b)), length, half)
                high = _deflection(squared + 4 * abs((face - a) * (face - b)), length, half)
                matrix[j * count + i] += own * (low + high)


@kernel
def _shapes(model: Member, radius: float, z: float, out: Array) -> int:
    """`FlankGrid.shapes` at one point: the run that is not zero, and the index of its first."""
    knots, slices = model.knots, model.z
    z = min(max(z, slices[0]), slices[-1])
    row, span = 0, 3
    while row < len(slices) - 2 and z > slices[row + 1]:
        row += 1
    while span < len(knots) - 5 and z > knots[span + 1]:
        span += 1
    share, heights = (z - slices[row]) / (slices[row + 1] - slices[row]), model.heights
    low = heights[0, row] + share * (heights[0, row + 1] - heights[0, row])
    high = heights[1, row] + share * (heights[1, row + 1] - heights[1, row])
    x = min(max(2 * (model.outward * radius - low) / (high - low) - 1, -1.0), 1.0)
    terms = model.remainders.shape[1] // (len(knots) - 4)
    out[0] = 1.0
    for degree in range(1, 4):  # de Boor's recurrence, on each spline's first term
        carried = 0.0
        for k in range(degree):
            left, right = knots[span + k + 1 - degree], knots[span + k + 1]
            part = out[k * terms] / (right - left)
            out[k * terms], carried = carried + (right - z) * part, (z - left) * part
        out[degree * terms] = carried
    value, old = 1.0, 0.0
    for term in range(1, terms):
        value, old = ((2 * term - 1) * x * value - (term - 1) * old) / term, value
        for k in range(4):
            out[k * terms + term] = out[k * terms] * value
    return int((span - 3) * terms)


@kernel
def _add_teeth(strips: Record, rows: Array, model: Member, member: int, work: Scratch) -> None:
    """Add one gear's smooth remainder, which is symmetric."""
    count, reach, first = len(rows), len(model.remainders) // 2, work.first_shape
    size = 4 * model.remainders.shape[1] // (len(model.knots) - 4)
    for i in range(count):
        strip = strips[rows[i]]
        shift = centre_of_pressure(strip)
        radius = strip.radius[member] + shift * strip.radius_rate[member]
        z = strip.z[member] + shift * strip.z_rate[member]
        first[i] = _shapes(model, radius, z, work.shapes[i])
    for j in range(count):
        start = j
        while start < count:
            end = pair_end(strips, rows, start)
            behind = model.order * (strips[rows[j]].pair - strips[rows[start]].pair)
            behind = (behind + model.teeth // 2) % model.teeth - model.teeth // 2
            remainder = model.remainders[reach + min(max(behind, -reach), reach)]
            low, high = first[start], first[start]
            for i in range(start, end):
                low, high = min(low, first[i]), max(high, first[i])
            response = work.response[: high + size - low]
            for k in range(len(response)):
                response[k] = 0.0
            for k in range(size):
                add_scaled(response, remainder[first[j] + k, low:], work.shapes[j, k])
            for i in range(start, end):
                shapes, part, even, odd = work.shapes[i], response[first[i] - low :], 0.0, 0.0
                for k in range(size // 2):
                    even += shapes[2 * k] * part[2 * k]
                    odd += shapes[2 * k + 1] * part[2 * k + 1]
                work.smooth[j * count + i] += even + odd
                if i != j:
                    work.smooth[i * count + j] += even + odd
            start = end


@kernel
def _on_shaft(model: Member, z: float) -> tuple[int, float]:
    """The shaft's section before `z`, and the share of the way to the next."""
    place = min(max((z / model.z[-1] + 1) / 2, 0.0), 1 - 1e-12) * (SHAFT_SECTIONS - 1)
    return int(place), place - int(place)


@kernel
def _bend(model: Member, z: float, force: float, bending: Array) -> None:
    node, share = _on_shaft(model, z)
    for k in range(SHAFT_SECTIONS):
        bending[k] += force * (
            (1 - share) * model.shaft[k, node] + share * model.shaft[k, node + 1]
        )


@kernel
def bend_shafts(strips: Record, members: Members, bending: Array) -> None:
    """Set how far each shaft gives way along the face under these strips' forces."""
    for member in range(2):
        for k in range(SHAFT_SECTIONS):
            bending[member, k] = 0.0
        for i in range(len(strips) if len(members[member].shaft) else 0):
            if strips[i].force > 0:
                _bend(members[member], strips[i].z[member], strips[i].force, bending[member])


@kernel
def _bent(model: Member, z: float, bending: Array) -> float:
    node, share = _on_shaft(model, z)
    return float((1 - share) * bending[node] + share * bending[node + 1])


@kernel
def shaft_retreat(strip: Record, members: Members, bending: Array) -> float:
    return _bent(members[0], strip.z[0], bending[0]) + _bent(members[1], strip.z[1], bending[1])


@kernel
def couple_bodies(strips: Record, rows: Array, members: Members, work: Scratch) -> None:
    """Fill `work.smooth` with all that does not depend on the strips' widths."""
    count = len(rows)
    for k in range(count * count):
        work.smooth[k] = 0.0
    for j in range(count):
        strip = strips[rows[j]]
        room = min(members[0].z[-1] - abs(strip.z[0]), members[1].z[-1] - abs(strip.z[1]))
        strip.near_end = room < NEAR_END * strip.spread
    _add_half_space(strips, rows, members, work.smooth, np.False_)
    for member in range(2):
        model, bending = members[member], work.vectors[0]
        _add_teeth(strips, rows, model, member, work)
        for j in range(count if len(model.shaft) else 0):
            for k in range(SHAFT_SECTIONS):
                bending[k] = 0.0
            _bend(model, strips[rows[j]].z[member], 1.0, bending)
            for i in range(count):
                work.smooth[j * count + i] += _bent(model, strips[rows[i]].z[member], bending)


@kernel
def couple_surfaces(strips: Record, rows: Array, members: Members, work: Scratch) -> None:
    """Fill `work.total`, for the strips' present widths."""
    for k in range(len(rows) ** 2):
        work.total[k] = work.smooth[k]
    _add_half_space(strips, rows, members, work.total, np.True_)
