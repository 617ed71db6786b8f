"""Writing a study file."""

from pathlib import Path

import tomli_w

from tca.study.files import by_name
from tca.study.table import Table


def to_toml(study: Table, folder: Path | None = None) -> str:
    """Text that reads back as an equal study. Defaults are left out.

    In a file for `folder`, CSV tables are named. Otherwise the text holds a copy of each.
    """
    keys = study.model_dump(mode="json", exclude_defaults=True, exclude_none=True, by_alias=True)
    return tomli_w.dumps(by_name(keys, folder) if folder else keys, multiline_strings=True)
