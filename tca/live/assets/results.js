// Asks for results and shows them. Contact comes at once; the rest follows when the design rests.

const REST = 200;  // ms
const PATIENCE = 400;  // ms before old results fade, so that a quick renewal does not flicker
const TAB_NAMES = { Cases: "Figures" };

const designIn = state => JSON.stringify({ ...JSON.parse(state).texts, case: null });

class Results {
  #asking = false; #details = null; #timer = null; #overdue = null; #showScene = null;
  #tab = "Contact"; #scrolled = {}; #sections = {}; #later = []; #fresh = [];
  #ranged = null;  // the design that the usable ranges belong to
  #ranges = null;  // the answer that gave them
  shown = null;  // the last good answers, with the `state` of the draft that they belong to
  pinned = null;

  constructor(draft, keys, findings, sliders, designs) {
    Object.assign(this, { draft, keys, findings, sliders, designs, region: new Region(draft, sliders.slice(0, 2)) });
    this.restore = make("button", { id: "restore" }, "Go back to the pinned design");
    this.restore.onclick = () => draft.edit(() => Object.assign(draft, JSON.parse(this.pinned.state)));
    $("#to-warnings").onclick = () => { this.#open("Contact"); $("#cautions").focus(); };
    $("#tabs").onkeydown = event => {
      const next = { ArrowLeft: "previousSibling", ArrowRight: "nextSibling" }[event.key];
      if (next && event.target[next]) this.#open(event.target[next].value);
    };
    this.#open("Contact");
  }

  // One question is out at a time, and the next is of the draft as it then is. So answers come in
  // order, and a drag skips the places that the solver had no time for.
  async refresh() {
    clearTimeout(this.#timer);
    this.#details?.abort();
    document.body.dataset.state = "solving";
    this.#overdue ??= setTimeout(() => document.body.classList.add("overdue"), PATIENCE);
    if (this.#asking) return;
    this.#asking = true;
    let state, found;
    do {
      state = this.draft.state;
      found = await contactOf(state);
      if (!found.faults) this.#showContact(found, state);
    } while (state !== this.draft.state);
    this.#asking = false;
    this.#showFaults(found.faults ?? []);
    if (found.faults) return;
    this.sliders.forEach(slider => slider.showValue(found.cases[this.draft.case][slider.field.name]));
    this.region.showCases(found.cases);
    document.body.dataset.state = "following";
    this.#timer = setTimeout(() => this.#follow(state), REST);
  }

  // The design as it is typed. If its results are not all here, it asks for them itself, so that
  // no later change can cancel them.
  async pin() {
    const { state } = this.draft, known = this.shown.state === state ? { ...this.shown } : { state };
    const pinned = this.#setPinned(this.pinned ? null : known);
    for (const job of !pinned || pinned.whole ? [] : ["contact", "details"]) {
      for await (const line of answers(job, JSON.parse(state))) {
        if (this.pinned !== pinned) return;
        if (line.faults) {
          this.#setPinned(null);
          return notify("pin", `Not pinned. ${messagesOf(line.faults)}`, [], "bad");
        }
        if (!line.progress) this.#setPinned(Object.assign(pinned, line));
      }
    }
  }

  #setPinned(pinned) {
    this.pinned = pinned;
    dismiss("pin");
    $("#pin").textContent = pinned ? "Unpin" : "Pin";
    this.#showRanges();
    this.#showNumbers();
    this.#open(this.#tab);
    return pinned;
  }

  // Any change aborts this, after which no line of it is shown.
  async #follow(state) {
    if (this.designs.areFor(state)) return this.#showDetails(this.designs.answer);
    const { signal } = this.#details = new AbortController();
    showProgress({ progress: this.shown.requirements ? "Sizing" : "Tolerances and teeth" });
    for await (const line of answers("details", JSON.parse(state), signal)) {
      if (line.progress) showProgress(line);
      else if (line.faults) this.#showFaults(line.faults, this.shown.requirements ? "No design was found." : "The faded results could not be renewed.");
      else this.#showDetails(line);
    }
    if (!signal.aborted) showProgress(null);
  }

  #showFaults(faults, lead = null) {
    lead ??= this.shown ? "Out of date: these are the last good results." : "There are no results yet.";
    this.findings.showFaults(lead, faults);
    $("#verdict").hidden = faults.length > 0 && (!this.shown || Boolean(this.shown.requirements));
    document.body.classList.toggle("refused", faults.length > 0 && document.body.dataset.state === "solving");
    if (faults.length) document.body.dataset.state = "refused";
  }

  #showContact(found, state) {
    const changesKind = found.requirements !== this.shown?.requirements;
    this.shown = { ...found, state };
    document.body.classList.toggle("requirements", Boolean(found.requirements));
    if (changesKind) this.#open("Contact");
    $("#designs").classList.toggle("other", !this.designs.offered);
    showMarkup($("#patterns"), found.patterns);
    showMarkup($("#errors"), found.errors);
    $("#description").replaceChildren(...found.description.flatMap(part => [make("span", {}, part), " "]));
    $("#by-design").textContent = found.design_mounting && `These errors add to the mounting by design: ${found.design_mounting}`;
    $("#pin").disabled = Boolean(found.requirements);
    document.body.classList.add("behind");
    document.body.classList.toggle("recut", designIn(state) !== this.#ranged);
    this.#showVerdict();
    dispatchEvent(new Event("contact-shown"));
  }

