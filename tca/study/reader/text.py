"""Text files as editors and spreadsheets save them."""

import codecs
import logging
import os
import re
from pathlib import Path

from hobbing.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = "cp1252"
CODE_PAGES = {
    WESTERN: "Windows-1252",
    "cp1251": "Windows-1251",
    "gb18030": "GBK",
    "cp932": "Shift JIS",
    "cp949": "EUC-KR",
}
SAMPLE_BYTES = 2**16
# The second byte of a Shift JIS character may lie in ASCII.
_WHOLE_WORD = re.compile(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}")
_OUTSIDE_ASCII = re.compile(rb"[\x40-\x7e]{0,20}[\x80-\xff][\x40-\xff]*")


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
    legacy = dict.fromkeys(line for line in lines if not _reads_as(line, "utf-8"))
    page = _code_page(b"".join(legacy))
    logging.getLogger(__name__).warning(
        "%s: line %d is not UTF-8, so such lines were read as %s. "
        "If a name looks wrong, save the file as UTF-8.",
        path,
        first_line,
        CODE_PAGES[page],
    )
    # A short word of another script is now and then valid UTF-8 by chance.
    if page != WESTERN and _reads_as(data, page):
        return data.decode(page)
    return "".join(line.decode(page if line in legacy else "utf-8", "replace") for line in lines)


def _code_page(data: bytes) -> str:
    """Western text has its accents singly, and other scripts have whole words outside ASCII."""
    if not _WHOLE_WORD.search(data):
        return WESTERN
    import chardet

    pages = [page for page in CODE_PAGES if _reads_as(data, page)] or [WESTERN]
    words = b" ".join(_OUTSIDE_ASCII.findall(data[:SAMPLE_BYTES]))
    found = chardet.detect(words, include_encodings=pages)["encoding"]
    page = codecs.lookup(found or WESTERN).name
    return page if page in pages else WESTERN


def _reads_as(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
