"""Reading a REXS file: XML, JSON, or a zip of either. Its content tells which, not its name."""

import io
import json
import re
import zipfile
import zlib
from itertools import accumulate
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from hobbing.errors import InputError
from tca.rexs.model import Attribute, Component, Model, Relation, printable
from tca.study.reader.text import read_bytes

MAX_BYTES = 32 * 2**20  # of the file, and of the model in a zip
MAX_NESTING = 32
MAX_COMPONENTS = 20_000  # and as many relations
MAX_LOAD_CASES = 200
VERSIONS = re.compile(r"1\.[0-7](\.\d+)?|2\.0(\.\d+)?")
MODEL_NAMES = (".rexs", ".rexsj", ".rexs.xml", ".rexs.json")
AGAIN = "Export the model again as REXS."
TOO_DEEP = f"it nests more than {MAX_NESTING} deep, which no REXS model does. {AGAIN}"

Tree = dict[str, Any]


def read_model(path: Path) -> Model:
    data = read_bytes(path, MAX_BYTES)
    try:
        if data.startswith(b"PK"):
            data = _unzipped(data)
        is_json = data[:400].translate(None, b"\xef\xbb\xbf\xff\xfe\0").lstrip()[:1] == b"{"
        return _model(_json_tree(data) if is_json else _xml_tree(data))
    except InputError as error:
        raise error.within(path) from None


def _unzipped(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [
                name
                for name in archive.namelist()
                if name.lower().endswith(MODEL_NAMES) and not name.startswith("__MACOSX/")
            ]
            if len(names) != 1:
                raise InputError(
                    f"this zip holds {len(names) or 'no'} REXS models (.rexs or .rexsj). "
                    "Give a zip with one, or the model itself."
                )
            entry = archive.getinfo(names[0])
            # The other methods are unpacked without a bound on one read.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("an unusual compression")
            with archive.open(entry) as file:
                model = file.read(MAX_BYTES + 1)
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
    ) as error:
        raise InputError(
            f"this zip cannot be read ({printable(error)}). Unpack it, and give the model itself."
        ) from None
    if len(model) > MAX_BYTES:
        raise InputError(
            f"unzipped, the model is over the limit of {MAX_BYTES // 2**20} MB. "
            "Export it without results."
        )
    return model


def _json_tree(data: bytes) -> Any:
    try:
        text = data.decode(json.detect_encoding(data))
        brackets = re.sub(r'"(?:[^"\\]|\\.?)*+"?|[^"\[\]{}]+', "", text)
        if any(depth > MAX_NESTING for depth in accumulate(1 - 2 * (c in "]}") for c in brackets)):
            raise InputError(TOO_DEEP)
        return json.loads(text).get("model")
    except ValueError as error:
        raise InputError(f"this is not valid JSON ({printable(error)}). {AGAIN}") from None


def _xml_tree(data: bytes) -> Tree | None:
    """The model in the shape of the JSON form."""
    depth, root = 0, Element("")
    try:
        for event, root in iterparse(io.BytesIO(data), ("start", "end"), forbid_dtd=True):
            root.tag = root.tag.rpartition("}")[2]
            depth += 1 if event == "start" else -1
            if depth > MAX_NESTING:
                raise InputError(TOO_DEEP)
    except DefusedXmlException:
        raise InputError(f"it declares a DTD or entities, which are never read. {AGAIN}") from None
    except (ParseError, LookupError, ValueError) as error:
        raise InputError(f"this is not XML, JSON or a zip ({printable(error)}). {AGAIN}") from None

    def component(element: Element) -> Tree:
        attributes = [
            {**each.attrib, "string": (each.text or "").strip()}
            for each in element.iterfind("attribute")
        ]
        return {**element.attrib, "attributes": attributes}

    if root.tag != "model":
        return None
    cases = [
        {"components": list(map(component, case.iterfind("component")))}
        for case in root.iterfind("load_spectrum/load_case")
    ]
    return {
        "version": root.get("version"),
        "components": list(map(component, root.iterfind("components/component"))),
        "relations": [
            {**each.attrib, "refs": [ref.attrib for ref in each.iterfind("ref")]}
            for each in root.iterfind("relations/relation")
        ],
        "load_spectrum": {"load_cases": cases},
    }


def _model(tree: Any) -> Model:
    if not isinstance(tree, dict):
        raise InputError(f"this is not a REXS model: its root is not `model`. {AGAIN}")
    version = printable(tree.get("version"))
    if not VERSIONS.fullmatch(version):
        raise InputError(f"version = {version}: REXS 1.0 to 2.0 is read. Export one of those.")
    components = _components(tree)
    by_id = {each.id: each for each in components}
    if len(by_id) < len(components):
        raise InputError(f"two components have the same id. {AGAIN}")
    relations = [
        Relation(
            printable(each.get("type")),
            float(order) if (order := printable(each.get("order"))).isdecimal() else 0,
            {printable(ref.get("role")): printable(ref.get("id")) for ref in _listed(each, "refs")},
        )
        for each in _listed(tree, "relations")
    ]
    cases = _listed(tree.get("load_spectrum"), "load_cases", MAX_LOAD_CASES)
    return Model(version, by_id, relations, list(map(_components, cases)))


def _listed(tree: object, name: str, most: int = MAX_COMPONENTS) -> list[Tree]:
    entries = tree.get(name, []) if isinstance(tree, dict) else []
    if not isinstance(entries, list) or not all(isinstance(each, dict) for each in entries):
        raise InputError(f"{name} is not a list of entries. {AGAIN}")
    if len(entries) > most:
        raise InputError(f"it has {len(entries)} {name}, over the limit of {most}. Export fewer.")
    return entries


def _components(tree: Tree) -> list[Component]:
    def value(attribute: Tree) -> object:
        kinds = ("floating_point", "integer", "boolean", "enum", "string")
        given = (attribute.get(kind) for kind in kinds)
        return next((each for each in given if isinstance(each, str | int | float)), "")

    return [
        Component(
            printable(each.get("id")),
            printable(each.get("type")),
            printable(each.get("name") or ""),
            {
                printable(attribute.get("id")): Attribute(
                    value(attribute),
                    printable(attribute.get("unit", "")),
                )
                for attribute in _listed(each, "attributes")
            },
        )
        for each in _listed(tree, "components")
    ]
