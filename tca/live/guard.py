"""Who may ask. Any web page can send requests to loopback, so each must prove its source."""

import secrets

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

MAX_REQUEST_BYTES = 2**22  # a study's text, and its values again


class Guard:
    """Passes a request whose path begins with the token, and whose Host and Origin are our own."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token.encode()
        names = "127.0.0.1", "localhost"
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope["path"], scope["method"], Headers(scope=scope))
        app = PlainTextResponse(refusal[1], refusal[0]) if refusal else self._app
        await app(scope, receive, send)

    def _refusal(self, path: str, method: str, headers: Headers) -> tuple[int, str] | None:
        host, length = headers.get("host"), headers.get("content-length", "")
        own = f"http://{host}"
        if host not in self._hosts or headers.get("origin", own) != own:
            return 403, "Only the design page itself may ask."
        token = path.removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(token.encode(errors="replace"), self._token):
            return 403, "Open the whole address that tca design printed."
        if method == "POST" and (not length.isdigit() or "transfer-encoding" in headers):
            return 411, "A request must state its length."
        if method == "POST" and int(length) > MAX_REQUEST_BYTES:
            return 413, f"A request may have at most {MAX_REQUEST_BYTES / 2**20:g} MB."
        return None
