"""A first screen as a PNG: `python -m benchmarks.screenshot REPORT|design PICTURE`.

It needs Chromium on the path. `make picture` makes the manual's pictures with it.
"""

import io
import shutil
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, sync_playwright

from tests.tca.live.driving import SOFTWARE_WEBGL, opened, served, settled

WIDTH, MARGIN, SHARPNESS = 1280, 14, 1.5
DESIGN_SIZE = 1720, 900


def of_report(browser: Browser, report: str) -> bytes:
    size = {"width": WIDTH, "height": 1000}
    page = browser.new_page(viewport=size, device_scale_factor=SHARPNESS)
    page.set_default_timeout(180_000)
    page.goto(Path(report).resolve().as_uri())
    page.wait_for_selector("body[data-state=ready]")
    first = page.locator(".first").bounding_box()
    assert first is not None
    height = first["y"] + first["height"] + MARGIN
    return page.screenshot(clip={"x": 0, "y": 0, "width": WIDTH, "height": height})


def of_design_page(browser: Browser) -> bytes:
    with served() as address, opened(browser, address, *DESIGN_SIZE) as page:
        page.select_option("#case", label="misaligned")
        settled(page)
        page.wait_for_selector("#progress", state="hidden")
        return page.screenshot(animations="disabled")


def main(source: str, picture: str) -> None:
    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=path, args=SOFTWARE_WEBGL)
        shot = of_design_page(browser) if source == "design" else of_report(browser, source)
    Image.open(io.BytesIO(shot)).convert("RGB").save(picture, optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
