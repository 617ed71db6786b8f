"""The two equations of meshing of a hob, for its rotation and its feed (Chao 2010, section 2.3).

Because the thread is a helicoid, both have closed forms at a given feed position. The feed
equation fixes how far round the hob the cutting point lies. The rotation equation, which is then
linear, fixes how far along the hob it lies.

Machine frame: the work turns about Z and the hob's centre moves in the half plane y = 0, x > 0.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hobbing.gear import Gear
from hobbing.numerics.points import Array, Points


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
    """Cutting points and the gear's normals in the machine frame, the work's rotation, and how far
    along the hob each point lies."""

    position: tuple[Array, Array, Array]
    normal: tuple[Array, Array, Array]
    work_turn: Array
    along: Array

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

    @property
    def swivel(self) -> float:
        """The hob's axis is (0, cos, -sin) of this angle."""
        return self.gear.helix_angle - self.lead_angle + self.gear.hob_errors.swivel_angle

    @property
    def ratio(self) -> float:
        """Turn of the work for one radian of the hob."""
        gear = self.gear
        return -2 * self.hob_radius * math.sin(self.lead_angle) / (gear.module * gear.teeth)

    @property
    def center_distance(self) -> float:
        """Between the axes of hob and work, at mid-face."""
        gear = self.gear
        return gear.pitch_radius + gear.cutting_shift * gear.module + self.hob_radius

    def path(self, travel: Array) -> tuple[Array, Array, Array]:
        """The hob centre's radial and axial feed, and its path's slope."""
        radial, axial, slope = self.gear.feed.path(travel, self.hob_radius)
        return radial, axial + self.gear.hob_errors.path_offset, slope

    def passing(self, radius: Array, z: Array, along: Array, travel: Array) -> tuple[Array, Array]:
        """Where a circle of the work crosses the plane `along` the hob, at the feed `travel`.

        Gives the crossing's distance from the hob's axis, and the polar angle in the gear frame
        of the circle's point that is there when the middle of the hob's groove is.
        """
        center, axial_feed, y, across = self._crossing(z, along, travel)
        toward = center - np.sqrt(radius * radius - y * y)
        hob_turn = np.arctan2(across, toward) - along / self.screw
        work_turn = self.ratio * hob_turn - self.gear.twist * axial_feed
        return np.sqrt(toward * toward + across * across), np.arcsin(y / radius) - work_turn

    def reach(self, distance: float, z: Array, along: Array, travel: Array) -> Array:
        """The radius of the work's circle that is `passing` at this distance."""
        center, _, y, across = self._crossing(z, along, travel)
        return np.hypot(center - np.sqrt(distance * distance - across * across), y)

    def _crossing(self, z: Array, along: Array, travel: Array) -> tuple[Array, Array, Array, Array]:
        """The hob centre's x and z; and of the line in which the section cuts the plane `along`
        the hob, its y and its distance from the hob's axis."""
        cos, sin = math.cos(self.swivel), math.sin(self.swivel)
        radial_feed, axial_feed, _ = self.path(travel)
        height = z - axial_feed
        y = (along + height * sin) / cos
        return self.center_distance + radial_feed, axial_feed, y, y * sin + height * cos

    def cutting(self, thread: Thread, travel: Array) -> Cutting:
        """Where each helix of the thread cuts when the hob has fed by `travel`.

        The work turns by `ratio * hob_turn - twist * axial_feed`.
        """
        gear, ratio = self.gear, self.ratio
        cos, sin = math.cos(self.swivel), math.sin(self.swivel)
        radial_feed, axial_feed, slope = self.path(travel)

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
        x = self.center_distance + radial_feed - thread.radius * np.cos(thread.direction + spin)
        y = (x * ny - moment) / np.where((nx < 0) & (x > 0), nx, np.nan)
        across = thread.radius * np.sin(thread.direction + spin)
        along = (y - across * sin) / cos
        z = axial_feed + across * cos - along * sin
        hob_turn = spin - (along - thread.axial) / self.screw
        work_turn = ratio * hob_turn - gear.twist * axial_feed
        return Cutting((x, y, z), (-nx, -ny, -nz), work_turn, along)
