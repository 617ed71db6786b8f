"""The manual's examples, run page by page in an empty folder.

A block whose first line is `# NAME.toml` or `# NAME.csv` is saved under that name. Shell lines that
begin with `tca` are run, and so are Python blocks. A `text` block that follows a shell block holds
lines which that block must print.
"""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

from tests.tca.studies import command

pytestmark = pytest.mark.release

PROJECT = Path(__file__).parents[2]
PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]


def run_line(line):
    """What a line prints. Those that need a cluster, a window or a browser have their own tests."""
    words = shlex.split(line, comments=True)
    windowed = words[1:2] == ["view"] and not re.search(r"\.(png|gif)", line)
    if words[:1] != ["tca"] or "--scheduler" in words or windowed or words[1] == "design":
        return ""
    if ">" in words:
        Path(words[-1]).write_text(command(*words[1:-2]).stdout, encoding="utf-8")
        return ""
    return command(*words[1:], status=int("# exit status 1" in line)).output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names, printed = page.read_text(encoding="utf-8"), {}, None
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if saved := re.match(r"# (\S+\.(?:toml|csv))\n", block):
            Path(saved[1]).write_text(block, encoding="utf-8")
        elif language == "toml":
            tomllib.loads(block)
        elif language == "python":
            exec(block, names)
        elif language == "text" and printed:
            assert set(block.splitlines()) - {"", "..."} <= set(printed.splitlines())
        printed = "".join(map(run_line, block.splitlines())) if language == "sh" else None

    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
