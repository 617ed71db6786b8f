"""The tooth that a hob leaves where that is not one flank and one fillet a side.

Each side is sampled from the hob's sweep into two tables, one above the form line and one below.
The crease between them is then an exact edge, and each table holds a smooth surface.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hobbing.errors import ConvergenceError
from hobbing.fillets.swept import SweptRoot
from hobbing.numerics.points import Array
from hobbing.numerics.surface import Surface
from hobbing.numerics.table import MAX_SECTIONS, Bicubic, tabulate
from hobbing.shape.sections import Sections
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.swept.form_line import Hobbing
from hobbing.swept.stations import Stations, first_stations

FLANK_NODES, ROOT_NODES = 49, 49
MAX_ROUNDS = 5
CHECKED_SECTIONS = 24
# In modules.
SAME_SURFACE = 1e-6  # the envelope stands if the sweep cuts no deeper than this
MARGIN = 0.05  # of flank table, below the lowest form line and above the tip
FLANK_TARGET, ROOT_TARGET = 5e-5, 5e-4  # a section that misses by more is halved again
FORM_TARGET = 1e-3
CONTINUATION = np.array([0.002, 0.04, 0.08])  # from the form line: the flank's parabola beyond it


def is_envelope(hobbing: Hobbing, survey: Sections) -> bool:
    """Whether the hob is long enough to generate this tooth, and cuts none of it again."""
    gear, sweep = survey.gear, hobbing.sweep
    if gear.feed.straight and sweep.length == np.inf:
        return True
    rows = np.arange(0, len(survey.z), 8)
    if sweep.length < np.inf and hobbing.working_length(survey, fillet=True) > sweep.length:
        return False
    passage = sweep.passage(survey.z[rows], exact=False)
    if not (passage.root > survey.root_radius[rows] - SAME_SURFACE * gear.module).all():
        return False
    for side in SIDES:
        fillet, flank = survey.fillet(side, [0.4, 0.7]), survey.flank(side, [0, 0.1, 0.3, 0.6, 1])
        radius = np.hstack([fillet.radius, flank.radius])[rows]
        angle = np.hstack([fillet.angle, flank.angle])[rows]
        cut = sweep.scan(side, passage, radius)
        valleys = (np.diff(np.sign(np.diff(np.minimum(cut.half_angle, 1e3)))) > 0).sum(axis=-1)
        if (valleys > 1).any() or sweep.length < np.inf:
            cut = sweep.deepest(side, passage, radius)
        else:
            cut = cut._replace(half_angle=cut.half_angle.min(axis=-1))
        depth = gear.sign(side) * (angle - hobbing.angle(side, cut)) * radius
        if (depth > SAME_SURFACE * gear.module + hobbing.sweep.rounding).any():
            return False
    return True


class Samples(NamedTuple):
    """One side at n stations: radii and angles (n, nodes, 2), and where two zones begin (n,)."""

    flank: Array
    root: Array
    recut_start: Array
    stock_start: Array


def sweep_tooth(hobbing: Hobbing) -> tuple[PerSide[Surface], SweptRoot] | None:
    """The flanks and the root; None if the tooth is severed or gone in some section.

    Sections are halved until the tables foretell the new ones.
    """
    if (first := first_stations(hobbing)) is None:
        return None
    stations: Stations = first
    sampler = Sampler(hobbing, per_side(lambda side: _flank_range(hobbing, stations, side)))
    samples = per_side(lambda side: sampler.samples(side, stations))
    doubtful = np.diff(stations.z) > 0
    for _ in range(MAX_ROUNDS):
        cells = np.flatnonzero(doubtful)[: MAX_SECTIONS - len(stations.z)]
        if not cells.size:
            break
        middles = stations.middles(hobbing, cells)
        if middles is None:
            return None
        missed, merged = np.zeros(len(cells), dtype=bool), {}
        for side in SIDES:
            fresh = sampler.samples(side, middles)
            missed |= sampler.misses(side, stations, samples[side], middles, fresh)
            fields = zip(samples[side], fresh, strict=True)
            merged[side] = Samples(*(np.insert(a, cells + 1, b, axis=0) for a, b in fields))
        doubtful = np.zeros_like(doubtful)
        doubtful[cells] = missed
        doubtful = np.insert(doubtful, cells + 1, missed)
        stations, samples = stations.inserted(cells + 1, middles), PerSide(**merged)
    tables = per_side(
        lambda side: _checked(hobbing, side, *sampler.tables(side, stations, samples[side]))
    )
    root = SweptRoot(
        per_side(lambda side: tables[side][1]),
        PerSide(*(stations.creased | stations.at_tip).T),
        per_side(lambda side: samples[side].recut_start),
        per_side(lambda side: samples[side].stock_start),
        stations.z[stations.breaks],
    )
    return PerSide[Surface](tables.drive[0], tables.coast[0]), root


def _checked(
    hobbing: Hobbing, side: Side, flank: Bicubic, root: Bicubic
) -> tuple[Bicubic, Bicubic]:
    """The tables with their errors, from fresh cuts between their nodes."""
    middles = ((root.z[1:] + root.z[:-1]) / 2)[np.diff(root.z) > 0]
    z = middles[:: len(middles) // CHECKED_SECTIONS + 1]
    passage, share = hobbing.sweep.passage(z), np.linspace(0.03, 0.99, 29)
    form = root.points(1.0, z).radius - hobbing.datum(z)
    top = flank.profile_range[1] - MARGIN * hobbing.envelope.gear.module
    errors = []
    for table, u in ((flank, np.linspace(form, top, 13, axis=1)), (root, share)):
        near = table.points(u, z[:, None])
        radius = np.maximum(near.radius, passage.root[:, None] * (1 + 1e-9))
        angle = hobbing.angle(side, hobbing.sweep.deepest(side, passage, radius))
        errors.append(np.abs((angle - near.angle) * radius * near.local_normal[..., 1]).max(axis=1))
    real = form < top - 1e-6  # elsewhere no flank is left
    return (
        replace(flank, error=float(errors[0].max(initial=0.0, where=real))),
        replace(root, error=float(errors[1].max())),
    )


def _flank_range(hobbing: Hobbing, stations: Stations, side: Side) -> tuple[float, float]:
    gear = hobbing.envelope.gear
    lowest = float((stations.form[:, SIDES.index(side)] - hobbing.datum(stations.z)).min())
    top = gear.tip_radius - float(hobbing.datum(np.zeros(())))
    return min(lowest, top - gear.module) - MARGIN * gear.module, top + MARGIN * gear.module


@dataclass(frozen=True, eq=False)
class Sampler:
    """A flank's `u` is its height above the hobbing's datum, within `ranges`."""

    hobbing: Hobbing
    ranges: PerSide[tuple[float, float]]

    def samples(self, side: Side, stations: Stations) -> Samples:
        hobbing, sweep, index = self.hobbing, self.hobbing.sweep, SIDES.index(side)
        module, passage = hobbing.envelope.gear.module, sweep.passage(stations.z)
        form, at_tip = stations.form[:, index, None], stations.at_tip[:, index, None]
        root = passage.root[:, None]
        low = root + (form - root) * np.linspace(0, 1, ROOT_NODES) ** 2
        high = hobbing.datum(stations.z)[:, None] + np.linspace(*self.ranges[side], FLANK_NODES)
        # Where no flank is left, its table continues what lies below the tip.
        near = (
            form + np.where(at_tip, -np.minimum(module, 5 * (form - root)), module) * CONTINUATION
        )
        real = (high >= near[:, :1]) & ~at_tip
        cut = sweep.deepest(
            side, passage, np.hstack([low[:, 1:], near, np.where(real, high, np.nan)])
        )
        start = sweep.at_root(side, passage)
        angle = np.column_stack([hobbing.angle(side, start), hobbing.angle(side, cut)])
        along = np.column_stack([start.along, cut.along])
        low_angle, near_angle, high_angle = np.split(angle, [ROOT_NODES, -FLANK_NODES], axis=1)
        high_angle = np.where(real, high_angle, _parabola(near, near_angle, high))
        if not (np.isfinite(low_angle).all() and np.isfinite(high_angle).all()):
            name = hobbing.envelope.gear.name
            raise ConvergenceError(f"the hob's cut was lost on the {name}'s {side} side.")
        recut = hobbing.recuts(side, along[:, :ROOT_NODES])
        stock = hobbing.at_tip_end(side, along[:, -FLANK_NODES:]) & real
        return Samples(
            np.stack([high, high_angle], axis=-1),
            np.stack([low, low_angle], axis=-1),
            np.where(recut, low, np.inf).min(axis=1),
            np.where(stock, high, np.inf).min(axis=1),
        )

    def tables(self, side: Side, stations: Stations, samples: Samples) -> tuple[Bicubic, Bicubic]:
        """The flank's table and the root's."""
        z, breaks, facing = stations.z, stations.breaks, self.hobbing.envelope.gear.sign(side)
        return (
            tabulate(z, samples.flank, breaks, self.ranges[side], facing),
            tabulate(z, samples.root, breaks, (0.0, 1.0), facing),
        )

    def misses(
        self, side: Side, stations: Stations, samples: Samples, middles: Stations, fresh: Samples
    ) -> np.typing.NDArray[np.bool_]:
        """Which of the new sections the tables of the old ones fail to foretell."""
        module, index = self.hobbing.envelope.gear.module, SIDES.index(side)
        flank, root = self.tables(side, stations, samples)
        form, radius = middles.form[:, index], fresh.flank[..., 0]
        real = radius >= form[:, None]
        real &= radius <= self.hobbing.envelope.blank_radius(middles.z)[:, None]
        off_flank = np.where(real, _distance(flank, middles.z, fresh.flank), 0).max(axis=1)
        off_root = _distance(root, middles.z, fresh.root).max(axis=1)
        off_form = np.abs(root.curves(middles.z).radius(np.ones_like(form)) - form)
        shares = [off_flank / FLANK_TARGET, off_root / ROOT_TARGET, off_form / FORM_TARGET]
        return np.asarray(np.max(shares, axis=0) > module)


def _distance(table: Bicubic, z: Array, values: Array) -> Array:
    """How far radii and angles (n, nodes, 2) lie from the table, along its normal."""
    near = table.points(np.linspace(*table.profile_range, values.shape[1]), z[:, None])
    radial, tangential = values[..., 0] - near.radius, (values[..., 1] - near.angle) * near.radius
    return np.abs(radial * near.local_normal[..., 0] + tangential * near.local_normal[..., 1])


def _parabola(x: Array, y: Array, at: Array) -> Array:
    """Each row's parabola through three points (n, 3), at (n, k)."""
    slopes = np.diff(y) / np.diff(x)
    bend = np.diff(slopes) / (x[:, 2:] - x[:, :1])
    return np.asarray(y[:, :1] + (at - x[:, :1]) * (slopes[:, :1] + (at - x[:, 1:2]) * bend))
