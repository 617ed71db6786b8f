"""What the terminal prints for results that a test has already."""

import contextlib
import io

from tca.cli.common import show
from tca.cli.terminal.describe import describe_run

FILES = [f"Wrote out/{name}" for name in ("results.h5", "sweep.csv", "report.html")]


def screen(results, full=False):
    """The lines of standard output and error together."""
    both = io.StringIO()
    with contextlib.redirect_stdout(both), contextlib.redirect_stderr(both):
        show(results, False, full, describe_run, FILES)
    return both.getvalue().splitlines()


def assert_one_screen(results):
    lines = screen(results)
    assert lines[0].startswith(f"{results.typed.verdict.status.upper()}: ")
    assert len(lines) <= 40 and max(map(len, lines)) <= 100, "\n".join(lines)
    assert any(set(line) == {"─"} for line in lines) or results.typed.rating, "it has no figures"
    return lines
