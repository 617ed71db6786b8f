"""How far a modification suits the load. Amounts are in um.

ISO 6336 credits "suitable" modifications, and leaves the amounts to the designer. The bounds here
are ours. They are set about the standard's own measures, and the credit has no jump at them.
"""

from typing import NamedTuple

FAR = 2.0  # times outside its bounds, an amount earns nothing


class Suitable(NamedTuple):
    """The amounts that earn the full credit."""

    least: float
    most: float

    def credit(self, lesser: float, greater: float) -> float:
        """From 0 to 1, for the two ends of a path or a face."""
        enough = (FAR * lesser / self.least - 1) / (FAR - 1) if self.least else 1.0
        return max(min(enough, (FAR - greater / self.most) / (FAR - 1), 1.0), 0.0)

    def far_exceeded_by(self, amount: float) -> bool:
        return amount > FAR * self.most


def suitable_relief(deflection: float, base_pitch_deviation: float) -> Suitable:
    """At a tip. Formula 17 of ISO 6336-1 takes one pair's `deflection` as the ideal, and a tip
    must clear the pitch error too."""
    return Suitable(deflection / 2, 1.5 * (deflection + base_pitch_deviation))


def suitable_crowning(deflection: float, misalignment: float) -> Suitable:
    """At a face end. Table 12 has the least. More than both the misalignment F_beta_x and the
    mesh's `deflection` only gathers the load at mid-face."""
    return Suitable(0.0, max(deflection, misalignment))
