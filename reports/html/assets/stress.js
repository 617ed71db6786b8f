// The stress in both members' teeth, side by side.

// Returns the function that shows a case, or the nearest thing to it that the report holds.
function stressViewer(element, stress) {
  const canvas = element.querySelector("canvas"), renderer = Renderer.on(canvas);
  if (!renderer) return withoutWebGL(element);
  let shown = null, cameras = [];

  function draw() {
    shown.members.forEach((member, index) => {
      const surface = { ...stress.shapes[member.shape], uv: member.uv };
      renderer.look(cameras[index], member.reach, [index / 2, 0, 0.5, 1]);
      renderer.draw(STRESSED, surface, "body", { color: EDGE_COLOR, ramp: stress.ramp });
      renderer.draw(LINE, surface, "edges", { color: EDGE_COLOR, opacity: 0.55 });
    });
  }

  const redraw = oncePerFrame(draw);
  const reset = () => { cameras = shown.members.map(member => ({ ...member.camera })); redraw(); };
  orbit(canvas, share => cameras[share < 0.5 ? 0 : 1], redraw, reset);

  return index => {
    shown = stress.cases.find(held => held.index === index) ?? stress.cases[0];
    for (const member of shown.members) {
      member.uv ??= Uint16Array.from({ length: 2 * member.levels.length }, (_, i) => 257 * member.levels[i >> 1]);
    }
    const lacking = shown.index === index ? "" : " (the selected case’s field is not in this report)";
    element.querySelector("#stress-title").textContent = shown.title + lacking;
    reset();
  };
}
