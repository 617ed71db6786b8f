"""The pair in a PyVista plotter. Import this only in the rendering process."""

import math
from typing import Any

import numpy as np
import pyvista as pv
from numpy.typing import NDArray

from meshing.pair import rotation
from reports.colors import INK, METAL, rgb
from reports.plain import plain_ascii
from reports.results import Results
from reports.scene.cameras import cameras
from reports.scene.members import Member, members
from reports.scene.motion import in_place_of_path, roll
from reports.scene.paint import field, paints, resampled
from reports.scene.process import Request
from reports.scene.surface import Surface, gear_pitch, lone_tooth, turned_copies

PAINT_PIXELS = (640, 320)
LIFT = 0.004  # of the tooth's depth: the contact is drawn this far off the flank
SHADING = {"ambient": 0.42, "diffuse": 0.68, "specular": 0.1, "specular_power": 24}
GHOST_OPACITY = 0.12


class Stage:
    """Shows one case in one view at one step of its roll, and changes any of these."""

    def __init__(self, results: Results, request: Request) -> None:
        self.results, self.pair, self.paints = results, members(results), paints(results)
        self.case, self.view, self.paint = request.case, request.view, request.paint
        self.plotter = pv.Plotter(
            off_screen=request.output != "window", window_size=list(request.size), title="tca view"
        )
        self.plotter.set_background("#e6ebf0", top="#ffffff")
        self.plotter.enable_parallel_projection()
        angle = None if request.position is None else math.radians(request.position)
        self.roll = roll(results, self.case, self.pair, angle)
        self.step = self.roll.first_shown if angle is None else self.roll.nearest_step(angle)
        self._actors: list[list[Any]] = []
        self._contacts: list[Any] = []
        self._caption = self.plotter.add_text("", (14, 12), font_size=8, color=INK)
        self.show_view(self.view)

    @property
    def case_name(self) -> str:
        return self.results.typed.cases[self.case].name

    def show_case(self, case: int) -> None:
        self.case, self.roll = case, roll(self.results, case, self.pair)
        self.step = self.roll.first_shown
        self._build()

    def show_paint(self, paint: str) -> None:
        self.paint = paint
        self._build()

    def show_view(self, view: str) -> None:
        self.view = view
        self._build()
        every = cameras(self.pair, self.roll)
        camera, (width, height) = every[view], self.plotter.window_size
        eye = (
            camera.target
            + 4 * (every["pair"].half_width + every["pair"].half_height) * camera.toward
        )
        self.plotter.camera_position = [tuple(eye), tuple(camera.target), tuple(camera.up)]
        size = max(camera.half_height, camera.half_width * height / width)
        self.plotter.camera.parallel_scale = 1.2 * size
        self.plotter.reset_camera_clipping_range()

    def show_step(self, step: int) -> None:
        self.step = step
        lone = self.view not in ("pair", "mesh")
        poses = (np.eye(4), np.eye(4)) if lone else self.roll.poses(step)
        for actors, pose in zip(self._actors, poses, strict=True):
            for actor in actors:
                actor.user_matrix = pose
        self._clear(self._contacts)
        index = int(self.view == "gear")
        for touch in self.roll.touches[step]:
            if touch[index] == 0 or not lone:
                self._add_contact(self.pair[index], touch[index], touch.position, touch.carrying)
        for actor in self._contacts:
            actor.user_matrix = poses[index]
        angle = math.degrees(self.roll.pinion_angle[step])
        state = self.results.typed.said(f"pinion at {angle:.2f} deg")
        if not any(self.roll.touches):
            state = in_place_of_path(self.results, self.case)
        self._caption.input = f"{label_text(self.case_name)}: {state}"

    def photograph(self) -> NDArray[np.uint8]:
        self.plotter.render()
        return self.plotter.screenshot()

    def _clear(self, actors: list[Any]) -> None:
        while actors:
            self.plotter.remove_actor(actors.pop(), reset_camera=False, render=False)

    def _add(self, mesh: Any, **look: Any) -> Any:
        return self.plotter.add_mesh(mesh, reset_camera=False, render=False, **look)

    def _build(self) -> None:
        for actors in self._actors:
            self._clear(actors)
        self._actors = [self._add_member(member) for member in self.pair]
        self._add_scale()
        self.show_step(self.step)

    def _add_member(self, member: Member) -> list[Any]:
        if self.view not in ("pair", "mesh", member.name):
            return []
        lone = self.view == member.name
        surface, copies = (lone_tooth(member), 1) if lone else (gear_pitch(member), member.teeth)
        body, flank, edges = _meshes(surface, copies)
        color = METAL[member.name]
        if self.view == "mesh" and member.name == "gear":
            return [
                self._add(body, color=color, opacity=GHOST_OPACITY, **SHADING),
                self._add(edges, color="#9a7c40", lighting=False),
            ]
        actors = [
            self._add(body, color=color, **SHADING),
            self._add(flank, color="white", texture=self._texture(member), **SHADING),
            self._add(edges, color="#46525f", lighting=False),
        ]
        for actor in actors:
            actor.prop.interpolation = "phong"
            actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        return actors

    def _texture(self, member: Member) -> Any:
        paint = self.paints[self.paint]
        found = field(self.results, paint, self.case, member)
        colors = np.zeros((2, 2, 4), np.uint8)
        if found:
            colors = paint.colors(resampled(found.levels, PAINT_PIXELS))
        pixels = np.where(colors[..., 3:] > 0, colors[..., :3], rgb(METAL[member.name]))
        texture = pv.Texture(np.ascontiguousarray(pixels[::-1], dtype=np.uint8))
        texture.interpolate, texture.repeat = True, False
        return texture

    def _add_scale(self) -> None:
        scale = self.paints[self.paint].scale
        table = pv.LookupTable(scalar_range=(scale.levels[0], scale.levels[-1]))
        table.values = np.array([(*rgb(color), 255) for color in scale.colors], np.uint8)
        mapper = pv.DataSetMapper(pv.PolyData())
        mapper.lookup_table = table
        for title in list(self.plotter.scalar_bars.keys()):
            self.plotter.remove_scalar_bar(title, render=False)
        count = len(scale.colors)
        bands_per_label = next(d for d in range(1, count + 1) if count % d == 0 and count <= 7 * d)
        beyond = f", black over {scale.levels[-2]:g}" * scale.open_top
        bar = self.plotter.add_scalar_bar(
            "",
            mapper=mapper,
            n_labels=count // bands_per_label + 1,
            n_colors=count,
            fmt="{:.4g}" if pv.vtk_version_info >= (9, 6) else "%.4g",
            color=INK,
            label_font_size=12,
            position_x=0.62,
            position_y=0.02,
            width=0.34,
            height=46 / self.plotter.window_size[1],
            render=False,
        )
        place = {"position": (0.62, 0.03 + 46 / self.plotter.window_size[1]), "viewport": True}
        self.plotter.add_text(scale.label + beyond, **place, font_size=7, color=INK, name="scale")
        bar.GetLabelTextProperty().SetJustificationToCentered()

    def _add_contact(self, member: Member, tooth: int, position: int, carrying: bool) -> None:
        path = f"cases/{self.case}/{member.name}"
        outline, normal = (
            self.results.arrays[f"{path}/{name}"][position] for name in ("contours_mm", "normal")
        )
        points = (outline + LIFT * member.depth * normal) @ rotation(
            2, tooth * member.pitch_angle
        ).T
        count, look = (
            len(points),
            {"color": self.paints[self.paint].contact_color, "lighting": False},
        )
        ring = pv.PolyData(points, lines=[count + 1, *range(count), 0])
        self._contacts.append(self._add(ring, line_width=2.5, **look))
        if carrying:
            # Rungs across the narrow way follow a long, curved band.
            first = np.arange(count // 2)
            rungs = np.column_stack([first, first + 1, -first - 1, -first]) % count
            self._contacts.append(self._add(pv.PolyData.from_regular_faces(points, rungs), **look))


def label_text(name: str) -> str:
    """VTK's font has few letters, and it reads text between dollar signs as a formula."""
    return plain_ascii(name, 60)


def _meshes(surface: Surface, copies: int) -> tuple[Any, Any, Any]:
    """The body, the working flank and the edges of so many teeth."""
    points = turned_copies(surface.points, copies).reshape(-1, 3)
    shifts = len(surface.points) * np.arange(copies)[:, None, None]
    body, flank = (
        pv.PolyData.from_regular_faces(points, (triangles + shifts).reshape(-1, 3))
        for triangles in (surface.body, surface.flank)
    )
    for mesh in (body, flank):
        mesh.point_data.active_normals = turned_copies(surface.normals, copies).reshape(-1, 3)
    flank.active_texture_coordinates = np.tile(surface.uv, (copies, 1))
    lines = np.insert((surface.edges + shifts).reshape(-1, 2), 0, 2, axis=1)
    return body, flank, pv.PolyData(points, lines=lines.ravel())
