"""The finished tooth. Everything after cutting sees only this, whatever tool made it."""

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from hobbing.envelope import Envelope, generate, tip_setting
from hobbing.errors import ConvergenceError, GeometryError, UnformedToothError
from hobbing.fillets.base import Root
from hobbing.fillets.generated import GeneratedFillet
from hobbing.gear import FACE_WIDTH_FACTORS, Gear
from hobbing.patch import Interval, Patch, fit
from hobbing.points import Array
from hobbing.sections import Sections, trim
from hobbing.sides import SIDES, PerSide, Side, per_side

SURVEY_SECTIONS = 65
PATCH_MARGIN = 0.02  # modules of flank beyond the real tooth, at both ends of the profile


@dataclass(frozen=True, eq=False)
class Tooth:
    """A gear's reference tooth: untrimmed `flanks`, and the `root` that trims them."""

    gear: Gear
    envelope: Envelope
    flanks: PerSide[Patch]
    root: Root

    def sections(self, z: ArrayLike) -> Sections:
        """The real outline at one or more sections within the face."""
        return trim(self.gear, self.flanks, self.root, np.atleast_1d(np.asarray(z, dtype=float)))

    @cached_property
    def survey(self) -> Sections:
        """Evenly spaced sections from one face end to the other, mid-face among them."""
        half = self.gear.face_width / 2
        return self.sections(np.linspace(-half, half, SURVEY_SECTIONS))

    @cached_property
    def kinks(self) -> Array:
        """Sorted sections inside the face where undercut or pointing begins or ends.

        The flank's boundaries are smooth between them.
        """

        def states(sections: Sections) -> Array:
            drive, coast = sections.joints
            return np.stack([drive.undercut, coast.undercut, sections.pointed]).astype(float)

        found = []
        for state, index in np.argwhere(np.diff(states(self.survey))):
            z = self.survey.z[index : index + 2]
            for _ in range(3):
                z = np.linspace(z[0], z[-1], 65)
                change = np.argmax(np.diff(states(self.sections(z))[state]) != 0)
                z = z[change : change + 2]
            found.append(z.mean())
        return np.sort(found)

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
    """Cut a gear, or say why it cannot be cut. An undercut or pointed tooth is still a tooth."""
    envelope = generate(gear)
    z_range = (-gear.face_width / 2, gear.face_width / 2)
    try:
        root = (gear.fillet or GeneratedFillet()).root(envelope, z_range)
        flanks = per_side(lambda side: _fit_flank(envelope, root, side, z_range))
    except ConvergenceError as error:
        if gear.feed.straight:
            reason = "it generates no regular surface. Use a larger tool, or fewer starts."
            raise gear.refusal("tool", "{ ... }", reason) from error
        raise _too_wide(gear, _regular_width(envelope)) from error
    tooth = Tooth(gear, envelope, flanks, root)
    _check_whole(tooth)
    _ = tooth.rim_radius  # refuses a bad rim now rather than at export
    return tooth


def _fit_flank(envelope: Envelope, root: Root, side: Side, z_range: Interval) -> Patch:
    module = envelope.gear.module
    z = np.linspace(*z_range, 17)
    tip = envelope.edge_parameter(side, envelope.blank_radius(z), z)
    start = root.flank_start(side)
    if math.isnan(start) or (np.isnan(tip).any() and not envelope.gear.feed.straight):
        raise ConvergenceError("the flank is not generated over the whole face")
    if not tip.max() > start:
        raise _no_flank(envelope.gear)
    profile_range = (start - PATCH_MARGIN * module, float(tip.max()) + PATCH_MARGIN * module)
    return fit(partial(envelope.edge, side), profile_range, z_range, module)


def _check_whole(tooth: Tooth) -> None:
    """Refuse a tooth that has lost a whole flank, or that undercut has severed, in any section."""
    gear, survey = tooth.gear, tooth.survey
    whole = np.isfinite(survey.tip.drive) & np.isfinite(survey.tip.coast)
    fraction = np.linspace(0, 1, 33)
    drive, coast = (survey.fillet(side, fraction) for side in SIDES)
    for row in np.flatnonzero(
        whole & (survey.joints.drive.undercut | survey.joints.coast.undercut)
    ):
        opposite = np.interp(drive.radius[row], coast.radius[row], coast.angle[row])
        whole[row] = (opposite > drive.angle[row]).all()
    if whole.all():
        return
    if not whole[SURVEY_SECTIONS // 2]:
        raise _no_flank(gear)
    step = gear.face_width / (SURVEY_SECTIONS - 1)
    raise _too_wide(gear, 2 * (float(np.abs(survey.z[~whole]).min()) - step))


def _regular_width(envelope: Envelope) -> float:
    """A face width over which the tool's edge generates every section, with some to spare."""
    z = np.linspace(0, envelope.gear.face_width / 2, 101) * np.array([[-1], [1]])
    regular = np.ones(z.shape, dtype=bool)
    for side in SIDES:
        regular &= np.isfinite(envelope.round(side, np.array([[[0.0]], [[1.0]]]), z).radius).all(
            axis=0
        )
        regular &= np.isfinite(envelope.edge_parameter(side, envelope.blank_radius(z), z))
    count = int(np.cumprod(regular.all(axis=0)).sum())
    return 0.9 * 2 * float(z[1, max(count - 1, 0)])


def _no_flank(gear: Gear) -> GeometryError:
    error = gear.refusal(
        *tip_setting(gear),
        f"with {gear.teeth} teeth and profile shift {gear.profile_shift:g} the tool leaves no "
        "whole tooth with a working flank below this tip. "
        "Add teeth, bring the shift nearer to zero or raise the tip.",
    )
    return UnformedToothError(str(error), 0.0)


def advisable_face(gear: Gear, width: float) -> float:
    """A face width rounded down for a message; 0 if no gear may be that narrow."""
    rounded = math.floor(width * 100) / 100 if width < math.inf else 0.0
    return rounded if rounded >= FACE_WIDTH_FACTORS[0] * gear.module else 0.0


def _too_wide(gear: Gear, width: float) -> GeometryError:
    if shown := advisable_face(gear, width):
        error = gear.refusal(
            "face_width",
            gear.face_width,
            "toward the face ends the curved feed no longer leaves a whole tooth. Narrow the face "
            f"to {shown:g} mm or less, raise spherical_radius or lower the helix angle. "
            "To avoid undercut too may take more.",
        )
    else:
        error = gear.refusal(
            "spherical_radius",
            abs(gear.feed.path_radius(0.0)),
            "on so tight a feed the swivelled hob cuts into the flank that it has generated, even "
            "near mid-face. Raise spherical_radius, lower the helix angle or use a smaller hob.",
        )
    return UnformedToothError(str(error), shown)
