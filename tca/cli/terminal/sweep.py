"""A sweep's summary as tables in the terminal."""

from collections.abc import Iterator
from dataclasses import replace

from reports.records.record import TERMINAL
from reports.records.sweep import Sweep
from reports.records.tables import rows
from reports.results import Results
from reports.words import percent
from tca.cli.terminal.cases import tally
from tca.cli.terminal.rows import MOST_ROWS, describe_rows, row_table, telling_values, value_title
from tca.cli.terminal.tables import print_table, shown, table_lines, titled, wrapped

LEAST_SHARE = 0.05  # of the variance, for an input to be named
MOST_VALUES = 5  # on one screen


def sweep_by_row(results: Results) -> list[str]:
    sweep = results.typed.sweep
    return row_table(sweep, results.arrays) if sweep and sweep.count <= MOST_ROWS else []


def sweep_spread(results: Results) -> Iterator[str]:
    if not (sweep := results.typed.sweep):
        return
    said = f"Sweep of {sweep.count} rows"
    if (statuses := results.arrays.get("sweep/status")) is not None:
        said += f" ({tally(statuses.tolist())})"
    if sweep.bad_fraction and (interval := sweep.bad_fraction_interval):
        low, high = map(percent, interval)
        said += f". With 95 % confidence, {low} to {high} have a fault"
    if (driver := _driver(sweep, "bad")) != "-":
        said += f". Faults depend most on {driver}"
    yield from wrapped(f"{said}.")
    cells = []
    for name, field in list(telling_values(sweep, results.arrays).items())[:MOST_VALUES]:
        if spread := sweep.percentiles[name]:
            worst = [str(row.row) for row in sweep.worst.get(name, ())[:1]]
            levels = (shown(name, value) for value in (spread.min, spread.p50, spread.max))
            cells.append([titled(replace(field, label=value_title(name, field))), *levels, *worst])
    yield from table_lines(["Over the rows", "least", "median", "most", "worst row"], cells)


def describe_sweep(results: Results) -> None:
    if not (sweep := results.typed.sweep):
        return
    print(f"Sweep of {sweep.count} rows, of which {sweep.failed} failed\n")
    if sweep.count <= MOST_ROWS:
        describe_rows(sweep, results.arrays)
    else:
        _print_shares(sweep)
        _print_values(sweep)


def _print_shares(sweep: Sweep) -> None:
    cells = [
        [field.label, f"{100 * share:.4g}", _driver(sweep, field.key.removesuffix("_fraction"))]
        for field, (share,) in rows([sweep], TERMINAL)
    ]
    if interval := sweep.bad_fraction_interval:
        cells.append(["  with 95 % confidence", " to ".join(f"{100 * e:.3g}" for e in interval)])
    print_table(["Bad rows", "%", "depends most on"], cells)


def _print_values(sweep: Sweep) -> None:
    """Those that vary and have a worse end. The rest are in the results."""
    varying = {
        name: spread
        for name in sweep.worst
        if (spread := sweep.percentiles[name]) and round(spread.min, 4) != round(spread.max, 4)
    }
    levels = list(rows(list(varying.values()), TERMINAL))
    cells = [
        [
            name,
            *(shown(name, level.values[at]) for level in levels),
            str(sweep.worst[name][0].row),
        ]
        for at, name in enumerate(varying)
    ]
    print_table(["Value", *(level.field.label for level in levels), "Worst row"], cells)
    if len(sweep.inputs) > 1:
        drivers = [[name, _driver(sweep, name)] for name in varying if name in sweep.ranking]
        print_table(["Value", "depends most on (share of variance)"], drivers)


def _driver(sweep: Sweep, name: str) -> str:
    ranking = sweep.ranking.get(name)
    if not ranking or ranking[0].share < LEAST_SHARE:
        return "-"
    return f"{ranking[0].input} ({100 * ranking[0].share:.0f} %)"
