"""The results of a run, as every report and export reads them."""

import os
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.metadata import version
from typing import Any, Self

from numpy.typing import NDArray

from reports import hdf5
from reports.json_values import from_json
from reports.records.summary import Summary
from reports.verdict.verdict import judged_anew


@dataclass(frozen=True, eq=False)
class Results:
    """`study` holds the study's keys, and `summary` is what `--json` prints.

    `arrays` maps each path of the results file to its NumPy array, whose unit ends the name.
    """

    study: dict[str, Any] = field(repr=False)
    summary: dict[str, Any]
    arrays: dict[str, NDArray[Any]] = field(repr=False)
    product_version: str

    @classmethod
    def new(
        cls, study: dict[str, Any], summary: dict[str, Any], arrays: dict[str, NDArray[Any]]
    ) -> Self:
        """Results stamped with today's format and product versions."""
        summary = {"format_version": hdf5.FORMAT_VERSION} | summary
        return cls(study, summary, arrays, _product_version())

    @cached_property
    def typed(self) -> Summary:
        """The summary as records, for this package's own reports. It is no part of the API."""
        summary = from_json(Summary, self.summary)
        return summary if "verdict" in self.summary else judged_anew(summary)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an HDF5 file. If that fails, an earlier file of the name stays whole."""
        hdf5.write(path, hdf5.Contents(self.study, self.summary, self.arrays, self.product_version))


@cache
def _product_version() -> str:
    return version("spherical-tca")
