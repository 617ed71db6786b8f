"""A REXS model, whatever form of file held it: components, and the relations between them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from hobbing.errors import InputError
from tca.study.reader.quantities import Units, unit_size

LONGEST_TEXT = 80
LARGEST_NUMBER = 1e12
# REXS's spellings of units that a study spells otherwise.
UNIT_NAMES = {"mum": "um", "none": "", "1 / min": "rpm"}


def printable(value: object) -> str:
    """A model's text as one short line, which is safe in a comment and on a terminal."""
    return "".join(c if c.isprintable() else " " for c in str(value)[:LONGEST_TEXT]).strip()


@dataclass(frozen=True, eq=False)
class Component:
    """`attributes` hold each single value with its unit; arrays are left out."""

    id: str
    type: str
    name: str
    attributes: Mapping[str, tuple[object, str]]

    def __str__(self) -> str:
        return f"{self.type} {self.id}" + (f' "{self.name}"' if self.name else "")

    def number(self, *names: str, units: Units | None = None) -> float | None:
        """The first of these attributes that is given, in the study's unit."""
        for name in names:
            value, unit = self.attributes.get(name, ("", ""))
            if value == "" or isinstance(value, bool):
                continue
            try:
                unit = UNIT_NAMES.get(unit, unit)
                number = float(str(value)) * (unit_size(unit, units) if units and unit else 1)
            except ValueError:
                number = math.nan
            if not abs(number) < LARGEST_NUMBER:
                raise InputError(
                    f"{self}: {name} = {printable(value)} {unit}".rstrip()
                    + ": this is not a usable number in a known unit. Correct the model."
                )
            return number
        return None

    def word(self, *names: str) -> str:
        """Empty if none is given. Some writers put `false` where they have lost an enum."""
        values = (self.attributes.get(name, ("", ""))[0] for name in names)
        return next((printable(v).lower() for v in values if v and isinstance(v, str)), "")

    def flag(self, name: str) -> bool:
        return str(self.attributes.get(name, ("", ""))[0]).lower() == "true"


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
        return next(iter(self.linked("assembly", "part", part, "assembly")), None)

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
