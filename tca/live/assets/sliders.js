// A slider for each mounting error of the chosen case, with its usable range marked.

const SLIDER_STEPS = 100;  // on each side of zero
const ROOM = 1.25;  // how far a slider reaches beyond the usable range
const LEAST_REACH = { "°": () => 0.1, mm: module => module / 10 };  // where nothing is usable

function roundedUp(value, factors = [1, 2, 5, 10]) {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((factors.find(factor => factor * power >= value) * power).toPrecision(2));
}

// Toward zero, so that a range promises no more than is so.
function inward(value) {
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) - 2);
  const rounded = value ? Number((Math.trunc(value / step + Math.sign(value) * 1e-6) * step).toPrecision(3)) : 0;
  return `${rounded > 0 ? "+" : ""}${rounded}`.replace("-", "−");
}

class Slider {
  #fillers = []; #usable = null; #pinned = null; #module = 1; #value = 0; #held = false;

  constructor(field, draft, form) {
    Object.assign(this, { field, draft, form });
    this.range = make("input", { type: "range", id: field.name, "aria-label": `${field.label} slider`, "data-help": field.help });
    this.band = make("i", { className: "band", hidden: true });
    this.pinnedBand = make("i", { className: "band pinned", hidden: true });
    this.limits = make("span", { className: "limits" });
    this.text = make("span");
    const label = make("label", { htmlFor: field.name, title: field.help }, field.label);
    const head = make("div", { className: "head" }, label, this.text, make("small", {}, field.unit));
    this.element = make("div", { className: "slider" }, head, make("div", { className: "track" }, this.band, this.pinnedBand, this.range), this.limits);
    this.range.oninput = () => draft.edit(() => this.put(this.range.valueAsNumber), nameOf(this.path));
    this.range.onpointerdown = () => { this.#held = true; draft.endGesture(); };
    this.range.onpointerup = this.range.onpointercancel = () => { this.#held = false; draft.endGesture(); };
    this.#scale();
  }

  get path() { return ["case", this.draft.case, this.field.name]; }

  put(value) {
    this.#value = value;
    this.draft.put(this.path, value ? String(value) : undefined);
  }

  // How far to reach on each side, to show these usable values and that of the case.
  reachFor(usable, value, factors) {
    const wanted = ROOM * Math.max(0, ...usable.map(Math.abs)), least = LEAST_REACH[this.field.unit](this.#module);
    return Math.min(roundedUp(Math.max(wanted > least / 20 ? wanted : least, Math.abs(value)), factors), this.field.most);
  }

  build() {
    const focused = this.text.contains(document.activeElement);
    this.#fillers = [];
    this.text.replaceChildren(this.form.input(this.field, this.path, this.#fillers));
    if (focused) this.text.firstChild.focus();
    this.fill();
  }

  fill() {
    this.#fillers.forEach(fill => fill());
    this.text.nextSibling.hidden = Number.isNaN(Number(this.draft.at(this.path) ?? 0));  // it has a unit of its own
    const centresItself = this.form.keys.isCoupling && this.field.name === "center_distance_error";
    this.element.hidden = centresItself && this.draft.at(this.path) === undefined;
  }

  // The value as the study has read it, whatever its unit was.
  showValue(value) { this.#value = value; this.#scale(); }

  // The pinned design's range is shown on the same scale, so that a loss is seen.
  showUsable(usable, pinned, module) {
    [this.#usable, this.#pinned, this.#module] = [usable, pinned, module];
    this.#scale();
  }

  #scale() {
    const { range } = this, usable = this.#usable, [low, high] = usable ?? [0, 0];
    const sliding = document.activeElement === range && Math.abs(this.#value) <= range.max;
    if (!this.#held) {
      const reach = this.reachFor([low, high, ...this.#pinned ?? []], sliding ? range.max : this.#value);
      Object.assign(range, { min: -reach, max: reach, step: Number((reach / SLIDER_STEPS).toPrecision(1)) });
      range.value = this.#value;
    }
    const share = value => Math.max(0, Math.min(1, 0.5 + value / range.max / 2));
    for (const [band, ends] of [[this.band, usable], [this.pinnedBand, this.#pinned]]) {
      band.hidden = !ends;
      ends?.forEach((end, k) => band.style.setProperty(k ? "--to" : "--from", share(end)));
    }
    this.limits.textContent = !usable ? "" : low || high ? `usable ${inward(low)} to ${inward(high)}` : "usable only at zero";
    if (usable === undefined) this.limits.textContent = "no usable range";
    this.element.classList.toggle("beyond", Boolean(usable) && (this.#value < low || this.#value > high));
  }
}
