"""The whole study, as a file that can be run again."""

from reports.html.blocks import Section, Text
from reports.results import Results
from reports.toml_text import as_toml

LEAD = (
    "The complete study, as text that can be saved and run again. A key that is left out has its "
    "default, such as steel of 206 000 MPa and 0.3 for the material. "
    "Units are mm, degrees, N, N·m, kW, rpm and MPa."
)


def section(results: Results) -> Section:
    text = as_toml(results.study)
    return Section("Input", "Input", LEAD, [Text(text, "code")])
