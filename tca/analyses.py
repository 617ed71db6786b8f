"""Each analysis, declared once. Runs, sweeps, the study file and the design page read this table.

Functions are named, as "module:function" below `tca`, and imported when they are first called for,
because some bring heavy libraries.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pkgutil import resolve_name
from typing import Any, Literal

from reports.records.capacity import Capacity, CaseCapacity
from reports.records.case import Case, Harmonics
from reports.records.coupling import LoadedCoupling
from reports.records.loaded import Loaded
from reports.records.lubrication import Lubrication
from reports.records.rating import MethodStress, Rating
from reports.records.record import Record
from reports.records.teeth import PairSizes, Teeth


@dataclass(frozen=True, kw_only=True)
class Swept:
    """How a sweep has an analysis, besides calling its `of_case` for each row.

    The seconds and bytes are rough: only the sharing out of work depends on them.
    """

    of_design: tuple[str, ...] = ()  # each gives values that a design's rows share, and fails alone
    of_rows: str = ""  # given a design and its mountings (rows, 4), to solve them all at once
    more_columns: str = ""  # lists those that are no field of a record
    # Whether it is computed when `sweep.compute` is not given, by the tables in which a key varies.
    by_default: Callable[[set[str]], bool] = lambda varied: True
    cuts_teeth: bool = True  # if that fails, so does the row
    holds_uncut: bool = False  # its values are given even then
    finite_elements: bool = False
    worker_bytes: int = 0
    design_seconds: float
    row_seconds: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Analysis:
    tables: tuple[str, ...] = ()  # of the study, which together turn it on
    follows: tuple[str, ...] = ()  # the analyses that are run whenever it is, and before it
    # Its results, by their dotted path in a case or else in the summary. A sweep has their columns.
    records: dict[str, type[Record]] = field(default_factory=dict)
    of_case: str = ""  # given a design and a mounting, gives a `Part` with its one record or None
    stage: str = ""  # a `Stage`, which adds it to a run. By default, `of_case` for each case
    within: str = ""  # the analysis whose stage does that instead
    doing: str = ""  # what a user who waits is told, if the stage reports no progress of its own
    of_a_flank: bool = True  # so a study of both flanks has it twice, in runs and in sweeps
    replaces: tuple[str, ...] = ()  # with these, it is a coupling's, and runs in their place
    # The design page shows the first as a slider moves, and the second while it waits for the last.
    pace: Literal["instant", "quick", "slow"] = "slow"
    swept: Swept | None = None  # with this, its name is a word of `sweep.compute`


FROM_A_LOADED_CYCLE = Swept(
    finite_elements=True, worker_bytes=600 * 2**20, design_seconds=1.0, row_seconds=0.08
)

# In the order of a run.
ANALYSES = {
    "geometry": Analysis(
        records={"pinion.": Teeth, "gear.": Teeth, "pair.": PairSizes},
        stage="stages.teeth.geometry:stage",
        of_a_flank=False,
        doing="Cutting the gears",
        pace="instant",
        swept=Swept(
            of_design=("sweep.values:pinion", "sweep.values:gear", "sweep.values:pair"),
            by_default=lambda varied: bool(varied & {"pair", "pinion", "gear", "mounting"}),
            holds_uncut=True,
            design_seconds=0.2,
        ),
    ),
    "fit": Analysis(
        follows=("geometry",),
        stage="stages.fit.stage:stage",
        doing="Checking the fit",
        pace="instant",
    ),
    "shape": Analysis(
        follows=("geometry",), stage="stages.teeth.shape:stage", of_a_flank=False, pace="instant"
    ),
    "contact": Analysis(
        follows=("fit", "shape"),
        records={"": Case},
        stage="stages.contact.stage:stage",
        pace="instant",
        swept=Swept(
            of_rows="sweep.values:contact",
            more_columns="sweep.values:state_columns",
            design_seconds=0.05,
            row_seconds=1e-4,
        ),
    ),
    "harmonics": Analysis(
        records={"": Harmonics},
        within="contact",
        swept=Swept(
            of_rows="sweep.values:harmonics",
            by_default=lambda varied: False,
            design_seconds=0.05,
            row_seconds=1e-3,
        ),
    ),
    "tolerance": Analysis(
        follows=("fit",),
        stage="stages.fit.tolerance:stage",
        of_a_flank=False,
        doing="Searching for tolerances",
        pace="quick",
    ),
    "rating": Analysis(
        tables=("load",),
        follows=("fit",),
        records={"rating.": Rating},
        stage="stages.rating.stage:stage",
        swept=Swept(
            of_design=("sweep.values:rating",),
            more_columns="sweep.values:formula_columns",
            by_default=bool,
            cuts_teeth=False,
            design_seconds=0.002,
        ),
    ),
    "fe": Analysis(
        tables=("load",),
        records={"rating.pinion.fe.": MethodStress, "rating.gear.fe.": MethodStress},
        within="rating",
        swept=Swept(
            of_design=("sweep.values:fe",),
            by_default=lambda varied: False,
            cuts_teeth=False,
            finite_elements=True,
            design_seconds=0.6,
        ),
    ),
    "loaded": Analysis(
        tables=("load",),
        follows=("contact",),
        records={"loaded.": Loaded},
        of_case="stages.loaded.stage:of_case",
        stage="stages.loaded.stage:stage",
        swept=FROM_A_LOADED_CYCLE,
    ),
    "carrying": Analysis(
        follows=("fit",),
        stage="stages.fit.carrying:stage",
        doing="Checking the edges",
        pace="instant",
    ),
    "capacity": Analysis(
        tables=("capacity", "load"),
        follows=("fit",),
        records={"capacity.": Capacity},
        stage="stages.capacity.stage:stage",
        pace="quick",
        swept=Swept(
            of_design=("stages.capacity.stage:of_design",), cuts_teeth=False, design_seconds=0.002
        ),
    ),
    "loaded_capacity": Analysis(
        tables=("capacity", "load"),
        follows=("loaded",),
        records={"case.capacity.": CaseCapacity},
        of_case="stages.capacity.cases:of_case",
        within="capacity",
        swept=FROM_A_LOADED_CYCLE,
    ),
    "lubrication": Analysis(
        tables=("lubricant", "load"),
        follows=("loaded",),
        records={"lubrication.": Lubrication},
        of_case="stages.lubrication:in_oil",
        swept=FROM_A_LOADED_CYCLE,
    ),
}

# A coupling has these in common with a mesh. Of the rest it has only what is replaced below.
OF_THE_TEETH = ("geometry", "shape")
ANALYSES |= {
    "coupling_fit": Analysis(
        replaces=("fit",),
        follows=("geometry",),
        stage="stages.coupling.fit:stage",
        doing="Checking the fit",
        pace="instant",
    ),
    "coupling_contact": Analysis(
        replaces=("contact",),
        follows=("coupling_fit", "shape"),
        stage="stages.coupling.contact:stage",
        pace="instant",
        swept=Swept(
            of_design=("sweep.coupling:limits",),
            of_rows="sweep.coupling:contact",
            more_columns="sweep.coupling:contact_columns",
            design_seconds=0.1,
            row_seconds=4e-3,
        ),
    ),
    "coupling_tolerance": Analysis(
        replaces=("tolerance",),
        follows=("coupling_fit",),
        stage="stages.coupling.contact:tolerance",
        doing="Searching for tolerances",
        pace="quick",
    ),
    "coupling_loaded": Analysis(
        replaces=("loaded", "rating"),
        tables=("load",),
        follows=("coupling_contact",),
        records={"coupling.": LoadedCoupling},
        stage="stages.coupling.loaded:stage",
        swept=replace(
            FROM_A_LOADED_CYCLE,
            of_rows="sweep.coupling:loaded",
            more_columns="sweep.coupling:loaded_columns",
            row_seconds=0.25,
        ),
    ),
    "coupling_carrying": Analysis(
        replaces=("carrying",),
        follows=("coupling_fit",),
        stage="stages.coupling.fit:carrying",
        pace="instant",
    ),
    "coupling_capacity": Analysis(
        replaces=("capacity", "loaded_capacity"),
        tables=("capacity", "load"),
        follows=("coupling_loaded",),
        stage="stages.coupling.capacity:stage",
        swept=replace(
            FROM_A_LOADED_CYCLE,
            of_rows="sweep.coupling:capacity",
            more_columns="sweep.coupling:capacity_columns",
        ),
    ),
}


def for_kind(study: Any, wanted: Iterable[str]) -> list[str]:
    """Those of the `wanted` that suit a mesh; or, for a coupling, those that take their place."""
    names = set(wanted)
    if not study.pair.is_coupling:
        return [name for name, each in ANALYSES.items() if name in names and not each.replaces]
    own = (name for name, each in ANALYSES.items() if each.replaces or name in OF_THE_TEETH)
    if any(ANALYSES[name].replaces for name in names):  # they were chosen already, as by their pace
        return [name for name in own if name in names]
    return [name for name in own if name in names or names & {*ANALYSES[name].replaces}]


def imported(function: str) -> Any:
    return resolve_name(f"tca.{function}")


def at_pace(*paces: str) -> list[str]:
    return [name for name, analysis in ANALYSES.items() if analysis.pace in paces]


def to_run(study: object, wanted: Iterable[str]) -> list[str]:
    """Those of the `wanted` that the study turns on, and all that they follow, in order."""
    wanted = for_kind(study, wanted)
    needed = {name for name in wanted if all(getattr(study, t) for t in ANALYSES[name].tables)}
    for name, analysis in reversed(ANALYSES.items()):
        if name in needed:
            needed |= {*analysis.follows, analysis.within or name}
    return [name for name in ANALYSES if name in needed and not ANALYSES[name].within]
