"""Writing a file so that a failure leaves the earlier one whole."""

import contextlib
import os
import secrets
from collections.abc import Iterator
from pathlib import Path

from hobbing.errors import FileError


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, which becomes `path` if the block succeeds."""
    target = Path(path)
    temporary = target.parent / f".{secrets.token_hex(6)}.part{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch(exist_ok=False)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(target)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else str(error)
        raise FileError(
            f"{target}: cannot be written ({reason}). Any earlier file of that name is unchanged. "
            "Choose a folder that you may write to and that has room."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
