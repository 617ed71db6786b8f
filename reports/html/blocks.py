"""What a section is made of. Every `str` here is plain text, which the templates escape."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup

from reports.colors import Scale
from reports.drawing.charts import Chart
from reports.html.topics.topic import Status


@dataclass(frozen=True)
class Cell:
    """`shade`, from 0 to 1, darkens its ground."""

    text: str
    status: Status = "plain"
    shade: float = 0


@dataclass(frozen=True)
class Table:
    """The first column names the rows. Columns listed in `prose` hold sentences, not numbers."""

    head: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    note: str = ""
    prose: Sequence[int] = ()


@dataclass(frozen=True)
class Drawing:
    title: str
    svg: Markup
    note: str = ""


@dataclass(frozen=True)
class Key:
    """A legend: a colour scale, and marks given as (style, meaning)."""

    scale: Scale | None = None
    marks: Sequence[tuple[str, str]] = ()
    note: str = ""


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["paragraph", "heading", "code", "list"] = "paragraph"


@dataclass(frozen=True)
class StressView:
    """The place of the 3D stress field, with a scale for each stress that it can show."""

    scales: Mapping[str, Scale]
    note: str


@dataclass(frozen=True)
class Grid:
    """Blocks side by side, in so many columns on a wide page."""

    blocks: Sequence["Block"]
    columns: int = 2


@dataclass(frozen=True)
class ForCase:
    """Blocks of one case. Unless it is `featured`, they show only while it is selected."""

    index: int
    featured: bool
    name: str
    remark: str
    blocks: Sequence["Block"]


Block = Table | Chart | Drawing | Key | Text | StressView | Grid | ForCase


@dataclass(frozen=True)
class Section:
    """`label` names it in the menu, and `lead` says how to read it."""

    label: str
    title: str
    lead: str
    blocks: Sequence[Block]

    @property
    def anchor(self) -> str:
        return self.label.lower().replace(" ", "-")
