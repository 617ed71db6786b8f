"""Results as a Python user holds them: the stored record, which can also draw itself."""

import os
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from hobbing.errors import InputError
from meshing.threads import one_blas_thread
from reports import hdf5, results
from reports.files import require_writable


class Results(results.Results):
    """`study` holds the study's keys, `summary` is what `--json` prints, `arrays` the rest."""

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write the report as one HTML file. If that fails, an earlier file stays whole."""
        from reports.html.page import write_report

        if Path(path).suffix.lower() not in (".html", ".htm"):
            raise InputError(f"{path}: a report is HTML. Give a name that ends in .html.")
        require_writable(Path(path))
        with one_blas_thread():
            write_report(self, path)

    def table(self, name: str) -> dict[str, NDArray[Any]]:
        """The "cases", "sweep" or "designs" as equal columns, which `pandas.DataFrame` takes."""
        from reports.case_table import case_columns
        from reports.design_table import design_columns
        from reports.sweep_table import sweep_columns

        summary = self.typed
        tables = {
            "cases": lambda: summary.cases and case_columns(summary.cases),
            "sweep": lambda: summary.sweep and sweep_columns(summary.sweep, self.arrays),
            "designs": lambda: summary.sizing and design_columns(summary.sizing),
        }
        if not isinstance(name, str) or name not in tables:
            choices = ", ".join(f'"{known}"' for known in tables)
            raise InputError(f"table({name!r:.60}): there is no such table. Use one of: {choices}.")
        if not (columns := tables[name]()):
            sources = {"sweep": "run on a study with [sweep]", "designs": "size"}
            source = sources.get(name, "run on a study")
            raise InputError(f"table({name!r}): these results hold none. Use tca.{source}.")
        return columns

    def __repr__(self) -> str:
        summary = self.typed
        counts = {"case": len(summary.cases), "row": summary.sweep.count if summary.sweep else 0}
        counts["warning"] = len(summary.warnings)
        held = [f"{n} {noun}{'s' if n > 1 else ''}" for noun, n in counts.items() if n]
        return (
            f"<Results: {', '.join([summary.verdict.status, *held])}. {summary.verdict.headline}>"
        )

    def _repr_html_(self) -> str:
        """What a notebook shows: the verdict, tables and plots."""
        from reports.html.page import notebook_html

        return notebook_html(self)


def load_results(path: str | os.PathLike[str]) -> Results:
    """Read the whole of a results file, or of the results.h5 in a folder."""
    return Results(*hdf5.read(results_file(path)))


def results_file(given: str | os.PathLike[str]) -> Path:
    path = Path(given)
    return path / "results.h5" if path.is_dir() else path
