"""The two equations of meshing of a hob, for its rotation and its feed (Chao 2010, section 2.3).

Because the thread is a helicoid, both have closed forms at a given feed position. The feed
equation fixes how far round the hob the cutting point lies. The rotation equation, which is then
linear, fixes how far along the hob it lies. The hob is taken to be as long as the cut needs.

Machine frame: the work turns about Z and the hob's centre moves in the half plane y = 0, x > 0.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hobbing.gear import Gear
from hobbing.points import Array, Points


class Thread(NamedTuple):
    """Thread points and outward normals in cylindrical coordinates about the hob's axis.

    Directions count from the side that faces the work.
    """

    radius: Array
    direction: Array
    axial: Array
    normal_radius: Array
    normal_direction: Array
    normal_axial: Array


class Cutting(NamedTuple):
    """Cutting points and the gear's normals in the machine frame, and the work's rotation."""

    position: tuple[Array, Array, Array]
    normal: tuple[Array, Array, Array]
    work_turn: Array

    def points(self, z: Array) -> Points:
        """The same points in the gear frame."""
        (x, y, _), (nx, ny, nz) = self.position, self.normal
        radius = np.hypot(x, y)
        normal = np.stack([(x * nx + y * ny) / radius, (x * ny - y * nx) / radius, nz], axis=-1)
        return Points(radius, np.arctan2(y, x) - self.work_turn, z, normal)


@dataclass(frozen=True)
class HobMotion:
    """`lead_angle` is positive for a right-hand hob."""

    gear: Gear
    hob_radius: float
    lead_angle: float

    @property
    def screw(self) -> float:
        """Advance of the thread per radian."""
        return self.hob_radius * math.tan(self.lead_angle)

    def cutting(self, thread: Thread, travel: Array) -> Cutting:
        """Where each helix of the thread cuts when the hob has fed by `travel`.

        The work turns by `ratio * hob_turn - twist * axial_feed`.
        """
        gear = self.gear
        swivel = gear.helix_angle - self.lead_angle
        cos, sin = math.cos(swivel), math.sin(swivel)  # the hob's axis is (0, cos, -sin)
        ratio = -2 * self.hob_radius * math.sin(self.lead_angle) / (gear.module * gear.teeth)
        radial_feed, axial_feed, slope = gear.feed.path(travel, self.hob_radius)

        # Rotation: the ratio fixes the normal's moment about the work's axis.
        moment = -self.screw * thread.normal_axial / ratio
        # Feed: the normal is square to the feed, with the work's helical turn added.
        feed_x, feed_y = -np.sin(slope), np.cos(slope) * cos
        along_feed = np.cos(slope) * (thread.normal_axial * sin - gear.twist * moment)
        turned = np.arctan2(feed_y, feed_x) - np.arccos(
            along_feed / (thread.normal_radius * np.hypot(feed_x, feed_y))
        )
        spin = turned - thread.normal_direction

        across = thread.normal_radius * np.sin(turned)
        nx = -thread.normal_radius * np.cos(turned)
        ny = across * sin + thread.normal_axial * cos
        nz = across * cos - thread.normal_axial * sin
        center = gear.pitch_radius + gear.profile_shift * gear.module + self.hob_radius
        x = center + radial_feed - thread.radius * np.cos(thread.direction + spin)
        y = (x * ny - moment) / np.where((nx < 0) & (x > 0), nx, np.nan)
        across = thread.radius * np.sin(thread.direction + spin)
        along = (y - across * sin) / cos
        z = axial_feed + across * cos - along * sin
        hob_turn = spin - (along - thread.axial) / self.screw
        return Cutting((x, y, z), (-nx, -ny, -nz), ratio * hob_turn - gear.twist * axial_feed)
