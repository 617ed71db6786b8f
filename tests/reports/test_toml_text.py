import tomllib

import pytest

from reports.toml_text import as_toml

TEXTS = ["", 'a\x1b"\\', "\nfirst\n", 'a,b\n1,"2"', 'a\n"""\\\n""', "a\r\nb\n", "歯車\n\x7f"]


@pytest.mark.parametrize("text", TEXTS)
def test_what_is_written_reads_back(text):
    table = {"inner": {"text": text}, "map": [[1.5, 2], [3, 4e-9]], "a.b": [{"c": 1}, 2], "e": {}}
    keys = {"table": table, "case": [{"name": text}, {}], "title": text, "none": []}
    assert tomllib.loads(as_toml(keys)) == keys


def test_a_table_of_text_keeps_its_lines():
    assert as_toml({"csv": "a,b\n1,2\n"}).splitlines()[1] == "1,2"
