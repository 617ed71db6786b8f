"""Where each case's contact is hottest and its film thinnest, for the section on safety."""

from collections.abc import Iterator

import numpy as np

from reports.colors import HEAT, VIRIDIS
from reports.html.blocks import Block, Grid, Key, Text
from reports.html.cases import for_each_case, selection_note
from reports.html.pictures.strip_map import strip_map, strip_scale
from reports.results import Results
from reports.scene.members import group, members

# By mode: its array, the map's title and colours, and the worse of two values.
MAPS = {
    "scuffing": ("temperature_c", "Contact temperature (°C)", HEAT, np.fmax),
    "micropitting": ("specific_film", "Film over Ra", VIRIDIS, np.fmin),
}
NOTE = (
    "On the pinion’s flank, in the worst step and on the worst tooth, with the load factors and "
    "the errors of the accuracy class. A dot marks the place that sets the safety."
)


def maps(results: Results) -> Iterator[Block]:
    cases = results.typed.cases
    stored = {
        (index, mode): group(results, f"cases/{index}/capacity/{mode}")
        for index, case in enumerate(cases)
        for mode in MAPS
        if getattr(case.capacity, mode, None)
    }
    scales = {
        mode: scale
        for mode, (name, title, colors, worst) in MAPS.items()
        if (values := [arrays[name] for (_, own), arrays in stored.items() if own == mode])
        if (scale := strip_scale(title, values, colors, film=worst is np.fmin))
    }
    if not scales:
        return
    pinion = members(results)[0]

    def of_case(index: int) -> list[Block]:
        drawn = []
        for mode, scale in scales.items():
            if place := getattr(cases[index].capacity, mode, None):
                name, *_, worst = MAPS[mode]
                marked = place.pinion_z_mm, place.pinion_radius_mm
                drawn.append(strip_map(pinion, stored[index, mode], name, scale, worst, marked))
        return [Grid(drawn)] if drawn else []

    yield from (Text(NOTE), *selection_note(results))
    yield Grid([Key(scale) for scale in scales.values()])
    yield from for_each_case(results, of_case)
