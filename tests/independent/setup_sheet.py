"""The brute-force machine, set from a written sheet as a machinist would, by the sheet's words.

It reads the CSV file alone. The work's axis is Z, up, and the hob stands on the +X side. From
behind the hob, facing the work, the right hand side is then +Y.
"""

import csv
import math
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from tests.independent.hobbing_machine import Machine

SIDES = "drive", "coast"


@dataclass(frozen=True, eq=False)
class Sheet:
    settings: dict
    path: np.ndarray
    blank: np.ndarray
    warnings: list
    data: dict

    @classmethod
    def read(cls, file):
        with file.open(newline="", encoding="ascii") as text:
            settings, path, blank, data = (
                list(rows)[1:] for filled, rows in groupby(csv.reader(text), any) if filled
            )
        return cls(
            {key: value for key, value, _ in settings},
            np.array(path, dtype=float),
            np.array([row[:2] for row in blank], dtype=float),
            [words for key, _, words in settings if key == "warning"],
            {key: value for key, value, _ in data},
        )

    def number(self, key, side=""):
        return float(self.settings.get(f"{side}_{key}", self.settings.get(key)))

    def hob(self, side):
        """A hob whose two walls are both like the one that cuts this side."""
        module, pitch = self.number("hob_module_mm"), self.number("hob_pitch_diameter_mm") / 2
        hand = math.copysign(1, self.number("hob_lead_angle_deg"))
        return Machine(
            teeth=0,
            module=module,
            hob_radius=pitch,
            spherical_radius=0,
            pressure_angle=self.number("hob_pressure_angle_deg", side),
            starts=hand * self.number("hob_starts"),
            addendum=(self.number("hob_outside_diameter_mm") / 2 - pitch) / module,
            tip_round=self.number("hob_tip_radius_mm", side) / module,
        )

    def machine(self, **more):
        left, right = self.hob("drive"), self.hob("coast")
        return SetMachine(0, 0, 0, 0, sheet=self, walls=(left, right), **more)


@dataclass(frozen=True, eq=False)
class SetMachine(Machine):
    """`feed` runs from -1 at the table's first row to 1 at its last, straight from row to row."""

    sheet: Sheet = None
    walls: tuple = ()
    offset: float = 0.0  # of the work, in degrees

    def slide(self, feed):
        rows = self.sheet.path
        z = rows[0, 0] + (feed + 1) / 2 * (rows[-1, 0] - rows[0, 0])
        return z, *(np.interp(z, rows[:, 0], column) for column in rows.T[1:])

    def feed_at(self, z):
        first, last = self.sheet.path[[0, -1], 0]
        return 2 * (z - first) / (last - first) - 1

    def cut(self, radius, angle, z, facing, feed):
        sheet = self.sheet
        height, centers, added = self.slide(feed)
        index_turn = facing - angle - np.radians(added + self.offset)
        way = {"counter-clockwise": 1, "clockwise": -1}[sheet.settings["work_rotation"]]
        hob_turn = way * index_turn * sheet.number("index_ratio")

        swivel = math.radians(sheet.number("swivel_deg"))  # lowers the right end
        right, up = radius * np.sin(facing), z - height
        along = right * math.cos(swivel) - up * math.sin(swivel)
        over = right * math.sin(swivel) + up * math.cos(swivel)
        # The teeth that face the work move down, so a point that stands still climbs the hob.
        place = (centers - radius * np.cos(facing) + 1j * over) * np.exp(1j * hob_turn)
        left, right = self.walls
        depth = left.inside_hob(place.real, place.imag, along)
        if left == right:
            return depth
        screw, pitch = left.hob_radius * math.tan(left.lead), math.pi * left.module
        pitch /= math.cos(left.lead)
        on_left = (along - screw * np.angle(place) + pitch / 2) % pitch < pitch / 2
        return np.where(on_left, depth, right.inside_hob(place.real, place.imag, along))

    def on_hob(self, radius, z, facing, feed):
        swivel, length = (
            math.radians(self.sheet.number("swivel_deg")),
            self.sheet.number("hob_length_mm"),
        )
        up = z - self.slide(feed)[0]
        ends = (
            (end + up * math.sin(swivel)) / (radius * math.cos(swivel))
            for end in (-length / 2, length / 2)
        )
        return np.clip(facing, *(np.arcsin(np.clip(end, -1, 1)) for end in ends))

    def depth(self, radius, angle, z):
        return self.deepest(radius, angle, z, feed_limit=1.0)

    def deepest_at(self, radius, angle, z, feed):
        """The deepest cut at each point (n,) with the slide standing at its `feed` (n,)."""
        point = [np.ravel(v)[:, None] for v in np.broadcast_arrays(radius, angle, z, feed)]
        best, width = np.zeros_like(point[0]), 1.2
        for _ in range(4):
            facing = self.on_hob(
                point[0], point[2], best + width * np.linspace(-1, 1, 81), point[3]
            )
            depth = self.cut(*point[:3], facing, point[3])
            best, width = np.take_along_axis(facing, depth.argmax(axis=1)[:, None], 1), width / 20
        return depth.max(axis=1)


def replayed(sheet, tooth):
    """How far the machine cuts into points all over a tooth's flanks and fillets."""
    sections = tooth.sections(np.array([-0.5, 0.15, 0.5]) * tooth.gear.face_width)
    pieces = [p(s, [0, 0.4, 0.8, 1]) for p in (sections.flank, sections.fillet) for s in SIDES]
    radius, angle, z = np.hstack([[p.radius, p.angle, p.z] for p in pieces]).reshape(3, -1)
    phase = math.degrees(np.mean(list(tooth.envelope.turn)))  # which the sheet leaves free
    side_cut = float(sheet.settings.get("side_cut_deg", 0))
    machines = (sheet.machine(offset=turn - phase) for turn in {side_cut, -side_cut})
    return np.max([machine.depth(radius, angle, z) for machine in machines], axis=0)
