"""Values that carry their first and second derivatives by the flank's parameters (u, z)."""

import math
from typing import NamedTuple

from hobbing.numerics.points import Array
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
def stored_jet(row: Array) -> Jet:
    return Jet(row[0], row[1], row[2], row[3], row[4], row[5])


@kernel
def polar_angle(y: float, x: float) -> float:
    """As atan2, which takes twice as long."""
    return math.atan(y / x) if x > 0 else math.atan2(y, x)


@kernel
def _cubic(
    start: float, leaving: float, end: float, arriving: float, t: float, width: float
) -> tuple[float, float, float]:
    """Hermite's cubic, with its two derivatives, at the share `t` of a cell."""
    k = 1 / width
    rise = (end - start) * k
    second, third = 3 * rise - 2 * leaving - arriving, leaving + arriving - 2 * rise
    value = start + width * t * (leaving + t * (second + t * third))
    return value, leaving + t * (2 * second + 3 * t * third), (2 * second + 6 * t * third) * k


@kernel
def bicubic(
    corners: tuple[Array, Array, Array, Array], t: float, height: float, s: float, width: float
) -> Jet:
    """At the shares (t, s) of a cell. Its `corners` are (0, 0), (1, 0), (0, 1) and (1, 1), and
    each holds f, f_u, f_z and f_uz."""
    a, b, c, d = corners
    near, far = _cubic(a[0], a[1], b[0], b[1], t, height), _cubic(c[0], c[1], d[0], d[1], t, height)
    near_z = _cubic(a[2], a[3], b[2], b[3], t, height)
    far_z = _cubic(c[2], c[3], d[2], d[3], t, height)
    f, f_z, f_zz = _cubic(near[0], near_z[0], far[0], far_z[0], s, width)
    f_u, f_uz, _ = _cubic(near[1], near_z[1], far[1], far_z[1], s, width)
    return Jet(f, f_u, f_z, _cubic(near[2], near_z[2], far[2], far_z[2], s, width)[0], f_uz, f_zz)
