"""Starting `tca design`, and working its page. The benchmark and the README's picture do so too."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
TCA = (sys.executable, "-m", "tca")


@contextmanager
def served(*arguments, command=TCA, **options):
    """Yields the address. Ctrl-C, which a terminal sends to every process, must end it cleanly."""
    server = subprocess.Popen(
        [*map(str, (*command, "design", *arguments)), "--no-browser"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **options,
    )
    try:
        address = server.stdout.readline().strip()
        assert address.startswith("http://127.0.0.1:"), server.stderr.read()
        yield address
    finally:
        os.killpg(server.pid, signal.SIGINT)
        try:
            _, said = server.communicate(timeout=30)  # which waits for the workers too
        except subprocess.TimeoutExpired:
            os.killpg(server.pid, signal.SIGKILL)
            raise
    assert server.returncode == 0 and "Traceback" not in said, said


def fetched(address, asked=None):
    """The body of an answer, with no browser and no proxy."""
    body = None if asked is None else json.dumps(asked).encode()
    with build_opener(ProxyHandler({})).open(address, body, timeout=600) as response:
        return response.read()


@contextmanager
def opened(browser, address, width=1366, height=768, script="", outages=False, **options):
    """Fails on any console error or dialog, and on any request to another server.

    The question before leaving is answered yes. With `outages`, requests may fail.
    """

    def logged(message):
        if message.type == "error" and not (outages and "Failed to load" in message.text):
            trouble.append(message.text)

    def asked(dialog):
        trouble.extend([] if dialog.type == "beforeunload" else [dialog.message])
        dialog.accept()

    trouble, requests = [], []
    context = browser.new_context(viewport={"width": width, "height": height}, **options)
    context.set_default_timeout(180_000)
    context.add_init_script(script)
    page = context.new_page()
    page.on("console", logged)
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", asked)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    settled(page)
    yield page
    context.close()
    assert trouble == []
    own = address.rsplit("/", 2)[0] + "/", "data:", "blob:"
    assert [url for url in requests if not url.startswith(own)] == []


def settled(page):
    """Wait for every result, or for a refusal, and say which came."""
    page.wait_for_selector("body:is([data-state=ready], [data-state=refused])")
    return page.get_attribute("body", "data-state")


def field(page, name):
    return page.locator(f'[name="{name}"]')


def enter(page, name, text):
    """Open the folds round a field, type in it, and wait for the results."""
    place = field(page, name)
    place.evaluate("at => { while (at = at.parentElement.closest('details')) at.open = true; }")
    if place.evaluate("at => at.tagName") == "SELECT":
        place.select_option(text)
    else:
        place.fill(text)
        place.press("Enter")
    return settled(page)


def figures(page):
    """The unrounded values of those above the pictures."""
    pairs = page.locator("#figures > [data-key]").evaluate_all(
        "all => all.map(({ dataset }) => [dataset.key, Number(dataset.value)])"
    )
    return dict(pairs)
