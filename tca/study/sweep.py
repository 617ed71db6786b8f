"""The table that asks for many cases."""

import math
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BeforeValidator, PlainSerializer, PlainValidator

from tca.analyses import ANALYSES
from tca.study.reader.files import located
from tca.study.reader.quantities import Count, within, words
from tca.study.reader.table import Conflicts, Table, key
from tca.study.variations import (
    Distribution,
    Levels,
    Variation,
    read_variations,
    written,
)

MAX_ROWS = 10_000_000
GROUPS = tuple(
    name for name, analysis in ANALYSES.items() if analysis.swept and not analysis.replaces
)

if TYPE_CHECKING:
    Group = str
else:
    Group = Annotated[Literal[GROUPS], words(*GROUPS)]


def _listed(value: object) -> object:
    if value in ([], ()):
        raise ValueError(f"there is nothing to compute. List one or more of: {', '.join(GROUPS)}.")
    return [value] if isinstance(value, str) else value


def too_many(rows: int) -> str:
    return (
        f"the sweep has {rows} rows, over the limit of {MAX_ROWS}. "
        "Use fewer steps or samples, or split the study."
    )


class SweepTable(Table):
    """Each point of the grid is run with each row of the table and each random sample."""

    samples: Annotated[Count, within(1, MAX_ROWS)] | None = key(
        "Draws from the distributions", None, otherwise="required with a distribution"
    )
    seed: Annotated[Count, within(0, 2**63 - 1)] = key("The same seed gives the same draws", 0)
    table: Annotated[str, BeforeValidator(located)] | None = key(
        "A CSV file of cases, found from the study file's folder", None
    )
    compute: Annotated[tuple[Group, ...], BeforeValidator(_listed)] | None = key(
        "The groups of values to compute", None, otherwise="those that the study calls for"
    )
    vary: Annotated[
        dict[str, Variation], PlainValidator(read_variations), PlainSerializer(written)
    ] = key("The keys to vary, each by a list, a range or a distribution", {})

    def __hash__(self) -> int:
        return hash((self.samples, self.seed, self.table, frozenset(self.vary.items())))

    @property
    def grid(self) -> dict[str, Levels]:
        return {name: how for name, how in self.vary.items() if not isinstance(how, Distribution)}

    @property
    def distributions(self) -> dict[str, Distribution]:
        return {name: how for name, how in self.vary.items() if isinstance(how, Distribution)}

    @property
    def rows_without_table(self) -> int:
        return math.prod(map(len, self.grid.values())) * (self.samples or 1)

    def _check_inputs(self) -> Conflicts:
        if not self.vary and self.table is None:
            yield "vary", 'nothing is varied. Add a [sweep.vary] table, or table = "measured.csv".'

    def _check_samples(self) -> Conflicts:
        if self.distributions and self.samples is None:
            name = next(iter(self.distributions))
            yield "samples", f"{name} is drawn at random. Add samples = 10000 to [sweep]."
        if self.samples is not None and not self.distributions:
            yield "samples", "nothing is drawn at random. Remove it, or vary a key by { mean, sd }."

    def _check_size(self) -> Conflicts:
        if self.rows_without_table > MAX_ROWS:
            yield "vary", too_many(self.rows_without_table)
