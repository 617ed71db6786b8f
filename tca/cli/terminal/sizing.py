"""The designs of `tca size`."""

from collections.abc import Iterator

from reports.records.searches.sizing import SizedDesign
from reports.results import Results
from tca.cli.terminal.describe import describe_run
from tca.cli.terminal.tables import print_records, table_lines, wrapped

HEAD = "Design", "Module", "Teeth", "Helix", "Face", "Centres", "Sphere", "S_H", "S_F"
HEAD_END = "Contact\nratio", "H_V", "kg", "Verdict"


def design_lines(results: Results) -> Iterator[str]:
    if not (sizing := results.typed.sizing):
        return
    cells = [[str(rank), *_cells(design)] for rank, design in enumerate(sizing.designs, 1)]
    shown = [column for column in zip([*HEAD, *HEAD_END], *cells, strict=True) if column[1]]
    head, *rows = zip(*shown, strict=True)
    yield from table_lines(head, rows)
    ranked = f"Ranked by {sizing.objective}; the verdict and all below are of design 1."
    yield from wrapped(f"{ranked} {sizing.effort} Rules: {'; '.join(sizing.rules)}.")


def describe_sizing(results: Results) -> None:
    assert results.typed.sizing is not None
    sizing = results.typed.sizing
    print_records("Design", {str(rank): each for rank, each in enumerate(sizing.designs, 1)})
    print(sizing.effort, f"Rules: {'; '.join(sizing.rules)}.", "", "Design 1", "", sep="\n")
    describe_run(results)


def _cells(design: SizedDesign) -> list[str]:
    return [
        f"{design.module_mm:.4g}",
        f"{design.pinion_teeth}/{design.gear_teeth}",
        f"{design.helix_angle_deg:.4g}",
        f"{design.face_width_mm:g}",
        f"{design.center_distance_mm:g}",
        f"{design.spherical_radius_mm:g}" if design.spherical_radius_mm else "",
        f"{design.pitting_safety:.2f}",
        f"{design.bending_safety:.2f}",
        f"{design.transverse_contact_ratio:.2f}",
        f"{design.loss_factor:.3f}",
        f"{design.mass_kg:.3g}" if design.mass_kg < 1e3 else f"{design.mass_kg:.0f}",
        design.status,
    ]
