"""Solve loaded contact at one position of the pinion."""

import math
import threading
from contextlib import suppress

import numpy as np

from hobbing.errors import ConvergenceError, GeometryError, InputError
from meshing.loaded.contact import LoadedContact
from meshing.loaded.model import LARGEST_APPROACH, Mounted
from meshing.loaded.strips.records import (
    ADVANCES,
    BACKWARD,
    NO_FLANKS,
    OUT_OF_STRIPS,
    OVERLOADED,
    PROBLEM,
    SHAFT_SECTIONS,
    SOLVED,
    STATE,
    STRIP,
    UNBALANCED,
    UNSETTLED,
    Scratch,
)
from meshing.loaded.strips.settle import settle
from meshing.loaded.strips.valley import Rows

STRIPS = 21  # over each tooth pair's face at first; odd, so that one lies at mid-face
LOADED_STRIPS = 2 / 3  # of that number: at least so many carry on a pair
ROOM = 48  # times that number, for the strips that splitting adds
MOST_PASSES = 40
LEAST_APPROACH = 1e-10  # modules: the accuracy of the flanks' patches
FAILURES = {
    OVERLOADED: "the teeth yield without limit",
    UNBALANCED: "no forces balance the torque",
    UNSETTLED: "the loads keep changing",
    OUT_OF_STRIPS: "the contact needs too many strips",
}

_memory = threading.local()


class LoadError(InputError):
    """A load so heavy or so light that no answer would mean anything."""


def solve(mounted: Mounted, angle: float, torque: float) -> LoadedContact | None:
    """Press the teeth together with `torque` (N mm) on the pinion; None if no flanks meet."""
    if not any(mounted.elastic.shafts):
        with suppress(LoadError):  # more pairs may bear the load
            contact = _solve(mounted, angle, torque, mounted.pairs_at(angle, usual=True))
            if contact and contact.error > mounted.usual_turn + max(mounted.errors.advances):
                return contact
    return _solve(mounted, angle, torque, mounted.pairs_at(angle))


def _solve(mounted: Mounted, angle: float, torque: float, pairs: range) -> LoadedContact | None:
    elastic = mounted.elastic
    even = 2 * int(STRIPS * elastic.refinement / 2) + 1
    given = (angle, elastic.direction, torque, elastic.contact_modulus, (pairs.start, pairs.stop))
    limits = (even, LOADED_STRIPS * even, MOST_PASSES, LARGEST_APPROACH * elastic.module)
    advances = np.take(mounted.errors.advances, pairs.start + np.arange(ADVANCES), mode="wrap")
    problem = np.array([(*given, *limits, mounted.to_fixed, advances)], PROBLEM)
    state = np.zeros(1, STATE)
    shapes = max(member.remainders.shape[1] for member in elastic.members)
    strips, work = _scratch(even * (2 * len(pairs) + ROOM), shapes)
    outcome = settle(mounted.meshes, problem, elastic.members, state, strips, work)
    count, rigid_turn, turn, approach = state.item()
    if outcome == NO_FLANKS:
        return None
    if outcome == BACKWARD:
        raise GeometryError(
            "the teeth meet where they cannot drive each other. Lessen the assembly errors."
        )
    _check_approach(approach, elastic.module)
    if outcome != SOLVED:
        raise ConvergenceError(
            f"the pressure did not converge at a pinion angle of {math.degrees(angle):.4g} "
            f"degrees: {FAILURES[outcome]}. Try another loaded.refinement"
        )
    loaded = strips[:count].view(np.uint8).copy().view(STRIP)  # many times faster than by fields
    wind_up = approach / loaded["arms"][:, 1].mean() if any(elastic.shafts) else rigid_turn - turn
    return LoadedContact(mounted, angle, loaded, rigid_turn, turn, float(wind_up))


def _scratch(count: int, shapes: int) -> tuple[Rows, Scratch]:
    """This thread's working memory. Only the part that a solve touches is ever resident."""
    size = getattr(_memory, "size", (0, 0))
    if size[0] < count or size[1] < shapes:
        smooth, total, factors = (np.empty(count * (count + 2)) for _ in range(3))
        work = Scratch(
            np.zeros((2, count), np.int64),
            smooth,
            total,
            factors,
            np.zeros((8, count)),
            np.empty((count, shapes)),
            np.zeros(count, np.int64),
            np.zeros(shapes),
            np.zeros((2, SHAFT_SECTIONS)),
        )
        _memory.size, _memory.arrays = (count, shapes), (np.zeros(count, STRIP), work)
    strips, work = _memory.arrays
    return strips[:count], work


def _check_approach(approach: float, module: float) -> None:
    if approach > LARGEST_APPROACH * module:
        raise LoadError(
            f"the teeth would yield by {approach:.3g} mm, over {LARGEST_APPROACH} modules, which "
            "is outside linear elasticity. Lower the load, or check its unit and the material"
        )
    if approach < LEAST_APPROACH * module:
        raise LoadError(
            f"the teeth would yield by only {approach:.2g} mm, less than the error of their "
            "computed surfaces. Raise the load, or use the unloaded results"
        )
