"""tca design"""

import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from tca.cli.common import tell


def command(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[STUDY]", help="The study file (TOML). [default: an example]"),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 picks a free one.")
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
) -> None:
    """Design a pair in your browser: the contact follows each number and slider."""
    from tca.live.server import serve

    def announce(address: str) -> None:
        print(address, flush=True)
        tell("The design page is at that address, on this computer only. Ctrl-C ends it.")
        if not no_browser:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(file, port, announce)
