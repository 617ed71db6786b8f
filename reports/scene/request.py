"""What the viewer is asked to show."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Request:
    """`position` is the pinion's angle in degrees; without one, the reference pair carries."""

    output: Literal["window", "png", "gif"]
    case: int = 0
    view: str = "pair"
    paint: str = "pattern"
    position: float | None = None
    size: tuple[int, int] = (1200, 750)
