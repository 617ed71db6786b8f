"""Values that carry their first and second derivatives by the flank's parameters (u, z)."""

from meshing.rigid.compiled import kernel
from meshing.rigid.records import Record

# f, f_u, f_z, f_uu, f_uz, f_zz
Jet = tuple[float, float, float, float, float, float]


@kernel
def combine(a: Jet, a_weight: float, b: Jet, b_weight: float) -> Jet:
    return (
        a_weight * a[0] + b_weight * b[0],
        a_weight * a[1] + b_weight * b[1],
        a_weight * a[2] + b_weight * b[2],
        a_weight * a[3] + b_weight * b[3],
        a_weight * a[4] + b_weight * b[4],
        a_weight * a[5] + b_weight * b[5],
    )


@kernel
def chain(f: Jet, a: Jet, b: Jet) -> Jet:
    """The jet of f(a, b), given the jet of f by its own two arguments."""
    a_u, a_z = f[3] * a[1] + f[4] * b[1], f[3] * a[2] + f[4] * b[2]
    b_u, b_z = f[4] * a[1] + f[5] * b[1], f[4] * a[2] + f[5] * b[2]
    return (
        f[0],
        f[1] * a[1] + f[2] * b[1],
        f[1] * a[2] + f[2] * b[2],
        f[1] * a[3] + f[2] * b[3] + a_u * a[1] + b_u * b[1],
        f[1] * a[4] + f[2] * b[4] + a_z * a[1] + b_z * b[1],
        f[1] * a[5] + f[2] * b[5] + a_z * a[2] + b_z * b[2],
    )


@kernel
def by_radius(f: Jet, r: Jet) -> Jet:
    """The jet of f by (r, z), given those of f and of the radius r by (u, z).

    Implicit differentiation: f - f_r r is stationary in u, so its second derivatives follow a
    change of variables as if that were linear, with du = (dr - r_z dz) / r_u.
    """
    u_r = 1 / r[1]
    u_z, f_r = -r[2] * u_r, f[1] * u_r
    _, _, f_z, rest_uu, rest_uz, rest_zz = combine(f, 1.0, r, -f_r)
    mixed = rest_uz + rest_uu * u_z
    return f[0], f_r, f_z, rest_uu * u_r * u_r, mixed * u_r, rest_zz + (rest_uz + mixed) * u_z


@kernel
def shifted(f: Jet, du: float, dz: float) -> Jet:
    """The quadratic that a jet describes, at a nearby point."""
    f_u, f_z = f[1] + f[3] * du + f[4] * dz, f[2] + f[4] * du + f[5] * dz
    return f[0] + ((f[1] + f_u) * du + (f[2] + f_z) * dz) / 2, f_u, f_z, f[3], f[4], f[5]


@kernel
def surface(flank: Record, basis: Record, u: float, z: float) -> tuple[Jet, Jet]:
    """Radius and polar angle of a flank. `basis` is scratch space."""
    by_u, by_z = 1 / flank.u_half, 1 / flank.half_face
    x, y = (u - flank.u_middle) * by_u, z * by_z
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
    return (r, r_u, r_z, r_uu, r_uz, r_zz), (a, a_u, a_z, a_uu, a_uz, a_zz)


@kernel
def piece_at(flank: Record, z: float) -> int:
    """The piece of the flank's boundary curves that holds a section."""
    breaks = flank.breaks
    piece = int((min(max(z / flank.half_face, -1.0), 1.0) + 1) / 2 * flank.pieces) if z == z else 0
    piece = min(piece, flank.pieces - 1)
    while piece > 0 and z < breaks[piece]:
        piece -= 1
    while piece < flank.pieces - 1 and z > breaks[piece + 1]:
        piece += 1
    return piece


@kernel
def boundary(flank: Record, piece: int, curve: int, z: float) -> tuple[float, float, float]:
    """One of the flank's boundary curves and its two derivatives; straight beyond the face."""
    inside = min(max(z, -flank.half_face), flank.half_face)
    d, c = inside - flank.breaks[piece], flank.boundaries
    c3, c2, c1 = c[piece, curve, 0], c[piece, curve, 1], c[piece, curve, 2]
    slope = (3 * c3 * d + 2 * c2) * d + c1
    value = ((c3 * d + c2) * d + c1) * d + c[piece, curve, 3]
    return value + slope * (z - inside), slope, 6 * c3 * d + 2 * c2
