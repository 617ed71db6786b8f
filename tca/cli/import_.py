"""tca import"""

from pathlib import Path
from typing import Annotated

import typer

from hobbing.errors import InputError
from tca.cli.common import tell


def command(
    model: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A REXS model (XML, JSON or zip), or a Klingelnberg .mka."
        ),
    ],
    stage: Annotated[
        int | None, typer.Option(metavar="N", help="The stage, from 1. [default: list them]")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="The study [default: standard output]. Of an .mka, a folder [default: its name]",
        ),
    ] = None,
) -> None:
    """Write a cylindrical stage of a REXS model as a study; or a measured gear's traces."""
    if model.suffix.lower() in (".mka", ".mew"):
        if stage is not None:
            raise InputError(f"--stage {stage}: a measuring file has one gear. Leave this out.")
        _import_chart(model, output or Path(model.stem))
    else:
        _import_model(model, stage, output)


def _import_chart(file: Path, folder: Path) -> None:
    from reports.files import replacing, require_writable, together
    from tca.klingelnberg.mka import read_chart
    from tca.klingelnberg.study import STUDY, imported

    chart = read_chart(file)
    try:
        found = imported(chart)
    except InputError as error:
        raise error.within(file) from None
    study = folder / STUDY
    require_writable(study)
    if study.is_file() and study.read_bytes().decode(errors="replace").splitlines() != (
        found.files[STUDY].splitlines()
    ):
        raise InputError(f"{study} was edited, or is another gear's. Give another folder to -o.")
    with together():
        for name, text in found.files.items():
            with replacing(folder / name) as temporary:
                temporary.write_text(text, encoding="utf-8")
    print(found.files[STUDY], end="")
    tell(f"Wrote {study}, and {len(found.files) - 1} tables beside it")


def _import_model(model: Path, stage: int | None, output: Path | None) -> None:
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
