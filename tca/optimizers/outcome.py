"""What an optimiser gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from hobbing.errors import InputError, Notice


class LimitError(InputError):
    """No design meets the limits. The message names them."""


@dataclass(frozen=True)
class Outcome:
    """`changes` are for `Study.changed`, and `summary` goes under the JSON summary's `optimum`.

    `active_constraints` name the limits that the optimum lies on.
    """

    changes: dict[str, Any]
    summary: dict[str, Any]
    active_constraints: Sequence[str] = ()
    arrays: dict[str, NDArray[Any]] = field(default_factory=dict)
    notices: Sequence[Notice] = ()