  // Answers come for this case before its load and under it, and last for the `whole` study.
  #showDetails(found) {
    const { scene, sections, ...kept } = found;
    Object.assign(this.shown, kept);
    if (found.usable) this.#showCase(found);
    if (found.designs) this.designs.show(found, this.shown.state);
    $("#designs").classList.remove("other");
    this.#sections = found.loaded ? sections : { ...this.#sections, ...sections };
    if (found.more_findings) showMarkup($("#more-findings"), found.more_findings);
    if (found.whole) {
      this.#later = this.shown.figures;
      document.body.dataset.state = "ready";
      clearTimeout(this.#overdue);
      this.#overdue = null;
      document.body.classList.remove("overdue");
    }
    this.#showVerdict();
    this.#open(this.#tab);
  }

  #showCase(found) {
    const { scene } = this.#ranges = found;
    this.#ranged = designIn(this.shown.state);
    this.#showRanges();
    $("#scene").hidden = !scene;
    if (scene) {
      this.#showScene ??= pairViewer($("#viewer"), scene);
      if ($("#paint-keys")) showMarkup($("#paint-keys"), found.paint_keys);
      this.#showScene(0, found.caption, scene);
    }
    this.#fresh = Object.keys(found.sections);
    if (found.loaded) showMarkup($("#pressure"), found.pressure);
    document.body.classList.remove("behind", "recut");
  }

  #showRanges() {
    if (!this.#ranges) return;
    const { usable, region, module } = this.#ranges;
    this.sliders.forEach(slider => slider.showUsable(usable[slider.field.name] ?? undefined, this.pinned?.usable?.[slider.field.name], module));
    this.region.showUsable(region ?? undefined, this.pinned?.region);
  }

  #showVerdict() {
    const { headline, findings, warnings } = this.shown;
    $("#verdict").className = `headline ${headline.status}`;
    $("#headline").title = $("#headline").textContent = headline.text;
    showMarkup($("#findings"), findings);
    this.findings.showWarnings(warnings);
    this.#showNumbers();
  }

  #showNumbers() {
    const { figures, tiles, whole } = this.shown;
    const awaited = ({ key }) => key.includes(".") && !figures.some(figure => figure.key === key);
    showFigures(tiles, figures, whole ? [] : this.#later.filter(awaited), this.pinned);
    if (this.pinned && this.#tab === "Compare") this.#compare();
  }

  #compare() {
    const errors = this.sliders.filter(slider => !slider.element.hidden).map(slider => slider.field);
    if (!this.restore.isConnected) $("#compare").append(this.restore, make("div"));
    $("#compare").lastChild.replaceWith(comparison(this.pinned, this.shown, this.keys, errors));
  }

  #open(wanted) {
    const others = [this.designs.offered && "Designs", this.pinned && "Compare"].filter(Boolean);
    const names = this.shown?.requirements ? ["Designs"] : ["Contact", ...Object.keys(this.#sections), ...others];
    const before = this.#tab, tab = this.#tab = names.includes(wanted) ? wanted : names[0];
    this.#scrolled[before] = $("#panels").scrollTop;
    const focused = $("#tabs").contains(document.activeElement);
    if (String(names) !== String([...$("#tabs").children].map(button => button.value))) {
      $("#tabs").replaceChildren(...names.map(name => make("button",
        { role: "tab", value: name, onclick: () => this.#open(name) }, TAB_NAMES[name] ?? name)));
    }
    for (const button of $("#tabs").children) {
      button.setAttribute("aria-selected", button.value === tab);
      button.tabIndex = button.value === tab ? 0 : -1;
      if (focused && button.value === tab) button.focus();
    }
    const wasHidden = $("#contact").hidden;
    $("#contact").hidden = tab !== "Contact";
    $("#designs").hidden = tab !== "Designs";
    $("#compare").hidden = tab !== "Compare";
    $("#section").hidden = !(tab in this.#sections);
    $("#section").classList.toggle("stale", !this.#fresh.includes(tab));
    showMarkup($("#section"), this.#sections[tab] ?? "");
    if (tab === "Compare") this.#compare();
    if (tab !== before) $("#panels").scrollTop = this.#scrolled[tab] ?? 0;
    if (wasHidden && tab === "Contact") dispatchEvent(new Event("resize"));  // redraws the 3D view
  }
}

async function contactOf(state) {
  const slow = setTimeout(() => {
    document.body.classList.add("slow");
    showProgress({ progress: "Cutting and rolling the teeth" });
  }, PATIENCE);
  const found = await answer("contact", JSON.parse(state));
  clearTimeout(slow);
  document.body.classList.remove("slow");
  showProgress(null);
  return found;
}

function showProgress(step) {
  $("#progress").hidden = !step;
  $("#progress span").textContent = step?.progress ?? "";
  if (step?.total > 1) $("#progress progress").value = step.done / step.total;
  else $("#progress progress").removeAttribute("value");
}
