"""With both flanks: what the other sections show of the drive flanks, for the coast flanks."""

from reports.flanks import seen_from
from reports.html.blocks import Block, Section, StressView, Text
from reports.html.sections import (
    capacity,
    errors,
    loaded,
    lubrication,
    patterns,
    rating,
    revolution,
    summary,
)
from reports.html.sections.searches import optimum
from reports.results import Results
from reports.twins import has_both

SECTIONS = (optimum, capacity, revolution, summary, patterns, errors, loaded, lubrication, rating)
LEAD = (
    "The same pair with its torque reversed. The 3D views, and the other sections on contact and "
    "stress, are of the drive flanks. The verdict and the tolerances cover both."
)


def section(results: Results) -> Section | None:
    if not has_both(results.typed):
        return None
    coast, blocks = seen_from(results, "coast"), list[Block]()
    for found in filter(None, (module.section(coast) for module in SECTIONS)):
        blocks += [Text(f"Coast flanks: {found.title.lower()}", "heading"), Text(found.lead)]
        for block in found.blocks:
            if not isinstance(block, StressView):
                blocks.append(block)
            elif isinstance(blocks[-1], Text):  # its heading
                blocks.pop()
    return Section("Coast", "The coast flanks", LEAD, blocks) if blocks else None
