"""The former name of `hobbing.nominal`, which `meshing.rating.interference` alone reads."""

from hobbing.nominal import NominalTooth as Transverse

__all__ = ["Transverse"]
