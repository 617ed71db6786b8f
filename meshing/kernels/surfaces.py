"""A packed flank's surface and its boundary curves, at the flank's parameters (u, z).

A wholly generated flank is one Chebyshev patch. Any other is two tables, the flank above the form
line and the recut below it. There `u` is a height that runs through both, and `flank.face` says
which is meant: either one, continued smoothly past its limits, or the WHOLE as it was cut.
"""

import math

from hobbing.numerics.points import Array
from meshing.kernels.compiled import kernel
from meshing.kernels.finish import finish_turn
from meshing.kernels.jets import Jet, bicubic, chain, combine, shifted
from meshing.kernels.records import (
    AT_TIP,
    CELL_DEGREE,
    CELLS,
    DATUM_RADIUS,
    FLANK_FACE,
    FORM_PARAMETER,
    FORM_RADIUS,
    HEIGHTS,
    MAX_PIECES,
    RECUT_FACE,
    RISE,
    ROOT_RADIUS,
    TIP_PARAMETER,
    WHOLE,
    PackedFlank,
)


@kernel
def surface(flank: PackedFlank, basis: Array, u: float, z: float) -> tuple[Jet, Jet]:
    """Radius and polar angle of a flank with its finish. `basis` is scratch space."""
    radius, angle = cut_surface(flank, basis, u, z)
    if flank.finish.active:
        angle = finished(flank, angle, radius, Jet(z, 0.0, 1.0, 0.0, 0.0, 0.0))
    return radius, angle


@kernel
def finished(flank: PackedFlank, angle: Jet, radius: Jet, z: Jet) -> Jet:
    """The polar angle of a point of the cut, once the finish is taken off."""
    if flank.finish.follows_datum:
        rise, slope, bend = boundary(flank, piece_at(flank, z.value), HEIGHTS, RISE, z.value)
        radius = combine(radius, 1.0, chain(Jet(rise, slope, 0.0, bend, 0.0, 0.0), z, z), -1.0)
    return combine(angle, 1.0, finish_turn(flank.finish, radius, z), 1.0)


@kernel
def cut_surface(flank: PackedFlank, basis: Array, u: float, z: float) -> tuple[Jet, Jet]:
    return _on_tables(flank, u, z) if flank.tabulated else _on_patch(flank, basis, u, z)


@kernel
def _on_patch(flank: PackedFlank, basis: Array, u: float, z: float) -> tuple[Jet, Jet]:
    by_u, by_z = flank.by_u_half, flank.by_half_face
    x, y = (u - flank.u_middle) * by_u, z * by_z
    if flank.celled and abs(x) <= 1 and abs(y) <= 1:
        across, along = (
            min(int((x + 1) * (CELLS / 2)), CELLS - 1),
            min(int((y + 1) * (CELLS / 2)), CELLS - 1),
        )
        du = (x + 1 - (across + 0.5) * (2 / CELLS)) * flank.u_half
        dz = (y + 1 - (along + 0.5) * (2 / CELLS)) * flank.half_face
        cell = flank.cells[along, across]
        return _taylor(cell[0], du, dz), _taylor(cell[1], du, dz)
    # Chebyshev's recurrence and its two derivatives, started from the term of degree -1.
    t, dt, ddt, old, d_old, dd_old = 1.0, 0.0, 0.0, x, by_u, 0.0
    for i in range(flank.columns):
        basis[i, 0], basis[i, 1], basis[i, 2] = t, dt, ddt
        ddt, dd_old = 2 * x * ddt + (4 * by_u * dt - dd_old), ddt
        dt, d_old = 2 * x * dt + (2 * by_u * t - d_old), dt
        t, old = 2 * x * t - old, t
    r = r_u = r_z = r_uu = r_uz = r_zz = a = a_u = a_z = a_uu = a_uz = a_zz = 0.0
    t, dt, ddt, old, d_old, dd_old = 1.0, 0.0, 0.0, y, by_z, 0.0
    coefficients = flank.coefficients
    for j in range(flank.rows):
        r0 = r1 = r2 = a0 = a1 = a2 = 0.0
        for i in range(flank.row_terms[j]):
            radius, angle = coefficients[j, i, 0], coefficients[j, i, 1]
            b0, b1, b2 = basis[i, 0], basis[i, 1], basis[i, 2]
            r0, r1, r2 = r0 + radius * b0, r1 + radius * b1, r2 + radius * b2
            a0, a1, a2 = a0 + angle * b0, a1 + angle * b1, a2 + angle * b2
        r, r_u, r_uu = r + r0 * t, r_u + r1 * t, r_uu + r2 * t
        r_z, r_uz, r_zz = r_z + r0 * dt, r_uz + r1 * dt, r_zz + r0 * ddt
        a, a_u, a_uu = a + a0 * t, a_u + a1 * t, a_uu + a2 * t
        a_z, a_uz, a_zz = a_z + a0 * dt, a_uz + a1 * dt, a_zz + a0 * ddt
        ddt, dd_old = 2 * y * ddt + (4 * by_z * dt - dd_old), ddt
        dt, d_old = 2 * y * dt + (2 * by_z * t - d_old), dt
        t, old = 2 * y * t - old, t
    return Jet(r, r_u, r_z, r_uu, r_uz, r_zz), Jet(a, a_u, a_z, a_uu, a_uz, a_zz)


@kernel
def _taylor(terms: Array, du: float, dz: float) -> Jet:
    """By Horner's rule, for a third of the cost of the whole series."""
    f = f_u = f_z = f_uu = f_uz = f_zz = 0.0
    for count in range(CELL_DEGREE + 1):
        row = CELL_DEGREE - count
        p, p_u, p_uu = terms[row, count], 0.0, 0.0
        for step in range(count):
            p, p_u, p_uu = p * du + terms[row, count - 1 - step], p_u * du + p, p_uu * du + p_u
        f, f_z, f_zz = f * dz + p, f_z * dz + f, f_zz * dz + f_z
        f_u, f_uz, f_uu = f_u * dz + p_u, f_uz * dz + f_u, f_uu * dz + p_uu
    return Jet(f, f_u, f_z, 2 * f_uu, f_uz, 2 * f_zz)


