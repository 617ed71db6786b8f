// The pair in 3D, with its views, its paint and its roll.

const EDGE_COLOR = [40, 52, 66];
const CLOSE_UPS = 0.38;  // of the height, under the whole pair
const LOOP_SECONDS = 4;

// Returns the function that shows a case: of this scene, or of a new one that takes its place.
function pairViewer(element, scene) {
  const canvas = element.querySelector("canvas"), renderer = Renderer.on(canvas);
  if (!renderer) return withoutWebGL(element);
  const [slider, play, labels] = ["#roll", "#play", "#labels"].map(name => element.querySelector(name));
  let shown = scene.cases[0], view = "pair", paint = "pattern", chosenPaint = paint, camera = null;
  let playing = null, closeUps = [];

  function placed(index) {
    const step = slider.valueAsNumber, member = scene.members[index];
    const place = index === 0
      ? pose(shown.pinion_axes, -shown.pinion_angle[step], [0, 0, 0])
      : pose([1, 0, 0, 0, 1, 0, 0, 0, 1], shown.gear_angle[step], shown.gear_center);
    return { pose: place, pitch: 2 * Math.PI / member.teeth, copies: member.teeth };
  }

  function metal(index, surface, place) {
    const { color } = scene.members[index], field = shown.fields[paint][index];
    renderer.draw(METAL, surface, "body", { ...place, color });
    const look = { ...place, color, field, ramp: scene.ramps[paint] };
    renderer.draw(field ? PAINTED : METAL, surface, "flank", look);
    renderer.draw(LINE, surface, "edges", { ...place, color: EDGE_COLOR, opacity: 0.6 });
  }

  function ghost(index) {
    const { pitch: surface, color } = scene.members[index];
    renderer.draw(METAL, surface, "body", { ...placed(index), color, opacity: 0.07 });
    renderer.draw(LINE, surface, "edges", { ...placed(index), color: [130, 100, 40], opacity: 0.5 });
  }

  // The contact on each tooth of a member, or with `lone` on its reference tooth only.
  function contacts(index, surface, place, { lone = false, throughMetal = false } = {}) {
    const { bounds } = scene.members[index], size = 2 * CONTOUR_POINTS;
    for (const touch of shown.touches[slider.valueAsNumber]) {
      const firstTooth = touch[index], [position, carrying] = touch.slice(2);
      if (lone && firstTooth !== 0) continue;
      const shares = shown.contours[index].subarray(position * size, (position + 1) * size);
      const contour = Float32Array.from(shares, (share, i) => bounds[i % 2] + bounds[2 + i % 2] * share / 65535);
      const look = { contour, color: scene.contact_colors[paint], filled: 0.85 * carrying, throughMetal };
      renderer.draw(CONTOUR, surface, "flank", { ...place, ...look, firstTooth, copies: 1 });
    }
  }

  function tooth(index) {
    metal(index, scene.members[index].tooth, {});
    contacts(index, scene.members[index].tooth, {}, { lone: true });
    for (const [words, point] of scene.members[index].labels) {
      const label = labels.appendChild(document.createElement("span")), [x, y] = renderer.project(point);
      Object.assign(label.style, { left: `${100 * x}%`, bottom: `${100 * y}%` });
      label.textContent = words;
    }
  }

  function draw() {
    const [pinion, gear] = scene.members;
    const reach = 4 * Math.hypot(scene.cameras.pair.half_width, scene.cameras.pair.half_height);
    labels.replaceChildren();
    for (const { name, title } of scene.members) {
      element.querySelector(`#views [value=${name}]`).textContent = `${title} tooth`;
    }
    renderer.look(camera, reach);
    if (view === "pair") renderer.look(camera, reach, [0, CLOSE_UPS, 1, 0.96 - CLOSE_UPS]);
    if (view === "pinion" || view === "gear") {
      tooth(view === "gear" ? 1 : 0);
    } else {
      metal(0, pinion.pitch, placed(0));
      if (view === "pair") metal(1, gear.pitch, placed(1)); else ghost(1);
      contacts(0, pinion.pitch, placed(0), { throughMetal: true });
    }
    for (const index of view === "pair" ? [0, 1] : []) {
      renderer.look(closeUps[index], reach, [index / 2, 0, 0.5, CLOSE_UPS]);
      tooth(index);
    }
    const degrees = (shown.pinion_angle[slider.valueAsNumber] * 180 / Math.PI).toFixed(2);
    element.querySelector("#angle").value = `${pinion.title} at ${degrees.replace("-", "−")}°`;
  }

  const redraw = oncePerFrame(draw);
  function reset() {
    camera = { ...scene.cameras[view] };
    closeUps = scene.members.map(member => ({ ...scene.cameras[member.name] }));
    redraw();
  }
  const cameraAt = (x, y) => view === "pair" && y < CLOSE_UPS ? closeUps[x < 0.5 ? 0 : 1] : camera;
  orbit(canvas, cameraAt, redraw, reset);
  choice(element, "#views", value => { view = value; reset(); });
  choice(element, "#paints", value => { paint = chosenPaint = value; showKey(element, value); redraw(); });
  reset();

  function setPlaying(on) {
    clearInterval(playing);
    const steps = shown.touches.length;
    const advance = () => { slider.value = (slider.valueAsNumber + 1) % steps; redraw(); };
    playing = on ? setInterval(advance, 1000 * LOOP_SECONDS / steps) : null;
    play.textContent = on ? "Pause" : "Play";
    play.setAttribute("aria-pressed", on);
  }
  play.addEventListener("click", () => setPlaying(!playing));
  slider.addEventListener("input", () => { setPlaying(false); redraw(); });

  function replaceScene(next) {
    const sizes = ({ members }) => String(members.map(member => [member.teeth, member.bounds]));
    const resized = sizes(next) !== sizes(scene);
    scene = next;
    if (resized) reset();
    paint = chosenPaint in scene.ramps ? chosenPaint : "pattern";
    element.querySelector("#paints").hidden = Object.keys(scene.ramps).length < 2;
    showKey(element, paint);
  }

  return (index, caption, next) => {
    if (next) replaceScene(next);
    shown = scene.cases[index];
    slider.max = shown.touches.length - 1;
    slider.value = shown.first_shown;
    slider.disabled = play.disabled = shown.touches.length === 1;
    element.querySelector("#shown-case").textContent = caption + shown.remark;
    setPlaying(Boolean(playing) && !play.disabled);
    redraw();
  };
}
