"""How soon the design page redraws: `python -m benchmarks.design_page`. It needs Chromium."""

import shutil
import time
from statistics import median

from playwright.sync_api import Page, sync_playwright

from benchmarks.markdown import table
from tca.live import answers
from tca.live.draft import Draft, Texts
from tca.live.library import Library
from tca.live.workers import line
from tca.progress import silent
from tests.tca.live.driving import field, opened, served, settled

ANGLES = [round(0.3 * step, 1) for step in range(1, 16)]
TILTS = [round(0.1 * step, 1) for step in range(1, 16)]  # of the coupling
CHANGES = "A slider", "The tooth count", "A slider, on a coupling"
TEETH = range(34, 39)
# Milliseconds from each event to the end of the frame that holds the new pattern.
TIMED = """async (input, values) => {
    const times = [];
    for (const value of values) {
        const shown = new Promise(done => addEventListener("contact-shown", done, { once: true }));
        const start = performance.now();
        input.value = value;
        input.dispatchEvent(new Event(input.type === "range" ? "input" : "change"));
        await shown;
        await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
        times.push(performance.now() - start);
    }
    return times;
}"""


def in_browser(page: Page) -> list[list[float]]:
    slides = page.locator("#vertical_misalignment").evaluate(TIMED, ANGLES)
    counts = []
    for teeth in TEETH:
        settled(page)
        counts += field(page, "pinion.teeth").evaluate(TIMED, [teeth])
    page.click("#open")
    page.click("#starts >> text=Coupling")
    page.wait_for_selector("#library", state="hidden")
    settled(page)
    return [slides, counts, page.locator("#vertical_misalignment").evaluate(TIMED, TILTS)]


def in_process() -> list[list[float]]:
    """The server's share of the same changes, in processor time."""
    library = Library(None)
    pair, coupling = library.opened({})["texts"], library.opened({"start": "Coupling"})["texts"]
    coupling["case"] = [{}]

    def milliseconds(texts: Texts, table: dict[str, str], key: str, value: float) -> float:
        table[key], start = str(value), time.process_time()
        list(map(line, answers.contact(Draft(texts, library.root), {}, silent)))
        return 1e3 * (time.process_time() - start)

    def slides(texts: Texts, angles: list[float]) -> list[float]:
        case = texts["case"][0]
        return [milliseconds(texts, case, "vertical_misalignment", a) for a in [0, *angles]][1:]

    return [
        slides(pair, ANGLES),
        [milliseconds(pair, pair["pinion"], "teeth", teeth) for teeth in TEETH],
        slides(coupling, TILTS),
    ]


def main() -> None:
    solving = in_process()
    with served() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with opened(browser, address) as page:
            waits = in_browser(page)
    rows = (
        [name, *(f"{ms:,.0f} ms" for ms in (median(wait), min(wait), max(wait), median(solve)))]
        for name, wait, solve in zip(CHANGES, waits, solving, strict=True)
    )
    print(table(["What changes", "Median", "Quickest", "Slowest", "Solving and drawing"], rows))


if __name__ == "__main__":
    main()
