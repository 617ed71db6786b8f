"""A sweep's columns: their names, which of them matter, and how an input is cut into bins."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from reports.drawing.charts import Axis
from reports.records import sweep
from reports.records.summary import declaration_of
from reports.results import Results
from reports.scene.members import group
from reports.words import METHODS, label, short

MOST_LEVELS = 61  # an input with more distinct values is binned
# Parts of the names of the values that a reader asks for, the most telling first. Others that have
# a worse end follow.
TELLING = (
    *(".pitting_safety", "bending_safety", "specific_film"),
    *("off_edge", "max_pressure", "root_stress", "fe.stress", "pattern_margin"),
    *("transmission_error", "contact_ratio", "backlash", "iso.stress", "iso_b.stress"),
    *("contact_stress", "z_above", "widest_face", "top_land", "semi_major"),
)
OF_A_COUPLING = ("backlash", "jam_angle", "coupling.load_factor")  # these come first for one


def title(name: str) -> str:
    """Of a value, as it is declared and with whose it is; or of an input."""
    if not (field := declaration_of(name)):
        return label(name)
    route = {"case": "loaded contact", "capacity": "" if name.startswith("case.") else "ISO 6336"}
    names = METHODS | route | {"rating": "", "pair": "", "lubrication": "", "coupling": ""}
    whose = filter(None, (names.get(step, step) for step in name.split(".")[:-1]))
    return label(name, ", ".join([field.label, *whose]))


@dataclass(frozen=True, eq=False)
class Bins:
    """Row k lies in bin `index[k]`. `exact` bins are the input's own values, which may be words."""

    name: str
    centers: NDArray[Any]
    index: NDArray[np.intp]
    exact: bool

    @property
    def numeric(self) -> bool:
        return self.centers.dtype.kind != "U"

    @property
    def names(self) -> list[str]:
        return [short(value, 5) if self.numeric else value for value in self.centers.tolist()]

    def along(self, evenly: bool = False) -> tuple[Array, Axis]:
        """The bins' places on a chart, and its axis. Words are always spaced `evenly`."""
        if self.numeric and not evenly:
            return self.centers, Axis(title(self.name))
        places = np.arange(len(self.centers), dtype=float)
        return places, Axis(title(self.name), (-0.5, len(places) - 0.5), names=self.names)


@dataclass(frozen=True, eq=False)
class Sweep:
    results: Results
    summary: sweep.Sweep

    @cached_property
    def inputs(self) -> dict[str, NDArray[Any]]:
        return {name: self.results.arrays[f"sweep/inputs/{name}"] for name in self.summary.inputs}

    @cached_property
    def values(self) -> dict[str, Array]:
        return group(self.results, "sweep/values")

    @cached_property
    def edge_contact(self) -> Array | None:
        """1 in the rows that have it, else 0; NaN in those that failed."""
        kinds = self.results.arrays.get("sweep/contact_type")
        return None if kinds is None else np.where(kinds == "failed", np.nan, kinds == "edge")

    def varies(self, name: str) -> bool:
        found = self.summary.percentiles.get(name)
        return found is not None and found.max - found.min > 1e-4 + 1e-5 * abs(found.max)

    @cached_property
    def headlines(self) -> list[str]:
        """Those that vary; failing that, any value that does."""
        every = [name for name in self.summary.percentiles if self.varies(name)]
        parts = (*OF_A_COUPLING, *TELLING) if self.results.typed.coupling else TELLING
        found = [name for part in parts for name in every if part in name]
        found += [name for name in every if (field := declaration_of(name)) and field.worse]
        return list(dict.fromkeys(found)) or every

    @cached_property
    def ranked_inputs(self) -> list[str]:
        """The inputs that vary, by how much of the edge contact and the headlines they explain."""
        weights = {name: 0.0 for name, column in self.inputs.items() if (column != column[0]).any()}
        for weight, value in ((5, "edge_contact"), *((1, name) for name in self.headlines[:4])):
            for entry in self.summary.ranking.get(value, ()):
                if entry.input in weights:
                    weights[entry.input] += weight * (entry.share or 0)
        return sorted(weights, key=lambda name: -weights[name])

    def bins(self, name: str, count: int) -> Bins:
        column = self.inputs[name]
        levels = np.unique(column)
        gridded = any(axis.input == name for axis in self.summary.grid)
        if column.dtype.kind == "U" or len(levels) <= (MOST_LEVELS if gridded else count):
            return Bins(name, levels, np.searchsorted(levels, column), True)
        edges = np.linspace(levels[0], levels[-1], count + 1)
        index = np.clip(np.searchsorted(edges, column, side="right") - 1, 0, count - 1)
        return Bins(name, (edges[1:] + edges[:-1]) / 2, index, False)


def usual_range(values: Array, tail: float) -> tuple[float, float]:
    """Least and greatest, but short of outliers: those far beyond the `tail` percentiles."""
    least, low, high, greatest = np.percentile(values, [0, tail, 100 - tail, 100]).tolist()
    reach = high - low
    if reach <= 1e-6 * (greatest - least):
        return least, greatest
    return max(least, low - reach), min(greatest, high + reach)


def bin_means(index: NDArray[np.intp], values: Array, count: int) -> Array:
    """Of the values that are known; NaN in a bin that has none."""
    known = np.isfinite(values)
    sums, rows = (np.bincount(index[known], w, count) for w in (values[known], None))
    return np.where(rows > 0, sums / np.maximum(rows, 1), np.nan)