@kernel
def _on_tables(flank: PackedFlank, u: float, z: float) -> tuple[Jet, Jet]:
    """Beyond its own range each table goes on as a quadratic."""
    section = min(max(z, -flank.half_face), flank.half_face)
    piece = piece_at(flank, section)
    datum = _height(flank, piece, DATUM_RADIUS, section)
    low = boundary(flank, piece, RECUT_FACE, FORM_PARAMETER, section)[0]
    top = boundary(flank, piece, RECUT_FACE, TIP_PARAMETER, section)[0]
    recut = flank.face == RECUT_FACE
    if flank.face == WHOLE:
        recut = low < top and (u < top or flank.joints[piece] == AT_TIP)
    if recut:
        inside = min(max(u, low), top)
        angle = _recut_angle(flank, piece, datum, inside, section)
    else:
        inside = min(max(u, flank.u_middle - flank.u_half), flank.u_middle + flank.u_half)
        angle = _flank_angle(flank, piece, inside, section)
    radius = shifted(Jet(datum.value, 1.0, datum.by_z, 0.0, 0.0, datum.by_zz), u, z - section)
    return radius, shifted(angle, u - inside, z - section)


@kernel
def _flank_angle(flank: PackedFlank, piece: int, u: float, z: float) -> Jet:
    return _bicubic(flank, FLANK_FACE, piece, flank.u_middle - flank.u_half, 2 * flank.u_half, u, z)


@kernel
def _recut_angle(flank: PackedFlank, piece: int, datum: Jet, u: float, z: float) -> Jet:
    """The root's table, whose parameter is the square root of the share of height from the root
    to the form line. As in `Sections.fillet`, its end is drawn to the flank."""
    root, form = _height(flank, piece, ROOT_RADIUS, z), _height(flank, piece, FORM_RADIUS, z)
    section = Jet(z, 0.0, 1.0, 0.0, 0.0, 0.0)
    above = combine(Jet(datum.value + u, 1.0, datum.by_z, 0.0, 0.0, datum.by_zz), 1.0, root, -1.0)
    depth = combine(form, 1.0, root, -1.0)
    k = 1 / depth.value
    h = above.value * k
    share = chain(Jet(h, k, -h * k, 0.0, -k * k, 2 * h * k * k), above, depth)
    v = math.sqrt(h)
    parameter = chain(Jet(v, 0.5 / v, 0.0, -0.25 / (v * h), 0.0, 0.0), share, section)
    angle = chain(_bicubic(flank, RECUT_FACE, piece, 0.0, 1.0, v, z), parameter, section)

    joint = combine(form, 1.0, datum, -1.0)
    start = chain(_flank_angle(flank, piece, joint.value, z), joint, section)
    end = _bicubic(flank, RECUT_FACE, piece, 0.0, 1.0, 1.0, z)
    step = combine(start, 1.0, Jet(end.value, 0.0, end.by_z, 0.0, 0.0, end.by_zz), -1.0)
    drawn = chain(
        Jet(h * h * step.value, 2 * h * step.value, h * h, 2 * step.value, 2 * h, 0.0), share, step
    )
    return combine(angle, 1.0, drawn, 1.0)


@kernel
def _bicubic(
    flank: PackedFlank, face: int, piece: int, first: float, span: float, u: float, z: float
) -> Jet:
    """A face's table, whose columns lie evenly over `span` from `first`."""
    cells = flank.table_columns[face] - 1
    place = (u - first) / span * cells
    column = int(min(place, cells - 1)) if place > 0 else 0
    row, start = flank.table_rows[piece], flank.breaks[piece]
    near, far, width = (
        flank.tables[face, row],
        flank.tables[face, row + 1],
        flank.breaks[piece + 1] - start,
    )
    corners = near[column], near[column + 1], far[column], far[column + 1]
    return bicubic(corners, place - column, span / cells, (z - start) / width, width)


@kernel
def _height(flank: PackedFlank, piece: int, curve: int, z: float) -> Jet:
    value, slope, bend = boundary(flank, piece, HEIGHTS, curve, z)
    return Jet(value, 0.0, slope, 0.0, 0.0, bend)


@kernel
def piece_at(flank: PackedFlank, z: float) -> int:
    """The piece of the flank's boundary curves that holds a section."""
    breaks = flank.breaks
    share = (min(max(z * flank.by_half_face, -1.0), 1.0) + 1) / 2 if z == z else 0.0
    piece = flank.piece_from[int(share * MAX_PIECES)]
    while piece > 0 and z < breaks[piece]:
        piece -= 1
    while piece < flank.pieces - 1 and z > breaks[piece + 1]:
        piece += 1
    return piece


@kernel
def boundary(
    flank: PackedFlank, piece: int, face: int, curve: int, z: float
) -> tuple[float, float, float]:
    """One of a face's boundary curves and its two derivatives; straight beyond the face ends."""
    inside = min(max(z, -flank.half_face), flank.half_face)
    d, c = inside - flank.breaks[piece], flank.boundaries
    c3, c2, c1 = c[face, piece, curve, 0], c[face, piece, curve, 1], c[face, piece, curve, 2]
    slope = (3 * c3 * d + 2 * c2) * d + c1
    value = ((c3 * d + c2) * d + c1) * d + c[face, piece, curve, 3]
    return value + slope * (z - inside), slope, 6 * c3 * d + 2 * c2
