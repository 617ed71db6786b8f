"""Changing the values of a TOML text, and nothing else in it.

A comment directly above a table, or among its keys, goes only with that table. A key that has a
comment is removed by making a comment of it. New things follow the last of their kind, so that a
comment stays above what it heads. tomlkit cannot do this: it gives a comment to the table above.
"""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from typing import Any

import tomlkit

from tca.live.layout import Block, Item, Layout, Place


class UneditableError(Exception):
    """The change would lose a comment."""


class Entries(list[Any]):
    """A list that knows each entry's index in the list that it replaces: None for a new one."""

    def __init__(self, entries: Iterable[Any], origins: Iterable[int | None]) -> None:
        super().__init__(entries)
        self.origins = list(origins)


def edited(text: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> str:
    """`text` holds the values `old`. The result holds `new`."""
    is_ended = text.endswith("\n") or not text
    editor = _Editor(text if is_ended else text + "\n")
    editor.change((), old, new)
    return editor.text if is_ended else editor.text.removesuffix("\n")


def inline(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_dotted([name])} = {inline(inner)}" for name, inner in value.items())
        return f"{{ {pairs} }}" if value else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(inline, value))}]"
    return tomlkit.item(value).as_string()


def _dotted(place: Iterable[str | int]) -> str:
    return ".".join(tomlkit.key(name).as_string() for name in place if isinstance(name, str))


def _is_within(place: Place, outer: Place) -> bool:
    return place[: len(outer)] == outer


def _takes_header(place: Place, value: Any) -> bool:
    """A small table deep in the study goes on one line."""
    if isinstance(value, list):
        return bool(value) and all(isinstance(entry, dict) for entry in value)
    return isinstance(value, dict) and (
        len(place) < 3 or any(isinstance(inner, dict) for inner in value.values())
    )


def _sections(place: Place, value: Any) -> list[str]:
    if isinstance(value, list):
        return [part for n, entry in enumerate(value) for part in _sections((*place, n), entry)]
    tables = {name: v for name, v in value.items() if _takes_header((*place, name), v)}
    keys = [f"{_dotted([name])} = {inline(v)}\n" for name, v in value.items() if name not in tables]
    inner = [part for name, table in tables.items() for part in _sections((*place, name), table)]
    if isinstance(place[-1], int):
        return [f"[[{_dotted(place)}]]\n{''.join(keys)}", *inner]
    return [f"[{_dotted(place)}]\n{''.join(keys)}", *inner] if keys or not inner else inner


def _origins(old: list[Any], new: list[Any]) -> list[int | None]:
    if isinstance(new, Entries):
        return new.origins
    if len(old) == len(new):
        return list(range(len(old)))
    a, b = ([inline(value).removesuffix(".0") for value in each] for each in (old, new))
    origins: list[int | None] = []
    for _, first, last, start, end in SequenceMatcher(None, a, b, autojunk=False).get_opcodes():
        origins += [first + k if first + k < last else None for k in range(end - start)]
    return origins


