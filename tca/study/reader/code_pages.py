"""Which code page a few words were saved in: that in which their characters are likeliest.

A study has only a title and some names outside ASCII, which is too little for charset-normalizer.
But each national standard keeps its common characters together, and that is enough. The chance of
a character is its class's rough share of ordinary text, over the number of characters in the class.
"""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

WESTERN = "cp1252"
SAMPLE_BYTES = 2**14
RARE = 1e-6
# The second byte of a Shift JIS character may lie in ASCII.
_WHOLE_WORD = re.compile(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xfc]){2}")
_OUTSIDE_ASCII = re.compile(rb"[\x40-\x7e]?[\x80-\xff][\x40-\xff]*")
_PUNCTUATION = "“”„‘’«»–—…°±§№µ×²³½、。，：；（）「」・？！\u3000\xa0"


def _western(character: str, before: str) -> float:
    return 0.3 / 60 if character.isalpha() and before.isascii() else 1e-3


def _cyrillic(character: str, before: str) -> float:
    if not "Ѐ" <= character <= "ґ" or (before.isascii() and before.isalpha()):
        return math.sqrt(RARE)  # for one byte
    letter = 0.8 / 16 if character.lower() in "оеаинтсрвлкмдпуя" else 0.2 / 24
    capital = 0.01 if before.islower() else 0.2 if before.isupper() else 0.5
    return letter * (capital if character.isupper() else 1 - capital)


def _chinese(character: str, before: str) -> float:
    """GB 2312 has the common characters in its first level."""
    code = character.encode("gb2312", "ignore")
    return 0.9 / 3755 if b"\xb0" <= code < b"\xd8" else 0.01 / 3008 if code else RARE


def _japanese(character: str, before: str) -> float:
    """Kana, and the first level of JIS X 0208."""
    if "ぁ" <= character <= "ー":
        return 0.5 / 170
    if "ｦ" <= character <= "ﾟ":  # of half width, in one byte
        return 0.3 / 58 if "ｦ" <= before <= "ﾟ" else 0.01 / 58
    return 0.4 / 2965 if b"\x88" <= character.encode("cp932", "ignore") < b"\x99" else RARE


def _korean(character: str, before: str) -> float:
    """The syllables of KS X 1001. Most of a text has plain consonants and plain vowels."""
    if not ("가" <= character <= "힣" and len(character.encode("euc_kr")) == 2):
        return RARE
    first, rest = divmod(ord(character) - ord("가"), 21 * 28)
    vowel, last = divmod(rest, 28)
    plain = first not in (1, 4, 8, 10, 13) and vowel not in (3, 10, 15)
    if plain and last == 0:
        return 0.5 / 220
    return 0.42 / 700 if plain and last in (1, 4, 8, 16, 17, 21) else 0.08 / 1430


class CodePage(NamedTuple):
    called: str
    chance: Callable[[str, str], float]  # of a character, after the one before it


CODE_PAGES = {
    WESTERN: CodePage("Windows-1252", _western),
    "cp1251": CodePage("Windows-1251", _cyrillic),
    "gb18030": CodePage("GBK", _chinese),
    "cp932": CodePage("Shift JIS", _japanese),
    "cp949": CodePage("EUC-KR", _korean),
}


def code_page(data: bytes) -> str:
    """Western text has its accents singly, and other scripts have whole words outside ASCII."""
    if not _WHOLE_WORD.search(data):
        return WESTERN
    words = b" ".join(_OUTSIDE_ASCII.findall(data))[:SAMPLE_BYTES]

    def likelihood(page: str) -> float:
        text, total = words.decode(page, "ignore"), 0.0
        for character, before in zip(text, " " + text, strict=False):
            common = character.isascii() or character in _PUNCTUATION
            total += math.log(0.01 if common else CODE_PAGES[page].chance(character, before))
        return total

    pages = (page for page in CODE_PAGES if reads_as(data, page))
    return max(pages, key=likelihood, default=WESTERN)


def reads_as(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
