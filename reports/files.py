"""Writing files so that a failure leaves the earlier ones whole."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

from hobbing.errors import FileError

# Inside `together`: each target, with the finished file that waits to replace it.
_WAITING: ContextVar[dict[Path, Path] | None] = ContextVar("waiting", default=None)


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str], durable: bool = True) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, which becomes `path` if the block succeeds.

    Unless it is `durable`, a power cut may leave the new file damaged.
    """
    target = Path(path)
    with together() as waiting:
        temporary = _beside(target)
        try:
            with _writing(target):
                target.parent.mkdir(parents=True, exist_ok=True)
                temporary.touch(exist_ok=False)
                yield temporary
                if durable:
                    with temporary.open("rb+") as written:
                        os.fsync(written.fileno())
        except BaseException:
            _remove(temporary)
            raise
        waiting[target] = temporary


@contextlib.contextmanager
def together() -> Iterator[dict[Path, Path]]:
    """Files that are written in this block replace their earlier ones all at once, or none does."""
    if (waiting := _WAITING.get()) is not None:
        yield waiting
        return
    token = _WAITING.set(waiting := {})
    try:
        yield waiting
        _swap(waiting)
    finally:
        _WAITING.reset(token)
        _remove(*waiting.values())


def _swap(waiting: dict[Path, Path]) -> None:
    """Each earlier file but the last is kept under a second name, until all are replaced."""
    kept = {target: _beside(target) for target in list(waiting)[:-1] if target.is_file()}
    swapped = []
    try:
        for target, temporary in waiting.items():
            with _writing(target):
                if target in kept:
                    _link(target, kept[target])
                temporary.replace(target)
            swapped.append(target)
    except BaseException:
        for target in swapped:
            with contextlib.suppress(OSError):
                kept.pop(target).replace(target) if target in kept else target.unlink()
        raise
    finally:
        _remove(*kept.values())


@contextlib.contextmanager
def scratch_beside(path: Path) -> Iterator[Path]:
    """An unused name with the same folder and suffix. Any file of that name goes afterwards."""
    scratch = _beside(path)
    try:
        yield scratch
    finally:
        _remove(scratch)


def require_writable(path: Path) -> None:
    """Refuse now, and leave no trace, if `path` could not be written after a long run."""
    with _writing(path):
        folder = next((folder for folder in path.absolute().parents if folder.exists()), None)
        if folder is None:
            raise OSError("its drive does not exist")
        # Not `tempfile`, which on Windows tries a denied folder 2**31 times.
        probe = _beside(folder / path.name)
        probe.touch(exist_ok=False)
        probe.unlink()
        if os.name == "nt" and path.is_file():  # which cannot replace a file that is open
            path.open("rb+").close()


@contextlib.contextmanager
def _writing(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else str(error)
        remedy = "Choose a folder that exists and that you may write to."
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            remedy = "Choose a folder that has room."
        elif error.errno in (errno.EACCES, errno.EBUSY) and os.path.isfile(target):  # noqa: PTH113
            remedy = f"If another program has it open, close the file. Or {remedy.lower()}"
        raise FileError(
            f"{target}: cannot be written ({reason}). Any earlier file of that name is unchanged. "
            + remedy
        ) from error


def _beside(target: Path) -> Path:
    return target.parent / f".{secrets.token_hex(6)}.part{target.suffix}"


def _link(file: Path, name: Path) -> None:
    try:
        name.hardlink_to(file)
    except OSError:  # a file system without links
        shutil.copy2(file, name)


def _remove(*paths: Path) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()
