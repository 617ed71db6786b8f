"""The finished tooth. Everything after cutting sees only this, whatever tool made it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.envelope import Envelope, generate, tip_setting
from hobbing.errors import ConvergenceError, GeometryError, UnformedToothError
from hobbing.feed import ConicFeed
from hobbing.fillets.base import EnvelopeRoot, Root
from hobbing.fillets.generated import root_of
from hobbing.fillets.swept import SweptRoot
from hobbing.gear import Gear, TipEdge
from hobbing.numerics.patch import Interval, Patch, fit
from hobbing.numerics.points import Array
from hobbing.numerics.solve import changes
from hobbing.numerics.surface import Surface
from hobbing.numerics.table import MAX_SECTIONS, Bicubic
from hobbing.shape.finish import Finish, Modifications, finish_of
from hobbing.shape.sections import Sections, trim
from hobbing.shape.tip_edge import broken, check_tip_edge, flank_ends
from hobbing.sides import SIDES, PerSide, Side, both, per_side
from hobbing.swept.form_line import hobbing_of
from hobbing.swept.tables import is_envelope, sweep_tooth
from hobbing.tools.hob.cutter import Hob
from hobbing.trials import passes, with_spherical_radius, with_tool

SURVEY_SECTIONS = 65
TRIAL_SECTIONS = 21
SHORTEST_CELL = 1e-6  # modules
PATCH_MARGIN = 0.02  # modules of flank beyond the real tooth, at both ends of the profile


@dataclass(frozen=True, eq=False)
class Tooth:
    """A gear's reference tooth: untrimmed `flanks`, and the `root` that trims them.

    Its surfaces and sections are always those of the cut. `finish` is taken off them.
    """

    gear: Gear
    envelope: Envelope
    flanks: PerSide[Surface]
    root: Root
    modifications: PerSide[Modifications] = both(Modifications())
    unfinished: "Tooth | None" = None

    @property
    def as_cut(self) -> "Tooth":
        """The tooth without its finish: one object, whatever the modifications."""
        return self.unfinished or self

    def finished(self, modifications: PerSide[Modifications]) -> "Tooth":
        """The same cut with another finish, or a refusal of a relief that does not fit."""
        if not any(modifications):
            return self.as_cut
        tooth = replace(self, modifications=modifications, unfinished=self.as_cut)
        _ = [finish.ramps for finish in tooth.finish]
        return tooth

    @cached_property
    def finish(self) -> PerSide[Finish]:
        if (plain := self.unfinished) is None:
            return per_side(lambda side: finish_of(self.survey, side, Modifications()))
        asked = self.modifications
        return per_side(lambda side: replace(plain.finish[side], modifications=asked[side]))

    @property
    def swept(self) -> bool:
        """Whether the tooth is more than the envelopes of the tool's edge and tip round."""
        return isinstance(self.root, SweptRoot)

    def sections(self, z: ArrayLike) -> Sections:
        """The real outline at one or more sections within the face."""
        sharp = trim(self.gear, self.flanks, self.root, np.atleast_1d(np.asarray(z, dtype=float)))
        return broken(sharp, self.gear.tip_edge) if self.gear.tip_edge else sharp

    @cached_property
    def survey(self) -> Sections:
        """Evenly spaced sections from one face end to the other, mid-face among them."""
        if self.unfinished:
            return self.unfinished.survey
        half = self.gear.face_width / 2
        return self.sections(np.linspace(-half, half, SURVEY_SECTIONS))

    @cached_property
    def kinks(self) -> Array:
        """Sorted sections inside the face where a piece or a crease begins or ends.

        The flank's boundaries are smooth between them.
        """
        if self.unfinished:
            return self.unfinished.kinks
        if isinstance(self.root, SweptRoot):
            return self.root.kinks

        def states(z: Array) -> NDArray[np.bool_]:
            sections = self.survey if z is self.survey.z else self.sections(z)
            drive, coast = sections.joints
            return np.stack([drive.undercut, coast.undercut, sections.pointed])

        return changes(states, self.survey.z)

    @cached_property
    def rim_radius(self) -> float:
        """Radius of the bore, or of an internal gear's outside.

        The default rim is 3 modules (internal: 5), and less where a small gear has no room.
        """
        gear, roots = self.gear, self.survey.root_radius
        middle = float(roots[SURVEY_SECTIONS // 2])
        deepest = gear.outward * float((gear.outward * roots).min())
        if gear.rim_thickness is None:
            if gear.internal:
                return middle + 5 * gear.module
            return max(min(middle - 3 * gear.module, deepest - gear.module), deepest / 2)
        radius = middle - gear.outward * gear.rim_thickness
        if radius <= 0 or gear.outward * (deepest - radius) <= 0:
            upper = "" if gear.internal else f" and less than {middle:.6g} mm"
            raise gear.refusal(
                "rim_thickness",
                gear.rim_thickness,
                f"the bore {'passes the axis' if radius <= 0 else 'breaks through the teeth'}. "
                f"Use more than {abs(middle - deepest):.6g} mm{upper}.",
            )
        return radius


def cut(gear: Gear) -> Tooth:
    """Cut a gear, or say why it cannot be cut. An undercut, recut or pointed tooth is a tooth.

    The tool's two envelopes are tried first. A hob is swept through the blank where they are not
    what it leaves.
    """
    if gear.tip_edge:
        return _with_tip_edge(cut(replace(gear, tip_edge=None)), gear.tip_edge)
    envelope = generate(gear)
    tooth, hobbing = _enveloped(envelope), hobbing_of(envelope)
    if hobbing and not (tooth and is_envelope(hobbing, tooth.survey)):
        surfaces = sweep_tooth(hobbing)
        tooth = None if surfaces is None else Tooth(gear, envelope, surfaces[0], surfaces[1])
    if tooth is None:
        raise _no_tooth(gear, hobbed=hobbing is not None)
    _ = tooth.rim_radius  # refuses a bad rim now rather than at export
    return tooth


def _with_tip_edge(sharp: Tooth, edge: TipEdge) -> Tooth:
    check_tip_edge(sharp.sections(np.union1d(sharp.survey.z, sharp.kinks)), edge)
    gear, flanks, root = replace(sharp.gear, tip_edge=edge), sharp.flanks, sharp.root
    if isinstance(root, SweptRoot):
        # The tables get a section wherever a flank now ends, so that no cell holds a kink.
        z = root.tables.drive.z
        ends = flank_ends(sharp.sections, edge, np.unique(z))
        apart = np.diff(ends, prepend=-math.inf), np.abs(ends[:, None] - z).min(axis=1)
        new = ends[np.minimum(*apart) > SHORTEST_CELL * gear.module][: MAX_SECTIONS - len(z)]
        root = replace(root.divided(new), kinks=np.union1d(root.kinks, ends))
        flanks = PerSide[Surface](*(cast(Bicubic, flank).divided(new) for flank in flanks))
    return replace(
        sharp, gear=gear, envelope=replace(sharp.envelope, gear=gear), flanks=flanks, root=root
    )


def _enveloped(envelope: Envelope) -> Tooth | None:
    """The tooth of one flank and one fillet a side; None unless every section has both."""
    gear = envelope.gear
    z_range = (-gear.face_width / 2, gear.face_width / 2)
    try:
        root = root_of(envelope, z_range)
        drive, coast = (_fit_flank(envelope, root, side, z_range) for side in SIDES)
    except ConvergenceError as error:
        if hobbing_of(envelope):
            return None
        reason = "it generates no regular surface. Use a larger tool, or fewer starts."
        raise gear.refusal("tool", "{ ... }", reason) from error
    if drive is None or coast is None:
        return None
    tooth = Tooth(gear, envelope, PerSide[Surface](drive, coast), root)
    return tooth if _is_whole(tooth) else None


def _fit_flank(
    envelope: Envelope, root: EnvelopeRoot, side: Side, z_range: Interval
) -> Patch | None:
    module = envelope.gear.module
    z = np.linspace(*z_range, 17)
    tip = envelope.edge_parameter(side, envelope.blank_radius(z), z)
    start = root.flank_start(side)
    if math.isnan(start) or (np.isnan(tip).any() and not envelope.gear.feed.straight):
        raise ConvergenceError("the flank is not generated over the whole face")
    if not tip.max() > start:
        return None
    profile_range = (start - PATCH_MARGIN * module, float(tip.max()) + PATCH_MARGIN * module)
    return fit(partial(envelope.edge, side), profile_range, z_range, module)


def _is_whole(tooth: Tooth) -> bool:
    """False if a flank is lost, or undercut has severed the tooth, in any section."""
    survey = tooth.survey
    whole = np.isfinite(survey.tip.drive) & np.isfinite(survey.tip.coast)
    fraction = np.linspace(0, 1, 33)
    drive, coast = (survey.fillet(side, fraction) for side in SIDES)
    for row in np.flatnonzero(
        whole & (survey.joints.drive.undercut | survey.joints.coast.undercut)
    ):
        opposite = np.interp(drive.radius[row], coast.radius[row], coast.angle[row])
        whole[row] = (opposite > drive.angle[row]).all()
    return bool(whole.all())


def _has_tooth(gear: Gear) -> bool:
    """Whether `cut` would find a tooth, without the cost of its tables."""
    envelope = generate(gear)
    if (hobbing := hobbing_of(envelope)) is None:
        return _enveloped(envelope) is not None
    return hobbing.sides(np.linspace(-1, 1, TRIAL_SECTIONS) * gear.face_width / 2) is not None


def _no_tooth(gear: Gear, hobbed: bool) -> GeometryError:
    """Each remedy is the first of some coarse steps that leaves a tooth."""

    def first(variant: Callable[[float], Gear], trials: Iterable[float]) -> float | None:
        rounded = (float(f"{trial:.3g}") for trial in trials)
        return next((value for value in rounded if passes(_has_tooth, variant(value))), None)

    shifts = gear.profile_shift + 0.25 * np.outer(np.arange(1, 9), [1, -1]).ravel()
    shift = first(lambda value: replace(gear, profile_shift=value), shifts[np.abs(shifts) <= 3])
    ways = [("profile_shift", shift, "")]
    if hobbed and isinstance(gear.feed, ConicFeed) and isinstance(gear.tool, Hob):
        lengths = gear.module * np.array([30, 20, 14, 10, 7])
        radii = gear.feed.spherical_radius * np.array([1.25, 1.5, 2, 3, 5, 10, 100])
        length = first(
            lambda value: with_tool(gear, length=value), lengths[lengths < gear.tool.length]
        )
        radius = first(partial(with_spherical_radius, gear), radii)
        faces = gear.face_width * np.array([0.8, 0.6, 0.4])
        face = first(lambda value: replace(gear, face_width=value), faces[faces > gear.module])
        ways = [("tool.length", length, ""), ("spherical_radius", radius, ""), *ways]
        ways.append(("face_width", face, ""))
        setting: tuple[str, float] = "spherical_radius", gear.feed.spherical_radius
        setting = ("face_width", gear.face_width) if face else setting
        hob = "an endless hob" if gear.tool.length == math.inf else "the hob"
        cause = f"on this path {hob} cuts through the teeth, within the face."
    else:
        setting = tip_setting(gear)
        cause = (
            f"with {gear.teeth} teeth and profile shift {gear.profile_shift:g} the tool leaves no "
            "whole tooth with a working flank below this tip."
        )
        taller = 2 * (gear.tip_radius + gear.outward * gear.module * np.arange(0.25, 2.1, 0.25))
        ways.append(("tip_diameter", first(lambda d: replace(gear, tip_diameter=d), taller), ""))
    if not (remedies := gear.remedies(*ways)):
        cause += " No one change of shift, tip or radius cures it: add teeth."
    return UnformedToothError(*gear.refusal(*setting, cause, remedies).faults)
