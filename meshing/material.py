"""An isotropic, linear elastic material."""

from dataclasses import dataclass, replace

MOST_POISSON_RATIO = 0.49  # in finite elements, whose stiffness is infinite at 0.5


@dataclass(frozen=True)
class Material:
    """Steel by default; the modulus is in MPa."""

    youngs_modulus: float = 206000.0
    poisson_ratio: float = 0.3

    @property
    def plane_strain_modulus(self) -> float:
        return self.youngs_modulus / (1 - self.poisson_ratio**2)

    def compressible(self) -> "Material":
        return replace(self, poisson_ratio=min(self.poisson_ratio, MOST_POISSON_RATIO))


def contact_modulus(materials: tuple[Material, Material]) -> float:
    """Hertz's E* (Johnson 1985, section 4.2)."""
    return 1 / sum(1 / material.plane_strain_modulus for material in materials)
