"""Plain values as TOML. tomlkit is imported only when something is written."""

from collections.abc import Mapping
from typing import Any


def as_toml(keys: Mapping[str, Any]) -> str:
    """Text of several lines keeps them, and a list of lists has one on each line."""
    import tomlkit

    def laid_out(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {name: laid_out(inner) for name, inner in value.items()}
        if isinstance(value, list | tuple):
            if value and all(isinstance(inner, list | tuple) for inner in value):
                return tomlkit.item(list(value)).multiline(True)
            return [laid_out(inner) for inner in value]
        # A reader changes "\r" in such text, and drops a line end at its start.
        if isinstance(value, str) and value.find("\n") > 0 and "\r" not in value:
            return tomlkit.string(value, multiline=True)
        return value

    return tomlkit.dumps(laid_out(keys))
