"""The candidates that pass the screen, as columns."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hobbing.errors import GeometryError
from hobbing.gear import FACE_WIDTH_FACTORS
from hobbing.numerics.points import Array
from meshing.nominal import GEAR, PINION
from meshing.sizing.first_guess import Crown
from meshing.sizing.gearsets import Gearsets, Rows
from meshing.sizing.screen import Screen
from tca.progress import Progress, silent
from tca.sizing.brief import ROUNDING, Brief, length_step, too_large
from tca.sizing.candidate import Candidate, Choice
from tca.sizing.geometry import gearsets, keeps_the_rules, ranges

MOST_CANDIDATES = 20_000_000
AT_ONCE = 200_000  # candidates, which bounds the memory
# Where no centre distance is the largest: between so many times the least that might do, and within
# that range as far as so many candidates reach.
FARTHEST, USUAL_CANDIDATES = (1.2, 2.0), 3_000_000
USUAL_SHORTFALL = 0.75  # the loaded contact's safety over the screen's, for that distance alone
ESTIMATE_SLACK = 0.7  # of the required safety, below which an estimate rules a candidate out
RING_DEPTH = 6.25  # modules, from the reference circle to the outside, unless a rim is given
TEMPLATE_TRIES = 5
POWERS = np.array([[0.5], [1.0]])  # of the load, in the contact stress and in the root stress

Columns = dict[str, Rows]


@dataclass(frozen=True, eq=False)
class Block:
    """The pairs of one module and pressure angle. They keep the rules."""

    brief: Brief
    shared: Choice
    sets: Gearsets

    def choice(self, row: int, width: float) -> Choice:
        sets = self.sets
        teeth, shifts, addenda = (
            tuple(values[:, row].tolist())
            for values in (sets.teeth.astype(int, copy=False), sets.shifts, sets.addenda)
        )
        helix, distance = round(math.degrees(sets.helix[row]), 9), float(sets.distance[row])
        return Choice(*self.shared[:2], helix, teeth, distance, shifts, addenda, width)

    @cached_property
    def template(self) -> Candidate:
        """Any pair, for what all share: materials, load, life and mountings."""
        rows = np.linspace(0, len(self.sets) - 1, TEMPLATE_TRIES).astype(int).tolist()
        for row in rows:
            candidate = Candidate(self.brief, self.choice(row, 10 * self.sets.module))
            with contextlib.suppress(GeometryError):
                if candidate.unmodified:
                    break
        return candidate

    @cached_property
    def screens(self) -> list[Screen]:
        brief, services = self.brief, self.template.unmodified
        return [Screen(self.sets, s, brief.regular, not brief.by_the_standard) for s in services]

    @cached_property
    def width_steps(self) -> tuple[Rows, Rows]:
        """Of each pair's faces: the narrowest in steps, and how many there are."""
        (low, high), ratio, sets = self.brief.widths, self.brief.size.width_ratio, self.sets
        if low == high:
            return np.zeros(len(sets), int), np.ones(len(sets), int)
        step, diameter = length_step(sets.module), 2 * sets.pitch_radii.min(axis=0)
        widest = np.minimum(ratio.max * diameter, min(high, FACE_WIDTH_FACTORS[1] * sets.module))
        narrowest = np.minimum(np.maximum(ratio.min * diameter, low), max(high, 0))
        first = np.ceil(narrowest / step - ROUNDING).astype(int)
        return first, (np.floor(widest / step + ROUNDING).astype(int) - first + 1).clip(0)

    def width_at(self, steps: Rows) -> Array:
        low, high = self.brief.widths
        widths = (length_step(self.sets.module) * steps).round(6)
        return np.full(len(steps), low) if low == high else widths

    def screened(self, rows: Rows, width: Array) -> Columns:
        """`most` holds the screen's safeties. Misalignment is expected to multiply the load of
        cylindrical teeth by `rise`. A convex pinion that no radius suits has no safety."""
        sets, misfit = self.sets, self.template.misfit
        heaviest = max(self.screens, key=lambda screen: screen.service.steps[0].torque)
        force, stiffness, side = heaviest.force[rows], heaviest.stiffness[rows], heaviest.side
        if not self.brief.convex:
            most = np.min([screen.safeties(rows, width) for screen in self.screens], axis=0)
            mesh_stiffness = stiffness * sets.contact_ratio(side)[rows] ** 0.5
            return {"most": most, "rise": misfit.load_rise(width, force / width, mesh_stiffness)}
        angle, study = sets.like[PINION].pressure_angle[side], self.brief.study
        path = sets.contact_ratio(side) * sets.base_pitch(side)
        travel = (path * np.sin(sets.helix))[rows] / 2
        normal = force / math.cos(angle)
        crown = Crown(normal, stiffness, travel, angle, misfit, study.contact.marking_thickness)
        held = study.pinion.spherical_radius
        radius = np.full_like(width, held) if held else crown.flattest(width)
        spread = np.minimum(crown.spread(radius), width)
        most = np.min([screen.safeties(rows, width, spread) for screen in self.screens], axis=0)
        sound = crown.reach(radius) <= width / 2
        if not self.brief.size.allow_undercut:  # the hob sinks toward the face ends
            sound &= width**2 / (8 * radius) <= sets.module * sets.spare_shift[PINION, rows]
        return {"most": most * sound, "rise": 1 + 0 * width, "radius": radius, "spread": spread}

    def chunks(self, wanted: Rows) -> Iterator[tuple[Rows, Array]]:
        """Rows and face widths: of the `wanted` pairs, all."""
        first, counts = self.width_steps
        parts = (np.cumsum(counts * wanted) - 1) // AT_ONCE
        for part in np.unique(parts[wanted & (counts > 0)]):
            rows, steps = ranges(first, counts * (wanted & (parts == part)))
            yield rows, self.width_at(steps)

    def least_distance(self) -> float:
        """At which a widest face might pass."""
        first, counts = self.width_steps
        if not len(rows := np.flatnonzero(counts)):
            return math.inf
        found = self.screened(rows, self.width_at((first + counts - 1)[rows]))
        expected = found["most"] / found["rise"] ** POWERS * USUAL_SHORTFALL
        passes = (expected >= self.brief.required[:, None]).all(axis=0)
        return float(self.sets.distance[rows[passes]].min(initial=math.inf))

    @cached_property
    def columns(self) -> Columns:
        """Of each pair. `density` is its mass for a mm of face, as solid discs or a plain ring."""
        sets, drive = self.sets, self.template.unmodified[0].drive
        areas = math.pi * sets.pitch_radii**2
        if sets.outward < 0:
            rim = sets.like[GEAR].rim_thickness
            depth = rim + 1.25 * sets.module if rim else RING_DEPTH * sets.module
            areas[GEAR] = math.pi * depth * (2 * sets.pitch_radii[GEAR] + depth)
        return {
            "row": np.arange(len(sets)),
            "module": np.full(len(sets), sets.module),
            "pressure_angle": np.full(len(sets), self.shared.pressure_angle or 0.0),
            "helix": np.degrees(sets.helix),
            "distance": sets.distance,
            "ratio": sets.teeth[GEAR] / sets.teeth[PINION],
            "fewest_teeth": sets.teeth.min(axis=0),
            "diameter": 2 * sets.pitch_radii.min(axis=0),
            "shift_sum": sets.outward * sets.shifts.sum(axis=0),
            "top_land": sets.top_lands.min(axis=0),
            "contact_ratio": np.min([sets.contact_ratio(s.side) for s in self.screens], axis=0),
            "loss": sets.loss_factor(drive.side),
            "density": np.dot([each.density for each in drive.strengths], areas),
        }


