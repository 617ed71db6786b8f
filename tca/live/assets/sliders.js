// A slider for each mounting error of the chosen case, with its usable range marked.

const SLIDER_STEPS = 100;  // on each side of zero
const ROOM = 1.25;  // how far a slider reaches beyond the usable range
const LEAST_REACH = { "°": () => 0.1, mm: module => module / 10 };  // where nothing is usable

function roundedUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number(([1, 2, 5, 10].find(factor => factor * power >= value) * power).toPrecision(1));
}

// Toward zero, so that a range promises no more than is so.
function inward(value) {
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) - 2);
  const rounded = value ? Number((Math.trunc(value / step + Math.sign(value) * 1e-6) * step).toPrecision(3)) : 0;
  return `${rounded > 0 ? "+" : ""}${rounded}`.replace("-", "−");
}

class Slider {
  #fillers = []; #usable = null; #module = 1; #value = 0; #held = false;

  constructor(field, draft, form) {
    Object.assign(this, { field, draft, form });
    this.range = make("input", { type: "range", id: field.name, "aria-label": `${field.label} slider`, "data-help": field.help });
    this.band = make("i", { className: "band", hidden: true });
    this.limits = make("span", { className: "limits" });
    this.text = make("span");
    const label = make("label", { htmlFor: field.name, title: field.help }, field.label);
    const head = make("div", { className: "head" }, label, this.text, make("small", {}, field.unit));
    this.element = make("div", { className: "slider" }, head, make("div", { className: "track" }, this.band, this.range), this.limits);
    this.range.oninput = () => {
      this.#value = this.range.valueAsNumber;
      draft.edit(() => draft.put(this.path, this.#value ? String(this.#value) : undefined), nameOf(this.path));
    };
    this.range.onpointerdown = () => { this.#held = true; draft.endGesture(); };
    this.range.onpointerup = this.range.onpointercancel = () => { this.#held = false; draft.endGesture(); };
    this.#scale();
  }

  get path() { return ["case", this.draft.case, this.field.name]; }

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
  }

  // The value as the study has read it, whatever its unit was.
  showValue(value) { this.#value = value; this.#scale(); }
  showUsable(usable, module) { this.#usable = usable; this.#module = module; this.#scale(); }

  #scale() {
    const { range, band } = this, usable = this.#usable, [low, high] = usable ?? [0, 0];
    const wanted = ROOM * Math.max(-low, high), least = LEAST_REACH[this.field.unit](this.#module);
    const sliding = document.activeElement === range && Math.abs(this.#value) <= range.max;
    if (!this.#held) {
      const reach = roundedUp(Math.max(wanted > least / 20 ? wanted : least, Math.abs(this.#value), sliding ? range.max : 0));
      Object.assign(range, { min: -reach, max: reach, step: Number((reach / SLIDER_STEPS).toPrecision(1)) });
      range.value = this.#value;
    }
    const share = value => Math.max(0, Math.min(1, 0.5 + value / range.max / 2));
    band.hidden = !usable;
    band.style.setProperty("--from", share(low));
    band.style.setProperty("--to", share(high));
    this.limits.textContent = !usable ? "" : low || high ? `usable ${inward(low)} to ${inward(high)}` : "usable only at zero";
    if (usable === undefined) this.limits.textContent = "no usable range";
    this.element.classList.toggle("beyond", Boolean(usable) && (this.#value < low || this.#value > high));
  }
}
