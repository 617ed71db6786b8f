"""Writing a study file."""

from pathlib import Path

from reports.toml_text import as_toml
from tca.study.drawing_rules import keep_given_addenda
from tca.study.reader.files import by_name
from tca.study.tables import Tables


def to_toml(study: Tables, folder: Path | None = None) -> str:
    """Text that reads back as an equal study. Defaults are left out.

    In a file for `folder`, CSV tables are named. Otherwise the text holds a copy of each.
    """
    keys = study.model_dump(mode="json", exclude_defaults=True, exclude_none=True, by_alias=True)
    keep_given_addenda(study, keys)
    if study.rating.given:  # a factor of 1 is no default where it would be calculated
        keys.setdefault("rating", study.rating.given)
    return as_toml(by_name(keys, folder) if folder else keys)
