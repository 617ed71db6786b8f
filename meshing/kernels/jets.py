"""Values that carry their first and second derivatives by the flank's parameters (u, z)."""

from meshing.kernels.compiled import kernel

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
def hermite(datum: int, t: float, width: float) -> tuple[float, float, float]:
    """The weight, with its two derivatives, at the share `t` of a cell, of the value (0) and the
    slope (1) at the cell's start, or of those at its end (2 and 3)."""
    s, k = (t, 1 / width) if datum < 2 else (1 - t, -1 / width)
    if datum % 2:
        return s * (1 - s) * (1 - s) / k, (1 - s) * (1 - 3 * s), (6 * s - 4) * k
    return 1 + s * s * (2 * s - 3), 6 * s * (s - 1) * k, (12 * s - 6) * k * k
