"""A small sweep, row by row, in the terminal."""

import re
import shutil
from collections.abc import Iterator

from meshing.rigid.records import edge_names
from reports.results import Results
from reports.units import split_unit
from tca.cli.tables import number, print_table
from tca.stages.rating import METHODS

MOST_ROWS = 40
PIPE_SIZE = (120, 24)  # taken for output that is no terminal

Columns = dict[str, list[str]]

CONTACT = {
    "contact_ratio": "contact ratio",
    "transmission_error_arcsec": "transm. error",
    "backlash_mm": "backlash",
}
LOADED = {
    "max_pressure_mpa": "peak pressure",
    "max_pressure_off_edge_mpa": "off edges",
    "transmission_error_arcsec": "transm. error",
    "pinion_root_stress_mpa": "pinion root",
    "gear_root_stress_mpa": "gear root",
}
TEETH = {
    "min_top_land_mm": "top land",
    "undercut_z_above_mm": "undercut from",
    "pointing_z_above_mm": "pointed from",
    "widest_face_mm": "widest face",
}
MESH = {"contact_ratio": "contact ratio", "contact_stress_mpa": "contact stress"}
STRESSES = {f"{method}.stress_mpa": method for method in METHODS}

# Title, the start of the values' names, and their headings.
TABLES = (
    ("Unloaded", "", CONTACT),
    ("Loaded", "loaded.", LOADED),
    ("Pinion", "pinion.", TEETH),
    ("Gear", "gear.", TEETH),
    ("Rating", "rating.", MESH),
    ("Pinion root", "rating.pinion.", STRESSES),
    ("Gear root", "rating.gear.", STRESSES),
)
EACH_ROW = ("Unloaded", "Loaded")  # the other tables show each design once


def digits_of(name: str) -> int:
    return {"MPa": 0, "arcsec": 2}.get(split_unit(name)[1], 3)


def describe_rows(results: Results) -> None:
    """Each table repeats the inputs, if the terminal has room for them."""
    arrays, names = results.arrays, results.summary["sweep"]["inputs"]
    named = {"name": arrays["sweep/name"].tolist()} if "sweep/name" in arrays else {}
    inputs, design = _inputs(results, names), _inputs(results, [n for n in names if "." in n])
    tables, room = list(_tables(results)), shutil.get_terminal_size(PIPE_SIZE).columns
    if not tables or max(_width(named | inputs | columns) for _, columns in tables) > room:
        _print("Inputs", named | inputs)
        inputs, design = {}, {}
    for title, columns in tables:
        if title in EACH_ROW:
            _print(title, named | inputs | columns)
        else:
            _print(title, design | columns, repeats=False)


def _inputs(results: Results, names: list[str]) -> Columns:
    return {
        _heading(re.sub("[._]", " ", split_unit(name)[0]), name): [
            value if isinstance(value, str) else f"{value:.6g}"
            for value in results.arrays[f"sweep/inputs/{name}"].tolist()
        ]
        for name in names
    }


def _width(columns: Columns) -> int:
    """With the gaps, and with the rows' numbers under a title."""
    return 8 + sum(3 + max(map(len, [*name.split("\n"), *columns[name]])) for name in columns)


def _print(title: str, columns: Columns, repeats: bool = True) -> None:
    rows = list(zip(*columns.values(), strict=True))
    shown = [at for at, cells in enumerate(rows) if repeats or cells not in rows[:at]]
    print_table([f"{title}\nrow", *columns], [[str(at + 1), *rows[at]] for at in shown])


def _tables(results: Results) -> Iterator[tuple[str, Columns]]:
    """Columns with no value are left out, and so is a member that is the same in every row."""
    for title, prefix, headings in TABLES:
        columns: Columns = {}
        if headings is CONTACT and "sweep/contact_type" in results.arrays:
            columns["contact"] = _contacts(results)
        for key, heading in headings.items():
            if results.summary["sweep"]["percentiles"].get(prefix + key):
                values = results.arrays[f"sweep/values/{prefix}{key}"].tolist()
                cells = [number(v if v == v else None, digits_of(key)) for v in values]
                columns[_heading(heading, key)] = cells
        steady = headings is TEETH and all(len(set(cells)) == 1 for cells in columns.values())
        if columns and not steady:
            yield title, columns


def _contacts(results: Results) -> list[str]:
    """The type of contact; for an edge, whether it is a face end, a tip or a form line."""
    kinds, edges = (results.arrays[f"sweep/{name}"].tolist() for name in ("contact_type", "edges"))
    places = (dict.fromkeys(name.split("_")[1] for name in edge_names(bits)) for bits in edges)
    return [
        f"edge: {', '.join(where)}" if kind == "edge" else kind
        for kind, where in zip(kinds, places, strict=True)
    ]


def _heading(words: str, name: str) -> str:
    """One word to a line, which keeps the table narrow."""
    unit = split_unit(name)[1]
    return "\n".join([*words.split(), *([f"({unit})"] if unit else [])])
