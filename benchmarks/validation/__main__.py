"""Write the validation page to the file named on the command line."""

import sys

from benchmarks.validation import (
    capacity,
    contact,
    couplings,
    drawings,
    geometry,
    in_oil,
    loaded,
    measured,
    rating,
)
from reports.files import replacing

INTRODUCTION = """\
# Validation

`make validation` writes this page from real runs. It sets each published table beside our values,
and gives the reason where they differ.

*Printed* values are the authors'. *Independent* values come from separate programs that solve the
same equations: they are neither published nor measured. Only [the last
section](#against-measured-teeth) has measurements on real gears.
"""

with replacing(sys.argv[1]) as page:
    topics = geometry, drawings, contact, rating, capacity, in_oil, loaded, couplings, measured
    sections = [topic.section().strip() + "\n" for topic in topics]
    page.write_text("\n".join([INTRODUCTION, *sections]), encoding="utf-8")
