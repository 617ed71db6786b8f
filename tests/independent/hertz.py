"""Hertz's solutions, and the same measures of a solved contact."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

from meshing.rigid.solver import Solver


def point_contact(force, least, greatest, modulus):
    """Peak pressure and semi-axes, for two principal relative curvatures."""

    def ratio(m):
        return (ellipe(m) / (1 - m) - ellipk(m)) / (ellipk(m) - ellipe(m))

    m = brentq(lambda m: ratio(m) - greatest / least, 1e-9, 1 - 1e-12)
    major = (3 * force / modulus * (ellipk(m) - ellipe(m)) / (math.pi * m * least)) ** (1 / 3)
    minor = major * math.sqrt(1 - m)
    return 1.5 * force / (math.pi * major * minor), major, minor


def line_contact(load, curvature, modulus):
    """Peak pressure and half-width, for a force per length."""
    half = math.sqrt(4 * load / modulus / (math.pi * curvature))
    return 2 * load / (math.pi * half), half


def middle_of_path(pair, side="drive"):
    """The pinion's angle half way through the rigid contact, and the curvatures there."""
    solver = Solver(pair, side)
    solver.summarise([[0, 0, 0, 0]])
    row = solver.positions[len(solver.positions) // 2]
    return solver.direction * row["angle"], row["least_curvature"], row["greatest_curvature"]


def semi_axes(contact):
    """Of the Hertz ellipse that has the second moments of the solved pressure."""
    strips = contact.strips
    share = contact.forces / contact.forces.sum()
    offset = strips["point"] - share @ strips["point"]
    across = np.cross(strips["normal"], strips["along"] / strips["length"][:, None])
    parts = offset, across * strips["half_width"][:, None] / 2, strips["along"] / 12**0.5
    return np.sqrt(5 * np.linalg.eigvalsh(sum((part.T * share) @ part for part in parts))[:0:-1])


def middle_strip(contact):
    """Peak pressure, force per length and half-width at mid-face."""
    strips = contact.strips[contact.strips["pair"] == contact.heaviest_pair]
    return strips[["pressure", "load", "half_width"]][np.abs(strips["z"][:, 0]).argmin()].item()