class _Editor:
    """Makes one change at a time, and finds the layout anew after each."""

    def __init__(self, text: str) -> None:
        self.layout = Layout(text)

    @property
    def text(self) -> str:
        return self.layout.text

    def change(self, place: Place, old: Any, new: Any) -> None:
        if isinstance(old, dict) and isinstance(new, Entries) and self._make_list(place):
            old = [old]
        if isinstance(old, dict) and isinstance(new, dict):
            self._change_table(place, old, new)
        elif isinstance(old, list) and isinstance(new, list) and new:
            self._change_list(place, old, new)
        elif old != new:
            self._replace(place, new)

    def _change_table(self, place: Place, old: dict[str, Any], new: dict[str, Any]) -> None:
        for name, value in new.items():
            if name in old:
                self.change((*place, name), old[name], value)
            else:
                self._add((*place, name), value)
        for name in old:
            if name not in new:
                self._remove((*place, name))
        if not new and not self._has(place):  # only its keys had named it
            self._add(place, {})

    def _change_list(self, place: Place, old: list[Any], new: list[Any]) -> None:
        origins, at = _origins(old, new), 0
        standing: list[int | None] = list(range(len(old)))
        for origin, value in zip(origins, new, strict=True):
            if origin is None:
                self._add((*place, at), value)
                standing.insert(at, None)
            else:
                at = standing.index(origin)
                self.change((*place, at), old[origin], value)
            at += 1
        for at, origin in reversed(list(enumerate(standing))):
            if origin is not None and origin not in origins:
                self._remove((*place, at))

    def _splice(self, start: int, end: int, words: str = "") -> None:
        self.layout = Layout(self.text[:start] + words + self.text[end:])

    def _items(self, outer: Place) -> list[tuple[Block, Item]]:
        """Those at or within a place, whose blocks are not."""
        blocks = (block for block in self.layout.blocks if not _is_within(block.place, outer))
        return [(b, item) for b in blocks for item in b.items if _is_within(item.place, outer)]

    def _has(self, place: Place) -> bool:
        return any(_is_within(b.place, place) for b in self.layout.blocks) or any(
            self._items(place)
        )

    def _make_list(self, place: Place) -> bool:
        """Of a lone table, such as [case]."""
        for block in self.layout.sections:
            if block.place == place:
                self._splice(block.start, block.end, f"[{self.text[block.start : block.end]}]")
                return True
        for _, item in self._items(place):
            if item.place == place:
                self._splice(item.value, item.end, f"[{self.text[item.value : item.end]}]")
                return True
        return False

    def _replace(self, place: Place, value: Any) -> None:
        for _, item in self._items(place):
            if item.place == place and not self.layout.has_comment(item.value, item.end):
                return self._splice(item.value, item.end, inline(value))
        self._remove(place)
        return self._add(place, value)

    def _add(self, place: Place, value: Any) -> None:
        table, last, layout = place[:-1], place[-1], self.layout
        if not self._has(table):
            return self._add(table, [value] if isinstance(last, int) else {last: value})
        around = [block for block in layout.blocks if _is_within(table, block.place)]
        block = max(around, key=lambda each: len(each.place))
        if block.kind == "[" and isinstance(last, int):
            return self._add_in_brackets(block, last, inline(value))
        words = f"{_dotted(place[len(block.place) :])} = {inline(value)}"
        if block.kind == "{":
            return self._add_in_brackets(block, len(block.items), words)
        siblings = [item for item in block.items if _is_within(item.place, table)]
        is_dotted = bool(siblings) and block.place != table
        if isinstance(last, int) or (_takes_header(place, value) and not is_dotted):
            return self._add_sections(place, value)
        if not siblings and block.place != table:  # only its own tables have headers
            return self._add_sections(table, {last: value})
        if siblings:
            at, indent = layout.below(siblings[-1].end), layout.indent(siblings[-1].start)
            return self._splice(at, at, f"{indent}{words}\n")
        at = layout.last_key_end(block) if table else layout.after(block)
        return self._splice(at, at, words + ("\n" if layout.is_blank(at) else "\n\n"))

    def _add_sections(self, place: Place, value: Any) -> None:
        layout, words, last = self.layout, "\n".join(_sections(place, value)), place[-1]
        if last == 0:
            at = layout.above(next(s for s in layout.sections if s.place == place).start)
            return self._splice(at, at, words + "\n")
        kin = (*place[:-1], last - 1) if isinstance(last, int) else place
        while not (earlier := [s for s in layout.sections if _is_within(s.place, kin)]):
            kin = kin[:-1]
        at = layout.after(earlier[-1])
        return self._splice(at, at, f"\n{words}" + ("" if layout.is_blank(at) else "\n"))

    def _own_lines(self, item: Item) -> re.Match[str] | None:
        """The rest of its last line, if it shares no line. The first group is its comma."""
        rest = re.compile(r"[^\S\n]*(,?)[^\S\n]*(#.*)?\n").match(self.text, item.end)
        return None if self.layout.indent(item.start) is None else rest

    def _add_in_brackets(self, block: Block, index: int, words: str) -> None:
        if not block.items:
            return self._splice(block.end, block.end, words)
        near, layout = block.items[max(index - 1, 0)], self.layout
        if not (rest := self._own_lines(near)):
            at = near.end if index else near.start
            return self._splice(at, at, f", {words}" if index else f"{words}, ")
        line = f"{layout.indent(near.start)}{words}"
        if not index:
            return self._splice(at := layout.above(near.start), at, f"{line},\n")
        between = self.text[near.end : layout.below(near.end)]
        words = f"{between}{line},\n" if rest[1] else f",{between}{line}\n"
        return self._splice(near.end, layout.below(near.end), words)

    def _remove(self, place: Place) -> None:
        """From the end, so that the entries of a list keep their indices."""
        layout = self.layout
        found = [(s.start, s, None) for s in layout.sections if _is_within(s.place, place)]
        items = [(item.start, block, item) for block, item in self._items(place)]
        for start, _, item in sorted([*found, *items], key=lambda each: -each[0]):
            if item is None:
                self._remove_section(next(s for s in self.layout.sections[1:] if s.start == start))
            else:
                self._remove_item(*next(e for e in self._items(place) if e[1].start == start))

    def _remove_section(self, section: Block) -> None:
        layout = self.layout
        start, end = layout.above(section.start), layout.last_key_end(section)
        if start and layout.is_blank(end) and layout.is_blank(layout.line_start(start - 1)):
            start = layout.line_start(start - 1)
        self._splice(start, end)

    def _remove_item(self, block: Block, item: Item) -> None:
        layout, rest = self.layout, self._own_lines(item)
        is_last = item is block.items[-1]
        if not rest or not (rest[1] or is_last or block.kind == "section"):
            return self._remove_from_line(block, item)
        start, end = layout.above(item.start), layout.below(item.end)
        is_entry = block.kind == "[" and self.text[item.start] == "{"
        if is_entry or not layout.has_comment(start, end):
            return self._splice(start, end)
        words = "# removed: " + self.text[item.start : item.end].replace("\n", "\n# ")
        apart = "\n" if is_last and block.kind == "section" and not layout.is_blank(end) else ""
        return self._splice(item.start, end, words + self.text[item.end : end] + apart)

    def _remove_from_line(self, block: Block, item: Item) -> None:
        """With the comma after it, or else that before it."""
        start, end, index = item.start, item.end, block.items.index(item)
        if comma := re.compile(r"\s*,[^\S\n]*").match(self.text, end):
            end = comma.end()
        elif index and not self.layout.has_comment(block.items[index - 1].end, start):
            start = block.items[index - 1].end
        elif item is not block.items[-1]:
            raise UneditableError
        if self.layout.has_comment(start, end):
            raise UneditableError
        self._splice(start, end)
