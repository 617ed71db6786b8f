"""`tca report` and `tca view`, and what happens where VTK cannot render."""

import os
import subprocess
import sys
import time

import numpy as np
import pytest
from PIL import Image
from typer.testing import CliRunner

import tca
from reports.scene.process import Request, rendering
from tca.cli import app
from tests.reports.studies import solved
from tests.support import system_program

pytestmark = pytest.mark.release

PATIENCE = 180  # seconds


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def skip_without_opengl(result):
    if "libosmesa6" in result.stderr and not os.environ.get("CI"):
        pytest.skip("VTK cannot render here")


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    solved("named").save(tmp_path / "results.h5")
    return tmp_path / "results.h5"


@pytest.fixture
def crashing_vtk(tmp_path, monkeypatch):
    """VTK without OpenGL dies of a signal. Only the rendering process imports this stand-in."""
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken" / "pyvista.py").write_text("import os\nos.kill(os.getpid(), 9)\n")
    monkeypatch.syspath_prepend(tmp_path / "broken")


def test_a_report_is_drawn_from_the_results_file_alone_and_without_vtk(saved, crashing_vtk):
    result = command("report", saved)
    assert result.exit_code == 0 and "libosmesa6" not in result.stderr
    page = saved.with_name("report.html").read_text(encoding="utf-8")
    assert '<section id="patterns">' in page and '<div id="viewer">' in page


def test_a_failed_picture_leaves_the_earlier_one(saved, crashing_vtk):
    picture = saved.with_name("pair.png")
    picture.write_bytes(b"earlier")
    result = command("view", saved, "-o", picture)
    assert result.exit_code == 3 and "libosmesa6" in result.stderr
    assert picture.read_bytes() == b"earlier"


def test_a_picture_shows_the_chosen_case_with_no_display(saved):
    picture = saved.with_name("tooth.png")
    result = command("view", saved, "-o", picture, "--show", "pinion", "--case", "skewed")
    skip_without_opengl(result)
    assert result.exit_code == 0
    image = np.asarray(Image.open(picture), dtype=int)[:650]  # without the colour bar
    pattern = np.argwhere(image[..., 2] - image[..., 0] > 90)
    contact = np.argwhere(image[..., 0] - image[..., 2] > 140)
    # The skew takes both to -z, on the right.
    assert len(pattern) > 5000 and pattern[:, 1].mean() > 0.6 * image.shape[1]
    assert pattern[:, 1].min() < contact[:, 1].mean() < pattern[:, 1].max()


def test_an_animation_moves_the_contact_up_the_tooth(saved):
    request = Request("gif", view="pinion", size=(240, 150))
    try:
        with rendering(solved("named"), request) as finished:
            saved.with_name("roll.gif").write_bytes(finished(PATIENCE))
    except tca.TcaError:
        if os.environ.get("CI"):
            raise
        pytest.skip("VTK cannot render here")
    heights = []
    with Image.open(saved.with_name("roll.gif")) as animation:
        for frame in (16, 24, 32):
            animation.seek(frame)
            image = np.asarray(animation.convert("RGB"), dtype=int)
            heights.append(np.argwhere(image[..., 0] - image[..., 2] > 100)[:, 0].mean())
    assert heights[0] > heights[1] > heights[2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["view", "--case", "none such"], '"skewed"'),
        (["view", "--show", "side"], '"mesh"'),
        (["view", "--paint", "pressure"], '"pattern"'),
        (["view", "--position", "nan"], "degrees"),
        (["view", "-o", "pair.jpg"], ".png or .gif"),
        (["report", "-o", "results.h5"], ".html"),
    ],
)
def test_bad_options_are_refused_with_the_choices(saved, arguments, words):
    result = command(*arguments, saved)
    assert result.exit_code == 2 and words in result.stderr


def test_results_without_teeth_are_refused(tmp_path):
    solved("no tooth").save(tmp_path / "results.h5")
    result = command("view", tmp_path)
    assert result.exit_code == 2 and "no whole teeth" in result.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_a_window_without_a_display_points_to_a_file(saved):
    result = command("view", saved)
    assert result.exit_code == 3 and "-o FILE.png" in result.stderr


@pytest.fixture
def display():
    """The environment of a virtual screen of our own."""
    # By default X resets when its last client leaves, as xdotool does after each search, and
    # drops a viewer that is just connecting.
    arguments = ["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1200x750x24"]
    with subprocess.Popen([system_program("Xvfb"), *arguments], stdout=subprocess.PIPE) as server:
        yield os.environ | {"DISPLAY": f":{int(server.stdout.readline())}"}
        server.terminate()


def test_the_window_answers_keys_and_sliders(saved, display):
    xdotool = system_program("xdotool")

    def send(*arguments):
        line = [xdotool, *map(str, arguments)]
        return subprocess.run(line, env=display, capture_output=True, text=True).stdout

    def await_title(pattern):
        deadline = time.monotonic() + PATIENCE
        while not (found := send("search", "--onlyvisible", "--name", pattern)):
            assert viewer.poll() is None and time.monotonic() < deadline, pattern
            time.sleep(0.2)
        return found.split()[0]

    line = [sys.executable, "-m", "tca", "view", saved, "--show", "pinion"]
    viewer = subprocess.Popen(line, env=display)
    try:
        window = await_title("pinion, step")
        send("mousemove", "--window", window, 600, 400, "key", "Down", "4")
        await_title("skewed, gear, step")
        send("mousemove", "--window", window, 150, 52, "click", 1)
        await_title("step 8 of 48")
        send("key", "Right")
        await_title("step 9 of 48")
        send("key", "space")
        await_title("step [2-4][0-9] of 48")
        send("key", "q")
        assert viewer.wait(PATIENCE) == 0
    finally:
        viewer.kill()
