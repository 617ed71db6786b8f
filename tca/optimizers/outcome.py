"""What an optimiser gives."""

from dataclasses import dataclass
from typing import Any

from hobbing.errors import InputError
from reports.records.optimum import Optimum
from tca.stages.part import Part


class LimitError(InputError):
    """No design meets the limits. The message names them."""


@dataclass(frozen=True)
class Outcome:
    """`changes` are for `Study.changed`."""

    changes: dict[str, Any]
    part: Part[Optimum]
