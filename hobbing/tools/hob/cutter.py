"""The ZN hob: a thread swept by a straight blade in the normal section of its groove
(Chao 2010, section 2.2), and the solves that find where it cuts a given section."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.gear import Gear
from hobbing.numerics.points import Array, Points
from hobbing.numerics.solve import scalar_root
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.tools.base import TipRadius, fit_tip_radii, require_external, round_direction
from hobbing.tools.hob.motion import Cutting, HobMotion, Thread
from hobbing.tools.hob.sweep import HobSweep
from hobbing.tools.hob.wall import Wall

SHORTEST = 4  # modules of thread
MAX_ITERATIONS = 30
MAX_FEED_STEP = 0.15  # radians of path per iteration, so that no solve leaves its branch
ON_THE_WAY = 0.05  # modules: the miss of a solve that only gives another its start
LEAST_ROUND = 5e-4  # modules: the sweep rounds a sharp tip by this, so that its search is smooth


@dataclass(frozen=True)
class Hob:
    """The thread is `length` long, centred on the line of centres, and ends in planes."""

    pitch_radius: float
    starts: int = 1
    right_hand: bool = True
    addendum_factor: float = 1.25
    tip_radius_factor: TipRadius = None
    length: float = math.inf

    def cutter(self, gear: Gear) -> "HobCutter":
        require_external(gear, "hob")
        least = max(self.starts, 2.5) * gear.module  # a lead angle of 30 degrees, and a core
        if self.pitch_radius < least:
            raise gear.refusal(
                "tool.pitch_radius",
                self.pitch_radius,
                f"too small for a hob of this module with {self.starts} start(s). "
                f"Use at least {least:.6g} mm.",
            )
        shortest = SHORTEST * gear.module
        if self.length < shortest:
            reason = f"too short to hold one turn of thread. Use at least {shortest:.6g} mm."
            raise gear.refusal("tool.length", self.length, reason)
        if self.length < math.inf and gear.fillet is not None:
            reason = 'a drawn root is not hobbed. Remove the length, or use fillet = "generated".'
            raise gear.refusal("tool.length", self.length, reason)
        path_radius = gear.feed.path_radius(self.pitch_radius)
        if path_radius <= 0:
            raise gear.refusal(
                "tool.pitch_radius",
                self.pitch_radius,
                "the hob is larger than the concave spherical radius, "
                f"{path_radius + self.pitch_radius:.6g} mm. "
                "Use a smaller hob or a larger spherical_radius.",
            )
        return HobCutter(self, gear)


@dataclass(frozen=True)
class HobCutter:
    """Points of the blade are (x, width): from the hob's axis, and from the groove's middle."""

    tool: Hob
    gear: Gear

    @cached_property
    def lead_angle(self) -> float:
        """Positive for a right-hand hob."""
        angle = math.asin(self.tool.starts * self.gear.module / (2 * self.tool.pitch_radius))
        return angle if self.tool.right_hand else -angle

    @property
    def screw(self) -> float:
        return self._motion.screw

    @cached_property
    def tip_radii(self) -> PerSide[float]:
        return fit_tip_radii(self.gear, self.tool.tip_radius_factor, self.tip_land)

    def _blade_angle(self, side: Side) -> float:
        return self.gear.pressure_angle[side] + self.gear.hob_errors.pressure_angle

    def tip_land(self, radii: PerSide[float]) -> float:
        def axial_half_groove(side: Side, radius: float) -> float:
            x, width, angle = self._round_center(side, radius)
            x, width = x + radius * math.sin(angle), width - radius * math.cos(angle)
            behind = math.atan2(width * math.sin(self.lead_angle), x)
            return width * math.cos(self.lead_angle) + self.screw * behind

        axial_pitch = math.pi * self.gear.module / math.cos(self.lead_angle)
        return axial_pitch - sum(axial_half_groove(side, radii[side]) for side in SIDES)

    def edge_end(self, side: Side, z: Array) -> Array:
        end = np.full_like(z, self._end(side, self.tip_radii[side]))
        cutting = self._at_section(self._edge_thread(side, end), z)
        return (cutting.position[0] - self._datum(z)) / math.cos(self.gear.pressure_angle[side])

    def edge_spare(self, side: Side, u: Array, z: Array) -> Array:
        return self._on_edge(side, u, z)[0] - self._end(side, self.tip_radii[side])

    def edge(self, side: Side, u: Array, z: Array) -> Points:
        return self._on_edge(side, u, z)[1].points(z)

    @np.errstate(invalid="ignore", divide="ignore")
    def edge_where(self, side: Side, excess: Callable[[Points], Array], z: Array) -> Array:
        """From the section's point on the datum, so that it stays on that branch."""
        datum, zero, loose = self._datum(z), np.zeros_like(z), ON_THE_WAY * self.gear.module
        start = self._solved(side, lambda at: at.position[0] - datum, z, (zero, zero), loose)
        length, travel = self._solved(side, lambda at: excess(at.points(z)), z, start)
        x = self._motion.cutting(self._edge_thread(side, length), travel).position[0]
        return (x - datum) / math.cos(self.gear.pressure_angle[side])

    def blade_point(self, side: Side, length: Array, z: Array) -> Points:
        """What the edge cuts at `length` from the pitch cylinder, toward the hob's root."""
        return self._at_section(self._edge_thread(side, length), z).points(z)

    def round(self, side: Side, v: Array, z: Array) -> Points:
        return self._at_section(self._round_thread(side, v, self.tip_radii[side]), z).points(z)

    def edge_place(self, side: Side, u: Array, z: Array) -> Array:
        """How far along the hob, from its middle, the edge cuts the flank's point (u, z)."""
        return self._on_edge(side, u, z)[1].along

    def round_place(self, side: Side, v: Array, z: Array) -> Array:
        """The same for the fillet's point (v, z)."""
        return self._at_section(self._round_thread(side, v, self.tip_radii[side]), z).along

    @cached_property
    def sweep(self) -> HobSweep:
        """The same hob and motion as a solid that is swept through the blank."""
        rounding = max(LEAST_ROUND * self.gear.module - min(self.tip_radii), 0.0)
        return HobSweep(self._motion, per_side(self._wall), self.tool.length, rounding)

    def _wall(self, side: Side) -> Wall:
        module, sign = self.gear.module, self.gear.sign(side)
        radius = max(self.tip_radii[side], LEAST_ROUND * module)
        outside = self.tool.pitch_radius + self.tool.addendum_factor * module
        steps = np.linspace(0, 1, 41)
        end = self._end(side, radius)
        deepest = min(2 * self.gear.addendum_factor + 2, 0.6 * self.tool.pitch_radius / module)
        tip, edge = (
            (outside - thread.radius, sign * (thread.axial - self.screw * thread.direction))
            for thread in (
                self._round_thread(side, steps, radius),
                self._edge_thread(side, end + steps * (deepest * module - end)),
            )
        )
        return Wall.through(outside, tip, edge)

    def _round_thread(self, side: Side, v: Array, radius: float) -> Thread:
        x, width, at_root = self._round_center(side, radius)
        angle = round_direction(v, at_root, self._blade_angle(side))
        return self._thread(side, x + radius * np.sin(angle), width - radius * np.cos(angle), angle)

    def _end(self, side: Side, radius: float) -> float:
        """Length along the edge at which a tip round of this radius begins."""
        angle = self._blade_angle(side)
        x = self._round_center(side, radius)[0] + radius * math.sin(angle)
        return (self._pitch_point[0] - x) / math.cos(angle)

    def _datum(self, z: Array) -> Array:
        """Distance from the work's axis at which `u` is zero."""
        gear = self.gear
        return gear.pitch_radius + gear.cutting_shift * gear.module + gear.feed.rise(z)

    @cached_property
    def _pitch_point(self) -> tuple[float, float]:
        """Where the blade's edge crosses the pitch cylinder (Chao 2010, eq. 2.2, corrected)."""
        width = math.pi * self.gear.module / 4
        return math.sqrt(
            self.tool.pitch_radius**2 - (width * math.sin(self.lead_angle)) ** 2
        ), width

    def _round_center(self, side: Side, radius: float) -> tuple[float, float, float]:
        """Centre of the round that touches the edge and the hob's outside cylinder, and the
        direction of its normal there. The cylinder meets the blade's plane in an ellipse."""
        pressure_angle, squash = self._blade_angle(side), math.sin(self.lead_angle) ** 2
        outside = self.tool.pitch_radius + self.tool.addendum_factor * self.gear.module

        def center(width: float) -> tuple[float, float, float]:
            x = math.sqrt(outside**2 - squash * width**2)
            angle = math.atan2(x, -squash * width)
            return x - radius * math.sin(angle), width + radius * math.cos(angle), angle

        def clearance(width: float) -> float:
            x, width, _ = center(width)
            x, width = x - self._pitch_point[0], width - self._pitch_point[1]
            return width * math.cos(pressure_angle) - x * math.sin(pressure_angle) - radius

        return center(scalar_root(clearance, 0.0, outside))

    def _edge_thread(self, side: Side, length: Array) -> Thread:
        angle = self._blade_angle(side)
        x, width = self._pitch_point
        x_along, width_along = x - length * math.cos(angle), width - length * math.sin(angle)
        return self._thread(side, x_along, width_along, angle)

    def _thread(self, side: Side, x: Array, width: Array, angle: Array | float) -> Thread:
        """The thread through blade points at which the blade's normal has the given direction."""
        sign, cos, sin = self.gear.sign(side), math.cos(self.lead_angle), math.sin(self.lead_angle)
        y, axial = -sign * width * sin, sign * width * cos
        # The normal is square to the blade's tangent and to the thread's, (-y, x, screw).
        tx, ty, tz = np.cos(angle), -sign * np.sin(angle) * sin, sign * np.sin(angle) * cos
        nx, ny, nz = tz * x - ty * self.screw, tz * y + tx * self.screw, -tx * x - ty * y
        size = sign * np.sqrt(nx * nx + ny * ny + nz * nz)
        nx, ny, nz = nx / size, ny / size, nz / size
        return Thread(
            np.hypot(x, y), np.arctan2(y, x), axial, np.hypot(nx, ny), np.arctan2(ny, nx), nz
        )

    @np.errstate(invalid="ignore", divide="ignore")
    def _at_section(self, thread: Thread, z: Array) -> Cutting:
        """Newton's method on the feed position, from mid-face and in limited steps."""
        nudge, limit, tolerance = self._steps
        travel = np.zeros_like(z)
        for _ in range(MAX_ITERATIONS):
            travels = np.array([travel, travel + nudge])
            here, ahead = self._motion.cutting(thread, travels).position[2]
            rate = (ahead - here) / nudge
            # Past a fold, where the cutting point turns back along the face, nothing is cut.
            travel = np.where(rate > 0, travel + np.clip((z - here) / rate, -limit, limit), np.nan)
            if not (np.abs(z - here) > tolerance).any():
                break
        return self._motion.cutting(thread, np.where(np.abs(z - here) < tolerance, travel, np.nan))

    @np.errstate(invalid="ignore", divide="ignore")
    def _on_edge(self, side: Side, u: Array, z: Array) -> tuple[Array, Cutting]:
        """The length along the edge that cuts (u, z), and the cut.

        `u` is the cutting point's height above the curved datum, not that length: toward the ends
        of a tight or steep gear the length turns back along a section where the flank is regular.
        """
        x, zero = self._datum(z) + u * math.cos(self.gear.pressure_angle[side]), np.zeros_like(z)
        length, travel = self._solved(side, lambda at: at.position[0] - x, z, (zero, zero))
        return length, self._motion.cutting(self._edge_thread(side, length), travel)

    @np.errstate(invalid="ignore", divide="ignore")
    def _solved(
        self,
        side: Side,
        excess: Callable[[Cutting], Array],
        z: Array,
        start: tuple[Array, Array],
        tolerance: float = 0.0,
    ) -> tuple[Array, Array]:
        """Newton's method on the length along the edge and the feed position together, for a cut
        in the section `z` with no `excess` of height. The length is NaN where there is none."""
        (length, travel), (nudge, limit, least) = start, self._steps
        tolerance = max(tolerance, least)
        for _ in range(MAX_ITERATIONS):
            thread = self._edge_thread(side, np.array([length, length + nudge, length]))
            cutting = self._motion.cutting(thread, np.array([travel, travel, travel + nudge]))
            xs, zs = excess(cutting), cutting.position[2]
            (x_length, x_travel), (z_length, z_travel) = xs[1:] - xs[0], zs[1:] - zs[0]
            miss_x, miss_z = -xs[0], z - zs[0]
            scale = nudge / (x_length * z_travel - x_travel * z_length)
            scale = np.where(scale > 0, scale, np.nan)
            step = scale * (x_length * miss_z - z_length * miss_x)
            damping = np.minimum(1, limit / np.abs(step))
            travel = travel + damping * step
            length = length + damping * scale * (z_travel * miss_x - x_travel * miss_z)
            miss = np.hypot(miss_x, miss_z)
            if not (miss > tolerance).any():
                break
        return np.where(miss < tolerance, length, np.nan), travel

    @cached_property
    def _steps(self) -> tuple[float, float, float]:
        """Step for derivatives, longest feed step, and the miss that one more step removes."""
        path_radius = self.gear.feed.path_radius(self.tool.pitch_radius)
        small = min(self.gear.module, path_radius)
        return 1e-5 * small, MAX_FEED_STEP * path_radius, 1e-8 * self.gear.module

    @cached_property
    def _motion(self) -> HobMotion:
        return HobMotion(self.gear, self.tool.pitch_radius, self.lead_angle)
