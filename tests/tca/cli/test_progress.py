"""What a user who waits is told, by a clock that the test sets."""

import threading

import pytest

from tca.cli import progress
from tca.cli.progress import Tasks


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def tasks(monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 2.0)
    return Tasks("Solving", Clock())


def test_a_step_is_shown_after_two_seconds_even_if_it_reports_nothing(tasks):
    tasks.clock.now = 1.9
    assert tasks.line() == ""
    tasks.clock.now = 3
    assert tasks.line() == "Solving: 3 s so far"
    tasks.report("Cutting", 0, 1)
    tasks.clock.now = 7
    assert tasks.line() == "Cutting: 4 s so far"


def test_a_slow_first_step_does_not_enter_the_estimate(tasks):
    tasks.report("Sweep", 0, 100)
    for done in range(1, 21):
        tasks.clock.now = 10 + done / 8
        tasks.report("Sweep", done, 100)
        if done < 3:
            assert tasks.line() == f"Sweep: {done} of 100, 10 s so far"
    assert tasks.line() == "Sweep: 20 of 100, about 10 s left"
    tasks.clock.now += 20
    assert tasks.line().endswith("so far")  # it is overdue, so its pace is unknown again


def test_a_task_is_not_called_slow_for_one_within_it(tasks):
    tasks.report("Checking the fit", 0, 1)
    tasks.report("Compiling", 0, 1)
    tasks.clock.now = 12
    assert tasks.line() == "Compiling: 12 s so far"
    tasks.report("Compiling", 1, 1)
    assert tasks.line() == ""


def test_lines_come_while_the_work_says_nothing(monkeypatch):
    lines, told = [], threading.Event()
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.0)
    monkeypatch.setattr(progress, "tell", lambda line: (lines.append(line), told.set()))
    with progress.progress_display("Writing"):
        assert told.wait(60)
    assert lines[0].startswith("Writing: ")
