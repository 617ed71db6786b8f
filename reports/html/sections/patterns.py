"""Contact patterns, paths and ellipses on the flanks."""

from reports.html.blocks import Block, Grid, Key, Section, Table
from reports.html.cases import for_each_case, selection_note
from reports.html.pictures.flank import OUTLINE_MARKS, flank_maps, scale_note
from reports.html.tables import record_rows
from reports.results import Results
from reports.scene.members import members
from reports.scene.paint import paints
from reports.words import short


def section(results: Results) -> Section | None:
    if not (pair := members(results)) or not results.typed.cases:
        return None
    paint = paints(results)["pattern"]
    lead = (
        f"Blue is where marking compound {short(paint.scale.levels[-1])} µm thick would be wiped "
        f"as the unloaded pair rolls. {scale_note(pair)}"
    )
    kinds = {case.contact_type for case in results.typed.cases}
    drawn = []
    if kinds & {"point", "edge"}:
        drawn += [("ellipse", "contact at one instant")]
        drawn += [("path", "contact path"), ("start", "first position"), ("end", "last position")]
    if "line" in kinds:
        drawn += [("path", "line of contact")]
    if results.typed.coupling:
        lead = (
            f"Blue is where a tooth comes within {short(paint.scale.levels[-1])} µm of its own "
            f"nearest point in a revolution, which is where a load presses it. {scale_note(pair)}"
        )
        drawn = [("ellipse", "contact at the ends of its travel")]
    maps = for_each_case(results, lambda case: [Grid(flank_maps(results, pair, paint, case))])
    blocks: list[Block] = [*selection_note(results), Key(paint.scale, drawn + OUTLINE_MARKS), *maps]
    if (found := results.typed.diagnosis) and (flank := found.flanks.get(pair[0].side)):
        title = "The mark under load" if found.loaded else "The mark without load"
        blocks.append(Table([title, f"{pair[0].side} flank"], list(record_rows([flank]))))
    return Section("Patterns", "Where the teeth touch", lead, blocks)
