"""The gear data block of a drawing, as text. The report and the DXF show the same one."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from hobbing.inspection.gauges import SECTIONS
from reports.bores import bore_is_assumed
from reports.naming import as_coupling
from reports.records.inspection import Accuracy
from reports.records.teeth import Teeth


class DataBlock(NamedTuple):
    """Each row is a label, and a cell for each gear."""

    head: list[str]
    rows: list[list[str]]
    notes: list[str]


def data_block(
    members: Mapping[str, Teeth], study: Mapping[str, Any], center_distance: float | None
) -> DataBlock | None:
    """None if no gear has data, as in the results of an earlier release."""
    known = {name: teeth for name, teeth in members.items() if teeth.gear_data}
    if not known:
        return None
    columns = [dict(_cells(teeth, study[name])) for name, teeth in known.items()]
    labels = (label for label in columns[0] if any(column[label] for column in columns))
    rows = [[label, *(column[label] or "-" for column in columns)] for label in labels]
    notes = [
        f"{name.capitalize()}: {note}" for name, teeth in known.items() for note in _notes(teeth)
    ]
    if center_distance:
        notes.insert(0, f"Centre distance {_mm(center_distance)} mm.")
    head = ["Gear data (mm)", *map(str.capitalize, known)]
    if study["pair"].get("kind") == "coupling":
        head, notes = list(map(as_coupling, head)), list(map(as_coupling, notes))
    return DataBlock(head, rows, notes)


def _cells(teeth: Teeth, table: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    data, sizes = teeth.gear_data, teeth.inspection
    assert data and sizes
    helix, spherical = data.helix_angle_deg, data.spherical_radius_mm
    yield "Number of teeth", f"{data.teeth}{', internal' * data.internal}"
    yield "Normal module", f"{data.module_mm:.6g}"
    yield "Transverse module", f"{data.transverse_module_mm:.6g}" if helix else ""
    angles = {side: f"{angle:.6g}°" for side, angle in data.pressure_angle_deg.items()}
    yield "Normal pressure angle", _flanks(angles)
    yield "Helix angle", f"{abs(helix):.6g}° {'right' if helix > 0 else 'left'}" if helix else "0°"
    form = f"{_mm(abs(spherical))} {'convex' if spherical > 0 else 'concave'}" if spherical else ""
    yield "Spherical radius", form
    yield "Face width", f"{data.face_width_mm:.6g}"
    yield "Profile shift coefficient", f"{round(teeth.profile_shift or 0, 4) + 0.0:.4f}"
    yield "Tool addendum coefficient", f"{data.tool_addendum_factor:.4f}"
    yield "Reference diameter", _mm(2 * teeth.pitch_radius_mm)
    yield "Base diameter", _flanks({side: _mm(d) for side, d in data.base_diameter_mm.items()})
    yield "Tip diameter", _mm(2 * teeth.tip_radius_mm)
    forms = {side: _mm(2 * radius) for side, radius in (teeth.form_radius_mm or {}).items()}
    yield "Root form diameter", _flanks(forms)
    yield "Root diameter", _mm(2 * teeth.root_radius_mm)
    rim = "" if bore_is_assumed(table) else _mm(data.rim_diameter_mm)
    yield "Bore diameter", "" if data.internal else rim
    yield "Rim's outside diameter", rim if data.internal else ""
    yield "Thickness allowance", _mm(teeth.thickness_allowance_mm or None)
    yield (
        "Normal tooth thickness",
        _limits(sizes.tooth_thickness_mm, sizes.lower_tooth_thickness_mm),
    )
    yield "Spaces spanned", str(sizes.span_teeth or "") * data.internal
    yield "Teeth spanned", str(sizes.span_teeth or "") * (not data.internal)
    yield "Span", _limits(sizes.span_mm, sizes.lower_span_mm)
    yield "Ball or pin diameter", _mm(sizes.ball_diameter_mm)
    for word, holds in (("over", not data.internal), ("between", data.internal)):
        yield f"Size {word} balls", _limits(sizes.over_balls_mm, sizes.lower_over_balls_mm) * holds
        sections = zip(sizes.section_z_mm or (), sizes.section_over_balls_mm or (), strict=True)
        cells = [_mm(size) and f"{_mm(size)} at z = {z:g}" for z, size in sections]
        for number, cell in enumerate(cells or [""] * len(SECTIONS), 1):
            yield f"Size {word} balls, section {number}", cell * holds
        yield f"Size {word} pins", _limits(sizes.over_pins_mm, sizes.lower_over_pins_mm) * holds
    yield "Size over two pins", _limits(sizes.over_two_pins_mm, sizes.lower_over_two_pins_mm)
    grade = sizes.accuracy
    yield "ISO 1328-1 class", f"{grade.accuracy_class} ({grade.edition})" if grade else ""
    for key, field in Accuracy.declared.items():
        if key.endswith("_um"):
            yield field.label, f"{getattr(grade, key):g} µm" if grade else ""


def _notes(teeth: Teeth) -> list[str]:
    data, sizes = teeth.gear_data, teeth.inspection
    assert data and sizes
    notes = [f"Cut by a {data.tool}.", *(f"{line}." for line in data.finishing), *sizes.notes]
    if sizes.over_two_pins_mm:
        notes.append("The size over pins is DIN 3960's, which three pins read. Two read less.")
    return notes


def _mm(value: float | None) -> str:
    return "" if value is None or value != value else f"{value:.3f}"


def _limits(thickest: float | None, thinnest: float | None) -> str:
    return " / ".join(filter(None, map(_mm, (thickest, thinnest))))


def _flanks(cells: Mapping[str, str]) -> str:
    if len(set(cells.values())) == 1:
        return cells["drive"]
    return ", ".join(f"{cell} {side}" for side, cell in cells.items())
