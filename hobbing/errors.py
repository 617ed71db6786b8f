"""The errors that every package raises, and the warnings that they return."""

from dataclasses import dataclass


class TcaError(Exception):
    """Anything that the product refuses or fails to do. The message says what to change."""


class InputError(TcaError):
    """A value, key or file that cannot be used as given."""


class GeometryError(InputError):
    """Valid values that describe teeth which cannot be cut or cannot mesh."""


class UnformedToothError(GeometryError):
    """The tool severs the tooth, or leaves none."""


class ConvergenceError(TcaError):
    """A solve that did not reach its tolerance."""


class FileError(TcaError):
    """A file that could not be written."""


@dataclass(frozen=True)
class Notice:
    """A warning: `code` is stable and meant for programs, `message` is for people."""

    code: str
    message: str
