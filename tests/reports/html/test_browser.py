"""The report in headless Chromium, opened from a file."""

import base64
import io
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from reports.html.page import report_html
from tests.reports.studies import HOSTILE, solved
from tests.support import system_program

pytestmark = pytest.mark.release

sync_api = pytest.importorskip("playwright.sync_api")

SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
NO_WEBGL = "HTMLCanvasElement.prototype.getContext = (get => function (kind, ...more) {\
    return kind === 'webgl2' ? null : get.call(this, kind, ...more);\
})(HTMLCanvasElement.prototype.getContext)"


@pytest.fixture(scope="module")
def browser():
    with sync_api.sync_playwright() as playwright:
        path = system_program("chromium")
        yield playwright.chromium.launch(executable_path=path, args=SOFTWARE_WEBGL)


@contextmanager
def opened(browser, results, folder, script=""):
    """Fails on any error, dialog or request but that for the file itself."""
    path, trouble, requests = folder / "report.html", [], []
    path.write_text(report_html(results), encoding="utf-8")
    page = browser.new_page(viewport={"width": 1000, "height": 700})
    page.set_default_timeout(180_000)
    page.add_init_script(script)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    page.wait_for_selector("body[data-state=ready]")
    yield page
    assert page.locator(".drawing > svg:visible").count() > 0
    page.close()
    assert trouble == []
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [path.as_uri()]


def pixels(page, canvas="#viewer canvas"):
    """RGBA, once the next frame is drawn."""
    url = page.locator(canvas).evaluate(
        "canvas => new Promise(done => requestAnimationFrame(() => done(canvas.toDataURL())))"
    )
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))), dtype=int)


def middle_of(image, color):
    """The mean (row, column) of the pixels that are "blue" or "orange", as shares of the image."""
    red_over_blue = (image[..., 0] - image[..., 2]) * (image[..., 3] == 255)
    places = np.argwhere(red_over_blue > 140 if color == "orange" else red_over_blue < -90)
    assert len(places) > 50
    return places.mean(axis=0) / image.shape[:2]


def test_the_scene_follows_its_controls_and_names_stay_text(browser, tmp_path):
    with opened(browser, solved("named"), tmp_path) as page:
        assert page.title() == page.text_content("h1") == HOSTILE
        assert page.text_content("#shown-case").startswith(HOSTILE)
        assert page.locator("img").count() == 0

        pair = pixels(page)
        assert 0.15 < (pair[..., 3] > 0).mean() < 0.8
        page.click("#views [value=pinion]")
        ideal = pixels(page)
        # The contact climbs the driving tooth.
        page.fill("#roll", str(int(page.input_value("#roll")) + 10))
        assert middle_of(pixels(page), "orange")[0] < middle_of(ideal, "orange")[0] - 0.05

        # The skew takes the pattern to -z, which is on the right of a drive flank.
        page.select_option("#case", index=1)
        skewed = pixels(page)
        assert solved("named").summary["cases"][1]["pinion_z_end_mm"] < -2
        assert middle_of(skewed, "blue")[1] > middle_of(ideal, "blue")[1] + 0.1
        assert page.text_content("#patterns .selected bdi") == "skewed"

        page.locator("#viewer canvas").hover()
        page.mouse.down()
        page.mouse.move(700, 250)
        page.mouse.up()
        assert (pixels(page) != skewed).mean() > 0.05

        step = page.input_value("#roll")
        page.click("#play")
        sync_api.expect(page.locator("#roll")).not_to_have_value(step, timeout=60_000)
        page.click("#play")


def test_pressure_and_stress_are_drawn_and_names_stay_text_in_charts(browser, tmp_path):
    results = solved("loaded")
    cases = [results.summary["cases"][0] | {"name": HOSTILE}]
    named = replace(results, summary=results.summary | {"cases": cases})
    with opened(browser, named, tmp_path) as page:
        assert HOSTILE in page.locator("#loaded svg text").all_text_contents()
        pattern = pixels(page)
        page.click("#paints [value=pressure]")
        assert (pixels(page) != pattern).mean() > 0.01
        tensile = pixels(page, "#stress canvas")
        middle_of(tensile, "orange")
        page.click("#stress [value='von Mises']")
        assert (pixels(page, "#stress canvas") != tensile).mean() > 0.005


def test_without_webgl_the_rest_is_drawn(browser, tmp_path):
    with opened(browser, solved("grid"), tmp_path, NO_WEBGL) as page:
        assert "no WebGL" in page.text_content("#viewer")
        maps = page.locator("#sweep [data-readout]")
        assert maps.count() >= 4
        # The pointer reads the cell under it: the middle of the map is free of edge contact.
        maps.first.hover(position={"x": 250, "y": 100})
        assert maps.first.get_attribute("data-reading").startswith("0 at ")
        page.keyboard.down("Control")
        page.mouse.wheel(0, -200)
        page.wait_for_selector("#sweep svg.zoomed")


def test_a_print_holds_the_3d_view(browser, tmp_path):
    with opened(browser, solved("named"), tmp_path) as page:
        assert (pixels(page)[..., 3] == 255).mean() > 0.1
        width = page.locator("#viewer canvas").evaluate("canvas => canvas.width")
        assert f"/Subtype /Image\n/Width {width}\n".encode() in page.pdf()
