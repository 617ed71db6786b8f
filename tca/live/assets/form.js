// The form, from the declared keys. Tables with the same keys, such as pinion and gear, share rows.

const TYPING_PAUSE = 700;  // ms, after which a field counts without Enter
const NEXT = ["load", "material", "capacity", "lubricant"];  // after the gears; the first is unfolded
const ELSEWHERE = { sweep: "tca run", optimize: "tca optimize" };
const HINT = "Values take units, as in “0.125 in” or “20 um”. ↑ and ↓ step a number. Grey text is what holds in an empty field.";

// A number with its last digit stepped, and its unit kept.
function stepped(text, steps, whole) {
  const [, number, decimals = "", rest] = text.match(/^([-+]?\d+(\.\d*)?)(\s*[^\d/,]*)$/) ?? [];
  if (!number) return text;
  const places = whole ? 0 : Math.max(decimals.length - 1, Math.abs(number) < 2 && !rest ? 1 : 0);
  return (Number(number) + steps * 10 ** -places).toFixed(places) + rest;
}

// A field for one value. `commit` is given its text.
function valueInput(field, properties, commit = () => {}) {
  if (field.words.length && !field.numeric && !field.listed) {
    const otherwise = make("option", { value: "" }, properties.placeholder && `${properties.placeholder} (default)`);
    const select = make("select", properties, otherwise, field.words.map(word => make("option", {}, word)));
    select.onchange = () => commit(select.value);
    return select;
  }
  const input = make("input", { type: "text", autocomplete: "off", spellcheck: false, ...properties });
  input.onchange = input.flush = () => {
    clearTimeout(input.timer);
    input.timer = null;
    if (input.isConnected) commit(input.value.trim());
  };
  input.oninput = () => { clearTimeout(input.timer); input.timer = setTimeout(input.flush, TYPING_PAUSE); };
  input.onkeydown = event => {
    const steps = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!steps || !field.numeric || field.listed) return;
    event.preventDefault();
    input.value = stepped(input.value || input.placeholder, steps, field.whole);
    if (input.value === input.placeholder) input.value = "";
    input.flush();
  };
  return input;
}

class Form {
  #open = new Map(); #fillers = [];

  // The keys named in `sliding` have sliders, and no row here.
  constructor(fields, draft, sliding) {
    Object.assign(this, { fields, draft, sliding });
    const help = event => { $("#help").textContent = event.target.dataset.help ?? HINT; };
    document.addEventListener("focusin", help);
    document.addEventListener("focusout", () => draft.endGesture());
    $("#help").textContent = HINT;
  }

