"""The first screen of a report as a PNG: `python -m benchmarks.screenshot REPORT PICTURE`.

It needs Chromium on the path. `make picture` makes the README's picture with it.
"""

import io
import shutil
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
WIDTH, MARGIN, SHARPNESS = 1280, 14, 1.5


def main(report: str, picture: str) -> None:
    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=path, args=SOFTWARE_WEBGL)
        page = browser.new_page(
            viewport={"width": WIDTH, "height": 1000}, device_scale_factor=SHARPNESS
        )
        page.set_default_timeout(180_000)
        page.goto(Path(report).resolve().as_uri())
        page.wait_for_selector("body[data-state=ready]")
        first = page.locator(".first").bounding_box()
        assert first is not None
        height = first["y"] + first["height"] + MARGIN
        shot = page.screenshot(clip={"x": 0, "y": 0, "width": WIDTH, "height": height})
    Image.open(io.BytesIO(shot)).convert("RGB").save(picture, optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
