// What the 3D views share: the pointer, and their buttons.

// `cameraAt(x, y)` gives the camera at those shares of the canvas, from its left and bottom.
// A plain scroll is left to the page, and a double click calls `reset`.
function orbit(canvas, cameraAt, redraw, reset) {
  let held = null;
  const under = event => cameraAt(event.offsetX / canvas.clientWidth, 1 - event.offsetY / canvas.clientHeight);
  canvas.addEventListener("pointerdown", event => {
    held = { camera: under(event), x: event.clientX, y: event.clientY };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("lostpointercapture", () => { held = null; });
  canvas.addEventListener("pointermove", event => {
    if (!held) return;
    const { camera } = held, right = cross(camera.up, camera.toward);
    const dx = (event.clientX - held.x) / canvas.clientHeight;
    const dy = (event.clientY - held.y) / canvas.clientHeight;
    [held.x, held.y] = [event.clientX, event.clientY];
    if (event.shiftKey || event.buttons > 1) {
      const aspect = canvas.clientWidth / canvas.clientHeight;
      const height = 2 * Math.max(camera.half_height, camera.half_width / aspect);
      camera.target = plus(plus(camera.target, right, -dx * height), camera.up, dy * height);
    } else {
      camera.toward = unit(plus(plus(camera.toward, right, -3 * dx), camera.up, 3 * dy));
      camera.up = unit(plus(camera.up, camera.toward, -dot(camera.up, camera.toward)));
    }
    redraw();
  });
  canvas.addEventListener("wheel", event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const camera = under(event), factor = Math.exp(Math.max(-20, Math.min(event.deltaY, 20)) / 100);
    camera.half_width *= factor;
    camera.half_height *= factor;
    redraw();
  }, { passive: false });
  canvas.addEventListener("contextmenu", event => event.preventDefault());
  canvas.addEventListener("dblclick", reset);
  addEventListener("resize", redraw);
}

// A function that asks for `draw` at the next frame, once however often it is called.
function oncePerFrame(draw) {
  let asked = false;
  return () => {
    if (!asked) requestAnimationFrame(() => { asked = false; draw(); });
    asked = true;
  };
}

// Makes a group of buttons a choice of one.
function choice(element, group, choose) {
  const buttons = element.querySelectorAll(`${group} button`);
  buttons.forEach(button => button.addEventListener("click", () => {
    buttons.forEach(other => other.setAttribute("aria-pressed", other === button));
    choose(button.value);
  }));
}

function showKey(element, name) {
  element.querySelectorAll("[data-key]").forEach(key => { key.hidden = key.dataset.key !== name; });
}

function withoutWebGL(element) {
  const note = Object.assign(document.createElement("p"), { className: "lead" });
  note.textContent = "This browser has no WebGL 2, so a 3D view is left out here. The figures are complete.";
  element.replaceChildren(note);
  return () => {};
}
