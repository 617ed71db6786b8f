"""What a sweep's rows add up to."""

from reports.records.record import REPORT, Record, detail, result, stored

SHARE = "Share of the rows whose unloaded contact was solved"


class GridAxis(Record):
    input: str = detail("Input")
    steps: int = detail("Steps")


class Percentiles(Record):
    count: int = detail("Rows", "Those that have the value")
    mean: float = result("Mean", to=REPORT)
    min: float = result("Least")
    p1: float = result("1 %", to=REPORT)
    p5: float = result("5 %")
    p50: float = result("Median")
    p95: float = result("95 %")
    p99: float = result("99 %", to=REPORT)
    max: float = result("Most")


class Influence(Record):
    input: str = detail("Input")
    share: float = detail("Share", "The part of the value's variance that the input explains alone")


class WorstRow(Record):
    row: int = detail("Row", "Counted from 1")
    value: float = detail("Value")
    name: str | None = detail("Name")
    contact_type: str | None = detail("Contact")
    inputs: dict[str, float | str] = detail("Inputs")


class Failure(Record):
    reason: str = detail("Reason")
    count: int = detail("Rows")
    first_row: int = detail("First row")


class Sweep(Record):
    count: int = detail("Rows")
    failed: int = detail("Failed rows")
    inputs: tuple[str, ...] = detail("Inputs", "The varied keys, each with its unit's suffix")
    grid: tuple[GridAxis, ...] = detail("Grid", "`column.reshape(*steps, repeats)` gives it")
    repeats: int = detail("Repeats", "The rows at each grid point")
    samples: int | None = detail("Samples", "`null` if nothing is drawn")
    seed: int | None = detail("Seed", "`null` if nothing is drawn")
    edge_contact_fraction: float | None = result("Edge contact", SHARE)
    jammed_fraction: float | None = result("Jammed", SHARE)
    tip_strike_fraction: float | None = result("Tip in a fillet or root", SHARE)
    tip_collision_fraction: float | None = result("Tips colliding", SHARE)
    no_contact_fraction: float | None = result("No contact", SHARE)
    contact_ratio_below_one_fraction: float | None = result("Total contact ratio below 1", SHARE)
    face_end_fraction: float | None = result("Contact on a face end", SHARE)
    transverse_ratio_fraction: float | None = result("Transverse contact ratio too low", SHARE)
    pattern_lost_fraction: float | None = result("Pattern lost over a face end", SHARE)
    bad_fraction: float | None = result("Any fault", "Share with any of those faults")
    bad_fraction_interval: tuple[float, float] | None = detail(
        "Its 95 % interval", "Wilson's, if the rows are samples alone"
    )
    percentiles: dict[str, Percentiles | None] = detail(
        "Percentiles", "By [value](sweeps.md#choose-the-values); `null` if no row has it"
    )
    ranking: dict[str, tuple[Influence, ...]] = detail(
        "Ranking", "By value, largest share first. Also for `edge_contact`, `jammed` and `bad`"
    )
    worst: dict[str, tuple[WorstRow, ...]] = detail(
        "Worst rows", "Up to five, worst first, for each value that has a worse end"
    )
    failures: tuple[Failure, ...] = detail("Failures", "The ten commonest")

    arrays = (
        stored(
            "*",
            "Numbers, or text for a key that takes words. Row N is at the index N − 1",
            shape="rows",
            under="inputs/",
        ),
        stored("*", "Numbers; NaN where there is none", shape="rows", under="values/"),
        stored(
            "contact_type",
            "`point`, `line`, `edge`, `none` or `failed`. This and the next two entries need the "
            "group `contact`",
            shape="rows",
        ),
        stored(
            "edges",
            "The edges that carry. Bits 0 to 3 are the pinion's form line, tip, face end at −z "
            "and face end at +z; bits 4 to 7 are the gear's",
            shape="rows",
        ),
        stored(
            "jammed tip_strike tip_collision", "The [verdict on fit](methods.md#fit)", shape="rows"
        ),
        stored(
            "reason reasons", "Each row's index into the texts of the reasons; 0 if it did not fail"
        ),
        stored(
            "status", "Each row's [verdict](output.md): `pass`, `caution` or `fail`", shape="rows"
        ),
        stored("name", "The table's row names, if it has any", shape="rows"),
    )
