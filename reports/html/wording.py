"""A coupling's sections in its own words. The sections that it shares say pinion and gear."""

import re
from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from markupsafe import Markup

from reports.drawing.charts import Curve
from reports.html.blocks import ForCase
from reports.results import Results

Part = TypeVar("Part")


def worded(part: Part, results: Results) -> Part:
    """A section, a topic or a list of them. The names of the cases stay as the user wrote them."""
    summary = results.typed
    if not summary.coupling:
        return part
    names = {case.name for case in summary.cases}
    reworded: Part = _each_text(part, lambda text: text if text in names else summary.said(text))
    return reworded


def _each_text(part: Any, said: Callable[[str], str]) -> Any:
    if isinstance(part, Curve):
        return part
    if isinstance(part, Markup):  # a finished drawing, which is described for screen readers
        return Markup(re.sub('(?<=aria-label=")[^"]*', lambda found: said(found[0]), str(part)))
    if isinstance(part, str):
        return said(part)
    if type(part) in (list, tuple):
        return type(part)(_each_text(each, said) for each in part)
    if isinstance(part, ForCase):
        return replace(part, blocks=_each_text(part.blocks, said))
    if is_dataclass(part) and not isinstance(part, type):
        return replace(
            part, **{f.name: _each_text(getattr(part, f.name), said) for f in fields(part)}
        )
    return part
