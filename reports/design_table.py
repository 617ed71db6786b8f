"""The designs of `tca size` as columns, and as a CSV table."""

import csv
import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reports.case_table import case_columns
from reports.files import replacing
from reports.records.searches.sizing import Sizing


def design_columns(sizing: Sizing) -> dict[str, NDArray[Any]]:
    columns = case_columns(sizing.designs)
    del columns["study"]
    return {"design": np.arange(1, len(sizing.designs) + 1)} | columns


def write_design_table(path: str | os.PathLike[str], sizing: Sizing) -> None:
    """An empty cell has no value."""
    columns = design_columns(sizing)
    cells = ([None if v != v else v for v in values.tolist()] for values in columns.values())
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([columns, *zip(*cells, strict=True)])
