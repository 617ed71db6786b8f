"""Values that carry their first and second derivatives by the flank's parameters (u, z)."""

from typing import NamedTuple

from meshing.kernels.compiled import kernel


class Jet(NamedTuple):
    """For a function of two other variables, `u` stands for the first and `z` for the second."""

    value: float
    by_u: float
    by_z: float
    by_uu: float
    by_uz: float
    by_zz: float


@kernel
def combine(a: Jet, a_weight: float, b: Jet, b_weight: float) -> Jet:
    return Jet(
        a_weight * a.value + b_weight * b.value,
        a_weight * a.by_u + b_weight * b.by_u,
        a_weight * a.by_z + b_weight * b.by_z,
        a_weight * a.by_uu + b_weight * b.by_uu,
        a_weight * a.by_uz + b_weight * b.by_uz,
        a_weight * a.by_zz + b_weight * b.by_zz,
    )


@kernel
def chain(f: Jet, a: Jet, b: Jet) -> Jet:
    """The jet of f(a, b), given the jet of f by its own two arguments."""
    a_u, a_z = f.by_uu * a.by_u + f.by_uz * b.by_u, f.by_uu * a.by_z + f.by_uz * b.by_z
    b_u, b_z = f.by_uz * a.by_u + f.by_zz * b.by_u, f.by_uz * a.by_z + f.by_zz * b.by_z
    return Jet(
        f.value,
        f.by_u * a.by_u + f.by_z * b.by_u,
        f.by_u * a.by_z + f.by_z * b.by_z,
        f.by_u * a.by_uu + f.by_z * b.by_uu + a_u * a.by_u + b_u * b.by_u,
        f.by_u * a.by_uz + f.by_z * b.by_uz + a_z * a.by_u + b_z * b.by_u,
        f.by_u * a.by_zz + f.by_z * b.by_zz + a_z * a.by_z + b_z * b.by_z,
    )


@kernel
def by_radius(f: Jet, r: Jet) -> Jet:
    """The jet of f by (r, z), given those of f and of the radius r by (u, z).

    Implicit differentiation: f - f_r r is stationary in u, so its second derivatives follow a
    change of variables as if that were linear, with du = (dr - r_z dz) / r_u.
    """
    u_r = 1 / r.by_u
    u_z, f_r = -r.by_z * u_r, f.by_u * u_r
    _, _, f_z, rest_uu, rest_uz, rest_zz = combine(f, 1.0, r, -f_r)
    mixed = rest_uz + rest_uu * u_z
    return Jet(
        f.value, f_r, f_z, rest_uu * u_r * u_r, mixed * u_r, rest_zz + (rest_uz + mixed) * u_z
    )


@kernel
def shifted(f: Jet, du: float, dz: float) -> Jet:
    """The quadratic that a jet describes, at a nearby point."""
    f_u, f_z = f.by_u + f.by_uu * du + f.by_uz * dz, f.by_z + f.by_uz * du + f.by_zz * dz
    return Jet(
        f.value + ((f.by_u + f_u) * du + (f.by_z + f_z) * dz) / 2,
        f_u,
        f_z,
        f.by_uu,
        f.by_uz,
        f.by_zz,
    )


@kernel
def hermite(datum: int, t: float, width: float) -> tuple[float, float, float]:
    """The weight, with its two derivatives, at the share `t` of a cell, of the value (0) and the
    slope (1) at the cell's start, or of those at its end (2 and 3)."""
    s, k = (t, 1 / width) if datum < 2 else (1 - t, -1 / width)
    if datum % 2:
        return s * (1 - s) * (1 - s) / k, (1 - s) * (1 - 3 * s), (6 * s - 4) * k
    return 1 + s * s * (2 * s - 3), 6 * s * (s - 1) * k, (12 * s - 6) * k * k
