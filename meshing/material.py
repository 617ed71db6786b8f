"""An isotropic, linear elastic material."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Material:
    """Steel by default; the modulus is in MPa."""

    youngs_modulus: float = 206000.0
    poisson_ratio: float = 0.3
