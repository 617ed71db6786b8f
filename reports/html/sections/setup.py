"""How to set the hobbing machine for each gear that a hob cuts."""

from reports.html.blocks import Block, Grid, Section, Table, Text
from reports.html.pictures.setup import rear_view, side_view
from reports.results import Results
from reports.scene.members import group
from reports.setup_sheet import DATUMS, Setting, settings
from reports.words import label

LEAD = (
    "The settings that cut each hobbed gear. The hob’s path and the blank’s contour are tables in "
    "the file that “tca export STUDY --member pinion --setup -o setup.csv” writes."
)


def section(results: Results) -> Section | None:
    blocks: list[Block] = []
    found: dict[str, dict[str, Setting]] = {}
    for name, teeth in results.typed.members.items():
        if (setup := teeth.hobbing) and (gear := teeth.gear_data):
            arrays = group(results, f"{name}/hobbing")
            blocks.append(
                Grid([view(name, setup, gear, arrays) for view in (side_view, rear_view)])
            )
            blocks += [Text(f"{name.capitalize()}: {note}") for note in setup.notes]
            found[name] = {setting.key: setting for setting in settings(setup, gear)}
    if not found:
        return None
    longest_first = sorted(found.values(), key=len, reverse=True)
    every = {key: setting for each in longest_first for key, setting in each.items()}
    rows = [
        [
            label(key, setting.label),
            *(_cell(each.get(key)) for each in found.values()),
            setting.meaning,
        ]
        for key, setting in every.items()
    ]
    blocks.append(Text("\n".join(DATUMS), "list"))
    feed = list(every).index("feed_start_z_mm")
    for subject, some in (("Hob and machine", rows[:feed]), ("Feed", rows[feed:])):
        head = [subject, *map(str.capitalize, found), "Meaning"]
        blocks.append(Table(head, some, prose=[len(found) + 1]))
    return Section("Hobbing", "The hobbing set-up", LEAD, blocks)


def _cell(setting: Setting | None) -> str:
    if setting is None:
        return "–"
    value = setting.value.replace("-", "−") if setting.value[0] == "-" else setting.value
    return f"{value} ({setting.sense})" if setting.sense else value
