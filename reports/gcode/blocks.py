"""Numbers, moves and comments as RS-274 blocks."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from hobbing.solid.biarcs import Arc
from reports.plain import plain_ascii

INCH = 25.4
# Shares of the tolerance: for fitting arcs, for writing a flat arc as a line, for the last digit.
FIT_SHARE, FLAT_SHARE, DIGIT_SHARE = 0.8, 0.1, 0.04
LEAST_RADIUS = 0.005  # mm: controllers take a much smaller arc for one of no radius


def comment(label: str, text: str) -> str:
    """The label comes first, because controllers obey comments that begin with certain words."""
    return f"({label}: {plain_ascii(text, 74 - len(label))})"


@dataclass(frozen=True)
class Blocks:
    """Writes lengths given in mm in the program's unit, finely enough for the tolerance."""

    tolerance: float
    inches: bool

    @property
    def unit(self) -> float:
        return INCH if self.inches else 1.0

    @property
    def digits(self) -> int:
        return max(4, math.ceil(-math.log10(DIGIT_SHARE * self.tolerance / self.unit)))

    def number(self, length: float) -> str:
        return f"{length / self.unit:z.{self.digits}f}"

    def feed(self, rate: float) -> str:
        return f"F{rate / self.unit:.4f}".rstrip("0")

    def point(self, point: complex, letters: str = "XY") -> str:
        return f"{letters[0]}{self.number(point.real)} {letters[1]}{self.number(point.imag)}"

    def moves(self, arcs: Iterable[Arc]) -> Iterator[str]:
        for arc in arcs:
            start = self._rounded(arc.start)
            if start == self._rounded(arc.end):
                continue  # as an arc, this would be a full circle
            if abs(arc.bulge * (arc.end - arc.start)) / 2 <= FLAT_SHARE * self.tolerance:
                yield f"G1 {self.point(arc.end)}"
            elif abs(arc.center - arc.start) < LEAST_RADIUS:
                half = arc.sweep / 2
                yield from self.moves(
                    [Arc(arc.start, arc.middle, half), Arc(arc.middle, arc.end, half)]
                )
            else:
                # Through the rounded ends, so that the controller finds one radius at both.
                center = Arc(start, self._rounded(arc.end), arc.sweep).center
                code = "G3" if arc.sweep > 0 else "G2"
                yield f"{code} {self.point(arc.end)} {self.point(center - start, 'IJ')}"

    def _rounded(self, point: complex) -> complex:
        return self.unit * complex(float(self.number(point.real)), float(self.number(point.imag)))
