"""Chamfered and rounded tips. Both are drawn in each transverse section of the sharp tooth."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.errors import Remedy
from hobbing.fillets.swept import SweptRoot
from hobbing.gear import Gear, TipChamfer, TipEdge, TipRound
from hobbing.numerics.points import Array, Points
from hobbing.numerics.solve import bracketed
from hobbing.shape.sections import Sections
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.trials import nearest, round_step

LEAST_LAND = 1e-3  # modules
# Between a flank and its chamfer. A mate would ride on a flatter one, which is a tip relief.
LEAST_BEND = np.radians(5)


@dataclass(frozen=True, eq=False)
class ShortenedSections(Sections):
    """The `sharp` sections, with sides that end sooner."""

    sharp: Sections

    def flank(self, side: Side, fraction: ArrayLike) -> Points:
        points = super().flank(side, fraction)
        if self.has_flank(side).all():
            return points
        gone, corner = ~self.has_flank(side)[:, None], self.fillet(side, [1.0])
        angle = np.where(gone, corner.angle, points.angle)
        return replace(points, radius=np.where(gone, corner.radius, points.radius), angle=angle)

    def fillet(self, side: Side, fraction: ArrayLike) -> Points:
        """A swept tooth's side can end below its form line."""
        if not isinstance(self.root, SweptRoot):
            return super().fillet(side, fraction)
        root = self.sharp.root_radius
        left = (self.form_radius(side) - root) / (self.sharp.form_radius(side) - root)
        return self.sharp.fillet(side, np.sqrt(left)[:, None] * np.asarray(fraction, dtype=float))


@dataclass(frozen=True, eq=False)
class BrokenSections(ShortenedSections):
    """The `sharp` sections, with their tip corners taken off by `edge`."""

    edge: TipEdge

    def chamfer(self, side: Side, fraction: ArrayLike) -> Points:
        gear, start, share = self.gear, self.flank(side, [1.0]), np.asarray(fraction, dtype=float)
        sign, tip = gear.sign(side), self.tip_radius[:, None]
        # Points and normals are complex, with the real axis through the land's end.
        if isinstance(self.edge, TipRound):
            radius, centre = self.edge.radius, tip - gear.outward * self.edge.radius
            chord = np.sqrt(np.maximum(radius**2 - (start.radius - centre) ** 2, 0))
            end = start.angle - sign * 2 * np.arcsin(chord / (2 * np.sqrt(start.radius * centre)))
            first = start.radius * np.exp(1j * (start.angle - end))
            normal = gear.outward * np.exp(
                1j * np.angle(gear.outward * (first - centre)) * (1 - share)
            )
            point = centre + radius * normal
        else:
            taken = self.edge.width * np.hypot(1, tip * gear.twist) / tip
            end = self.sharp.flank(side, [1.0]).angle - sign * taken
            first = start.radius * np.exp(1j * (start.angle - end))
            point = first + share * (tip - first)
            normal = 1j * sign * gear.outward * (tip - first) / np.abs(tip - first)
        local = normal * np.exp(-1j * np.angle(point))
        normals = np.stack([local.real, local.imag, 0 * local.real], axis=-1)
        return Points(np.abs(point), end + np.angle(point), start.z + 0 * local.real, normals)

    @property
    def tip_radius(self) -> Array:
        return self.sharp.tip_radius

    @property
    def top_land(self) -> Array:
        return self.between_corners


def broken(sharp: Sections, edge: TipEdge) -> BrokenSections:
    """Parameters are NaN in a section where the flank is too short for the edge."""
    tip = per_side(lambda side: _start(sharp, edge, side))
    return BrokenSections(**_ending(sharp, tip), pointed=sharp.pointed, edge=edge)


def shortened(sharp: Sections, radius: Array, pointed: NDArray[np.bool_]) -> ShortenedSections:
    """With both sides ending at these radii (n,)."""

    def end(side: Side) -> Array:
        curves, tip = sharp.curves[side], sharp.tip[side]
        u = bracketed(
            lambda u: curves.radius(u) - radius,
            _lowest(sharp, side),
            tip,
            1e-12 * sharp.gear.module,
        )
        under = np.where(np.isnan(u), _lowest(sharp, side), u)
        return np.where(sharp.gear.outward * (radius - curves.radius(tip)) >= 0, tip, under)

    return ShortenedSections(**_ending(sharp, per_side(end)), pointed=pointed)


def _ending(sharp: Sections, tip: PerSide[Array]) -> dict[str, Any]:
    joints = per_side(
        lambda side: sharp.joints[side]._replace(
            flank=np.minimum(sharp.joints[side].flank, tip[side])
        )
    )
    kept = {name: getattr(sharp, name) for name in ("gear", "z", "root", "curves")}
    return kept | {"joints": joints, "tip": tip, "sharp": sharp}