class Space:
    """`pairs` has a row for each pair of gears. `passed` has one for each face width of a `pair`
    that the screen lets through, out of those `considered`."""

    def __init__(self, brief: Brief, progress: Progress = silent) -> None:
        self.brief = brief
        self.blocks: list[Block] = []
        self.refusal: GeometryError | None = None
        for shared, sets in self._sound():
            block = Block(brief, shared, sets)
            with self._noting_refusals():
                self.blocks += [block] if block.columns else []
        self.farthest = brief.distances[1]
        if self.farthest == math.inf and self.blocks:
            self.farthest = self._far_enough()
        wanted = [block.sets.distance <= self.farthest for block in self.blocks]
        counts = (int(b.width_steps[1][w].sum()) for b, w in zip(self.blocks, wanted, strict=True))
        self.considered = sum(counts)
        if self.considered > MOST_CANDIDATES:
            raise too_large(self.considered, "candidates", MOST_CANDIDATES)
        self.pairs = _joined(
            [b.columns | {"block": np.full(len(b.sets), at)} for at, b in enumerate(self.blocks)]
        )
        self.passed = _joined([*self._screened(wanted, progress)])

    def __len__(self) -> int:
        return len(self.passed.get("pair", ()))

    def of_pair(self, name: str, index: Any = slice(None)) -> Array:
        return np.asarray(self.pairs[name][self.passed["pair"][index]])

    def mass(self, index: Any = slice(None)) -> Array:
        return np.asarray(self.of_pair("density", index) * self.passed["width"][index])

    def expected(self) -> Array:
        """The screen's safeties with the misalignment, (2, k)."""
        return np.asarray(self.passed["most"] / self.passed["rise"] ** POWERS)

    def candidate(self, index: int) -> Candidate:
        block, row = (int(self.of_pair(name, index)) for name in ("block", "row"))
        choice = self.blocks[block].choice(row, float(self.passed["width"][index]))
        if self.brief.convex:
            radius = self.brief.study.pinion.spherical_radius
            radius = radius or round_radius(float(self.passed["radius"][index]))
            choice = choice._replace(radius=radius, spread=float(self.passed["spread"][index]))
        return Candidate(self.brief, choice)

    def _far_enough(self) -> float:
        """The largest centre distance, where the study gives none. It keeps the search short."""
        least = max(min(block.least_distance() for block in self.blocks), self.brief.distances[0])
        distances = np.concatenate([block.sets.distance for block in self.blocks])
        counts = np.concatenate([block.width_steps[1] for block in self.blocks])
        order = np.argsort(distances)
        affordable = distances[order][np.cumsum(counts[order]) <= USUAL_CANDIDATES].max(initial=0)
        if least == math.inf:  # none is strong enough
            return float(affordable)
        return float(np.ceil(np.clip(affordable, FARTHEST[0] * least, FARTHEST[1] * least)))

    def _sound(self) -> Iterator[tuple[Choice, Gearsets]]:
        for shared, sets in gearsets(self.brief):
            if (keeps := keeps_the_rules(self.brief, sets)).any():
                yield shared, sets.take(keeps)

    @contextlib.contextmanager
    def _noting_refusals(self) -> Iterator[None]:
        """A held size may suit one module and not another."""
        try:
            yield
        except GeometryError as error:
            self.refusal = error

    def _screened(self, wanted: list[Rows], progress: Progress) -> Iterator[Columns]:
        least = self.brief.required[:, None] * (1 if self.brief.by_the_standard else ESTIMATE_SLACK)
        offset = done = 0
        for block, within in zip(self.blocks, wanted, strict=True):
            for rows, width in block.chunks(within):
                progress("Screening", done, self.considered)
                found = block.screened(rows, width)
                passes = (found["most"] >= least).all(axis=0)
                kept = {name: v[..., passes].astype(np.float32) for name, v in found.items()}
                yield kept | {
                    "pair": (offset + rows[passes]).astype(np.int32),
                    "width": width[passes],
                }
                done += len(rows)
            offset += len(block.sets)
        progress("Screening", done, done)


def round_radius(radius: float) -> float:
    """Down, to two digits."""
    step = 10.0 ** (math.floor(math.log10(radius)) - 1)
    return round(step * math.floor(radius / step), 6)


def _joined(parts: list[Columns]) -> Columns:
    names = parts[0] if parts else ()
    return {name: np.concatenate([part[name] for part in parts], axis=-1) for name in names}
