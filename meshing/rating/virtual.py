"""The virtual spur gear of ISO 6336-3:2006 and DIN 3990-3, and its critical section.

As in the standards, a ring's tooth count and radii are negative here, and the symbols are theirs.
"""

import math
from typing import Any, NamedTuple

from hobbing.gear import Gear
from hobbing.involute import involute
from hobbing.numerics.solve import scalar_root
from hobbing.tools.shaper import Shaper
from meshing.rating.method import CriticalSection, Loading, LoadPoint, require, require_symmetric
from meshing.rating.tangent import critical_slope, fillets_of, tangent_section

NOTCH_LIMIT = 8.0
MOST_CONTACT_RATIO = 2.5
MOST_HELIX_ANGLE = math.radians(45)


def base_helix_angle(gear: Gear, pressure_angle: float) -> float:
    return math.asin(abs(math.sin(gear.helix_angle)) * math.cos(pressure_angle))


def virtual_contact_ratio(loading: Loading) -> float:
    beta_b = base_helix_angle(loading.gear, loading.gear.pressure_angle[loading.side])
    return loading.contact_ratio / math.cos(beta_b) ** 2


def helix_factor(loading: Loading) -> float:
    """Y_beta."""
    helix = min(abs(math.degrees(loading.gear.helix_angle)), 30)
    return 1 - min(loading.mesh.overlap_ratio, 1) * helix / 120


def require_standard_mesh(loading: Loading) -> None:
    require(
        1 <= loading.contact_ratio <= MOST_CONTACT_RATIO,
        f"The transverse contact ratio is {loading.contact_ratio:.3f}, outside its range of 1 to "
        f"{MOST_CONTACT_RATIO:g}.",
    )
    require(
        abs(loading.gear.helix_angle) <= MOST_HELIX_ANGLE + 1e-12,
        "It holds for helix angles up to 45 degrees.",
    )


def standard_section(loading: Loading, point: LoadPoint) -> CriticalSection:
    """By the standard's formulas for a generated fillet; a circular one is measured as drawn."""
    gear, fillets = loading.gear, fillets_of(loading.tooth)
    require_symmetric(gear)
    require_standard_mesh(loading)
    require(
        fillets.drive.round_radius == fillets.coast.round_radius,
        "It holds for equal rounds on the tool's tip only.",
    )
    if gear.fillet is not None:
        require(gear.helix_angle == 0, "On a helical gear it holds for a generated fillet only.")
        return tangent_section(loading, loading.load_roll(point)).section
    round_factor = fillets.drive.round_radius / gear.module
    if point == "tip":
        return virtual_section(gear, round_factor, loading.tooth.tip_form_radius(loading.side), 1.0)
    end_radius = loading.flank.radius(loading.span.end)
    return virtual_section(gear, round_factor, end_radius, virtual_contact_ratio(loading))


def virtual_section(
    gear: Gear, rho: float, end_radius: float, contact_ratio: float
) -> CriticalSection:
    """For a tool round of `rho` modules, and a load `contact_ratio - 1` base pitches before the
    end of contact (clause 6.2). Thinning is taken off the section."""
    m, alpha, x = gear.module, gear.pressure_angle.drive, gear.cutting_shift
    beta_b = base_helix_angle(gear, alpha)
    z_n = gear.outward * gear.teeth / (math.cos(beta_b) ** 2 * math.cos(gear.helix_angle))
    h_fp = gear.tool.addendum_factor
    if gear.internal and isinstance(gear.tool, Shaper):  # the substitute rack
        rho += max(h_fp - rho, 0) ** 1.95 / (3.156 * 1.036**gear.tool.teeth)
    tooth = VirtualTooth(z_n, alpha, x, h_fp, rho, gear.thickness_reduction / (2 * m), gear.outward)
    theta = scalar_root(tooth.tangent_miss, 0.0, math.pi / 2 - alpha)
    require(
        not math.isnan(theta), f"The fillet has no {60 if gear.internal else 30} degree tangent."
    )
    height = (end_radius - gear.pitch_radius) / m
    s_fn, h_f, rho_f, alpha_f, level = tooth.section(theta, height, contact_ratio)
    end_point = m * complex(abs(level), s_fn / 2)
    ends = (end_point, end_point.conjugate()) if gear.helix_angle == 0 else None
    return CriticalSection(m * s_fn, m * h_f, m * rho_f, alpha_f, ends)


class VirtualTooth(NamedTuple):
    """In modules. With NumPy as its `maths`, `z_n` and `x` may be arrays of many teeth."""

    z_n: Any
    alpha: float
    x: Any
    h_fp: float
    rho: float
    thinning: float  # of each flank
    outward: int = 1
    maths: Any = math

    @property
    def tangent(self) -> float:
        return math.pi / 2 - critical_slope(self.outward < 0)

    def tangent_miss(self, theta: Any) -> Any:
        """Zero at the auxiliary angle theta of the critical section."""
        z_n, alpha, x, h_fp, rho, thinning, _, maths = self
        e = math.pi / 4 - h_fp * math.tan(alpha) - (1 - math.sin(alpha)) * rho / math.cos(alpha)
        h = 2 / z_n * (math.pi / 2 - e - thinning) - self.tangent
        return 2 * (rho - h_fp + x) / z_n * maths.tan(theta) - h - theta

    def section(self, theta: Any, height: Any, contact_ratio: Any) -> tuple[Any, ...]:
        """s_Fn, h_Fe, rho_F, alpha_Fen and the section's distance from the axis. Contact ends at
        `height` outside the reference circle."""
        z_n, alpha, x, h_fp, rho, thinning, outward, maths = self
        g, tangent, cos = rho - h_fp + x, self.tangent, maths.cos(theta)
        reach = g / cos - rho
        s_fn = z_n * maths.sin(tangent - theta) + 2 * math.sin(tangent) * reach
        level = z_n / 2 * maths.cos(tangent - theta) + math.cos(tangent) * reach
        rho_f = rho + 2 * g**2 / (cos * (abs(z_n) * cos**2 - 2 * g))

        r_b, r_an = abs(z_n) / 2 * math.cos(alpha), abs(z_n) / 2 + height
        roll = maths.sqrt((r_an**2 - r_b**2) * (r_an**2 > r_b**2))
        roll -= outward * math.pi * math.cos(alpha) * (contact_ratio - 1)
        alpha_e = maths.atan(roll / r_b)
        gamma = (math.pi / 2 + 2 * x * math.tan(alpha) - 2 * thinning) / z_n
        alpha_f = alpha_e - gamma - involute(alpha) + (maths.tan(alpha_e) - alpha_e)
        return s_fn, outward * r_b / maths.cos(alpha_f) - level, rho_f, alpha_f, level
