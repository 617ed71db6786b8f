"""Standard output and error that cannot end a run, whatever becomes of their reader."""

import contextlib
import errno
import os
import sys
from typing import Any, TextIO

# The reader has what it wanted, as `head` does. Windows says EINVAL.
READER_LEFT = (errno.EPIPE, errno.ECONNRESET, errno.EINVAL)


def tell(message: str) -> None:
    """Say something on standard error."""
    print(message, file=sys.stderr, flush=True)


class Forgiving:
    """A stream that drops what it cannot write. `loss` says why, unless the reader just left."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
        self.loss = ""

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _give_up(self, error: OSError) -> None:
        if error.errno not in READER_LEFT:
            self.loss = error.strerror or str(error)
        # What is still buffered, and what child processes print, then goes nowhere.
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), self._stream.fileno())
