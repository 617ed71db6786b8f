// Lets the pointer read and magnify 2D pictures, and marks what is wider than the screen.

const pointIn = (svg, event) =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

// The chart's point that is nearest to the pointer, as text. `Chart.readout` gives the data.
function reading({ frame: [gainX, gainY, left, top], names, sets, grid }, pointer) {
  let least = Infinity, found = "";
  for (const [xs, ys, labels] of sets) {
    (grid ? labels : xs).forEach((value, k) => {
      const x = xs[k % xs.length], y = ys[grid ? Math.floor(k / xs.length) : k];
      const distance = Math.hypot(x * gainX + left - pointer.x, y * gainY + top - pointer.y);
      if (x === null || y === null || distance >= least) return;
      const label = grid ? String(value ?? "no row") : labels[k] ?? labels[0];
      least = distance;
      found = (label && `${label} at `) + (names[0][x] ?? x) + (names[1] ? `, ${names[1][y] ?? y}` : "");
    });
  }
  return found;
}

const widths = new ResizeObserver(entries => {
  for (const { target } of entries) {
    if (!target.isConnected) widths.unobserve(target);
    const wider = target.scrollWidth > target.clientWidth + 4;
    if (wider !== target.classList.contains("wider")) requestAnimationFrame(() => target.classList.toggle("wider", wider));
  }
});
const watchWidth = element => widths.observe(element);

function watchBlocks(within) {
  within.querySelectorAll(".drawing").forEach(watchDrawing);
  within.querySelectorAll(".drawing, .scroll").forEach(watchWidth);
}

function watchDrawing(drawing) {
  const svg = drawing.firstElementChild, whole = svg.getAttribute("viewBox"), box = svg.viewBox.baseVal;
  const fullWidth = box.width;
  const reset = () => { svg.setAttribute("viewBox", whole); svg.classList.remove("zoomed"); };
  drawing.addEventListener("dblclick", reset);
  drawing.addEventListener("wheel", event => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const { x, y } = pointIn(svg, event), share = Math.exp(event.deltaY / 300);
    if (box.width * share >= fullWidth) return reset();
    const corner = [x + share * (box.x - x), y + share * (box.y - y)];
    svg.setAttribute("viewBox", [...corner, share * box.width, share * box.height].join(" "));
    svg.classList.add("zoomed");
  });
  drawing.addEventListener("pointermove", event => {
    const { readout } = drawing.dataset;
    if (readout) drawing.dataset.reading = reading(JSON.parse(readout), pointIn(svg, event));
  });
}
