// The usable region of both misalignments, on which the chosen case can be dragged.

const FINE = [1, 1.5, 2, 3, 4, 5, 7, 10];  // the map's scales, so that the region fills it

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children);
  return element;
}

class Region {
  #outline = null; #pinned = null; #cases = []; #reach = [1, 1]; #held = false;

  // `sliders` are those of the vertical misalignment, drawn across, and of the horizontal one.
  constructor(draft, sliders) {
    Object.assign(this, { draft, sliders, svg: $("#region svg") });
    const { svg } = this;
    svg.onpointerdown = event => {
      this.#held = true;
      svg.setPointerCapture(event.pointerId);
      draft.endGesture();
      this.#move(event);
    };
    svg.onpointermove = event => this.#held && this.#move(event);
    svg.onpointerup = svg.onpointercancel = () => { this.#held = false; draft.endGesture(); };
  }

  showUsable(outline, pinned) { this.#outline = outline; this.#pinned = pinned; this.#draw(); }

  showCases(cases) {
    if (!this.#held) this.#cases = cases.map(errors => this.sliders.map(({ field }) => errors[field.name]));
    this.#draw();
  }

  #move({ clientX, clientY }) {
    const box = this.svg.getBoundingClientRect();
    const shares = [2 * (clientX - box.left) / box.width - 1, 1 - 2 * (clientY - box.top) / box.height];
    const values = shares.map((share, axis) => {
      const reach = this.#reach[axis], step = roundedUp(reach / SLIDER_STEPS / 2);
      return Number((step * Math.trunc(reach * Math.max(-1, Math.min(1, share)) / step)).toPrecision(4));
    });
    this.#cases[this.draft.case] = values;
    this.#draw();
    this.draft.edit(() => this.sliders.forEach((slider, axis) => slider.put(values[axis])), "region");
  }

  #draw() {
    const outlines = [[this.#outline, "usable"], [this.#pinned, "pinned"]].filter(([outline]) => outline);
    const chosen = this.#cases[this.draft.case] ?? [0, 0];
    if (!this.#held) {
      this.#reach = this.sliders.map((slider, axis) => slider.reachFor(outlines.flatMap(([outline]) => outline[axis]), chosen[axis], FINE));
    }
    const place = ([x, y]) => [50 + 50 * x / this.#reach[0], 50 - 50 * y / this.#reach[1]];
    const dot = (point, className) => shape("path", { class: className, d: `M${place(point)}h.001` });
    this.svg.replaceChildren(
      ...outlines.map(([[x, y], className]) => shape("polygon", { class: className, points: x.map((value, k) => place([value, y[k]])).join(" ") })),
      shape("path", { class: "axes", d: "M0,50H100M50,0V100" }),
      ...this.#cases.map(point => dot(point, "other")), dot(chosen, "halo"), dot(chosen, "chosen"));
    $("#region-across").textContent = `Vertical, ±${this.#reach[0]}°`;
    $("#region-up").textContent = `Horizontal, ±${this.#reach[1]}°`;
    $("#region-title").textContent = this.#outline === undefined ? "No usable region" : "Usable region";
  }
}
