"""`tca design` from end to end: its requests, and its page in headless Chromium."""

import http.client
import json
import socket
import subprocess
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

import tca
from tca.examples import shipped
from tca.live.guard import MAX_REQUEST_BYTES
from tca.live.library import STARTS
from tests.reports.html.test_browser import NO_WEBGL
from tests.support import system_program
from tests.tca.live.driving import (
    SOFTWARE_WEBGL,
    TCA,
    enter,
    field,
    figures,
    opened,
    served,
    settled,
)
from tests.tca.live.firefox import firefox

pytestmark = pytest.mark.release

sync_api = pytest.importorskip("playwright.sync_api")

STUDY = shipped()["convex-concave"]
SPUR = """
pair = { module = 3, backlash = 0.15 }
pinion = { teeth = 23, face_width = 30 }
gear = { teeth = 41, face_width = 30 }
"""
MARKUP = '</script><img src=x onerror="alert(1)"><b>&amp;'
# Holds back each slow answer until `release()`, and then gives it in spite of any abort.
LATE_DETAILS = """() => {
    const real = fetch, gate = new Promise(open => { window.release = open; });
    window.fetch = async (job, { signal, ...options }) => {
        if (job !== "details") return real(job, options);
        window.fetch = real;
        const text = await (await real(job, options)).text();
        window.held = true;
        await gate;
        return new Response(text);
    };
}"""
BEYOND_THE_SCREEN = """() =>
    [...document.querySelectorAll("#bar > button, #desk :is(button, input)")]
    .filter(each => each.getBoundingClientRect().right > innerWidth).map(each => each.outerHTML)"""
