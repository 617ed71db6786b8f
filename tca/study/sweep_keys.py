"""The keys that a sweep can vary, and the ways that people spell them."""

from functools import cache

from tca.study.operation import CaseTable
from tca.study.reader.hints import meant
from tca.study.reader.keys import Key, keys_of, names_of
from tca.study.reader.quantities import spelling
from tca.study.tables import Tables

NOT_SWEPT = ("title", "case", "optimize", "observed")
MAIN_VALUES = ("amount", "length", "size", "height")


@cache
def variable_keys() -> dict[str, Key]:
    """The four mounting errors, then every single value of the design."""
    mounting = (key for key in keys_of(CaseTable) if key.name != "name")
    design = (key for key in keys_of(Tables) if key.name.split(".")[0] not in NOT_SWEPT)
    return {key.name: key for key in (*mounting, *design) if key.single}


def key_spelling(text: object) -> str:
    return spelling(text).replace("centre", "center")


def key_named(text: object) -> Key | None:
    """In any letter case; a mounting error may also be written as "case.axial_shift"."""
    return variable_keys().get(key_spelling(text).removeprefix("case."))


def keys_meant(text: object) -> tuple[list[str], str]:
    """The keys that a name which is none of them may stand for, and what to mind about them.

    For a table, such as a span or a relief, that is its main value.
    """
    keys = variable_keys()
    found, mind = meant(key_spelling(text).removeprefix("case."), _all_names())
    ways = ([name, *(f"{name}.{value}" for value in MAIN_VALUES)] for name in found)
    single = (next((name for name in names if name in keys), "") for names in ways)
    return [name for name in single if name], mind


@cache
def _all_names() -> list[str]:
    return [name.removeprefix("case.") for name in names_of(Tables)]
