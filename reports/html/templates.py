"""The templates, which escape all text, and the files that are written into them."""

from functools import cache
from importlib import resources

import jinja2
from markupsafe import Markup

from reports.drawing.svg import scale_bar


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
        optimized=False,  # which takes longer than it saves, for one page
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "scale_bar": scale_bar,
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment
