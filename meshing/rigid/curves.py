"""Kinematic error along the mesh: one tooth pair's, and the envelope over all pairs."""

import math
from dataclasses import dataclass

import numpy as np

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from meshing.kernels.records import Record
from meshing.kernels.separation import pair_errors

STEPS_PER_PITCH = 96


@dataclass(frozen=True, eq=False)
class ErrorCurves:
    """At pinion angles (n,) that span whole pitches: the reference pair's `error`, on its tips and
    edges too, and the `envelope` over all pairs. Both are -inf where no teeth overlap."""

    angle: Array
    error: Array
    envelope: Array

    def turned(self, direction: int) -> "ErrorCurves":
        """The curves over the pinion's own angle, if the kernels' angle counts in `direction`."""
        order = slice(None, None, direction)
        return ErrorCurves(direction * self.angle[order], self.error[order], self.envelope[order])


def errors_at(mesh: Record, angles: Array) -> Array:
    """The reference pair's errors in a solved mesh, which is an array of one."""
    errors = np.empty(len(angles))
    pair_errors(mesh, np.ascontiguousarray(angles), errors)
    if mesh["search"]["failed"][0]:
        raise ConvergenceError("the search for first touch did not converge")
    return errors


def error_curves(mesh: Record, steps: int = STEPS_PER_PITCH) -> ErrorCurves:
    """The curves of a solved mesh, in the kernels' terms."""
    solved, pitch = mesh[0]["curve"], mesh[0]["pitch"]
    low, high = solved["origin"] + solved["step"] * np.array([solved["first"], solved["last"]])
    beyond = pitch / 2 * solved["smooth"]  # a followed path ends where the tips begin
    first = math.floor((low - beyond) / pitch)
    pitches = math.ceil((high + beyond) / pitch) - first
    angles = pitch * (first + np.arange(pitches * steps) / steps)
    errors = np.full(len(angles), -np.inf)
    within = (angles >= low - beyond) & (angles <= high + beyond)
    errors[within] = errors_at(mesh, angles[within])
    envelope = errors.reshape(pitches, steps).max(axis=0, initial=-np.inf)
    return ErrorCurves(angles, errors, np.tile(envelope, pitches))
