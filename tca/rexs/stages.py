"""The cylindrical stages of a model."""

from dataclasses import dataclass

from hobbing.errors import InputError
from tca.rexs.model import Component, Model

RING = "ring_gear"


@dataclass(frozen=True)
class Stage:
    """The pinion is the model's first gear, unless that is a ring or the other is said to drive."""

    component: Component
    pinion: Component
    gear: Component

    @property
    def members(self) -> dict[str, Component]:
        return {"pinion": self.pinion, "gear": self.gear}

    def within(self, model: Model) -> "Stage":
        """The same stage under a load case."""
        return Stage(*(model.components[c.id] for c in (self.component, self.pinion, self.gear)))


def teeth(gear: Component) -> float:
    """Some programs count a ring's teeth as negative."""
    count = gear.number("number_of_teeth")
    if not count:
        raise InputError(f"{gear} has no number_of_teeth. Complete the model.")
    return abs(count)


def gear_data(model: Model, stage: Component, gear: Component) -> list[Component]:
    links = model.links("stage_gear_data", "stage", stage)
    return [
        x["stage_gear_data"]
        for x in links
        if len(x) == 3 and x.get("gear") is gear and "stage_gear_data" in x
    ]


def stages(model: Model) -> list[Stage]:
    """In the order of the file's components."""
    found = [_stage(model, component) for component in model.of_type("cylindrical_stage")]
    if not found:
        others = sorted({c.type for c in model.components.values() if c.type.endswith("_stage")})
        has = f", only a {' and a '.join(others[:3])}" if others else ""
        raise InputError(
            f"the model has no cylindrical stage{has}. Give one with spur or helical gears."
        )
    return found


def _stage(model: Model, component: Component) -> Stage:
    link = next(model.links("stage", "stage", component), {})
    if "gear_1" not in link or "gear_2" not in link:
        raise InputError(f"{component} is not related to two gears. Complete the model.")
    first, second = link["gear_1"], link["gear_2"]
    first_drives, second_drives = (
        any(data.flag("is_driving_gear") for data in gear_data(model, component, gear))
        for gear in (first, second)
    )
    if first.type == RING or (second_drives and not first_drives and second.type != RING):
        first, second = second, first
    return Stage(component, first, second)