  build() {
    const focused = document.activeElement.name, scrolled = $("#form").scrollTop;
    this.#fillers = [];
    const tables = this.#grouped(this.fields.filter(field => field.keys.length));
    const place = ([field]) => field.required ? -1 : [...NEXT, field.name].indexOf(field.name);
    const sections = tables.sort((a, b) => place(a) - place(b)).map(group => this.#section(group, place(group) <= 0));
    const values = this.fields.filter(field => !field.keys.length).map(field => this.#row(field, [[]]));
    $("#form").replaceChildren(...values, ...sections);
    this.fill();
    $("#form").scrollTop = scrolled;
    if (focused) document.getElementsByName(focused)[0]?.focus({ preventScroll: true });
  }

  fill() { this.#fillers.forEach(fill => fill()); }

  // Each stands beside its key's field, or else beside the field that was last changed.
  showFaults(faults) {
    document.querySelectorAll(".fault").forEach(fault => fault.remove());
    document.querySelectorAll("[aria-invalid]").forEach(field => {
      ["aria-invalid", "aria-describedby"].forEach(name => field.removeAttribute(name));
    });
    faults.forEach((fault, index) => {
      let name = fault.key ?? "", field = null;
      while (name && !(field = document.getElementsByName(name)[0])) name = name.replace(/(^|\.|\[)[^.[]*$/, "");
      const words = field ? fault.explanation[0].toUpperCase() + fault.explanation.slice(1) : fault.message;
      field ??= document.getElementsByName(this.draft.lastEdited)[0];
      if (!field) return;
      field.setAttribute("aria-invalid", true);
      field.setAttribute("aria-describedby", `fault-${index}`);
      field.closest(".row, .slider, details").append(make("p", { className: "fault", id: `fault-${index}` }, words));
      for (let fold = field; (fold = fold.parentElement.closest("details"));) fold.open = true;
      if (field === document.activeElement) $(`#fault-${index}`).scrollIntoView({ block: "nearest" });
    });
  }

  #grouped(fields) {
    const groups = new Map();
    for (const field of fields) {
      const keys = JSON.stringify(field.keys);
      groups.set(keys, [...groups.get(keys) ?? [], field]);
    }
    return [...groups.values()];
  }

  #section(group, open) {
    const [field] = group, paths = group.map(({ name }) => [name]);
    if (field.name === "case") {
      const keys = field.keys.filter(key => !this.sliding.includes(key.name));
      return this.#fold("case", "This case", [], false, this.#table(keys, [["case", this.draft.case]]));
    }
    const title = group.map(({ label }, index) => index ? label.toLowerCase() : label).join(" and ");
    const heads = group[1] && make("div", { className: "row heads" }, make("span"), group.map(({ label }) => make("span", {}, label)));
    const note = field.name in ELSEWHERE ? `The page only keeps these keys. ${ELSEWHERE[field.name]} uses them.` : field.help;
    const body = [
      !group[1] && !field.required && make("p", { className: "note" }, note),
      field.optional && this.#switch(field), heads, this.#table(field.keys, paths),
    ];
    return this.#fold(field.name, title, open ? [] : paths, open, body);
  }

  // A table whose presence asks for something, such as a load. Off, it is remembered.
  #switch(field) {
    const { draft } = this, path = [field.name], box = make("input", { type: "checkbox", name: field.name });
    box.onchange = () => draft.edit(() => {
      if (!box.checked) field.putAside = draft.at(path);
      draft.put(path, box.checked ? field.putAside ?? {} : undefined);
    });
    this.#fillers.push(() => { box.checked = draft.at(path) !== undefined; });
    return make("div", { className: "row" }, make("label", { className: "switch" }, box, `Use ${field.label.toLowerCase()}`));
  }

  // Common keys, then the others in one fold, then a fold for each larger table.
  #table(fields, owners) {
    const tables = fields.filter(field => field.section && (!field.optional || field.keys.some(key => key.section)));
    const values = fields.filter(field => !tables.includes(field)), some = values.some(field => field.common);
    const rest = some ? values.filter(field => !field.common) : [], shown = field => this.#key(field, owners);
    const paths = rest.flatMap(field => owners.map(owner => [...owner, field.name]));
    return [
      values.filter(field => !rest.includes(field)).map(shown),
      rest.length > 0 && this.#fold(`${nameOf(owners[0])}…`, "More", paths, false, rest.map(shown)),
      tables.map(shown),
    ];
  }

  #key(field, owners) {
    const paths = owners.map(owner => [...owner, field.name]), id = nameOf(paths[0]);
    const held = kind => paths.some(path => kind(this.draft.at(path)));
    if (!field.keys.length) return this.#row(field, owners);
    const note = make("p", { className: "note" }, field.help);
    if (field.listed) {
      const body = [note, !held(Array.isArray) && this.#row({ ...field, label: "File", unit: "" }, owners), paths.map(path => this.#list(field, path))];
      return this.#fold(id, field.label, paths, false, body);
    }
    if (field.section) return this.#fold(id, field.label, paths, false, [note, this.#table(field.keys, paths)]);
    const title = `or by ${field.keys.map(key => key.label.toLowerCase()).join(", ")}`;
    const parts = this.#fold(id, title, [], held(isTable), this.#table(field.keys, paths));
    parts.classList.add("parts");
    return [this.#row(field, owners), parts];
  }

  #list(field, path) {
    const { draft } = this, entries = Array.isArray(draft.at(path)) ? draft.at(path) : [];
    const button = (words, name, change) => make("button", { name, onclick: () => draft.edit(change) }, words);
    return [
      entries.map((entry, index) => make("div", { className: "entry" }, this.#table(field.keys, [[...path, index]]),
        button(`Remove row ${index + 1}`, nameOf([...path, index]), () => draft.put([...path, index], undefined)))),
      button(`Add a row to ${nameOf(path)}`, `${nameOf(path)}+`, () => draft.put([...path, entries.length], { ...entries.at(-1) })),
    ];
  }

  // Its summary counts the values that are set under `paths`.
  #fold(id, title, paths, open, body) {
    const count = value => isTable(value) ? Object.values(value).reduce((sum, inner) => sum + count(inner), 0) : Number(value !== undefined);
    const badge = make("small"), fold = make("details", { open: this.#open.get(id) ?? Boolean(open) }, make("summary", {}, title, badge), body);
    fold.firstChild.setAttribute("name", `${id}:`);
    fold.ontoggle = () => this.#open.set(id, fold.open);
    this.#fillers.push(() => {
      const values = paths.map(path => this.draft.at(path)).filter(value => value !== undefined);
      badge.textContent = count(values) ? `${count(values)} set` : values.length ? "on" : "";
    });
    return fold;
  }

