"""The virtual spur gear of ISO 6336-3:2006 and DIN 3990-3, and its critical section.

As in the standards, a ring's tooth count and radii are negative here, and the symbols are theirs.
"""

import math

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
    thinning = gear.thickness_reduction / (2 * m)

    tangent = math.pi / 2 - critical_slope(gear.internal)
    e = math.pi / 4 - h_fp * math.tan(alpha) - (1 - math.sin(alpha)) * rho / math.cos(alpha)
    g = rho - h_fp + x
    h = 2 / z_n * (math.pi / 2 - e - thinning) - tangent
    theta = scalar_root(lambda t: 2 * g / z_n * math.tan(t) - h - t, 0.0, math.pi / 2 - alpha)
    require(
        not math.isnan(theta), f"The fillet has no {60 if gear.internal else 30} degree tangent."
    )
    cos, reach = math.cos(theta), g / math.cos(theta) - rho
    s_fn = z_n * math.sin(tangent - theta) + 2 * math.sin(tangent) * reach
    level = z_n / 2 * math.cos(tangent - theta) + math.cos(tangent) * reach
    rho_f = rho + 2 * g**2 / (cos * (abs(z_n) * cos**2 - 2 * g))

    r_b = abs(z_n) / 2 * math.cos(alpha)
    r_an = abs(z_n) / 2 + (end_radius - gear.pitch_radius) / m
    roll = math.sqrt(max(r_an**2 - r_b**2, 0))
    roll -= gear.outward * math.pi * math.cos(alpha) * (contact_ratio - 1)
    alpha_e = math.atan(roll / r_b)
    gamma = (math.pi / 2 + 2 * x * math.tan(alpha) - 2 * thinning) / z_n
    alpha_f = alpha_e - gamma - involute(alpha) + involute(alpha_e)
    h_f = gear.outward * r_b / math.cos(alpha_f) - level

    end_point = m * complex(abs(level), s_fn / 2)
    ends = (end_point, end_point.conjugate()) if gear.helix_angle == 0 else None
    return CriticalSection(m * s_fn, m * h_f, m * rho_f, alpha_f, ends)
