"""The page's form, from the study's declared keys."""

import contextlib
from functools import cache
from typing import Any

from pydantic import ValidationError

from reports.records.case import MountingErrors
from reports.units import SIGNS, split_unit
from tca.exports.formats import FORMATS
from tca.live.draft import fields_of, text_of
from tca.study.export import ExportOptions
from tca.study.reader.keys import Key
from tca.study.reader.table import Table
from tca.study.root import Study

Field = dict[str, Any]

SPELLINGS = {"center": "centre", "youngs": "Young's", "poisson": "Poisson's"}
UNIT_SIGNS = SIGNS | {"modules": "× m", "teeth per inch": "1/in"}
# The keys of a case that have a slider, and their names in the results.
SLIDERS = {split_unit(key)[0]: key for key in MountingErrors.declared}


@cache
def study_form() -> list[Field]:
    return _fields(Study)


def export_form() -> dict[str, list[Field]]:
    """The options of each format, by its suffix."""
    options = {name: _plain_field(key) for name, key in fields_of(ExportOptions).items()}
    return {
        suffix: [options[name] for name in form.options]
        for suffix, form in FORMATS.items()
        if suffix != ".stp"
    }


def _fields(table: type[Table]) -> list[Field]:
    return [_field(key) for key in fields_of(table).values()]


def _plain_field(key: Key) -> Field:
    unit = next(iter(key.units or ()), key.span.unit if key.span else "")
    words = (SPELLINGS.get(word, word) for word in key.name.split("_"))
    return {
        "name": key.name,
        "label": " ".join(words).capitalize(),
        "unit": UNIT_SIGNS.get(unit, unit),
        "words": key.words,
        "numeric": key.units is not None,
        "whole": key.whole,
        "listed": key.listed,
        "most": key.span and key.span.high,
        "fine": bool(key.span and "micrometres" in key.span.hint),  # and so is stepped in those
    }


def _field(key: Key) -> Field:
    """`keys` are those of the table that it takes. A `section` takes nothing else."""
    default = key.default
    required = key.field.is_required() or key.field is Study.model_fields["gear"]  # for a pair
    shown = "" if default in (None, {}, ()) or key.is_section else text_of(default)
    takes = [str(key.span or ""), "Separate values by a comma and a space" * key.listed]
    return _plain_field(key) | {
        "help": " ".join(
            f"{part}." for part in [key.meaning, *takes[: 2 - bool(key.table)]] if part
        ),
        "otherwise": key.otherwise if key.is_section or not shown else shown,
        "required": required,
        "common": key.common,
        "section": key.is_section,
        "optional": default is None and not required,
        "may_be_empty": _may_be_empty(key.table),
        "keys": _fields(key.table) if key.table else [],
    }


def _may_be_empty(table: type[Table] | None) -> bool:
    with contextlib.suppress(ValidationError):
        return table is not None and table.model_validate({}) is not None
    return False
