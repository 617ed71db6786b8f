"""Writing a study file."""

import tomli_w

from tca.study.table import Table


def to_toml(study: Table) -> str:
    """Text that reads back as an equal study. Defaults are left out."""
    keys = study.model_dump(mode="json", exclude_defaults=True, exclude_none=True, by_alias=True)
    return tomli_w.dumps(keys)