  #row(field, owners) {
    const inputs = owners.map(owner => this.input(field, [...owner, field.name]));
    const label = make("label", { htmlFor: inputs[0].id }, field.label, field.unit && make("small", {}, field.unit));
    return make("div", { className: "row" }, label, inputs);
  }

  input(field, path, fillers = this.#fillers) {
    const { draft } = this, name = nameOf(path), otherwise = field.otherwise ?? "";
    const choices = field.words.length && (field.numeric || field.listed) ? ` Words: ${field.words.join(", ")}.` : "";
    const placeholder = otherwise.startsWith("required") ? "" : otherwise;
    const empty = placeholder ? ` If empty: ${otherwise}.` : otherwise && ` It is ${otherwise}.`;
    const help = `${name}: ${field.help}${choices}${empty}`;
    const spoken = `${path.slice(0, -1).filter(step => typeof step === "string").join(" ")} ${field.label} ${field.unit}`.trim();
    const properties = { name, id: `key-${name}`, title: help, placeholder, "aria-label": spoken, "data-help": help };
    const input = valueInput(field, properties, text => {
      if (text || typeof draft.at(path) === "string") draft.edit(() => this.#put(path, text), name);
    });
    fillers.push(() => {
      const value = draft.at(path), text = typeof value === "string" ? value : "";
      if (input.timer) return;
      if (input.options && ![...input.options].some(option => option.value === text)) input.append(make("option", {}, text));
      if (input.value.trim() !== text) input.value = text;
      input.placeholder = isTable(value) ? "as below" : placeholder;
      input.classList.toggle("empty", !text);
    });
    return input;
  }

  #fieldAt(path) {
    const names = path.filter(step => typeof step === "string");
    return names.reduce((table, name) => table.keys.find(key => key.name === name), { keys: this.fields });
  }

  #put(path, text) {
    const { draft } = this, above = path.slice(0, -1), table = this.#fieldAt(above), single = draft.at(above);
    // A number that becomes a table starts the parts which that table needs.
    if (text && above.length && !table.section && !isTable(single)) {
      const start = single ?? table.otherwise;
      const needed = /^[-+.\d]/.test(start) ? table.keys.filter(key => key.required && key.numeric) : [];
      draft.put(above, Object.fromEntries(needed.map(key => [key.name, start])));
    }
    const kept = emptied => emptied.length === 1 && this.fields.some(
      field => field.name === emptied[0] && (field.required || (field.optional && field.may_be_empty)));
    draft.put(path, text || undefined, kept);
  }
}
