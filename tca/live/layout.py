"""Where each table, key, value and comment stands in a sound TOML text."""

import re
import tomllib
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

from tca.study.reading import tidy

Place = tuple[str | int, ...]  # names as the file spells them, and indices in lists

_QUOTED = r""""(?:\\.|[^"\\])*"|'[^']*'"""
_LINES = r'"""(?:\\.|[^\\])*?"{3,5}' + r"|'''.*?'{3,5}"
_KEY = re.compile(rf"""(?:{_QUOTED}|[^="'\]])+""")
_VALUE = re.compile(rf"{_LINES}|{_QUOTED}|[^\s,\]}}#]+", re.DOTALL)
_GAP = re.compile(r"[\s,=]+|#[^\n]*")


@dataclass(frozen=True)
class Item:
    """A `key = value`, or a value in a list. The numbers count characters."""

    place: Place
    start: int
    value: int
    end: int


@dataclass
class Block:
    """What stands under one header, or within one pair of brackets.

    `start` and `end` are those of the header, or of the opening bracket. The top has neither.
    """

    place: Place
    kind: Literal["section", "{", "["]
    start: int = 0
    end: int = 0
    items: list[Item] = field(default_factory=list)


class Layout:
    """Of a text whose last line is ended. `comments` are the places of their signs."""

    def __init__(self, text: str) -> None:
        self.text, self._plain = text, tidy(text)  # which keeps every character's place
        self.blocks, self.comments = [section := Block((), "section")], set[int]()
        counts: dict[Place, int] = {}
        at = 0
        while (at := self._past_gap(at)) < len(text):
            if text[at] != "[":
                at = self._item(section, at)
                continue
            brackets = 2 if text.startswith("[[", at) else 1
            names, end = self._key(at + brackets)
            place: Place = ()
            for depth, name in enumerate(names, 1):
                place += (name,)
                if brackets == 2 and depth == len(names):
                    counts[place] = counts.get(place, -1) + 1
                place += (counts[place],) if place in counts else ()
            self.blocks.append(section := Block(place, "section", at, end + brackets))
            at = section.end

    @property
    def sections(self) -> list[Block]:
        return [block for block in self.blocks if block.kind == "section"]

    def line_start(self, at: int) -> int:
        return self.text.rfind("\n", 0, at) + 1

    def line_end(self, at: int) -> int:
        return self.text.index("\n", at) + 1

    def indent(self, at: int) -> str | None:
        """None if something stands before it on its line."""
        before = self.text[self.line_start(at) : at]
        return None if before.strip() else before

    def is_blank(self, line: int) -> bool:
        """Whether the line that starts here is empty, or beyond the last."""
        return line >= len(self.text) or not self.text[line : self.line_end(line)].strip()

    def has_comment(self, start: int, end: int) -> bool:
        return any(start <= at < end for at in self.comments)

    def above(self, at: int) -> int:
        """Where the comment begins that stands directly above this line; else the line's start."""
        top = self.line_start(at)
        while top and self._comment_column(self.line_start(top - 1)) is not None:
            top = self.line_start(top - 1)
        return top

    def below(self, at: int) -> int:
        """Where this line ends, with those on which the comment at its end runs on."""
        end = self.line_end(at)
        if beside := [sign - self.line_start(at) for sign in self.comments if at <= sign < end]:
            while (self._comment_column(end) or 0) >= max(beside[0] - 1, 1):
                end = self.line_end(end)
        return end

    def last_key_end(self, section: Block) -> int:
        last = section.items[-1].end if section.items else section.end
        return self.below(last) if last else 0

    def after(self, section: Block) -> int:
        """Past a comment under its last key too, unless that stands directly above a table."""
        end = beyond = self.last_key_end(section)
        while self._comment_column(beyond) is not None:
            beyond = self.line_end(beyond)
        return beyond if self.is_blank(beyond) else end

    def _comment_column(self, line: int) -> int | None:
        """Of a line that is nothing but a comment."""
        words = "" if line >= len(self.text) else self.text[line : self.line_end(line)]
        column = len(words) - len(words.lstrip())
        return column if words.strip() and line + column in self.comments else None

    def _past_gap(self, at: int) -> int:
        while found := _GAP.match(self._plain, at):
            if found[0][0] == "#":
                self.comments.add(at)
            at = found.end()
        return at

    def _key(self, at: int) -> tuple[tuple[str, ...], int]:
        found = _KEY.match(self._plain, at)
        assert found
        return _names(found[0]), found.end()

    def _item(self, block: Block, start: int) -> int:
        """Note the item that starts here, and return its end."""
        names, at = ((len(block.items),), start) if block.kind == "[" else self._key(start)
        place, value = (*block.place, *names), self._past_gap(at)
        if self.text[value] in "[{":
            inner = Block(place, "[" if self.text[value] == "[" else "{", value, value + 1)
            self.blocks.append(inner)
            at = inner.end
            while self.text[at := self._past_gap(at)] not in "]}":
                at = self._item(inner, at)
            end = at + 1
        else:
            found = _VALUE.match(self._plain, value)
            assert found
            end = found.end()
        block.items.append(Item(place, start, value, end))
        return end


@lru_cache(4096)
def _names(key: str) -> tuple[str, ...]:
    names: list[str] = []
    inner: Any = tomllib.loads(f"{key} = 0")
    while inner:
        ((name, inner),) = inner.items()
        names.append(name)
    return tuple(names)
