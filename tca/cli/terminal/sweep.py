"""A sweep's summary as tables in the terminal."""

from reports.records.record import TERMINAL
from reports.records.sweep import Sweep
from reports.records.tables import rows
from reports.results import Results
from reports.units import split_unit
from tca.cli.terminal.rows import MOST_ROWS, describe_rows
from tca.cli.terminal.tables import print_table, shown

LEAST_SHARE = 0.05  # of the variance, for an input to be named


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
            *(shown(level.values[at], split_unit(name)[1]) for level in levels),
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
