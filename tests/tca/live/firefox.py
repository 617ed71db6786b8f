"""Firefox, driven by its own protocol, Marionette: each message is a length, a colon and JSON."""

import json
import os
import signal
import socket
import subprocess
import time
from contextlib import contextmanager

from tests.support import system_program

PREFERENCES = {"marionette.port": 0, "webgl.force-enabled": True}
PATIENCE = 180  # seconds


@contextmanager
def firefox(folder):
    """Yields a function that opens an address, and returns what a script there hands back.

    Its WebGL needs a display, even when it is headless.
    """
    (profile := folder / "profile").mkdir()
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = system_program("firefox-esr"), "--headless", "--marionette", "--profile", profile
    process = subprocess.Popen(
        [system_program("xvfb-run"), "-a", *command],
        env=os.environ | {"HOME": str(folder), "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        port, end = profile / "MarionetteActivePort", time.monotonic() + PATIENCE
        while not (port.exists() and port.read_text()):
            assert process.poll() is None and time.monotonic() < end, "Firefox did not start"
            time.sleep(0.1)
        place = "127.0.0.1", int(port.read_text())
        with socket.create_connection(place, PATIENCE) as link, link.makefile("rb") as stream:

            def received():
                length = b"".join(iter(lambda: stream.read(1) or b":", b":"))
                return json.loads(stream.read(int(length)))

            def ask(name, **parameters):
                message = json.dumps([0, 1, f"WebDriver:{name}", parameters]).encode()
                link.sendall(b"%d:%s" % (len(message), message))
                *_, error, result = received()
                assert error is None, error
                return result

            def visit(address, script):
                ask("Navigate", url=address)
                return ask("ExecuteAsyncScript", script=script, args=[])["value"]

            received()  # its greeting
            ask("NewSession", timeouts={"script": 1000 * PATIENCE})
            yield visit
    finally:
        os.killpg(process.pid, signal.SIGTERM)
        process.wait()
