"""A hobbing machine simulated by brute force. It imports nothing from the product.

There are no normals and no equations of meshing here. The hob is a solid that can say how deep a
point lies inside it, and every position of the machine is searched for the deepest cut.
Lengths are in mm and angles in degrees; a negative helix is left-handed.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.ndimage import maximum_filter
from scipy.optimize import brentq


@dataclass(frozen=True)
class Machine:
    teeth: int
    module: float
    hob_radius: float
    spherical_radius: float  # negative for a concave gear
    helix: float = 0.0
    pressure_angle: float = 20.0
    shift: float = 0.0
    starts: int = 1  # negative for a left-hand hob
    addendum: float = 1.25
    tip_round: float = 0.38
    length: float = math.inf
    # Setting errors.
    radial: float = 0.0
    swivel: float = 0.0
    path_offset: float = 0.0

    @cached_property
    def lead(self):
        return math.asin(self.starts * self.module / (2 * self.hob_radius))

    @cached_property
    def pitch_radius(self):
        return self.teeth * self.module / (2 * math.cos(math.radians(self.helix)))

    @cached_property
    def outside(self):
        return self.hob_radius + self.addendum * self.module

    def past_edge(self, height, width):
        """Distance from the blade's straight edge into the thread, in the blade's plane."""
        half_groove, angle = math.pi * self.module / 4, math.radians(self.pressure_angle)
        pitch = math.sqrt(self.hob_radius**2 - (half_groove * math.sin(self.lead)) ** 2)
        return (width - half_groove) * math.cos(angle) - (height - pitch) * math.sin(angle)

    @cached_property
    def round_center(self):
        """Centre of the circle that touches the edge and just reaches the outside cylinder."""
        radius, turn = self.tip_round * self.module, np.linspace(-0.1, 0.1, 2001)

        def width(height):
            return brentq(lambda w: self.past_edge(height, w) - radius, -1e3, 1e3)

        def proud(height):
            across = (width(height) + radius * np.sin(turn)) * math.sin(self.lead)
            return np.hypot(height + radius * np.cos(turn), across).max() - self.outside

        height = brentq(proud, self.hob_radius - self.module, self.outside + self.module)
        return height, width(height)

    def inside_hob(self, toward, across, along):
        """Depth inside the thread; negative outside it.

        Each point slides along its own helix into the blade's plane. A depth measured in that
        plane is never less than the true one.
        """
        cos, sin = math.cos(self.lead), math.sin(self.lead)
        screw, pitch = self.hob_radius * sin / cos, math.pi * self.module / cos
        radius = np.hypot(toward, across)
        along = (along - screw * np.arctan2(across, toward) + pitch / 2) % pitch - pitch / 2
        reach = np.maximum(radius, self.hob_radius / 2)
        turn = 0.0
        for _ in range(3):
            miss = reach * np.sin(turn) * cos + (along + screw * turn) * sin
            turn = turn - miss / (reach * np.cos(turn) * cos + screw * sin)
        height = radius * np.cos(turn)
        width = np.abs((along + screw * turn) * cos - radius * np.sin(turn) * sin)

        up, out = height - self.round_center[0], self.round_center[1] - width
        angle = math.radians(self.pressure_angle)
        on_round = (out > 0) & (up * math.cos(angle) > out * math.sin(angle))
        side = np.where(
            on_round,
            self.tip_round * self.module - np.hypot(up, out),
            self.past_edge(height, width),
        )
        return np.minimum(side, self.outside - radius)

    def cut(self, radius, angle, z, facing, feed):
        """`inside_hob` for a point of the work, when the table has turned it to the angle
        `facing` from the hob, and the slide is `feed` radians along its arc."""
        helix = math.radians(self.helix)
        arc = self.spherical_radius + self.hob_radius
        slide = abs(arc) * np.sin(feed) + self.path_offset
        distance = self.pitch_radius + self.shift * self.module + self.hob_radius
        distance = distance + self.radial - arc * (1 - np.cos(feed))
        # The thread lies along the teeth, and advances one pitch for each tooth that passes it.
        passed = facing - angle + slide * math.tan(helix) / self.pitch_radius
        advance = passed * self.teeth * self.module / (2 * math.cos(self.lead))
        swivel = helix - self.lead + math.radians(self.swivel)
        cos, sin = math.cos(swivel), math.sin(swivel)
        y, height = radius * np.sin(facing), z - slide
        return self.inside_hob(
            distance - radius * np.cos(facing),
            y * sin + height * cos,
            y * cos - height * sin - advance,
        )

    def on_hob(self, radius, z, facing, feed):
        """The nearest `facing` at which the point lies between the hob's two ends."""
        swivel = math.radians(self.helix + self.swivel) - self.lead
        height = z - self.path_offset - abs(self.spherical_radius + self.hob_radius) * np.sin(feed)
        ends = (
            (end + height * math.sin(swivel)) / (radius * math.cos(swivel))
            for end in (-self.length / 2, self.length / 2)
        )
        return np.clip(facing, *(np.arcsin(np.clip(end, -1, 1)) for end in ends))

    def stroke(self, face):
        """The feed, in radians, at which the hob has left a blank of this face width."""
        arc, swivel = self.spherical_radius + self.hob_radius, math.radians(self.helix) - self.lead
        feed, z = (
            np.linspace(0, 1.5, 151)[:, None, None],
            np.linspace(-1, 1, 21)[:, None] * face / 2,
        )
        sag = self.spherical_radius * (1 - np.sqrt(1 - (z / self.spherical_radius) ** 2))
        pitch = self.pitch_radius + self.shift * self.module
        tip = pitch + 1.15 * self.module - sag
        facing = self.on_hob(tip, z, np.linspace(-1.5, 1.5, 601), feed)
        toward = pitch + self.hob_radius - arc * (1 - np.cos(feed)) - tip * np.cos(facing)
        height = z - abs(arc) * np.sin(feed)
        across = tip * np.sin(facing) * math.sin(swivel) + height * math.cos(swivel)
        clear = (np.hypot(toward, across) > self.outside).all(axis=(1, 2))
        return feed.ravel()[clear.argmax()] if clear.any() else 1.5

    def deepest(self, radius, angle, z, feed_limit=0.9, steps=61, peaks=3):
        """The deepest cut at each point (n,) over the whole motion; negative if never reached."""
        point = [np.ravel(value)[:, None, None] for value in np.broadcast_arrays(radius, angle, z)]
        facing, feed = np.linspace(-1.2, 1.2, steps), np.linspace(-feed_limit, feed_limit, steps)
        between = self.on_hob(point[0], point[2], facing[:, None], feed)
        coarse = self.cut(*point, between, feed)
        # Of the positions that an end of the hob has made alike, only the nearest is kept.
        coarse[np.abs(between - facing[:, None]) > facing[1] - facing[0]] = -np.inf
        tops = np.where(coarse == maximum_filter(coarse, (1, 3, 3)), coarse, -np.inf)
        best = np.argsort(-tops.reshape(len(tops), -1), axis=1)[:, :peaks]
        at = np.stack([facing[best // steps], feed[best % steps]])

        # A pattern search from each peak, which shrinks only when its middle is best.
        pattern = np.stack(np.meshgrid([0, -1, -0.4, 0.4, 1], [0, -1, -0.4, 0.4, 1])).reshape(2, -1)
        size = np.full(best.shape, facing[1] - facing[0])
        for _ in range(40):
            trial = at[..., None] + size[..., None] * pattern[:, None, None]
            trial[1] = np.clip(trial[1], -feed_limit, feed_limit)
            trial[0] = self.on_hob(point[0], point[2], *trial)
            depth = self.cut(*point, *trial)
            choice = depth.argmax(axis=-1)
            at = np.take_along_axis(trial, choice[None, ..., None], axis=-1)[..., 0]
            size = np.where(choice == 0, size / 2, size)
        return depth.max(axis=(1, 2))
