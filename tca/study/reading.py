"""Reading a study file."""

import logging
import os
import re
import tomllib
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from hobbing.errors import InputError, InputFault
from tca.study.doubts import doubts
from tca.study.reader.faults import MOST_FAULTS, refusal, shown
from tca.study.reader.files import files_in
from tca.study.reader.text import read_text
from tca.study.root import Study

MAX_BYTES = 2**20
MAX_NESTING = 16

# Stands for a value that TOML cannot read, so that the rest of the file is still checked.
UNREADABLE = "unreadable value"

_TOO_DEEP = re.compile(
    rf"(?:[\[{{]\s*(?:\w+\s*=\s*)?){{{MAX_NESTING + 1}}}|(?:\.\s*[\w\"'-]+\s*){{{MAX_NESTING}}}"
)
_ASSIGNMENT = re.compile(r"(\s*[\w.\"' -]+=)\s*([^#]*)(?:#.*)?")


def load_study(path: str | os.PathLike[str]) -> Study:
    """Read and check a study file. One `InputError` lists all its faults."""
    return study_in(read_text(path, MAX_BYTES), path)


def study_in(text: str, path: str | os.PathLike[str] | None = None) -> Study:
    """From the text of a study file. The files that it names lie beside `path`, if it has one."""
    keys, faults = parsed(text)
    if keys is not None:
        try:
            with files_in(Path(path).parent) if path else nullcontext():
                study = Study(**keys)
        except InputError as error:
            faults += [fault for fault in error.faults if fault.value != shown(UNREADABLE)]
    if faults:
        raise refusal(faults, path)
    for doubt in doubts(study, keys or {}) if path else ():
        logging.getLogger(__name__).warning("%s: %s", path, doubt)
    return study


def parsed(text: str) -> tuple[dict[str, Any] | None, list[InputFault | str]]:
    """The file's tables, or None if it is too broken to tell; and its faults of syntax."""
    too_deep = f"tables or lists nest more than {MAX_NESTING} deep. A study needs 4 levels."
    lines, faults = text.split("\n"), list[InputFault | str]()
    if any(_TOO_DEEP.search(line) for line in lines if not line.lstrip().startswith("#")):
        return None, [too_deep]
    for _ in range(MOST_FAULTS):
        try:
            return tomllib.loads("\n".join(lines)), faults
        except RecursionError:
            return None, [too_deep]
        except ValueError as error:
            reason, _, place = str(error).partition(" (at ")
        found = re.match(r"line (\d+)", place)
        index = int(found[1]) - 1 if found else len("\n".join(lines).rstrip().split("\n")) - 1
        line = lines[index]
        if (tidied := tidy(line)) != line:
            lines[index] = tidied
            continue
        assignment = _ASSIGNMENT.fullmatch(line)
        if UNREADABLE not in line:
            remedy = _remedy(reason, assignment[2].strip() if assignment else None)
            faults.append(f"line {index + 1}, {shown(line.strip())}: {remedy}")
        if reason.startswith("Cannot overwrite") and assignment:
            lines[index] = ""
        elif assignment and UNREADABLE not in line:
            lines[index] = f'{assignment[1]} "{UNREADABLE}"'
        else:
            break
    return None, faults or ["too many lines are not valid TOML. Start from `tca example`."]


def tidy(line: str) -> str:
    """Mend what can have only one meaning: a pasted space, and True or FALSE."""
    line = re.sub(r"[\u00a0\u2009\u202f\ufeff\u200b]", " ", line)
    return re.sub(r"(?i)=\s*(true|false)\b", lambda found: found[0].lower(), line)


def _remedy(reason: str, value: str | None) -> str:
    if reason.startswith(("Cannot overwrite", "Cannot declare", "Cannot redefine")):
        return "this key or table is given twice. Remove one. Several cases are written [[case]]."
    if value is not None:
        if re.fullmatch(r"[-+]?\d+,\d{3}", value):
            decimal, thousands = value.replace(",", "."), value.replace(",", "")
            return f"this comma may mark decimals or thousands. Write {decimal} or {thousands}."
        if not value.startswith(("[", '"', "'")) and re.search(r"\d,\d", value):
            return "TOML has no decimal comma. Write a decimal point, as in 0.5."
        if re.search(r"[“”„‘’−–]", value):
            return 'it has typographic quotes or dashes. Type plain ones: " and -.'
        if re.search(r"(?<!\d)\.\d|\d\.(?!\d)|^[-+]?0\d", value) and value[0] not in "\"'":
            return "TOML wants a digit on each side of a point and no leading zero, as in 0.5."
        if value.startswith('"') and "\\" in value:
            return "a backslash is special between double quotes. Use single quotes, or /."
        if value and value[0] not in "\"'[{":
            return f'words, and numbers with units, go in quotes. Write "{value[:60]}".'
    return f"this is not valid TOML ({reason}). Write [table] or key = value, as in `tca example`."
