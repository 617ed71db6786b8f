"""Results as a Python user holds them: the stored record, which can also draw itself."""

import os
from pathlib import Path

from hobbing.errors import InputError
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
        write_report(self, path)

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