def _lowest(sharp: Sections, side: Side) -> Array | float:
    """The least parameter at which a side may end."""
    swept = isinstance(sharp.root, SweptRoot)
    return sharp.curves[side].interval[0] if swept else sharp.joints[side].flank


def _start(sharp: Sections, edge: TipEdge, side: Side) -> Array:
    """The flank's parameter (n,) at which the edge begins."""
    gear, curves, tip = sharp.gear, sharp.curves[side], sharp.tip_radius

    def excess(u: Array) -> Array:
        if isinstance(edge, TipChamfer):
            return curves.radius(u) - (tip - gear.outward * edge.height)
        points = curves.points(u[:, None])
        normal = points.local_normal[:, 0, 0] + 1j * points.local_normal[:, 0, 1]
        centre = points.radius[:, 0] - edge.radius * normal / np.abs(normal)
        return np.abs(centre) - (tip - gear.outward * edge.radius)

    return bracketed(excess, _lowest(sharp, side), sharp.tip[side], 1e-12 * gear.module)


def flank_ends(sharp_at: Callable[[Array], Sections], edge: TipEdge, z: Array) -> Array:
    """The sections, among those that `z` spans, at which the edge takes the last of a flank."""

    def ends(side: Side) -> Array:
        def length(at: Array) -> Array:
            sharp = sharp_at(at)
            return _start(sharp, edge, side) - sharp.joints[side].flank

        cells = np.flatnonzero(np.diff(length(z) > 0))
        return bracketed(length, z[cells], z[cells + 1], 1e-12 * np.ptp(z)) if cells.size else z[:0]

    return np.unique(np.concatenate([ends(side) for side in SIDES]))


def check_tip_edge(sharp: Sections, edge: TipEdge) -> None:
    """Refuse an edge that these sections have no room for, and give one that fits."""
    if (fault := _fault(sharp, edge)) is None:
        return
    gear, land = sharp.gear, float(sharp.top_land.min())
    sizes = np.array([edge.radius] if isinstance(edge, TipRound) else [edge.height, edge.width])
    step = round_step(gear.module / 200)
    if fault == "flat":
        assert isinstance(edge, TipChamfer)
        reason = "it lies within 5 degrees of the flank, so the mate would run on it."
        advice = "Give it as modifications.tip_relief."
        failing, trials = edge.width, edge.width + edge.height * np.arange(0.05, 0.5, 0.05)

        def variant(size: float) -> TipEdge:
            return replace(edge, width=size)
    else:
        reason = (
            "it takes the whole flank."
            if fault == "flank"
            else (f"it takes the whole top land, which is {land:.4g} mm wide at its narrowest.")
        )
        advice = "Remove it, or shorten the teeth with tip_diameter."
        failing = float(sizes[0])
        trials = min(failing, 2 * gear.module) / 2.0 ** np.arange(1, 9)

        def variant(size: float) -> TipEdge:
            return type(edge)(*np.floor(sizes * size / failing / step + 1e-9) * step)

    found = nearest(lambda size: _fault(sharp, variant(size)) is None, failing, trials, step)
    remedies = [_as_remedy(gear, variant(found))] if found else []
    if fault == "flat" or not remedies:
        reason += f" {advice}"
    raise gear.refusal(_key(edge), _shown(edge), reason, remedies)


def _as_remedy(gear: Gear, edge: TipEdge) -> Remedy:
    key = f"{gear.name}.{_key(edge)}"
    sizes = {f"{key}.{name}": round(float(size), 9) for name, size in vars(edge).items()}
    different = set(sizes.values())
    return Remedy.of(sizes if len(different) > 1 else {key: different.pop()})


@np.errstate(invalid="ignore", divide="ignore")
def _fault(sharp: Sections, edge: TipEdge) -> str | None:
    sections, module = broken(sharp, edge), sharp.gear.module
    if sharp.pointed.any() or (sections.top_land < LEAST_LAND * module).any():
        return "land"
    if not all(np.isfinite(tip).all() for tip in sections.tip):
        return "flank"
    for side in SIDES if isinstance(edge, TipChamfer) else ():
        on_flank = sections.has_flank(side)[:, None, None]
        below = np.where(
            on_flank,
            sections.flank(side, [1.0]).local_normal,
            sections.fillet(side, [1.0]).local_normal,
        )
        lean, chamfer = (
            np.arctan2(sharp.gear.outward * normal[..., 0], np.abs(normal[..., 1]))
            for normal in (below, sections.chamfer(side, [0.0]).local_normal)
        )
        if not (chamfer - lean >= LEAST_BEND).all():
            return "flat"
    return None


def _key(edge: TipEdge) -> str:
    return "tip_round" if isinstance(edge, TipRound) else "tip_chamfer"


def _shown(edge: TipEdge) -> str:
    if isinstance(edge, TipRound):
        return f"{edge.radius:.6g}"
    if edge.height == edge.width:
        return f"{edge.height:.6g}"
    return f"{{ height = {edge.height:.6g}, width = {edge.width:.6g} }}"
