"""What an optimiser gives."""

from dataclasses import dataclass
from typing import Any

from reports.records.searches.optimum import Optimum
from tca.stages.part import Part


@dataclass(frozen=True)
class Outcome:
    """`changes` are for `Study.changed`."""

    changes: dict[str, Any]
    part: Part[Optimum]
