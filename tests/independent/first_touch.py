"""First touch by dense sampling of the gap, sharing nothing with the contact solver.

Points of the pinion's flank are carried into the gear's frame, where a spline through the gear's
flank gives the turn that closes the gap at each. The best cells are sampled again, ever finer.
"""

import math
from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline, RectBivariateSpline

from meshing.kernels.faces import recut_start


class SampledFlank:
    def __init__(self, tooth, side):
        self.half = tooth.gear.face_width / 2
        self.z = np.unique(np.concatenate([np.linspace(-self.half, self.half, 201), tooth.kinks]))
        sections = tooth.sections(self.z)
        points = sections.flank(side, np.linspace(0, 1, 201))
        self.form, self.tip = points.radius[:, 0], points.radius[:, -1]
        # Evenly in the square root of height, because an involute is singular at its base circle.
        self.levels = np.linspace(0, 1, 101)
        heights = (points.radius - self.form[:, None]) / (self.tip - self.form)[:, None]
        angles = [
            CubicSpline(np.sqrt(np.maximum(row, 0)), angle)(self.levels)
            for row, angle in zip(heights, points.angle, strict=True)
        ]
        self.spline = RectBivariateSpline(self.z, self.levels, np.array(angles), kx=2)

    def limits(self, z):
        return np.interp(z, self.z, self.form), np.interp(z, self.z, self.tip)

    def points(self, height, z):
        form, tip = self.limits(z)
        radius, angle = form + height * (tip - form), self.spline.ev(z, np.sqrt(height))
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)

    def angle(self, radius, z):
        """NaN off the flank."""
        form, tip = self.limits(z)
        height = (radius - form) / (tip - form)
        inside = (height >= 0) & (height <= 1) & (np.abs(z) <= self.half + 1e-12)
        angle = np.full(radius.shape, np.nan)
        angle[inside] = self.spline.ev(z[inside], np.sqrt(height[inside]))
        return angle


class SweptFlank:
    """A recut side, read point by point from the tooth's own tables."""

    def __init__(self, tooth, side):
        self.half = tooth.gear.face_width / 2
        self.z = np.unique(np.concatenate([np.linspace(-self.half, self.half, 4001), tooth.kinks]))
        sections = tooth.sections(self.z)
        self.flank, self.below = tooth.flanks[side], tooth.root.tables[side]
        datum = self.flank.points(0.0, self.z).radius
        form, tip = sections.form_radius(side), sections.tip_radius
        low = np.minimum(form, datum + recut_start(tooth, side))
        step = sections.fillet(side, [1.0]).angle[:, 0] - self.below.points(1.0, self.z).angle
        self.lines = low, tip, datum, sections.root_radius, form, step

    def points(self, height, z):
        low, tip = (np.interp(z, self.z, line) for line in self.lines[:2])
        radius = np.minimum(low + height * (tip - low), tip)
        angle = self.angle(radius, z)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)

    def angle(self, radius, z):
        low, tip, datum, root, form, step = (np.interp(z, self.z, line) for line in self.lines)
        inside = (radius >= low) & (radius <= tip) & (np.abs(z) <= self.half + 1e-12)
        recut, flank = inside & (radius <= form), inside & (radius > form)
        share, angle = ((radius - root) / (form - root))[recut], np.full(radius.shape, np.nan)
        angle[recut] = self.below.points(np.sqrt(share), z[recut]).angle + share**2 * step[recut]
        angle[flank] = self.flank.points((radius - datum)[flank], z[flank]).angle
        return angle


@cache
def sampled(tooth, side):
    return (SweptFlank if tooth.swept else SampledFlank)(tooth, side)


def finish_turn(tooth, side, radius, z):
    if not tooth.modifications[side]:
        return 0.0
    half = tooth.gear.face_width / 2
    removed = tooth.finish[side].removed(radius, np.clip(z, -half, half))
    return -tooth.gear.sign(side) * removed / tooth.gear.base_radius(side)


def pair_error(pair, mounting, side, pinion_angle):
    """How far the reference pair pushes the gear past ideal gearing, in the driven direction."""
    pinion, gear = sampled(pair.pinion.as_cut, side), sampled(pair.gear.as_cut, side)
    follower = 0 if side == "drive" else -pair.gear.gear.pitch_angle
    ideal = float(pair.gear_angle(pinion_angle, follower))
    into_gear = np.linalg.inv(pair.gear_pose(mounting, ideal))
    into_gear = into_gear @ pair.pinion_pose(mounting, pinion_angle)

    def turns(height, z):
        x, y, z = np.moveaxis(pinion.points(height, z), -1, 0)
        plane = (x + 1j * y) * np.exp(1j * finish_turn(pair.pinion, side, np.hypot(x, y), z))
        points = np.stack([plane.real, plane.imag, z], axis=-1)
        x, y, z = np.moveaxis(points @ into_gear[:3, :3].T + into_gear[:3, 3], -1, 0)
        flank = gear.angle(np.hypot(x, y), z) + finish_turn(pair.gear, side, np.hypot(x, y), z)
        turn = (np.arctan2(y, x) - flank + math.pi) % math.tau - math.pi
        return np.nan_to_num(-pair.gear.gear.sign(side) * turn, nan=-np.inf)

    heights, sections = np.linspace(0, 1, 81), np.linspace(-pinion.half, pinion.half, 41)
    coarse, rng = turns(*np.meshgrid(heights, sections)), np.random.default_rng(0)
    best = coarse.max()
    for rows in np.array_split(np.arange(len(sections)), 3):
        row, column = np.unravel_index(coarse[rows].argmax(), coarse[rows].shape)
        value, height, z = coarse[rows[row], column], heights[column], sections[rows[row]]
        if value < best - 0.02 * pair.pinion.gear.pitch_angle * pair.ratio or value == -np.inf:
            continue
        # Scattered points find their way into the narrow corners that two crossing edges make.
        for size in 0.25 * 0.7 ** np.arange(26):
            near_h = np.clip(height + 2 * size * rng.uniform(-1, 1, 600), 0, 1)
            near_z = z + 2 * size * pinion.half * rng.uniform(-1, 1, 600)
            near_h, near_z = np.append(near_h, height), np.append(near_z, z)
            fine = turns(near_h, np.clip(near_z, -pinion.half, pinion.half))
            height, z, best = near_h[fine.argmax()], near_z[fine.argmax()], max(best, fine.max())
            z = np.clip(z, -pinion.half, pinion.half)
    return best


def envelope_error(pair, mounting, side, pinion_angle):
    """The same over all the tooth pairs near the mesh."""
    gear = pair.pinion.gear
    reach = 3 + math.ceil(abs(gear.twist) * gear.face_width / gear.pitch_angle / 2)
    angles = pinion_angle + gear.pitch_angle * np.arange(-reach, reach + 1)
    return max(pair_error(pair, mounting, side, angle) for angle in angles if abs(angle) < 1.5)
