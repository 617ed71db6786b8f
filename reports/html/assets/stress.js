// The stress in both members' teeth, side by side.

// Returns the function that shows a case, or the first if the report does not hold its field.
function stressViewer(element, stress) {
  const canvas = element.querySelector("canvas"), renderer = Renderer.on(canvas);
  if (!renderer) return withoutWebGL(element);
  let shown = null, cameras = [], measure = Object.keys(stress.ramps)[0];

  for (const member of stress.cases.flatMap(held => held.members)) {
    const { quads, levels } = member, corners = [0, 1, 2, 0, 2, 3];
    member.body = quads.constructor.from(
      { length: 1.5 * quads.length }, (_, i) => quads[4 * Math.floor(i / 6) + corners[i % 6]]);
    for (const [name, values] of Object.entries(levels)) {
      levels[name] = Uint16Array.from({ length: 2 * values.length }, (_, i) => 257 * values[i >> 1]);
    }
  }

  function draw() {
    shown.members.forEach((member, index) => {
      // The shader finds each facet's own normal.
      const surface = { ...member, normals: member.points, uv: member.levels[measure] };
      renderer.look(cameras[index], member.reach, [0.505 * index, 0, 0.495, 1]);
      renderer.draw(STRESSED, surface, "body", { color: EDGE_COLOR, ramp: stress.ramps[measure] });
      renderer.draw(LINE, surface, "edges", { color: EDGE_COLOR, opacity: 0.7 });
    });
  }

  const redraw = oncePerFrame(draw);
  const reset = () => { cameras = shown.members.map(member => ({ ...member.camera })); draw(); };
  orbit(canvas, share => cameras[share < 0.5 ? 0 : 1], redraw, reset);
  choice(element, ".choice", value => { measure = value; showKey(element, value); redraw(); });

  return index => {
    shown = stress.cases.find(held => held.index === index) ?? stress.cases[0];
    const lacking = shown.index === index ? "" : " (the selected case’s field is not in this report)";
    element.querySelector("#stress-title").textContent = shown.title + lacking;
    reset();
  };
}
