"""A sweep's columns: their names, which of them matter, and how an input is cut into bins."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.points import Array
from reports.html.charts import Axis
from reports.html.root_drawings import METHODS
from reports.html.words import Record, label, short
from reports.results import Results
from reports.scene.members import MEMBERS, group

MOST_LEVELS = 61  # an input with more distinct values is binned
# The values that a reader asks for, the most telling first.
HEADLINES = {
    "loaded.max_pressure_off_edge_mpa": "Pressure away from edges",
    "loaded.max_pressure_mpa": "Peak pressure",
    **{f"loaded.{m}_root_stress_mpa": f"{m.capitalize()} root stress" for m in MEMBERS},
    **{f"rating.{m}.fe.stress_mpa": f"{m.capitalize()} root, FE" for m in MEMBERS},
    "pattern_margin_mm": "Ellipse to face end",
    "transmission_error_arcsec": "Transmission error",
    "contact_ratio": "Contact ratio",
    "backlash_mm": "Backlash",
    **{
        f"rating.{m}.modified_iso.stress_mpa": f"{m.capitalize()} root, modified ISO"
        for m in MEMBERS
    },
    **{f"rating.{m}.iso_b.stress_mpa": f"{m.capitalize()} root, ISO B" for m in MEMBERS},
    "rating.contact_stress_mpa": "Nominal contact stress",
    "rating.contact_ratio": "Transverse contact ratio",
    "loaded.transmission_error_arcsec": "Loaded transmission error",
    **{f"{m}.pointing_z_above_mm": f"{m.capitalize()} pointed from z" for m in MEMBERS},
    **{f"{m}.undercut_z_above_mm": f"{m.capitalize()} undercut from z" for m in MEMBERS},
    **{f"{m}.widest_face_mm": f"{m.capitalize()} widest sound face" for m in MEMBERS},
    **{f"{m}.min_top_land_mm": f"{m.capitalize()} least top land" for m in MEMBERS},
    "ellipse_semi_major_mm": "Ellipse semi-major axis",
}
NAMES = HEADLINES | {
    "edge_contact": "Edge contact",
    "jammed": "Jamming",
    "bad": "Any fault",
    **{
        f"rating.{m}.{way}.stress_mpa": f"{m.capitalize()} root, {name}"
        for m in MEMBERS
        for way, name in METHODS.items()
        if way in ("din_c", "dogan", "vaghela")
    },
}


def title(name: str) -> str:
    return label(name, NAMES.get(name, ""))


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

    @property
    def summary(self) -> Record:
        return self.results.summary["sweep"]

    @cached_property
    def inputs(self) -> dict[str, NDArray[Any]]:
        return {
            name: self.results.arrays[f"sweep/inputs/{name}"] for name in self.summary["inputs"]
        }

    @cached_property
    def values(self) -> dict[str, Array]:
        return group(self.results, "sweep/values")

    @cached_property
    def edge_contact(self) -> Array | None:
        """1 in the rows that have it, else 0; NaN in those that failed."""
        kinds = self.results.arrays.get("sweep/contact_type")
        return None if kinds is None else np.where(kinds == "failed", np.nan, kinds == "edge")

    def varies(self, name: str) -> bool:
        found = self.summary["percentiles"].get(name)
        return bool(found) and found["max"] - found["min"] > 1e-4 + 1e-5 * abs(found["max"])

    @cached_property
    def headlines(self) -> list[str]:
        """Those that vary; failing that, any value that does."""
        found = [name for name in HEADLINES if self.varies(name)]
        return found or [name for name in self.summary["percentiles"] if self.varies(name)]

    @cached_property
    def ranked_inputs(self) -> list[str]:
        """The inputs that vary, by how much of the edge contact and the headlines they explain."""
        weights = {name: 0.0 for name, column in self.inputs.items() if (column != column[0]).any()}
        for weight, value in ((5, "edge_contact"), *((1, name) for name in self.headlines[:4])):
            for entry in self.summary["ranking"].get(value, ()):
                if entry["input"] in weights:
                    weights[entry["input"]] += weight * (entry["share"] or 0)
        return sorted(weights, key=lambda name: -weights[name])

    def bins(self, name: str, count: int) -> Bins:
        column = self.inputs[name]
        levels = np.unique(column)
        gridded = any(axis["input"] == name for axis in self.summary["grid"])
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
