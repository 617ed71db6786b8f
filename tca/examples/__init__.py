"""The studies that `tca example` prints."""

from importlib.resources import files


def shipped() -> dict[str, str]:
    """The text of each example by its name. Its first line describes it."""
    return {
        file.name.removesuffix(".toml"): file.read_text(encoding="utf-8")
        for file in sorted((files("tca") / "examples").iterdir(), key=lambda file: file.name)
        if file.name.endswith(".toml")
    }
