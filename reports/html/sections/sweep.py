"""A sweep: row by row if it is small, and as statistics if it is large."""

from collections.abc import Sequence

from reports.bores import bore_note
from reports.html.blocks import Block, Grid, Section, Text
from reports.html.sweep import curves, maps, tables
from reports.html.sweep.columns import Sweep, title
from reports.results import Results
from reports.words import listed, short

LISTED_UP_TO = 40
BASE = "The other sections describe the pair as the study gives it."


def section(results: Results) -> Section | None:
    if not results.typed.sweep:
        return None
    sweep = Sweep(results, results.typed.sweep)
    count, seed = sweep.summary.count, sweep.summary.seed
    varied = listed([title(name).rsplit(" (", 1)[0].lower() for name in sweep.inputs])
    drawn = f" Random values come from seed {seed}." if sweep.summary.samples else ""
    lead = f"{short(count)} row{'s' * (count > 1)}, varying {varied}.{drawn} {BASE}"
    lines = list(curves.curves(sweep))
    blocks: list[Block] = [*tables.failures(sweep)]
    if count <= LISTED_UP_TO:
        # A map of a few rows that hides a third input would mislead.
        two = len(sweep.ranked_inputs) == 2 and sweep.summary.repeats == 1
        blocks += [tables.every_row(sweep), *_headed("Trends", [Grid(lines)] if lines else [])]
        if two and (not lines or sweep.summary.edge_contact_fraction):
            blocks += _headed("Maps", _grid(list(maps.maps(sweep))))
    else:
        blocks += [
            *tables.faults(sweep),
            *_headed("Trends", _grid(lines)),
            *_headed("Over the two inputs that matter most", _grid(list(maps.maps(sweep)))),
            *_headed("Which input matters", list(curves.ranking(sweep))),
            *_headed(
                "Spread", [*_grid(list(curves.histograms(sweep)), 3), *tables.percentiles(sweep)]
            ),
            *_headed("Worst rows", list(tables.worst(sweep))),
        ]
    if any(name.startswith("loaded.") for name in sweep.summary.percentiles):
        blocks.append(Text(f"{bore_note(results)} Each row’s diameters are in sweep.csv."))
    return Section("Sweep", "Sweep", lead, blocks)


def _grid(blocks: Sequence[Block], most: int = 2) -> list[Block]:
    return (
        [Grid(blocks, most if len(blocks) % most == 0 or len(blocks) > 4 else 2)] if blocks else []
    )


def _headed(heading: str, blocks: Sequence[Block]) -> list[Block]:
    return [Text(heading, "heading"), *blocks] if blocks else []
