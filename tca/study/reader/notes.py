"""What a reader tells of a file that it does read."""

import contextlib
import logging
from collections.abc import Iterator
from contextvars import ContextVar

_told = ContextVar[set[str] | None]("told", default=None)


@contextlib.contextmanager
def each_note_once() -> Iterator[None]:
    """The tables of a faulty study are checked many times over, and their files with them."""
    told = _told.get()
    before = _told.set(set() if told is None else told)
    try:
        yield
    finally:
        _told.reset(before)


def note(path: object, text: str, level: int = logging.INFO) -> None:
    message, told = f"{path}: {text}", _told.get()
    if told is None or message not in told:
        logging.getLogger(__name__).log(level, "%s", message)
    if told is not None:
        told.add(message)
