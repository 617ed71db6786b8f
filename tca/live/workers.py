"""Jobs in processes of their own, so that slow work never holds up a slider or Ctrl-C."""

import asyncio
import contextlib
import json
import logging
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from typing import Any

from hobbing.errors import TcaError
from tca.live.draft import Draft, as_typed

POLL_SECONDS = 0.05
STOP = "stop"
DIED = "The calculation ended without an answer, perhaps for want of memory. Try a smaller one."


def line(message: dict[str, Any]) -> bytes:
    """The page reads one JSON object a line."""
    return json.dumps(message, allow_nan=False).encode() + b"\n"


def faults(error: TcaError | str) -> bytes:
    """Each fault whole, and as the page shows it beside its key's field."""
    found = (TcaError(error) if isinstance(error, str) else error).faults
    told = [
        {
            "message": str(replace(fault, remedies=())),
            "key": fault.key,
            "reason": fault.reason,
            "remedies": [as_typed(dict(remedy.changes)) for remedy in fault.remedies],
        }
        for fault in found
    ]
    return line({"faults": told})


class Worker:
    """Does one kind of job, one at a time, and keeps its caches between them."""

    def __init__(self, job: str, *, urgent: bool = False) -> None:
        self._job, self._urgent = job, urgent
        self._turns = ThreadPoolExecutor(1)
        self._process: Any = None
        self._closed = False

    def start(self) -> None:
        if not self._closed and (self._process is None or not self._process.is_alive()):
            context = multiprocessing.get_context("spawn")
            self._pipe, theirs = context.Pipe()
            self._process = context.Process(target=_serve, args=(theirs, self._job, self._urgent))
            with _deaf_to_ctrl_c():
                self._process.start()
            theirs.close()

    def close(self) -> None:
        self._closed = True
        if self._process is not None:
            self._process.kill()
            self._process.join()
        self._turns.shutdown(wait=False)

    async def answers(self, draft: Draft, asked: dict[str, Any]) -> AsyncIterator[bytes]:
        """Lines of progress and of answers. If the reader leaves, the job stops at a step."""
        loop, lines = asyncio.get_running_loop(), asyncio.Queue[bytes]()
        unwanted = threading.Event()

        def emit(data: bytes) -> None:
            if not unwanted.is_set():
                loop.call_soon_threadsafe(lines.put_nowait, data)

        self._turns.submit(self._relay, (draft, asked), emit, unwanted)
        try:
            while data := await lines.get():
                yield data
        finally:
            unwanted.set()

    def _relay(self, job: object, emit: Callable[[bytes], None], unwanted: threading.Event) -> None:
        if unwanted.is_set():
            return
        try:
            self.start()
            self._pipe.send(job)
            told = False
            while True:
                if unwanted.is_set() and not told:
                    self._pipe.send(STOP)
                    told = True
                if self._pipe.poll(POLL_SECONDS):
                    if not (data := self._pipe.recv_bytes()):
                        break
                    emit(data)
        except (EOFError, OSError):
            self._process.kill()
            self._process.join()
            emit(faults("tca design has ended. Start it again." if self._closed else DIED))
        finally:
            emit(b"")


@contextlib.contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process started in this block would else print a traceback, if Ctrl-C met its imports."""
    if sys.platform == "win32":
        yield
    else:
        resource_tracker.ensure_running()  # whose start unblocks the signal
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Stopped(BaseException):
    """No one waits for this job any more."""


def _serve(pipe: Connection, name: str, urgent: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server ends its workers
    if not urgent and hasattr(os, "nice"):
        os.nice(10)
    logging.getLogger("tca.api").disabled = True  # the page shows an export's warnings
    from tca.live import answers

    answers.warm_up()

    def progress(task: str, done: int, total: int) -> None:
        if pipe.poll():
            raise _Stopped
        if not urgent and done < total:
            pipe.send_bytes(line({"progress": task, "done": done, "total": total}))

    with contextlib.suppress(EOFError, OSError):
        while True:
            if (job := pipe.recv()) == STOP:
                continue
            try:
                for answer in answers.JOBS[name](job[0], job[1], progress):
                    pipe.send_bytes(line(answer))
            except _Stopped:
                pass
            except TcaError as error:
                pipe.send_bytes(faults(error))
            except Exception as error:  # the page must hear of it, and live on
                pipe.send_bytes(faults(f"tca failed: {error!r:.200}. The terminal tells more."))
                traceback.print_exc()
            pipe.send_bytes(b"")
