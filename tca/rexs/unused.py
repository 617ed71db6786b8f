"""Every attribute of a stage and its parts that the study does not hold."""

from collections.abc import Iterator

from tca.rexs.geometry import flanks, manufacturing_steps
from tca.rexs.model import Component, Model
from tca.rexs.service import lubricants
from tca.rexs.stages import Stage, gear_data
from tca.rexs.strength import materials


def unused(model: Model, stage: Stage) -> dict[str, list[str]]:
    """By component. Those with the same list, as two flanks often have, share an entry."""
    in_cases: dict[str, dict[str, bool]] = {}
    for each in (each for case in model.load_cases for each in case):
        for name, attribute in each.attributes.items():
            used = in_cases.setdefault(each.id, {})
            used[name] = used.get(name, False) or attribute.used
    lists: dict[tuple[str, ...], list[str]] = {}
    for part in dict.fromkeys(_parts(model, stage)):
        entries = [f"{name}{each}" for name, each in part.attributes.items() if not each.used]
        entries += [
            f"{n} (in load cases)" for n, used in in_cases.get(part.id, {}).items() if not used
        ]
        if entries:
            lists.setdefault(tuple(entries), []).append(str(part))
    return {" and ".join(parts): list(entries) for entries, parts in lists.items()}


def _parts(model: Model, stage: Stage) -> Iterator[Component]:
    yield stage.component
    for gear in stage.members.values():
        yield gear
        yield from gear_data(model, stage.component, gear)
        for flank in flanks(model, gear).values():
            yield flank
            yield from model.referenced(flank)
        yield from (each for step in manufacturing_steps(model, gear) for each in step.values())
        yield from model.referenced(gear)
        yield from model.linked("assembly", "assembly", gear, "part")
        yield from materials(model, gear)
    yield from lubricants(model, stage)
