"""The manual's reference of study keys: `python -m tca.study.reference > docs/study-keys.md`."""

from collections.abc import Iterator

from tca.study.reader.faults import shown
from tca.study.reader.keys import Key, keys_of
from tca.study.root import Study


def key_reference() -> str:
    """Markdown, with a section for each table. Tables of the same keys share one."""
    sections: dict[object, list[Key]] = {}
    for key in keys_of(Study):
        if key.is_section:
            sections.setdefault(key.table, []).append(key)
    title = next(keys_of(Study))
    lines = ["# Study keys", "", f"`title`: {title.meaning.lower()}."]
    lines += ["[Writing a study](study-file.md) tells how values and units are written."]
    for uses in sections.values():
        lines += _section(uses)
    return "\n".join(lines)


def _section(uses: list[Key]) -> Iterator[str]:
    names = [f"`[[{key.name}]]`" if key.listed else f"`[{key.name}]`" for key in uses]
    meanings = dict.fromkeys(key.meaning for key in uses)
    yield from ("", f"## {', '.join(names)}", "", f"{'. '.join(meanings)}.", "")
    yield from ("| Key | Takes | Default | Meaning |", "|---|---|---|---|")
    yield from _rows(uses[0], "")


def _rows(table: Key, prefix: str) -> Iterator[str]:
    for key in keys_of(table.table, prefix) if table.table else ():
        if "." in key.name.removeprefix(prefix) or key.is_section:
            continue
        default = "" if key.default in (None, {}, ()) else _written(key.default)
        yield f"| `{key.name}` | {_takes(key)} | {default or key.otherwise} | {key.meaning} |"
        yield from _rows(key, f"{key.name}.")


def _written(value: object) -> str:
    return (
        f"`[{', '.join(map(shown, value))}]`" if isinstance(value, tuple) else f"`{shown(value)}`"
    )


def _takes(key: Key) -> str:
    number = str(key.span or next(iter(key.units or ()), ""))
    ways = ", ".join(filter(None, [number, *(f"`{word}`" for word in key.words)]))
    if key.takes_file:
        return f"a list: {ways}; or a CSV file" if key.listed else "a CSV file"
    if key.listed:
        return f"a list: {ways}" if ways else "a table"
    return ways or ("a table" if key.table else "text" if key.units is None else "a number")


if __name__ == "__main__":
    print(key_reference())
