"""tca import"""

from pathlib import Path
from typing import Annotated

import typer

from hobbing.errors import InputError
from tca.cli.common import tell


def command(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A REXS model: XML, JSON or zip.")],
    stage: Annotated[
        int | None, typer.Option(metavar="N", help="The stage, from 1. [default: list them]")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="STUDY", help="[default: standard output]"),
    ] = None,
) -> None:
    """Write a cylindrical stage of a REXS model as a commented study."""
    from reports.files import replacing
    from tca.rexs.files import read_model
    from tca.rexs.study import import_stage, stage_list

    read = read_model(model)
    try:
        if stage is None:
            print("\n".join(stage_list(read)))
            if output:
                raise InputError(f"-o {output} needs a stage. Add --stage with one of these.")
            tell("Choose one with --stage N.")
            return
        study = import_stage(read, stage)
    except InputError as error:
        raise error.within(model) from None
    if output is None:
        print(study.text, end="")
        return
    if output.exists() and output.samefile(model):
        raise InputError(f"-o {output}: this would replace the model. Give another name.")
    with replacing(output) as temporary:
        temporary.write_text(study.text, encoding="utf-8")
    for note in study.notes:
        tell(note)
    tell(f"Wrote {output}")
