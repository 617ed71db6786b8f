"""Results in a notebook: the verdict, tables and plots, with no script."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reports.html.blocks import Block, Chart, ForCase, Grid, StressView, Text
from reports.html.overview import overview
from reports.html.sections import errors, loaded, optimum, patterns, rating, summary, sweep
from reports.html.still_charts import still
from reports.html.templates import asset, template
from reports.results import Results

SECTIONS = (optimum, sweep, summary, patterns, errors, loaded, rating)


def notebook_html(results: Results) -> str:
    sections = [
        replace(found, blocks=list(_without_script(found.blocks)))
        for module in SECTIONS
        if (found := module.section(results))
    ]
    style = asset("report.css")
    return template("notebook.html").render(**overview(results), sections=sections, style=style)


def _without_script(blocks: Sequence[Block], columns: int = 1) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Chart):
            yield still(block, columns)
        elif isinstance(block, Grid):
            yield replace(block, blocks=list(_without_script(block.blocks, block.columns)))
        elif isinstance(block, ForCase) and block.featured:
            yield replace(block, blocks=list(_without_script(block.blocks, columns)))
        elif isinstance(block, StressView):
            yield Text("The report shows this field in 3D.")
        elif not isinstance(block, ForCase):
            yield block
