"""The sections at which a swept tooth is sampled, with a break wherever its lines have a kink."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from hobbing.swept.form_line import Flags, Hobbing

FIRST_SECTIONS = 21
PARTS, ROUNDS = 7, 4  # a step that holds a kink is divided down to 2e-5 of the face
LEAST_STEPS = 3  # between two kinks
# In modules.
STEEP_STEP = 0.3  # a step over which a form line moves further may hold a jump
ROOT_JUMP = 2.0  # so may one over which the root's cut moves further along the hob
JUMP = 0.01  # what is left of the form line's step when the section is found
STEEPEST = 10.0  # slope of the ramp that takes the place of a jump


class Stations(NamedTuple):
    """Sections `z` (n,), of which one at a kink comes twice. The other fields are (n, 2), for the
    drive and the coast side; `ramp` marks a form line that is drawn, to bridge a jump."""

    z: Array
    form: Array
    creased: Flags
    at_tip: Flags
    ramp: Flags

    @property
    def breaks(self) -> NDArray[np.intp]:
        """The index of the first section after each kink."""
        return np.flatnonzero(np.diff(self.z) == 0) + 1

    def inserted(self, before: NDArray[np.intp], new: "Stations") -> "Stations":
        return Stations(*(np.insert(a, before, b, axis=0) for a, b in zip(self, new, strict=True)))

    def middles(self, hobbing: Hobbing, cells: NDArray[np.intp]) -> "Stations | None":
        """New stations halfway through some cells; None if the tooth is not whole there."""
        found = _survey(hobbing, (self.z[cells] + self.z[cells + 1]) / 2)
        if found is None:
            return None
        ramp = self.ramp[cells] & self.ramp[cells + 1]
        form = np.where(ramp, (self.form[cells] + self.form[cells + 1]) / 2, found.form)
        return Stations(found.z, form, self.creased[cells], self.at_tip[cells], ramp)


class Survey(NamedTuple):
    """Sections with their form radii (n, 2), the flags (n, k) whose changes are kinks, and the
    place along the hob that cuts the root. The first flags are `creased` and `at_tip`."""

    z: Array
    form: Array
    flags: Flags
    root_place: Array

    def rows(self, chosen: NDArray[np.intp] | Flags) -> "Survey":
        return Survey(
            self.z[chosen], self.form[chosen], self.flags[chosen], self.root_place[chosen]
        )

    def joined(self, other: "Survey") -> "Survey":
        both = Survey._make(np.concatenate(fields) for fields in zip(self, other, strict=True))
        return both.rows(np.argsort(both.z, kind="stable"))


def first_stations(hobbing: Hobbing) -> Stations | None:
    """Enough sections to start from; None if the tooth is severed or gone in one of them."""
    gear = hobbing.envelope.gear
    even = np.linspace(-1, 1, FIRST_SECTIONS) * gear.face_width / 2
    survey = _survey(hobbing, even)
    for _ in range(ROUNDS):
        if survey is None:
            return None
        cells = np.flatnonzero(_uneven(survey, gear.module, STEEP_STEP))
        if not cells.size:
            break
        z = np.linspace(survey.z[cells], survey.z[cells + 1], PARTS + 1, axis=1)[:, 1:-1]
        more = _survey(hobbing, z.ravel())
        survey = more and survey.joined(more)
    if survey is None:
        return None
    finest = 1.5 * (even[1] - even[0]) / PARTS**ROUNDS
    kinks = np.flatnonzero(_uneven(survey, gear.module, JUMP) & (np.diff(survey.z) < finest))
    return _spans(hobbing, survey, kinks, even[1] - even[0])


def _survey(hobbing: Hobbing, z: Array) -> Survey | None:
    lines = hobbing.lines(z)
    if lines is None:
        return None
    drive, coast = lines.form
    flags = [drive.creased, coast.creased, drive.at_tip, coast.at_tip, lines.top_land <= 0]
    flags += [np.abs(line.below) >= hobbing.sweep.length / 2 for line in lines.form]
    for flag, line in zip(flags[-2:], lines.form, strict=True):
        flag &= ~line.at_tip
    form = np.column_stack([drive.radius, coast.radius])
    return Survey(z, form, np.column_stack(flags), lines.root_place)


def _uneven(survey: Survey, module: float, form_step: float) -> Flags:
    """The cells over which something changes abruptly."""
    return np.asarray(
        np.diff(survey.flags, axis=0).any(axis=1)
        | (np.abs(np.diff(survey.form, axis=0)) > form_step * module).any(axis=1)
        | (np.abs(np.diff(survey.root_place)) > ROOT_JUMP * module)
    )


def _spans(
    hobbing: Hobbing, survey: Survey, kinks: NDArray[np.intp], step: float
) -> Stations | None:
    """Even stations between the kinks, which lie in these cells of the survey."""
    gear = hobbing.envelope.gear
    # Kinks that all but coincide are one, and one that is all but on a face end is none.
    close, half = 2e-3 * step, gear.face_width / 2
    kinks = kinks[np.abs(survey.z[kinks]) < half - close]
    groups = np.split(kinks, np.flatnonzero(np.diff(survey.z[kinks]) > close) + 1)
    ends = [(0, 0), *((g[0], g[-1] + 1) for g in groups if g.size), (-1, -1)]
    before, after = (survey.rows(np.array(rows)) for rows in zip(*ends, strict=True))
    z = (before.z + after.z) / 2
    form = np.maximum(before.form, after.form)

    # A jump becomes a ramp on its low side, which leaves a sliver of flank to the root's table.
    jump = after.form - before.form
    ramps = []
    for kink, side in np.argwhere(np.abs(jump) > JUMP * gear.module):
        toward = -1 if jump[kink, side] > 0 else 1
        room = abs(z[kink + toward] - z[kink])
        width = abs(jump[kink, side]) / STEEPEST
        foot = z[kink] + toward * width if width < 0.4 * room else z[kink] + toward * 0.4 * room
        ramps.append((side, z[kink], foot))
    knots = np.unique([*z, *(foot for _, _, foot in ramps)])
    knots = knots[np.isin(knots, z) | (np.diff(knots, prepend=-np.inf) > 1e-3 * close)]
    counts = np.maximum(np.ceil(np.diff(knots) / step - 1e-9), LEAST_STEPS).astype(int)
    spans = [np.linspace(knots[i], knots[i + 1], count + 1) for i, count in enumerate(counts)]
    found = _survey(hobbing, np.concatenate(spans))
    if found is None:
        return None
    for place, radii in zip(z, form, strict=True):
        found.form[found.z == place] = radii
    # Flags hold for a whole span, and are read inside it.
    inside = np.repeat(np.cumsum(counts + 1) - 2, counts + 1)
    flags, ramp = found.flags[inside], np.zeros(found.form.shape, dtype=bool)
    for side, top, foot in ramps:
        low, high = sorted((top, foot))
        within = (found.z[inside] > low) & (found.z[inside] < high)
        line = found.z[within][[0, -1]], found.form[within, side][[0, -1]]
        found.form[within, side], ramp[within, side] = np.interp(found.z[within], *line), True
    return Stations(found.z, found.form, flags[:, :2], flags[:, 2:4], ramp)
