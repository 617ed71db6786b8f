"""The templates, which escape all text, and the files that are written into them."""

import base64
import json
from functools import cache
from importlib import resources
from typing import Any

import jinja2
from markupsafe import Markup

from reports.html.words import short


def template(name: str) -> jinja2.Template:
    return _environment().get_template(name)


def asset(name: str) -> Markup:
    return Markup((resources.files("reports.html.assets") / name).read_text(encoding="utf-8"))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: str(asset(name))),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "short": short,
        "base64": lambda data: base64.b64encode(data).decode(),
        "data": _script_data,
    }
    return environment


def _script_data(value: Any) -> Markup:
    """JSON that no text can break out of."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))
