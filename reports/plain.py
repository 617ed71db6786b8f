"""Users' text inside files that other programs interpret."""

import re
import unicodedata


def plain_ascii(text: str, length: int) -> str:
    """One short line with no character that quotes, escapes, or opens or ends a comment."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    return " ".join(re.sub(r"[^A-Za-z0-9.,:+=_-]", " ", letters).split())[:length].rstrip()
