"""Telling of any step that takes long, and of the time left once that can be known."""

import contextlib
import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from tca.cli.streams import tell
from tca.progress import Progress

# Before a step is first shown. Where standard error is no terminal, the wait for each further line
# is twice the one before, up to the longest.
QUIET_SECONDS, LONGEST_QUIET = 2.0, 120.0
TICK_SECONDS = 0.25
MARK_SECONDS = 0.1  # the least between two marks
LEAST_MARKS, LEAST_SECONDS = 3, 1.0  # that an estimate rests on


@dataclass
class Task:
    """`marks` hold times, each with the steps done by then."""

    name: str
    began: float
    done: int = 0
    total: int = 1
    marks: list[tuple[float, int]] = field(default_factory=list)

    def advance(self, now: float, done: int, total: int) -> None:
        if done > self.done and (not self.marks or now - self.marks[-1][0] >= MARK_SECONDS):
            self.marks.append((now, done))
        self.done, self.total = done, total

    def seconds_left(self, now: float) -> float | None:
        """At the rate of the latter half, since the first steps also pay for starting up."""
        marks = self.marks[-max(len(self.marks) // 2, LEAST_MARKS) :]
        if len(marks) < LEAST_MARKS or marks[-1][0] - marks[0][0] < LEAST_SECONDS:
            return None
        (then, before), (latest, done) = marks[0], marks[-1]
        left = (self.total - done) * (latest - then) / (done - before) - (now - latest)
        return left if left > 0 else None

    def line(self, now: float) -> str:
        count = f"{self.done:,} of {self.total:,}, " if self.total > 1 else ""
        if (left := self.seconds_left(now)) is None:
            return f"{self.name}: {count}{_duration(now - self.began)} so far"
        return f"{self.name}: {count}about {_duration(left)} left"


def _duration(seconds: float) -> str:
    return f"{max(seconds, 1):.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"


class Tasks:
    """Those under way. Its `report` is a `Progress`, which any thread may call."""

    def __init__(self, whole: str, clock: Callable[[], float] = time.monotonic) -> None:
        self.clock, self._lock = clock, threading.Lock()
        self._whole, self._open = Task(whole, clock()), dict[str, Task]()
        self._slow_ended = -math.inf  # the tasks round a slow one are not slow for that alone

    def report(self, task: str, done: int, total: int) -> None:
        with self._lock:
            now = self.clock()
            if done < total:
                self._open.setdefault(task, Task(task, now, done)).advance(now, done, total)
            elif ended := self._open.pop(task, None):
                self._whole.began = now
                if now - ended.began >= QUIET_SECONDS:
                    self._slow_ended = now

    def line(self) -> str:
        """Of the innermost task that has taken long, if any has."""
        with self._lock:
            now, tasks = self.clock(), list(self._open.values()) or [self._whole]
            slow = [task for task in tasks if now - task.began >= QUIET_SECONDS]
            return slow[-1].line(now) if slow and now - self._slow_ended >= QUIET_SECONDS else ""


@contextlib.contextmanager
def progress_display(whole: str) -> Iterator[Progress]:
    """One changing line on a terminal; elsewhere a line now and then. `whole` names the work
    that reports no task of its own."""
    tasks, ended = Tasks(whole), threading.Event()
    show = _in_place if sys.stderr.isatty() else _now_and_then
    watcher = threading.Thread(target=show, args=(tasks, ended), daemon=True)
    watcher.start()
    try:
        yield tasks.report
    finally:
        ended.set()
        watcher.join()


def _in_place(tasks: Tasks, ended: threading.Event) -> None:
    while not (line := tasks.line()):
        if ended.wait(TICK_SECONDS):
            return
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner = Spinner("line", Text(line))
    with Live(spinner, console=Console(stderr=True), transient=True, redirect_stdout=False):
        while not ended.wait(TICK_SECONDS):
            spinner.update(text=Text(tasks.line()))


def _now_and_then(tasks: Tasks, ended: threading.Event) -> None:
    next_lines: dict[str, tuple[float, float]] = {}  # of each task: when, and after what wait
    while not ended.wait(TICK_SECONDS):
        line, now = tasks.line(), tasks.clock()
        task = line.rpartition(":")[0]
        due, quiet = next_lines.get(task, (now, QUIET_SECONDS))
        if line and now >= due:
            tell(line)
            quiet = min(2 * quiet, LONGEST_QUIET)
            next_lines[task] = now + quiet, quiet
