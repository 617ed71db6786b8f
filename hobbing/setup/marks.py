"""What hobbing leaves on a flank: feed marks, generating flats, and the twist of a crown.

Marks and flats are depths along the normal, at mid-face on the reference circle.
"""

import math

import numpy as np

from hobbing.inspection.gauges import base_helix_angle
from hobbing.numerics.solve import bracketed
from hobbing.sides import Side
from hobbing.tools.hob.sweep import HobSweep
from hobbing.tooth import Tooth

MARGIN = 0.05  # of the flank's height, kept from both its ends
PLACES = 16  # within a feed, at which a mark's section is found


def feed_mark(tooth: Tooth, sweep: HobSweep, side: Side, feed: float) -> float:
    """The ridge that is left between two cuts, a `feed` apart along the face.

    It is what the better of the two leaves at a point, when they straddle the point's own feed
    position in the worst way. On a cylindrical spur gear that is the handbooks'
    f² sin(alpha) / (8 r_w). On a helical one it is less than theirs, because a tooth that passes a
    swivelled hob is also swept along its face.
    """
    gear, z, radius = tooth.gear, np.zeros(1), np.array([_radius(tooth, side)])
    own = sweep.deepest(side, sweep.passage(z, exact=False), radius[:, None])
    travel = own.travel + feed * np.linspace(-1, 1, 2 * PLACES + 1)[:, None]
    best, reach = own.along + 0 * travel, 8 * gear.module
    for _ in range(4):  # the place along the hob that cuts deepest, at each feed position
        along = np.clip(best + reach * np.linspace(-1, 1, 33), -sweep.length / 2, sweep.length / 2)
        with np.errstate(invalid="ignore"):
            angles = sweep.half_angle(side, radius, z, along, travel)[0]
        best, reach = np.take_along_axis(along, angles.argmin(axis=1)[:, None], 1), reach / 16
    to_normal = gear.base_radius(side) * _helix_cosine(tooth, side)
    left = np.clip((angles.min(axis=1) - own.half_angle[0, 0]) * to_normal, 0, gear.module)
    # The root of a parabola is straight, so the crossing is found in few steps.
    behind, ahead = np.sqrt(left[: PLACES + 1]), np.sqrt(left[PLACES:])
    return float(np.interp(0, ahead - behind, ahead) ** 2)


def generating_flat(tooth: Tooth, side: Side, starts: int, gashes: int) -> float:
    """The corner that is left between the cuts of two successive teeth of the hob.

    Each cuts a tangent. With R the profile's radius of curvature in the normal section and Δ the
    angle between two tangents, it is R Δ² / 8. On a spur gear that is the handbooks'
    π² m sin(alpha) (starts / gashes)² / 4z.
    """
    gear, cosine = tooth.gear, _helix_cosine(tooth, side)
    base = gear.base_radius(side)
    curvature_radius = math.sqrt(max(_radius(tooth, side) ** 2 - base**2, 0.0)) / cosine
    along_normal = math.pi * gear.module * math.cos(gear.pressure_angle[side]) * starts / gashes
    return curvature_radius * (along_normal * cosine**2 / base) ** 2 / 8


def natural_twist(tooth: Tooth, side: Side) -> float:
    """The cut flank's twist, as the amount of the modification of that name. NaN if the two face
    ends have no height of flank in common.

    At one feed position the hob cuts a line that runs askew over a helical flank, so it cuts the
    crown's vertex at another z near the root than near the tip.
    """
    gear, survey, rows = tooth.gear, tooth.survey, [0, 0, -1, -1]
    form, tip = survey.form_radius(side)[rows].max(), survey.tip_form_radius(side)[rows].min()
    if not form < tip:
        return math.nan
    radii = form + (tip - form) * np.array([MARGIN, 1 - MARGIN] * 2)
    curves, ends = survey.curves[side].select(rows), (survey.joints[side].flank, survey.tip[side])
    low, high = (end[rows] for end in ends)
    u = bracketed(lambda u: curves.radius(u) - radii, low, high, 1e-9 * gear.module)
    removed = -gear.sign(side) * gear.base_radius(side) * curves.angle(u)
    finish = tooth.finish[side]
    lower, upper = finish.roll(radii[:2], survey.z[0])
    whole = (finish.tip_roll - finish.form_roll) / (upper - lower)
    return float(whole * (removed[3] - removed[2] - removed[1] + removed[0]))


def crown_height(tooth: Tooth, side: Side) -> float:
    """How far the flank's ends stand back from its middle, or proud of it on a concave gear."""
    gear = tooth.gear
    sag = -float(gear.feed.rise(np.array(gear.face_width / 2)))
    crowning = tooth.modifications[side].lead_crowning * _helix_cosine(tooth, side)
    return abs(sag * math.sin(gear.pressure_angle[side]) + crowning)


def hobbed_crown(tooth: Tooth, side: Side, crowning: float) -> tuple[float, float]:
    """About the spherical radius that hobs a `crowning` C on a cylindrical gear, and the twist
    that comes with it: 8 C L tan β_b / b, with L the flank's roll length."""
    gear, finish = tooth.gear, tooth.finish[side]
    sag = crowning * _helix_cosine(tooth, side) / math.sin(gear.pressure_angle[side])
    skew = (finish.tip_roll - finish.form_roll) * math.tan(base_helix_angle(gear, side))
    twist = gear.sign(side) * 8 * crowning * skew / gear.face_width
    return gear.face_width**2 / (8 * sag), twist


def _helix_cosine(tooth: Tooth, side: Side) -> float:
    return math.cos(base_helix_angle(tooth.gear, side))


def _radius(tooth: Tooth, side: Side) -> float:
    """The reference circle's, or the nearest on the flank at mid-face."""
    survey, middle = tooth.survey, len(tooth.survey.z) // 2
    form, tip = survey.form_radius(side)[middle], survey.tip_form_radius(side)[middle]
    margin = MARGIN * (tip - form)
    return float(np.clip(tooth.gear.pitch_radius, form + margin, tip - margin))
