"""The former name of `meshing.rating.nominal`, which `interference` alone reads."""

from meshing.rating.nominal import GEAR, PINION, TipPath
from meshing.rating.nominal import NominalMesh as Mesh

__all__ = ["GEAR", "PINION", "Mesh", "TipPath"]