# Once the page is ready: the painted areas of the pinion's pattern, and the 3D view's colours.
DRAWN = """const [done] = arguments, waiting = setInterval(() => {
    if (document.body.dataset.state !== "ready") return;
    clearInterval(waiting);
    requestAnimationFrame(() => {
        const view = document.querySelector("#viewer canvas"), flat = new OffscreenCanvas(200, 150);
        if (view) flat.getContext("2d").drawImage(view, 0, 0, 200, 150);
        const { data } = flat.getContext("2d").getImageData(0, 0, 200, 150);
        const paths = document.querySelector("[aria-label$=': pattern']").querySelectorAll("path");
        const areas = [...paths]
            .filter(path => path.getAttribute("fill") !== "none" && path.getBBox().width);
        done({ pattern: areas.length, colours: new Set(new Uint32Array(data.buffer)).size });
    });
}, 100);"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("design") / "pair.toml"
    path.write_text(STUDY, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def address(path):
    with served(path, "--port", 0) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    with sync_api.sync_playwright() as playwright:
        chromium = system_program("chromium")
        yield playwright.chromium.launch(executable_path=chromium, args=SOFTWARE_WEBGL)


@pytest.fixture
def page(browser, address, path):
    path.write_text(STUDY, encoding="utf-8")
    with opened(browser, address, script=NO_WEBGL) as page:
        yield page


def status(address, path, method="POST", body='{"texts": {}}', **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    connection.request(method, path, body if method == "POST" else None, headers)
    with connection.getresponse() as response:
        response.read()
    connection.close()
    return response.status


def downloaded(page, button, folder):
    if not page.is_visible("#downloads"):
        page.click("#download")
    with page.expect_download() as download:
        page.click(button)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def assert_figures_of_a_run(page, study, case=0):
    expected, shown = tca.run(study).summary["cases"][case], figures(page)
    assert {"transmission_error_um", "backlash_mm", "contact_ratio"} <= set(shown)
    assert shown == pytest.approx({key: expected[key] for key in shown}, rel=1e-9)


def test_requests_need_the_token_and_our_own_host_and_origin(address):
    _, place, root, *_ = urlsplit(address)
    assert status(address, root, "GET") == 200
    assert status(address, f"{root}open", Origin=f"http://{place}") == 200
    for job in (
        "",
        "form",
        "listing",
        "open",
        "text",
        "save",
        "copy",
        "contact",
        "details",
        "file",
    ):
        method = "POST" if job else "GET"
        for wrong in ("/", f"{root[:-2]}/", f"{root[:-1]}x/", "/%C3%A9/"):
            assert status(address, wrong + job, method) == 403
        for header, value in (
            ("Host", "other.invalid"),
            ("Host", place.replace("127.0.0.1", "other.invalid")),
            ("Origin", "http://other.invalid"),
            ("Origin", "http://127.0.0.1"),
            ("Origin", "null"),
        ):
            assert status(address, root + job, method, **{header: value}) == 403
    assert status(address, f"{root}../pair.toml", "GET") == 404


def test_large_and_malformed_requests_are_refused(address):
    job = urlsplit(address).path + "contact"
    assert status(address, job, body="", **{"Content-Length": str(MAX_REQUEST_BYTES + 1)}) == 413
    deep = '{"texts":' * 40 + "{}" + "}" * 40
    for body in ("", "[]", '{"texts": 1}', deep, "[" * 100_000):
        assert status(address, job, body=body) == 400
    assert status(address, job, body=json.dumps({"texts": {"pair": [None], "case": 5}})) == 200


def test_a_dropped_request_is_passed_over(address):
    """`served` finds any traceback."""
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    connection.request("POST", urlsplit(address).path + "contact", "{", {"Content-Length": "99"})
    connection.close()
    assert status(address, urlsplit(address).path + "form") == 200


def test_a_busy_port_gets_a_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        command = [*TCA, "design", "--no-browser", "--port", str(port)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"error: --port {port}: another program is using it.")


def test_ctrl_c_ends_it_cleanly_even_as_it_starts():
    with served() as address:
        port = urlsplit(address).port
    socket.create_server(("127.0.0.1", port)).close()  # which is free again


def test_a_drag_gives_the_figures_of_a_run_and_so_does_the_downloaded_study(page, path, tmp_path):
    ideal = page.inner_html("#patterns")
    usable = tca.run(tca.load_study(path)).summary["usable_tolerance"]["vertical_misalignment_deg"]
    slider = page.locator("#vertical_misalignment")
    track, band = slider.bounding_box(), page.locator(".band").first.bounding_box()
    middle, y = track["x"] + track["width"] / 2, track["y"] + track["height"] / 2
    page.mouse.move(middle, y)
    page.mouse.down()
    page.mouse.move(band["x"] + band["width"], y, steps=8)
    assert float(slider.input_value()) == pytest.approx(usable[1], abs=0.2)
    page.mouse.move(middle + 30, y, steps=4)
    page.mouse.up()
    assert settled(page) == "ready" and page.inner_html("#patterns") != ideal

    study = tca.load_study(downloaded(page, "#get-study", tmp_path))
    assert study.case[0].vertical_misalignment == float(slider.input_value()) > 1
    assert_figures_of_a_run(page, study)
    page.select_option("#option-member", "pinion")
    page.select_option("#format", ".dxf")
    assert downloaded(page, "#get-export", tmp_path).name == "pair-pinion.dxf"
    assert "ENTITIES" in (tmp_path / "pair-pinion.dxf").read_text()
    assert "swivel" in downloaded(page, "#get-setup", tmp_path).read_text("utf-8").lower()
    with page.expect_download() as download:
        page.click("#get-report")
        page.keyboard.press("Escape")  # which does not cancel it
    assert "in all 4 cases" in download.value.path().read_text("utf-8")
    assert "Downloaded pair-report.html" in page.inner_text("#notice-download")
    assert path.read_text(encoding="utf-8") == STUDY

    page.click("#undo")  # the whole drag
    assert settled(page) == "ready" and page.inner_html("#patterns") == ideal


def test_a_bad_value_is_refused_beside_its_field_and_can_be_mended(page):
    before = figures(page)
    assert enter(page, "gear.face_width", "20 kg") == "refused"
    row = page.locator(".row", has=field(page, "gear.face_width"))
    assert "Use one of: mm" in row.locator(".fault").inner_text()
    assert "Out of date" in page.inner_text("#trouble") and figures(page) == before
    assert enter(page, "gear.face_width", "2 cm") == "ready"
    assert page.locator(".fault, #trouble:visible").count() == 0 and figures(page) == before


def test_pin_and_compare_and_a_late_answer_is_dropped(page):
    page.click("#pin")
    pinned = figures(page)["backlash_mm"]
    page.evaluate(LATE_DETAILS)
    field(page, "case[1].center_distance_error").fill("-0.1")
    page.keyboard.press("Enter")
    page.wait_for_function("() => window.held")
    faded = "() => getComputedStyle(document.querySelector('#pressure')).opacity < 1"
    page.wait_for_function(faded)
    assert enter(page, "case[1].center_distance_error", "0.5") == "ready"
    assert not page.evaluate(faded)
    now = figures(page)
    page.evaluate("() => { release(); return new Promise(done => setTimeout(done, 300)); }")
    assert figures(page) == now and page.get_attribute("body", "data-state") == "ready"

    page.click("[role=tab][value=Compare]")
    rows = [row.split("\t") for row in page.locator("#compare tr").all_inner_texts()]
    assert ["Case centre distance error", "0 mm (default)", "0.5 mm"] in rows
    rise = f"+{now['backlash_mm'] - pinned:.3f}"  # which is neither better nor worse
    assert ["Normal backlash", f"{pinned:.3f} mm", f"{now['backlash_mm']:.3f} mm", rise] in rows
    page.click("#restore")
    assert settled(page) == "ready" and figures(page)["backlash_mm"] == pinned


def test_by_keyboard_with_names_that_stay_text_and_a_save(page, path):
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")  # skips to the sliders
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")  # the second case
    while page.evaluate("() => document.activeElement.id") != "axial_shift":
        page.keyboard.press("Tab")
    settled(page)
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    for name in ("title", "case[2].name"):
        assert enter(page, name, MARKUP) == "ready"
    page.click("#pin")
    for tab in page.locator("[role=tab]").all():
        tab.click()
        assert page.locator("body img, body b").count() == 0
    assert page.title() == page.inner_text("#title") == MARKUP
    assert enter(page, "pinion.teeth", MARKUP) == "refused" and page.locator("img, b").count() == 0
    page.keyboard.press("Control+z")
    assert settled(page) == "ready" and field(page, "pinion.teeth").input_value() == "33"

    page.keyboard.press("Control+s")
    page.wait_for_selector("#file:has-text('saved')")
    study = tca.load_study(path)
    assert study.title == study.case[1].name == MARKUP and study.case[1].axial_shift > 0
    assert_figures_of_a_run(page, study, case=1)
    assert "# the driving member" in path.read_text(encoding="utf-8")

    path.write_text(STUDY, encoding="utf-8")
    field(page, "title").fill("Typed, and saved at once")
    page.keyboard.press("Control+s")
    page.wait_for_selector("#notice-file")
    assert settled(page) == "ready" and "changed on disk" in page.inner_text("#notice-file")
    assert page.inner_text("#file") == "pair.toml, not saved"
    page.click("text=Save a copy…")
    page.click("#copy")
    page.wait_for_selector("#file:has-text('pair-copy.toml, saved')")
    assert tca.load_study(path.with_stem("pair-copy")).title == "Typed, and saved at once"
    assert path.read_text(encoding="utf-8") == STUDY


def test_from_a_drawing_to_a_relieved_pair_with_safety_factors(browser, address, path, tmp_path):
    path.write_text(SPUR)
    with opened(browser, address) as page:
        assert enter(page, "capacity.life", "20000") == "refused"  # until it has a load and a steel
        for name, text in (
            ("pinion.modifications.tip_relief.amount", "20 um"),
            ("pinion.modifications.tip_relief.length", "3"),
            ("pinion.tip_chamfer", "0.2"),
            ("pinion.tip_chamfer.width", "0.1"),
            ("load.torque", "0.2 kN m"),
            ("load.speed", "1500"),
        ):
            assert enter(page, name, text) == "refused"
        assert enter(page, "material.name", "18CrNiMo7-6") == "ready"
        assert page.locator("#pressure .drawing").count() == 2
        page.click("#paints [value=pressure]")
        assert enter(page, "load.speed", "1400") == "ready"
        assert page.is_visible("#paint-keys [data-key=pressure]")
        shown, study = figures(page), tca.load_study(downloaded(page, "#get-study", tmp_path))
    assert (study.pinion.tip_chamfer.height, study.pinion.tip_chamfer.width) == (0.2, 0.1)
    summary = tca.run(study).summary
    case = summary["cases"][0]
    assert shown["least.safety"] == pytest.approx(summary["capacity"]["governing"]["safety"])
    assert shown["loaded.max_pressure_mpa"] == pytest.approx(case["loaded"]["max_pressure_mpa"])


def test_typing_is_undone_at_once_and_outlasts_a_reload(page):
    teeth = field(page, "pinion.teeth")
    teeth.fill("35")
    page.keyboard.press("Control+z")
    assert settled(page) == "ready" and teeth.input_value() == "33"
    teeth.fill("36")
    page.reload()
    page.wait_for_selector("#notice-step:has-text('unsaved changes are back')")
    assert teeth.input_value() == "36" and page.inner_text("#file") == "pair.toml, changed"
    page.click("text=Discard them")
    assert teeth.input_value() == "33" and page.inner_text("#file") == "pair.toml"


def test_work_outlasts_a_restart_of_the_server(browser, tmp_path):
    (path := tmp_path / "spur.toml").write_text(f"# Stage 1{SPUR}")
    with ExitStack() as first:
        address = first.enter_context(served(path))
        with opened(browser, address, script=NO_WEBGL, outages=True) as page:
            first.close()
            assert enter(page, "pinion.teeth", "25") == "refused"
            assert "has stopped" in page.inner_text("#trouble")
            copy = tca.load_study(downloaded(page, "#get-study", tmp_path / "copy"))
            page.keyboard.press("Escape")
            with served(path) as again:
                (tab := page.context.new_page()).goto(again)
                assert settled(tab) == "ready" and field(tab, "pinion.teeth").input_value() == "25"
                page.wait_for_selector("body[data-state=ready]")  # the old tab has found it too
                page.click("#save")
                page.wait_for_selector("#file:text-is('spur.toml, saved')")
    assert path.read_text() == f"# Stage 1{SPUR.replace('23', '25')}"
    assert tca.load_study(path) == copy


def test_the_verdict_is_of_all_cases_and_a_fault_leads_to_its_field(page, tmp_path):
    page.select_option("#case", label="misaligned")
    assert enter(page, "case[4].vertical_misalignment", "40") == "refused"
    page.select_option("#case", label="ideal")
    assert enter(page, "pinion.face_width", "21") == "refused"
    assert page.locator("[aria-invalid]").count() == 0
    page.click("text=Show the field")
    page.wait_for_selector("[name='case[4].vertical_misalignment'][aria-invalid]:focus")
    enter(page, "case[4].vertical_misalignment", "20")
    page.select_option("#case", label="ideal")
    assert settled(page) == "ready"
    verdict = tca.run(tca.load_study(downloaded(page, "#get-study", tmp_path))).summary["verdict"]
    assert verdict["status"] == "fail" and page.inner_text("#headline") == verdict["headline"]


def start(page, name):
    page.click("#open")
    page.click(f"#library button:text-is('{name}')")
    page.wait_for_selector("#library", state="hidden")
    return settled(page)


def test_afresh_a_remedy_is_a_button_with_undo(page):
    folded = page.inner_text("[name='pinion.tool:'] small")
    assert "Pinion: kind hob, pitch radius 30 mm, starts 1" in folded
    assert start(page, "Plain pair") == "ready"
    assert page.locator("#case option").all_inner_texts() == ["ideal"]
    assert enter(page, "pinion.teeth", "13") == "ready" and "undercut" in page.inner_text(
        "#verdict"
    )
    remedy = page.locator("#remedies .remedy").first
    assert remedy.inner_text().startswith("Set pinion ")
    assert " = " not in page.inner_text("#cautions")
    remedy.click()
    assert settled(page) == "ready" and "undercut" not in page.inner_text("#verdict")
    page.click("#notice-step >> text=Undo")
    assert settled(page) == "ready" and "undercut" in page.inner_text("#verdict")

    enter(page, "pinion.modifications.lead_crowning", "")
    page.keyboard.press("ArrowUp")
    assert field(page, "pinion.modifications.lead_crowning").input_value() == "1 um"
    page.click("#add-case")
    page.keyboard.type("hot\n")
    assert page.locator("#case option").all_inner_texts() == ["case 1", "hot"]
    assert start(page, "pair.toml") == "ready"
    page.click("#undo")
    assert field(page, "pinion.teeth").input_value() == "13"


def test_compare_leads_with_the_usable_range_of_the_design_as_typed(page):
    start(page, "Spherical pair")
    field(page, "pinion.face_width").fill("21")
    page.evaluate("() => document.querySelector('#pin').click()")
    assert enter(page, "pinion.spherical_radius", "200") == "ready"
    page.click("[role=tab][value=Compare]")
    page.wait_for_selector("#compare table:not(:has-text('…')):has-text('Usable range')")
    rows = [row.split("\t") for row in page.locator("#compare tr").all_inner_texts()]
    assert rows[1][::3] == ["Vertical misalignment", "narrower, worse"]
    assert [row[0] for row in rows if len(row) == 3] == ["Input", "Pinion spherical radius"]
    slider, bands = page.locator("#vertical_misalignment"), page.locator(".band")
    assert float(slider.get_attribute("max")) <= 30
    assert bands.nth(0).bounding_box()["width"] < bands.nth(1).bounding_box()["width"] / 2

    page.evaluate("() => { document.querySelector('#panels').scrollTop = 200; }")
    page.click("[role=tab][value=Contact]")
    assert page.evaluate("() => document.querySelector('#panels').scrollTop") == 0


def test_a_coupling_is_tilted_on_its_usable_region_and_fits_a_phone(page, tmp_path):
    assert start(page, "Coupling") == "ready"
    tiles = page.locator("#figures .name").all_inner_texts()
    box = page.locator("#region .usable").bounding_box()
    for share, is_usable in ((0.7, True), (1.05, False)):
        page.mouse.click(box["x"] + share * box["width"], box["y"] + 0.4 * box["height"])
        assert settled(page) == "ready" and page.is_visible("#verdict.bad") != is_usable
        assert page.locator("#figures .name").all_inner_texts() == tiles
    case = tca.load_study(downloaded(page, "#get-study", tmp_path)).case[0]
    assert case.vertical_misalignment > case.horizontal_misalignment > 0
    page.keyboard.press("Escape")
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate(BEYOND_THE_SCREEN) == []


def test_a_study_from_elsewhere_is_refused_on_the_right_key(page):
    ring = SPUR.replace("width = 30 }", 'width = 30, helix_angle = 9, hand = "left" }', 1)
    ring = ring.replace("= 41,", '= 81, internal = true, helix_angle = 9, hand = "right",')
    page.click("#open")
    page.set_input_files("#upload", {"name": "r.toml", "mimeType": "", "buffer": ring.encode()})
    page.wait_for_selector("[name='gear.hand'][aria-invalid]")
    assert page.locator("[aria-invalid]").count() == 1
    page.reload()
    assert settled(page) == "refused" and "Cutting" not in page.inner_text("main")


def test_a_sized_design_opens_with_a_click(page, tmp_path):
    needs = STARTS["From requirements"].replace("ratio = 3", "ratio = 3\nmodule = 2\ndesigns = 1")
    needs = needs.replace("[load]", "helix_angle = 0\n[load]").encode()
    page.click("#open")
    page.set_input_files("#upload", {"name": "needs.toml", "mimeType": "", "buffer": needs})
    page.click("#design-list >> text=Open design 1")
    page.wait_for_selector("#notice-step:has-text('Opened design 1')")
    assert settled(page) == "ready" and page.is_visible("#patterns svg >> nth=0")
    assert figures(page)["least.safety"] >= 1 and field(page, "pair.module").input_value() == "2"
    assert downloaded(page, "#get-study", tmp_path).read_text().startswith("# Design 1 of tca size")


def test_firefox_draws_the_page_and_a_report(address, path, tmp_path):
    path.write_text(STUDY, encoding="utf-8")
    tca.run(tca.load_study(path)).write_report(report := tmp_path / "report.html")
    with firefox(tmp_path) as visit:
        for place in (address, report.as_uri()):
            drawn = visit(place, DRAWN)
            assert drawn["pattern"] > 5 and drawn["colours"] > 100, drawn
