"""When nothing fits: which requirement binds, and the nearest value of it that would do.

Each requirement is loosened alone, and searched for the design that departs least from it.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from hobbing.errors import InputError, InputFault, LimitError, Remedy, Setting
from reports.words import listed
from tca.progress import Progress
from tca.sizing.brief import Brief
from tca.sizing.search import Found, Objective, Search
from tca.sizing.space import Space
from tca.study.searches.size import MODULE_KEYS, holds

MOST_REMEDIES, MOST_RUNS = 3, 4
LEAST_SAFETY = 0.5  # that a study can require
SAFETIES = "capacity.required_pitting_safety", "capacity.required_bending_safety"

Changes = dict[str, Setting]


class Loosening(NamedTuple):
    """`departure` orders the candidates of the `opened` study, and `needs` reads one's remedy."""

    words: str
    opened: dict[str, Any]
    departure: Objective | None = None
    needs: Callable[[Space, Found], Changes] | None = None


def refusal(search: Search, progress: Progress) -> LimitError:
    brief, binding, remedies = search.space.brief, [], list[Remedy]()
    for words, opened, departure, needs in _loosenings(brief):
        progress(task := f"Nothing fits. Loosening {words}", 0, 1)
        try:
            space = Space(Brief(brief.study.changed(opened)))
        except InputError:  # too large, or at odds with a held key
            continue
        for found in Search(space, departure).run(1, MOST_RUNS):
            if changes := needs(space, found) if needs else opened:
                binding.append(words)
                remedies.append(Remedy.of(changes))
        progress(task, 1, 1)
        if len(remedies) == MOST_REMEDIES:
            break
    reason = f"no design meets the requirements. {_how_far(search)}"
    if binding:
        reason += f" What binds: {listed(binding)}."
    else:
        reason += " Loosening no one requirement is enough: hold fewer keys, or lessen the load."
    return LimitError(InputFault(reason, key="size", remedies=tuple(remedies)))


def _how_far(search: Search) -> str:
    space = search.space
    if search.failed:
        return f"Of {len(search.failed)} that were cut, the last failed: {search.failed[-1].fault}"
    if space.refusal:
        return f"Candidates were refused, as for this: {space.refusal.faults[0]}"
    if space.considered:
        return f"None of {space.considered:,} candidates is strong enough."
    if space.blocks:
        return "No face width keeps both face_width and width_ratio."
    return "No sound teeth give this ratio at this centre distance."


def _loosenings(brief: Brief) -> Iterator[Loosening]:
    """The mildest first."""
    size, study, required = brief.size, brief.study, brief.required
    if size.ratio:
        ratio = size.ratio
        yield _of_value(
            "the ratio",
            "size.ratio_tolerance",
            max(0.1, size.ratio_tolerance),
            lambda space: np.abs(space.of_pair("ratio") / ratio - 1),
            size.ratio_tolerance,
        )
    if not size.allow_common_factor:
        yield Loosening("teeth with no common factor", {"size.allow_common_factor": True})
    yield from _of_lengths(brief)
    if not brief.convex and not study.gear.internal and _is_misaligned(brief):
        key = "pinion.form" if holds(study.pinion, "form") else "size.form"
        yield Loosening("the misalignment", {key: "convex"})
    yield Loosening(
        "the required safety",
        dict.fromkeys(SAFETIES, LEAST_SAFETY),
        lambda space: 1 / (space.expected() / required[:, None]).min(axis=0),
        lambda _, found: {
            key: math.floor(100 * safety) / 100
            for key, safety, asked in zip(SAFETIES, found.trial.safeties, required, strict=True)
            if safety < asked
        },
    )
    for words, name, column, least in (
        ("the contact ratio", "min_contact_ratio", "contact_ratio", 1.0),
        ("the top land", "min_top_land_factor", "top_land", 0.05),
    ):
        yield _of_value(words, f"size.{name}", least, _column(column, -1), getattr(size, name), -1)
    if not size.allow_undercut:
        yield Loosening("undercut", {"size.allow_undercut": True})
    shifts, teeth = _column("shift_sum"), _column("fewest_teeth")
    yield _of_value("the shifts", "size.shift_sum.max", 2.0, shifts, size.shift_sum.max)
    yield _of_value("the number of teeth", "size.teeth.max", 200, teeth, size.teeth.max)
    if size.module or holds(study.pair, *MODULE_KEYS):
        freed = dict.fromkeys(["size.module", *(f"pair.{name}" for name in MODULE_KEYS)])
        held = [f"pair.{name}" for name in MODULE_KEYS if holds(study.pair, name)]
        yield Loosening(
            "the module",
            freed,
            needs=lambda _, found: (
                {"size.module": found.trial.candidate.choice.module} | dict.fromkeys(held)
            ),
        )


def _of_lengths(brief: Brief) -> Iterator[Loosening]:
    study, (low, high) = brief.study, brief.distances
    if high < math.inf or low:
        key = "pair.center_distance" if study.pair.center_distance else "size.center_distance"
        yield Loosening(
            "the centre distance",
            {"pair.center_distance": None, "size.center_distance": {"min": low * 0.7 or None}},
            lambda space: np.abs(space.of_pair("distance") - (high if high < math.inf else low)),
            lambda _, found: {key: found.trial.candidate.choice.distance},
        )
    held = [f"{name}.face_width" for name, table in study.members.items() if table.face_width]
    yield Loosening(
        "the face width",
        dict.fromkeys([*held, "size.face_width"]) | {"size.width_ratio.max": 2.5},
        lambda space: space.passed["width"],
        lambda _, found: dict.fromkeys(
            held or ["size.face_width"], found.trial.candidate.choice.width
        ),
    )


def _of_value(
    words: str, key: str, loosest: float, measure: Objective, given: float, sign: int = 1
) -> Loosening:
    """For a limit that `measure`, which is `sign` times the key's value, may not exceed."""

    def needs(space: Space, found: Found) -> Changes:
        margin = 0.02 * (key == "size.min_top_land_factor")  # which the relief takes
        value = math.ceil(1e3 * (measure(space)[found.at] + margin)) / 1e3
        return {key: sign * value} if value > sign * given else {}

    return Loosening(words, {key: loosest}, measure, needs)


def _column(name: str, sign: int = 1) -> Objective:
    return lambda space: sign * space.of_pair(name)


def _is_misaligned(brief: Brief) -> bool:
    mountings: list[Any] = [*brief.study.case, *filter(None, [brief.study.mounting])]
    return any(each.vertical_misalignment or each.horizontal_misalignment for each in mountings)
