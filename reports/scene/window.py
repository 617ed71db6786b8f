"""The viewer's window and its controls. Import this only in the rendering process."""

from collections.abc import Callable
from functools import partial
from typing import Any

from reports.colors import BLUE, INK, MUTED, rgb
from reports.scene.cameras import VIEWS
from reports.scene.process import NO_DISPLAY, RenderError
from reports.scene.stage import Stage, label_text

FRAME_MILLISECONDS = 80
HELP = (
    "Left, Right: roll    Space: play    Up, Down: case    "
    "1 pair, 2 mesh, 3 pinion tooth, 4 gear tooth    {}Q: close"
)


def open_window(stage: Stage) -> None:
    """Returns when the window is closed."""
    if any(kind in stage.plotter.render_window.GetClassName() for kind in ("EGL", "OSOpenGL")):
        raise RenderError(NO_DISPLAY)
    Controls(stage)
    stage.plotter.show()


class Controls:
    """Sliders and keys. The window's title tells what is shown."""

    def __init__(self, stage: Stage) -> None:
        self.stage, self.playing = stage, False
        self.cases = len(stage.results.typed.cases)
        self.sliders: dict[str, Any] = {}
        plotter = stage.plotter
        self._add_slider("Roll", 0.04, 1, self._roll_to)
        if self.cases > 1:
            self._add_slider("Case", 0.54, self.cases - 1, lambda value: self._case(round(value)))
        keys: dict[str, Callable[[], None]] = {
            "Left": partial(self._roll_by, -1),
            "Right": partial(self._roll_by, 1),
            "Up": lambda: self._case(stage.case - 1),
            "Down": lambda: self._case(stage.case + 1),
            "space": self._toggle_play,
            "m": self._next_paint,
            "q": plotter.iren.terminate_app,
            **{str(key): partial(self._view, view) for key, view in enumerate(VIEWS, 1)},
        }
        for key, action in keys.items():
            plotter.clear_events_for_key(key)
            plotter.add_key_event(key, action)
        # VTK has letters and digits of its own: 3 would turn on stereo.
        plotter.iren.interactor.RemoveObservers("CharEvent")
        words = HELP.format("M: pattern or pressure    " * (len(stage.paints) > 1))
        plotter.add_text(words, "upper_left", font_size=8, color=MUTED)
        plotter.iren.initialize()
        plotter.iren.add_observer("TimerEvent", lambda *_: self._tick())
        plotter.iren.create_timer(FRAME_MILLISECONDS, repeating=True)
        plotter.iren.add_observer("ConfigureEvent", lambda *_: self._refresh())
        self._refresh()

    def _add_slider(
        self, name: str, left: float, most: float, move: Callable[[float], None]
    ) -> None:
        widget = self.stage.plotter.add_slider_widget(
            lambda value: move(value) if name in self.sliders else None,
            (0, most),
            title=name,
            pointa=(left, 0.93),
            pointb=(left + 0.42, 0.93),
            color=INK,
            title_height=0.02,
            slider_width=0.022,
            tube_width=0.005,
            interaction_event="always",
        )
        self.sliders[name] = slider = widget.GetRepresentation()
        slider.ShowSliderLabelOff()
        slider.GetSliderProperty().SetColor(*(part / 255 for part in rgb(BLUE)))

    def _roll_to(self, share: float) -> None:
        self.stage.show_step(round(share * (len(self.stage.roll.touches) - 1)))
        self._refresh()

    def _roll_by(self, steps: int) -> None:
        self.stage.show_step((self.stage.step + steps) % len(self.stage.roll.touches))
        self._refresh()

    def _case(self, case: int) -> None:
        if case % self.cases != self.stage.case:
            self.stage.show_case(case % self.cases)
        self._refresh()

    def _view(self, view: str) -> None:
        self.stage.show_view(view)
        self._refresh()

    def _next_paint(self) -> None:
        names = list(self.stage.paints)
        self.stage.show_paint(names[(names.index(self.stage.paint) + 1) % len(names)])
        self._refresh()

    def _tick(self) -> None:
        if self.playing:
            self._roll_by(1)

    def _toggle_play(self) -> None:
        self.playing = not self.playing

    def _refresh(self) -> None:
        stage, steps = self.stage, len(self.stage.roll.touches)
        self.sliders["Roll"].SetValue(stage.step / max(steps - 1, 1))
        if "Case" in self.sliders:
            self.sliders["Case"].SetValue(stage.case)
        stage.plotter.render()
        shown = f"{label_text(stage.case_name)}, {stage.view}, step {stage.step + 1} of {steps}"
        stage.plotter.title = f"tca view: {shown}"
        stage.plotter.render_window.SetWindowName(stage.plotter.title)
