"""Text files as editors and spreadsheets save them."""

import codecs
import logging
import os
from pathlib import Path

from hobbing.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: str | os.PathLike[str], most_bytes: int) -> str:
    """A file's text with no byte-order mark, and with "\\n" for every kind of line end."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{path}: cannot be read ({reason}). Check the name.") from error
    if len(data) > most_bytes:
        raise InputError(
            f"{path}: the file is larger than the limit of {most_bytes / 2**20:g} MB. "
            "Check that it is the right file, or split it."
        )
    try:
        text = _decoded(data, path)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file. Save it as plain text, in UTF-8.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decoded(data: bytes, path: object) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:  # UTF-16 with no mark: Latin letters have a zero in every second byte
        zeros_first, zeros_second = data[::2].count(0), data[1::2].count(0)
        if abs(zeros_first - zeros_second) < len(data) / 4:
            return "\0"
        return data.decode("utf-16-be" if zeros_first > zeros_second else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        # Code pages agree on ASCII, and a number with a misread unit sign is refused. So the
        # wrong page can only garble a title or a name.
        logging.getLogger(__name__).warning(
            "%s: line %d is not UTF-8, so such lines were read as Windows-1252. "
            "If a name looks wrong, save the file as UTF-8.",
            path,
            data.count(b"\n", 0, error.start) + 1,
        )
        return "".join(map(_decoded_line, data.splitlines(keepends=True)))


def _decoded_line(line: bytes) -> str:
    """A file that several editors have saved may mix encodings."""
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")
