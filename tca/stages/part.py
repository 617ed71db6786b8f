"""What a stage gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from hobbing.errors import Notice
from tca.design import Design
from tca.progress import Progress


@dataclass(frozen=True)
class Part:
    """`summary` is merged into the JSON summary, lists by position; NaN there becomes null.

    `arrays` are named by their path in the results file, which ends with their unit.
    """

    summary: dict[str, Any] = field(default_factory=dict)
    arrays: dict[str, NDArray[Any]] = field(default_factory=dict)
    notices: Sequence[Notice] = ()


Stage = Callable[[Design, Progress], Part]
