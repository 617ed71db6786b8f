"""A sweep's summary as tables in the terminal."""

from typing import Any

from reports.results import Results
from tca.cli.describe_rows import MOST_ROWS, describe_rows, digits_of
from tca.cli.tables import number, print_table

SHARES = {
    "edge_contact": "Edge contact",
    "jammed": "Jammed",
    "contact_ratio_below_one": "Contact ratio below 1",
    "no_contact": "No contact",
    "bad": "Any of these",
}
PERCENTILES = ("min", "p5", "p50", "p95", "max")
LEAST_SHARE = 0.05  # of the variance, for an input to be named


def describe_sweep(results: Results) -> None:
    sweep = results.summary["sweep"]
    if not sweep:
        return
    print(f"Sweep of {sweep['count']} rows, of which {sweep['failed']} failed\n")
    if sweep["count"] <= MOST_ROWS:
        describe_rows(results)
    else:
        _print_shares(sweep)
        _print_values(sweep)


def _print_shares(sweep: dict[str, Any]) -> None:
    if sweep["bad_fraction"] is not None:
        rows = [
            [name, f"{100 * sweep[f'{key}_fraction']:.4g}", _driver(sweep, key)]
            for key, name in SHARES.items()
        ]
        if interval := sweep["bad_fraction_interval"]:
            rows.append(["  with 95 % confidence", " to ".join(f"{100 * e:.3g}" for e in interval)])
        print_table(["Bad rows", "%", "depends most on"], rows)


def _print_values(sweep: dict[str, Any]) -> None:
    """Those that vary and have a worse end. The rest are in the results."""
    shown = [name for name in sweep["worst"] if _varies(sweep["percentiles"][name])]
    rows = [
        [
            name,
            *(number(sweep["percentiles"][name][p], digits_of(name)) for p in PERCENTILES),
            str(sweep["worst"][name][0]["row"]),
        ]
        for name in shown
    ]
    if rows:
        print_table(["Value", *PERCENTILES, "worst row"], rows)
    rows = [[name, _driver(sweep, name)] for name in shown if name in sweep["ranking"]]
    if rows and len(sweep["inputs"]) > 1:
        print_table(["Value", "depends most on (share of variance)"], rows)


def _varies(percentiles: dict[str, float]) -> bool:
    return round(percentiles["min"], 4) != round(percentiles["max"], 4)


def _driver(sweep: dict[str, Any], name: str) -> str:
    ranking = sweep["ranking"].get(name)
    if not ranking or ranking[0]["share"] < LEAST_SHARE:
        return "-"
    return f"{ranking[0]['input']} ({100 * ranking[0]['share']:.0f} %)"
