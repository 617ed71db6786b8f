"""tca example"""

from typing import Annotated

import typer

from hobbing.errors import InputError
from tca.examples import shipped


def command(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", show_default=False)] = None,
) -> None:
    """List the shipped studies, or print one as a starting point."""
    examples = shipped()
    if name is None:
        width = max(map(len, examples))
        for known, text in examples.items():
            print(f"{known:{width}}  {text.splitlines()[0].lstrip('# ')}")
        print("\nSave one with: tca example convex-concave > study.toml")
        return
    wanted = name.lower().removesuffix(".toml").replace("_", "-")
    if wanted not in examples:
        raise InputError(f'"{name}" is not an example. Use one of: {", ".join(examples)}.')
    print(examples[wanted], end="")
