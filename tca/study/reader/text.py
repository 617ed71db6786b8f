"""Text files as editors and spreadsheets save them."""

import codecs
import logging
import os
from pathlib import Path

from hobbing.errors import InputError
from tca.study.reader.code_pages import CODE_PAGES, WESTERN, code_page, reads_as
from tca.study.reader.notes import note

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: str | os.PathLike[str], most_bytes: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"cannot be read ({reason}). Check the name.").within(path) from error
    if len(data) > most_bytes:
        raise InputError(
            f"the file is larger than the limit of {most_bytes / 2**20:g} MB. "
            "Check that it is the right file, or split it."
        ).within(path)
    return data


def read_text(path: str | os.PathLike[str], most_bytes: int) -> str:
    """A file's text with no byte-order mark, and with "\\n" for every kind of line end."""
    data = read_bytes(path, most_bytes)
    try:
        text = _decoded(data, path)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError("this is not a text file. Save it as plain text, in UTF-8.").within(path)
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
        first_line = data.count(b"\n", 0, error.start) + 1
    # Code pages agree on digits and punctuation, and a number with a misread unit sign is refused.
    # So the wrong page can only garble a title or a name. Several editors may have saved one file,
    # so each line is tried as UTF-8 first.
    lines = data.splitlines(keepends=True)
    legacy = dict.fromkeys(line for line in lines if not reads_as(line, "utf-8"))
    page = code_page(b"".join(legacy))
    note(
        path,
        f"line {first_line} is not UTF-8, so such lines were read as {CODE_PAGES[page].called}. "
        "If a name looks wrong, save the file as UTF-8.",
        logging.WARNING,
    )
    # A short word of another script is now and then valid UTF-8 by chance.
    if page != WESTERN and reads_as(data, page):
        return data.decode(page)
    return "".join(line.decode(page if line in legacy else "utf-8", "replace") for line in lines)
