"""A sweep's CSV table of cases."""

from tca.study.reader.csv_tables.layout import Layout
from tca.study.reader.csv_tables.rows import Rows, read_rows
from tca.study.reader.keys import Key
from tca.study.reader.text import read_text
from tca.study.sweep_keys import key_named, keys_meant, variable_keys

MAX_BYTES = 128 * 2**20


class _Cases(Layout):
    def key_named(self, text: str) -> Key | None:
        return key_named(text)

    def meant(self, text: str) -> tuple[list[str], str]:
        return keys_meant(text)

    @property
    def unknown(self) -> str:
        return "this is not a key that a sweep can vary. Name it as one, such as axial_shift."


def read_table(path: str) -> Rows:
    example = "vertical_misalignment,horizontal_misalignment"
    layout = _Cases(variable_keys(), example, "case", telling=("drive", "coast", "reverse"))
    return read_rows(read_text(path, MAX_BYTES), layout, path)
