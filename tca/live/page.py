"""The design page: one document, with the report's style and viewer written into it."""

import base64
import hashlib
from functools import cache
from importlib import resources

from markupsafe import Markup

from reports.html.page import VIEWER_SCRIPTS
from reports.html.templates import asset, template

SCRIPTS = (
    "dom.js",
    "draft.js",
    "keys.js",
    "form.js",
    "sliders.js",
    "region.js",
    "findings.js",
    "compare.js",
    "designs.js",
    "results.js",
    "files.js",
    "downloads.js",
    "main.js",
)


@cache
def page() -> tuple[str, dict[str, str]]:
    """Its HTML, and headers by which it runs no other script and reaches no other server."""
    scripts = [Markup('"use strict";'), *map(asset, VIEWER_SCRIPTS), *map(_own, SCRIPTS)]
    script = Markup("\n").join(scripts)
    style = asset("report.css") + asset("page.css") + _own("design.css")
    html = template("viewer.html").environment.from_string(_own("design.html"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = (
        f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
        "img-src data:; connect-src 'self'; frame-ancestors 'none'; form-action 'none'"
    )
    headers = {"Content-Security-Policy": policy, "Referrer-Policy": "same-origin"}
    return html.render(style=style, script=script), headers


def _own(name: str) -> Markup:
    return Markup((resources.files("tca.live.assets") / name).read_text(encoding="utf-8"))
