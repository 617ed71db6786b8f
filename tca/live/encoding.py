"""Writing a changed text as its file was written: the same encoding, mark and line ends."""

import contextlib
import re
from difflib import SequenceMatcher

from tca.study.reader.code_pages import CODE_PAGES

ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", *CODE_PAGES)
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


def encoded_like(data: bytes, was: str, text: str) -> bytes | None:
    """`data` reads as `was`. None if it has no one encoding, or one that cannot hold `text`."""
    before, after = _LINE.findall(was), _LINE.findall(text)
    for encoding in ENCODINGS:
        with contextlib.suppress(UnicodeError):
            whole = data.decode(encoding)
            body = whole.lstrip("\ufeff").rstrip("\x1a")
            written = _LINE.findall(body)
            if whole.encode(encoding) != data or [*map(_with_newline, written)] != before:
                continue
            line_end = found[0] if (found := re.search(r"\r\n?|\n", body)) else "\n"
            lines = [line.replace("\n", line_end) for line in after]
            for old, new, count in SequenceMatcher(None, before, after).get_matching_blocks():
                lines[new : new + count] = written[old : old + count]
            return whole.replace(body, "".join(lines), 1).encode(encoding)
    return None


def _with_newline(line: str) -> str:
    return re.sub(r"\r\n?", "\n", line)
