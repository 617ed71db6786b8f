"""Hertz contact at the points of a rigid contact path (Johnson 1985, section 4.2)."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ellipe, ellipkm1

from hobbing.points import Array


class HertzContact(NamedTuple):
    pressure: Array
    semi_major: Array
    semi_minor: Array


@cache
def _shapes() -> tuple[Array, Array]:
    """Logarithms of the ratio of the curvatures, and of the ellipse's major over its minor axis."""
    slenderness = np.linspace(1e-4, 12, 4000)
    square = np.exp(-2 * slenderness)
    first, second = ellipkm1(square), ellipe(1 - square)
    return np.log((second / square - first) / (first - second)), slenderness


def point_contact(least: Array, greatest: Array, force: Array, modulus: float) -> HertzContact:
    """From the principal relative curvatures, and the contact modulus."""
    aspect = np.exp(-np.interp(np.log(greatest / least), *_shapes()))
    cube = 3 * force / modulus * ellipe(1 - aspect**2) / (math.pi * aspect**2 * (least + greatest))
    major = np.cbrt(cube)
    return HertzContact(1.5 * force / (math.pi * aspect * major**2), major, aspect * major)
