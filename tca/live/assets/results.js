// Asks for results and shows them. Contact comes at once; the rest follows when the design rests.

const REST = 200;  // ms
const PATIENCE = 400;  // ms before old results fade, so that a quick renewal does not flicker
const TAB_NAMES = { Cases: "Figures" };

const designIn = state => JSON.stringify({ ...JSON.parse(state).texts, case: null });

class Results {
  #asking = false; #details = null; #timer = null; #overdue = null; #showScene = null;
  #tab = "Contact"; #sections = {}; #later = []; #fresh = [];
  #ranged = null;  // the design that the usable ranges belong to
  shown = null;  // the last good answer, with the `state` of the draft that it belongs to
  pinned = null;

  constructor(draft, form, sliders) {
    Object.assign(this, { draft, form, sliders });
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
    this.sliders.forEach(slider => slider.showValue(found.mounting[slider.field.name]));
    document.body.dataset.state = "following";
    this.#timer = setTimeout(() => this.#follow(state), REST);
  }

  pin() {
    this.pinned = this.pinned ? null : this.shown;
    $("#pin").textContent = this.pinned ? "Unpin" : "Pin";
    this.#showNumbers();
    this.#open(this.#tab);
  }

  // Any change aborts this, after which no line of it is shown.
  async #follow(state) {
    const { signal } = this.#details = new AbortController();
    showProgress({ progress: "Tolerances and teeth" });
    for await (const line of answers("details", JSON.parse(state), signal)) {
      if (line.progress) showProgress(line);
      else if (line.faults) this.#showFaults(line.faults, "The faded results could not be renewed.");
      else this.#showDetails(line);
    }
    if (!signal.aborted) showProgress(null);
  }

  #showFaults(faults, lead = null) {
    this.form.showFaults(faults);
    lead ??= this.shown ? "Out of date: these are the last good results." : "There are no results yet.";
    showTrouble(lead, faults);
    document.body.classList.toggle("refused", faults.length > 0 && document.body.dataset.state === "solving");
    if (faults.length) document.body.dataset.state = "refused";
  }

  #showContact(found, state) {
    this.shown = { ...found, state };
    showMarkup($("#patterns"), found.patterns);
    showMarkup($("#errors"), found.errors);
    $("#description").replaceChildren(...found.description.flatMap(part => [make("span", {}, part), " "]));
    $("#pin").disabled = false;
    document.body.classList.add("behind");
    document.body.classList.toggle("recut", designIn(state) !== this.#ranged);
    this.#showVerdict();
    dispatchEvent(new Event("contact-shown"));
  }

  #showDetails(found) {
    const { whole, headline, findings, warnings, figures, scene } = found;
    Object.assign(this.shown, { headline, findings, warnings, figures });
    if (this.pinned?.state === this.shown.state && whole) this.pinned = this.shown;
    this.sliders.forEach(slider => slider.showUsable(found.usable[slider.field.name] ?? undefined, found.module));
    $("#scene").hidden = !scene;
    if (scene) {
      this.#showScene ??= pairViewer($("#viewer"), scene);
      if ($("#paint-keys")) showMarkup($("#paint-keys"), found.paint_keys);
      this.#showScene(0, found.caption, scene);
    }
    this.#sections = whole ? found.sections : { ...this.#sections, ...found.sections };
    this.#fresh = Object.keys(found.sections);
    if (whole) {
      this.#later = figures;
      showMarkup($("#pressure"), found.pressure);
      showMarkup($("#more-findings"), found.more_findings);
      document.body.dataset.state = "ready";
      clearTimeout(this.#overdue);
      this.#overdue = null;
      document.body.classList.remove("overdue");
    }
    document.body.classList.remove("behind", "recut");
    this.#ranged = designIn(this.shown.state);
    this.#showVerdict();
    this.#open(this.#tab);
  }

  #showVerdict() {
    const { headline, findings, warnings } = this.shown;
    $("#verdict").className = `headline ${headline.status}`;
    $("#headline").textContent = headline.text;
    showMarkup($("#findings"), findings);
    showMarkup($("#cautions"), warnings);
    $("#to-warnings").textContent = $("#warnings strong")?.textContent ?? "";
    $("#to-warnings").hidden = !$("#warnings");
    this.#showNumbers();
  }

  #showNumbers() {
    const { figures } = this.shown;
    const awaited = ({ key }) => key.includes(".") && !figures.some(figure => figure.key === key);
    showFigures(figures, this.#later.filter(awaited), this.pinned);
    if (this.pinned && this.#tab === "Compare") this.#compare();
  }

  #compare() {
    if (!this.restore.isConnected) $("#compare").append(this.restore, make("div"));
    $("#compare").lastChild.replaceWith(comparison(this.pinned, this.shown));
  }

  #open(wanted) {
    const names = ["Contact", ...Object.keys(this.#sections), ...this.pinned ? ["Compare"] : []];
    const tab = this.#tab = names.includes(wanted) ? wanted : "Contact";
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
    $("#compare").hidden = tab !== "Compare";
    $("#section").hidden = !(tab in this.#sections);
    $("#section").classList.toggle("stale", !this.#fresh.includes(tab));
    showMarkup($("#section"), this.#sections[tab] ?? "");
    if (tab === "Compare") this.#compare();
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

function showTrouble(lead, faults) {
  $("#trouble").hidden = !faults.length;
  $("#trouble strong").textContent = lead;
  $("#trouble ul").replaceChildren(...faults.map(fault => make("li", {}, fault.message)));
}
