"""The keys that a sweep can vary, and the ways that people spell them."""

from difflib import get_close_matches
from functools import cache

from tca.study.keys import Key, keys_of
from tca.study.operation import CaseTable
from tca.study.quantities import spelling
from tca.study.tables import Tables

NOT_SWEPT = ("title", "case", "optimize")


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


def nearest_keys(text: object, likeness: float = 0.6) -> list[str]:
    """The keys that a name which is none of them may have been meant for."""
    name, keys = key_spelling(text)[:80], variable_keys()
    endings = [key for key in keys if key.endswith(f".{name}")]
    if endings:
        return [key for key in endings if key.count(".") == endings[0].count(".")]
    begun = [key for key in keys if key.startswith(f"{name}_")]
    return begun[:1] or get_close_matches(name, keys, n=1, cutoff=likeness)
