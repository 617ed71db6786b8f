"""The folder of a run. It holds that run alone, beside whatever the user keeps there."""

import contextlib
import filecmp
import re
import tomllib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from hobbing.errors import TcaError
from reports.design_table import write_design_table
from reports.files import replacing, require_writable, scratch_beside, together
from reports.records.searches.sizing import Sizing
from reports.sweep_table import write_sweep_table
from tca.results import Results, load_results
from tca.study.root import Study
from tca.study.searches.size import MOST_DESIGNS

RESULTS, REPORT, TABLE, IMPROVED = "results.h5", "report.html", "sweep.csv", "study.toml"
DESIGN_TABLE = "designs.csv"
DESIGNS = [f"design-{rank}.toml" for rank in range(1, MOST_DESIGNS + 1)]


def _write_design(index: int, results: Results, path: Path) -> None:
    with replacing(path) as temporary:
        temporary.write_text(_sizing(results).designs[index].study, "utf-8")


def _sizing(results: Results) -> Sizing:
    assert results.typed.sizing is not None
    return results.typed.sizing


WRITERS: dict[str, Callable[[Results, Path], None]] = {
    IMPROVED: lambda results, path: Study(**results.study).save(path),
    RESULTS: Results.save,
    TABLE: lambda results, path: write_sweep_table(path, results),
    REPORT: Results.write_report,
    DESIGN_TABLE: lambda results, path: write_design_table(path, _sizing(results)),
    **{name: partial(_write_design, index) for index, name in enumerate(DESIGNS)},
}
REPORT_MARK = b"<footer>Calculated by spherical-tca "


class Folder:
    """`names` are the files to write there. A folder that cannot take them is refused at once."""

    def __init__(self, path: Path, names: list[str], study_file: Path, study: Study) -> None:
        self.path, self.names = path, names
        table = study.sweep and study.sweep.table
        self.inputs = [study_file, *([Path(table)] if table else [])]
        for name in names:
            require_writable(path / name)

    def write(self, results: Results) -> list[str]:
        """Write every file or none, and remove what is left of an earlier run. Say what it did."""
        earlier = dict(self._earlier(results))
        with together():
            for name in self.names:
                WRITERS[name](results, self.path / name)
        said = [f"Wrote {self.path / name}" for name in self.names]
        gone = [path for path, ours in earlier.items() if ours and self._remove(path)]
        for verb, paths in (("Removed", gone), ("Kept", [p for p in earlier if p not in gone])):
            if names := dict.fromkeys(path.relative_to(self.path).parts[0] for path in paths):
                said.append(f"{verb} from an earlier run: {', '.join(names)}")
        return said

    def _earlier(self, new: Results) -> Iterator[tuple[Path, bool]]:
        """An earlier run's files that this one does not replace, and whether each may go.

        A table or a study may go only if it holds just what that run's results write.
        """
        if REPORT not in self.names and _is_a_report(self.path / REPORT):
            yield self.path / REPORT, True
        names = TABLE, IMPROVED, DESIGN_TABLE, *DESIGNS
        others = [self.path / name for name in names if name not in self.names]
        others = [path for path in others if _is_plain(path) and not self._is_input(path)]
        rows = [path for path in self.path.glob("row-*") if re.fullmatch(r"row-\d+", path.name)]
        if not (others or rows) or not (old := _stored(self.path)):
            return
        for path in others:
            if path.name in _tables_and_studies(old):
                yield path, _is_unchanged(path, old)
        if rows and old.typed.sweep and old.study != new.study:
            yield from _rows_of(old, sorted(rows))

    def _is_input(self, path: Path) -> bool:
        return any(given.exists() and path.samefile(given) for given in self.inputs)

    def _remove(self, path: Path) -> bool:
        try:
            path.unlink()
        except OSError:
            return False
        if path.parent != self.path:
            with contextlib.suppress(OSError):  # it holds something else
                path.parent.rmdir()
        return True


def _tables_and_studies(results: Results) -> list[str]:
    """The names of those that its command wrote."""
    summary = results.typed
    if summary.sizing:
        return [DESIGN_TABLE, *DESIGNS[: len(summary.sizing.designs)]]
    return [name for name, held in ((TABLE, summary.sweep), (IMPROVED, summary.optimum)) if held]


def _rows_of(old: Results, folders: list[Path]) -> Iterator[tuple[Path, bool]]:
    """What `--row` wrote for rows of that sweep."""
    from tca.sweep.plan import make_plan

    with contextlib.suppress(TcaError):  # its table is gone, or it has no such row
        plan = make_plan(Study(**old.study))
        for folder in folders:
            number = int(folder.name.removeprefix("row-"))
            if folder.is_symlink() or not 1 <= number <= plan.count or not (row := _stored(folder)):
                continue
            if Study(**row.study) == plan.study_of(number):
                yield folder / RESULTS, True
                if _is_a_report(folder / REPORT):
                    yield folder / REPORT, True


def _stored(folder: Path) -> Results | None:
    try:
        return load_results(folder / RESULTS)
    except TcaError:
        return None


def _is_plain(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()


def _is_a_report(path: Path) -> bool:
    try:
        return _is_plain(path) and REPORT_MARK in path.read_bytes()
    except OSError:
        return False


def _is_unchanged(path: Path, results: Results) -> bool:
    try:
        with scratch_beside(path) as again:
            WRITERS[path.name](results, again)
            if filecmp.cmp(path, again, shallow=False):
                return True
            if path.name != IMPROVED:
                return False
            # An earlier release may have laid the same keys out otherwise, but wrote no comment.
            text, ours = (each.read_text(encoding="utf-8") for each in (path, again))
            return "#" not in text and tomllib.loads(text) == tomllib.loads(ours)
    except (TcaError, OSError, ValueError):
        return False
