"""The server. The page holds the design and sends it whole, so the server keeps nothing."""

import contextlib
import errno
import json
import secrets
import socket
import zlib
from collections.abc import Awaitable, Callable
from pathlib import Path
from types import FrameType
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response, StreamingResponse
from starlette.routing import Route

from hobbing.errors import InputError, TcaError
from tca.live.document import Document
from tca.live.draft import Draft
from tca.live.form import SLIDERS, export_form, study_form
from tca.live.guard import Guard
from tca.live.library import Library
from tca.live.page import page
from tca.live.workers import Worker, faults, line
from tca.study.reading import MAX_NESTING

LOOPBACK = "127.0.0.1"
USUAL_PORTS = range(20_000, 32_000)  # below those that systems hand out
LINES = "application/x-ndjson"
HEADERS = [("Cache-Control", "no-store"), ("X-Content-Type-Options", "nosniff")]
Asked = dict[str, Any]
Endpoint = Callable[[Request], Awaitable[Response]]


def serve(path: Path | None, port: int, announce: Callable[[str], None]) -> None:
    """Serve until Ctrl-C. `announce` is given the page's address once requests can come."""
    session, token = Session(Library(path)), secrets.token_urlsafe(24)
    session.library.opened({})  # a faulty file is refused in the terminal
    with _listening(port, session.place) as listener:
        port = listener.getsockname()[1]
        app = Guard(Starlette(routes=session.routes(f"/{token}/")), token, port)
        quiet: dict[str, Any] = {"log_level": "error", "access_log": False, "headers": HEADERS}
        config = uvicorn.Config(app, lifespan="off", ws="none", proxy_headers=False, **quiet)
        try:
            session.workers["contact"].start()
            session.workers["details"].start()
            announce(f"http://{LOOPBACK}:{port}/{token}/")
            _Server(config, session).run([listener])
        except KeyboardInterrupt:
            pass
        finally:
            session.close()


class Session:
    """`place` is the same whenever the same study is served. The browser keeps work under it."""

    def __init__(self, library: Library) -> None:
        self.library = library
        self.place = zlib.crc32(bytes((library.first or library.root).absolute()))
        self.workers = {
            job: Worker(job, urgent=job == "contact") for job in ("contact", "details", "file")
        }

    def routes(self, root: str) -> list[Route]:
        async def whole_page(request: Request) -> Response:
            html, headers = page()
            return HTMLResponse(html, headers=headers)

        posts = {name: self._job(worker) for name, worker in self.workers.items()}
        acts = self.form, self.listing, self.open, self.text, self.save, self.copy
        posts |= {act.__name__: _at_once(act) for act in acts}
        routes = [Route(root + name, post, methods=["POST"]) for name, post in posts.items()]
        return [Route(root, whole_page), *routes]

    def form(self, asked: Asked) -> Asked:
        return {
            "place": self.place,
            "fields": study_form(),
            "sliders": list(SLIDERS),
            "exports": export_form(),
        }

    def listing(self, asked: Asked) -> Asked:
        return self.library.listing()

    def open(self, asked: Asked) -> Asked:
        return self.library.opened(asked)

    def text(self, asked: Asked) -> Asked:
        return {"text": self._document(asked).copy_with(asked["texts"])}

    def save(self, asked: Asked) -> Asked:
        path, version = self.library.file(asked.get("file")), str(asked.get("version"))
        return {"version": self._document(asked).save(asked["texts"], path, version)}

    def copy(self, asked: Asked) -> Asked:
        """Beside the study, since that is where the files lie that it names."""
        document, name = self._document(asked), str(asked.get("name"))
        if Path(name).name != name or len(name) > 200:
            raise InputError(f"{name:.80} is not a file's name. Give one without a folder.")
        path = self.library.file((document.folder / name).relative_to(self.library.root).as_posix())
        text = document.save_copy(asked["texts"], path)
        return self.library.described(Document(text, document.folder), path, name)

    def _document(self, asked: Asked) -> Document:
        return Document(str(asked.get("source", "")), self.library.folder(asked.get("folder", "")))

    def close(self) -> None:
        for worker in self.workers.values():
            worker.close()

    def _job(self, worker: Worker) -> Endpoint:
        async def endpoint(request: Request) -> Response:
            asked = await _asked(request)
            try:
                draft = Draft(asked.pop("texts"), self.library.folder(asked.get("folder", "")))
            except InputError as error:
                return Response(faults(error), media_type=LINES)
            return StreamingResponse(worker.answers(draft, asked), media_type=LINES)

        return endpoint


class _Server(uvicorn.Server):
    """Ends the workers first, so that no open request holds up the end."""

    def __init__(self, config: uvicorn.Config, session: Session) -> None:
        super().__init__(config)
        self._session = session

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._session.close()
        super().handle_exit(sig, frame)


def _at_once(act: Callable[[Asked], Asked]) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        asked = await _asked(request)
        try:
            return Response(line(act(asked)), media_type=LINES)
        except TcaError as error:
            return Response(faults(error), media_type=LINES)

    return endpoint


async def _asked(request: Request) -> Asked:
    try:
        asked = json.loads(await request.body())
        if _depth(asked) <= MAX_NESTING and isinstance(asked["texts"], dict):
            return asked
    except (ValueError, RecursionError, TypeError, KeyError, ClientDisconnect):
        pass
    raise HTTPException(400, "A request is a JSON object that holds the form's texts.")


def _depth(value: Any) -> int:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + max(map(_depth, inner), default=0)


def _listening(port: int, place: int) -> socket.socket:
    """With no port given, a study gets its usual one if that is free. A browser keeps what a page
    stores by its port, so unsaved work is there again after a restart."""
    listener = None
    if not port:
        with contextlib.suppress(OSError):
            listener = socket.create_server((LOOPBACK, USUAL_PORTS[place % len(USUAL_PORTS)]))
    try:
        listener = listener or socket.create_server((LOOPBACK, port))
    except OSError as error:
        busy = error.errno == errno.EADDRINUSE
        reason = "another program is using it" if busy else f"it cannot be used ({error.strerror})"
        raise InputError(f"--port {port}: {reason}. Give another, or 0 for a free one.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # answers come in small pieces
    return listener
