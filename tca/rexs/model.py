"""A REXS model, whatever form of file held it: components, and the relations between them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

from hobbing.errors import InputError
from tca.study.reader.quantities import Units, unit_size

LONGEST_TEXT = 80
LARGEST_NUMBER = 1e12
# REXS's spellings of units that a study spells otherwise.
UNIT_NAMES = {"mum": "um", "none": "", "1 / min": "rpm"}


def printable(value: object) -> str:
    """A model's text as one short line, which is safe in a comment and on a terminal."""
    return "".join(c if c.isprintable() else " " for c in str(value)[:LONGEST_TEXT]).strip()


@dataclass
class Attribute:
    """`value` is empty for an array. It is `used` once it has been read into a study."""

    value: object
    unit: str
    used: bool = False

    def __str__(self) -> str:
        """As it follows the attribute's name."""
        unit = "" if self.unit == "none" else self.unit
        return f" = {printable(self.value)} {unit}".rstrip() if self.value != "" else ""


@dataclass(frozen=True, eq=False)
class Component:
    """Its methods take an attribute's names in all versions, and read the first that is given."""

    id: str
    type: str
    name: str
    attributes: Mapping[str, Attribute]

    def __str__(self) -> str:
        return f"{self.type} {self.id}" + (f' "{self.name}"' if self.name else "")

    def forget_uses(self) -> None:
        for attribute in self.attributes.values():
            attribute.used = False

    def given(self, *names: str) -> Iterator[tuple[str, Attribute]]:
        found = ((name, self.attributes.get(name)) for name in names)
        return ((name, each) for name, each in found if each and each.value != "")

    def number(self, *names: str, units: Units | None = None) -> float | None:
        """In the study's unit."""
        for name, attribute in self.given(*names):
            if isinstance(attribute.value, bool):
                continue
            try:
                unit = UNIT_NAMES.get(attribute.unit, attribute.unit)
                size = unit_size(unit, units) if units and unit else 1
                number = float(str(attribute.value)) * size
            except ValueError:
                number = math.nan
            if not abs(number) < LARGEST_NUMBER:
                raise InputError(
                    f"{self}: {name}{attribute}: this is not a usable number in a known unit. "
                    "Correct the model."
                )
            attribute.used = True
            return number
        return None

    def maybe(self, *names: str, units: Units | None = None) -> float | None:
        """A number that a study can do without. A faulty one stays among the unused."""
        try:
            return self.number(*names, units=units)
        except InputError:
            return None

    def word(self, *names: str) -> str:
        """Empty if none is given. Some writers put `false` where they have lost an enum."""
        for _, attribute in self.given(*names):
            if isinstance(attribute.value, str):
                attribute.used = True
                return printable(attribute.value).lower()
        return ""

    def choice(self, meanings: Mapping[str, str], *names: str) -> str | None:
        """The meaning of the first of some words that an enum holds."""
        for _, attribute in self.given(*names):
            for part, meaning in meanings.items():
                if part in str(attribute.value).lower():
                    attribute.used = True
                    return meaning
        return None

    def flag(self, name: str) -> bool:
        for _, attribute in self.given(name):
            attribute.used = True
            return str(attribute.value).lower() == "true"
        return False


@dataclass(frozen=True)
class Relation:
    """`refs` give a component's id for each role."""

    type: str
    order: float
    refs: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class Model:
    """Each of the `load_cases` overrides some attributes of some components."""

    version: str
    components: Mapping[str, Component]
    relations: list[Relation]
    load_cases: list[list[Component]] = field(default_factory=list)

    def of_type(self, *types: str) -> list[Component]:
        return [each for each in self.components.values() if each.type in types]

    def links(self, kind: str, role: str, one: Component) -> Iterator[dict[str, Component]]:
        """The components, by role, of each relation of this kind in which `one` has `role`."""
        for relation in self._relations.get((kind, role, one.id), ()):
            found = ((name, self.components.get(ref)) for name, ref in relation.refs.items())
            yield {name: component for name, component in found if component}

    def linked(self, kind: str, role: str, one: Component, wanted: str) -> list[Component]:
        return [link[wanted] for link in self.links(kind, role, one) if wanted in link]

    def referenced(self, origin: Component, *types: str) -> list[Component]:
        kinds = ("reference", "ordered_reference")
        found = (c for kind in kinds for c in self.linked(kind, "origin", origin, "referenced"))
        return [each for each in found if each.type in types or not types]

    def shaft_of(self, part: Component) -> Component | None:
        holders = self.linked("assembly", "part", part, "assembly")
        return next((each for each in holders if each.type == "shaft"), None)

    def forget_uses(self) -> None:
        for component in (*self.components.values(), *chain(*self.load_cases)):
            component.forget_uses()

    def under(self, load_case: list[Component]) -> "Model":
        changed = {
            new.id: replace(old, attributes={**old.attributes, **new.attributes})
            for new in load_case
            if (old := self.components.get(new.id))
        }
        return Model(self.version, {**self.components, **changed}, self.relations)

    @cached_property
    def _relations(self) -> dict[tuple[str, str, str], list[Relation]]:
        index: dict[tuple[str, str, str], list[Relation]] = {}
        for relation in sorted(self.relations, key=lambda relation: relation.order):
            for role, ref in relation.refs.items():
                index.setdefault((relation.type, role, ref), []).append(relation)
        return index
