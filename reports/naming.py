"""What people call the two members. Keys say pinion and gear, also for a hub and its sleeve."""

import re

OF_A_COUPLING = {"pinion": "hub", "gear": "sleeve", "ring": "sleeve", "pair": "coupling"}

# A user's own words stand in quotes, and keys stand in brackets or beside a dot: all of those stay.
_WORDS = re.compile(
    r'"[^"]*"|“[^”]*”|\[[^\]]*\]|(?<![\w./])(pinion|gear|ring|(?<=the )pair)'
    r"(?![\w/]|\.\w| data| coupling)",
    re.IGNORECASE,
)


def as_coupling(text: str) -> str:
    """One of our own labels or sentences, in a coupling's words."""

    def renamed(found: re.Match[str]) -> str:
        if not (word := found[1]):
            return found[0]
        name = OF_A_COUPLING[word.lower()]
        return name.capitalize() if word[0].isupper() else name

    return _WORDS.sub(renamed, text)
