// The warnings and the refusals, with a button for each remedy and a way to what they are about.

const SEVERITIES = { fail: "bad", caution: "caution" };

class Findings {
  #listed = null;

  constructor(draft, keys, form) { Object.assign(this, { draft, keys, form }); }

  showWarnings(warnings) {
    const listed = JSON.stringify([warnings, this.draft.case]);
    if (listed === this.#listed) return;
    this.#listed = listed;
    const title = `${warnings.length} warning${warnings.length > 1 ? "s" : ""}`;
    const item = warning => make("li", { className: SEVERITIES[warning.severity] ?? "" }, warning.message,
      make("span", { className: "actions" }, this.#remedies(warning), this.#toCase(warning.case)));
    const list = make("div", { className: "warnings" }, make("strong", {}, title), make("ul", {}, warnings.map(item)));
    $("#cautions").replaceChildren(...warnings.length ? [list] : []);
    Object.assign($("#to-warnings"), { textContent: title, hidden: !warnings.length });
    const curable = warnings.find(warning => warning.remedies?.length && warning.severity === warnings[0].severity);
    $("#remedies").hidden = !curable;
    $("#remedies").replaceChildren(...curable ? [make("span", { title: curable.message }, curable.message), ...this.#remedies(curable)] : []);
  }

  showFaults(lead, faults) {
    this.form.showFaults(faults);
    const way = ({ key }) => key && this.keys.at(pathOf(key)) && button("Show the field", () => this.form.reveal(key));
    showTrouble(lead, faults, fault => make("span", { className: "actions" }, this.#remedies(fault), way(fault)));
  }

  #toCase(index) {
    return Number.isInteger(index) && index !== this.draft.case && button("Show that case", () => this.draft.choose(index));
  }

  #remedies({ remedies = [] }) {
    const { draft, keys } = this;
    return remedies.map(changes => button(keys.remedy(changes), () => {
      draft.edit(() => Object.entries(changes).forEach(([name, text]) => keys.put(pathOf(name), text)));
      notify("step", `Done: ${keys.remedy(changes)}.`, [button("Undo", () => draft.undo())]);
    }, { className: "remedy" }));
  }
}

function showTrouble(lead, faults, actions = () => null) {
  $("#trouble").hidden = !faults.length;
  $("#trouble strong").textContent = lead;
  $("#trouble ul").replaceChildren(...faults.map(fault => make("li", {}, fault.message, actions(fault))));
}
