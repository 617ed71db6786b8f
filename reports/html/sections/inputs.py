"""The whole study, as a file that can be run again."""

import tomli_w

from reports.html.blocks import Section, Text
from reports.results import Results

LEAD = (
    "The complete study, with its fixed defaults. Saved as a .toml file it repeats this run. "
    "Units are mm, degrees, N, N·m, kW, rpm and MPa."
)


def section(results: Results) -> Section:
    return Section("Input", "Input", LEAD, [Text(tomli_w.dumps(results.study), "code")])
