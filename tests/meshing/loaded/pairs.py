"""Pairs of every kind, on the coarsest meshes that the product offers."""

from functools import cache

from hobbing.tools.shaper import Shaper
from meshing.loaded.model import ElasticPair
from meshing.material import Material
from meshing.pair import assemble
from tests.published.chao_stresses import chao_pair
from tests.support import make_tooth

STEEL, BRONZE = Material(), Material(110000, 0.34)
COARSE = 0.5

PAIRS = {
    "convex-concave": chao_pair,
    "spur": lambda: assemble(make_tooth(33), make_tooth(47)),
    "helical, unequal faces": lambda: assemble(
        make_tooth(19, face=30.0, helix=-25), make_tooth(40, face=24.0, helix=25)
    ),
    "crossed": lambda: assemble(make_tooth(20, helix=45), make_tooth(30, helix=45)),
    "internal": lambda: assemble(
        make_tooth(19, face=30.0, helix=-25),
        make_tooth(60, helix=-25, internal=True, tool=Shaper(20), addendum_factor=0.8),
    ),
    "asymmetric": lambda: assemble(make_tooth(21, angle=(30, 18)), make_tooth(34, angle=(30, 18))),
    "undercut": lambda: assemble(make_tooth(8), make_tooth(47)),
    "pointed": lambda: assemble(make_tooth(10, profile_shift=0.9), make_tooth(47)),
}


@cache
def elastic(name, side="drive", materials=(STEEL, STEEL), refinement=COARSE):
    return ElasticPair(PAIRS[name](), materials, side, refinement)
