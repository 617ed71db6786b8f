// The form, from the declared keys. Tables with the same keys, such as pinion and gear, share rows.

const TYPING_PAUSE = 700;  // ms, after which a field counts without Enter
const NEXT = ["load", "mounting", "material", "capacity", "lubricant"];  // after the gears; the first is unfolded
const ELSEWHERE = { sweep: "tca run", optimize: "tca optimize" };
const FOR_SIZING = ["size", "load", "material", "capacity", "mounting"];  // first and unfolded, in a study of requirements
const TITLES = { mounting: "Mounting by design", size: "Size from requirements" };
const HINT = "Values take units, as in “0.125 in” or “20 um”. ↑ and ↓ step a number. Grey text is what holds in an empty field.";

// A number with its last digit stepped, and its unit kept.
function stepped(text, steps, whole) {
  const [, number, decimals = "", rest] = text.match(/^([-+]?\d+(\.\d*)?)(\s*[^\d/,]*)$/) ?? [];
  if (!number) return text;
  const places = whole ? 0 : Math.max(decimals.length - 1, Math.abs(number) < 2 && !rest ? 1 : 0);
  return (Number(number) + steps * 10 ** -places).toFixed(places) + rest;
}

// What is being typed counts now, without waiting for Enter or a pause.
const commitTyping = () => document.querySelectorAll("input").forEach(input => input.timer && input.flush());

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
    if (input.value.trim() === input.counted) return;  // a browser reports a change again as a field goes
    if (input.isConnected) commit(input.counted = input.value.trim());
  };
  input.oninput = () => { clearTimeout(input.timer); input.timer = setTimeout(input.flush, TYPING_PAUSE); };
  input.onkeydown = event => {
    if (event.key === "Enter") input.flush();
    const steps = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!steps || !field.numeric || field.listed) return;
    event.preventDefault();
    const from = input.value || (field.fine && !Number(input.placeholder) ? "0 um" : input.placeholder);
    input.value = stepped(from, steps, field.whole);
    if (input.value === input.placeholder) input.value = "";
    input.flush();
  };
  return input;
}

class Form {
  #open = new Map(); #fillers = []; #putAside = {}; #study = null;

  // A case's keys that are named in `elsewhere` stand by the sliders, and have no row here.
  constructor(keys, draft, elsewhere) {
    Object.assign(this, { keys, fields: keys.fields, draft, elsewhere });
    const help = event => { $("#help").textContent = event.target.dataset.help ?? HINT; };
    document.addEventListener("focusin", help);
    document.addEventListener("focusout", () => draft.endGesture());
    document.addEventListener("keyup", event => { if (event.key === "Enter") draft.endGesture(); });
    $("#help").textContent = HINT;
  }

  build() {
    if (this.#study !== this.draft.opened) {  // nothing of the study before is carried over
      [this.#study, this.#putAside] = [this.draft.opened, {}];
      this.#open.clear();
      $("#form").scrollTop = 0;
    }
    const sized = this.draft.at(["size"]) !== undefined;  // then the gears are what is sought
    const focused = document.activeElement.name, scrolled = $("#form").scrollTop;
    this.#fillers = [];
    const tables = this.#grouped(this.fields.filter(field => field.keys.length));
    const place = ([field]) => sized && FOR_SIZING.includes(field.name) ? FOR_SIZING.indexOf(field.name) - 9
      : field.required ? -1 : [...NEXT, field.name].indexOf(field.name);
    const sections = tables.sort((a, b) => place(a) - place(b)).map(group => this.#section(group, place(group) <= (sized ? -2 : 0)));
    const values = this.fields.filter(field => !field.keys.length).map(field => this.#row(field, [[]]));
    $("#form").replaceChildren(...values, ...sections.filter(Boolean));
    this.fill();
    $("#form").scrollTop = scrolled;
    if (focused) document.getElementsByName(focused)[0]?.focus({ preventScroll: true });
  }

  fill() { this.#fillers.forEach(fill => fill()); }

  // Each stands beside its key's field, if that is on the page.
  showFaults(faults) {
    document.querySelectorAll(".fault").forEach(fault => fault.remove());
    document.querySelectorAll("[aria-invalid]").forEach(field => {
      ["aria-invalid", "aria-describedby"].forEach(name => field.removeAttribute(name));
    });
    faults.forEach((fault, index) => {
      const field = this.#fieldOf(fault.key);
      if (!field) return;
      field.setAttribute("aria-invalid", true);
      field.setAttribute("aria-describedby", `fault-${index}`);
      const words = field.name === fault.key ? fault.reason : fault.message;
      field.closest(".row, .slider, #case-bar, details").append(make("p", { className: "fault", id: `fault-${index}` }, capitalized(words)));
      for (let fold = field; (fold = fold.parentElement.closest("details"));) fold.open = true;
      if (field === document.activeElement) $(`#fault-${index}`).scrollIntoView({ block: "nearest" });
    });
  }

  // Go to a key's field, in whichever case it is.
  reveal(key) {
    const [table, index] = pathOf(key);
    if (table === "case" && index in this.draft.texts.case && index !== this.draft.case) this.draft.choose(index);
    this.#fieldOf(key)?.focus();
  }

  // The key's own field, or else the field or the fold of the nearest table round it.
  #fieldOf(key) {
    for (let path = pathOf(key ?? ""); path.length && path.join() !== "case"; path = path.slice(0, -1)) {
      const [field] = [...document.getElementsByName(nameOf(path)), ...document.getElementsByName(`${nameOf(path)}:`)];
      if (field) return field;
    }
    return null;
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
      const keys = field.keys.filter(key => !this.elsewhere.includes(key.name)), own = ["case", this.draft.case];
      return keys.length && this.#fold("case", "This case", keys.map(key => [...own, key.name]), false, this.#table(keys, [own]));
    }
    const labels = paths.map(path => this.keys.label(path));
    const title = TITLES[field.name] ?? capitalized(labels.join(" and ").toLowerCase());
    const heads = group[1] && make("div", { className: "row heads" }, make("span"), labels.map(label => make("span", {}, label)));
    const note = field.name in ELSEWHERE ? `The page only keeps these keys. ${ELSEWHERE[field.name]} uses them.` : field.help;
    const body = [
      !group[1] && !field.required && make("p", { className: "note" }, note),
      field.optional && this.#switch(field), heads, this.#table(field.keys, paths),
    ];
    return this.#fold(field.name, title, paths, open, body);
  }

  // A table whose presence asks for something, such as a load. Off, it is remembered.
  #switch(field) {
    const { draft } = this, path = [field.name], box = make("input", { type: "checkbox", name: field.name });
    box.onchange = () => draft.edit(() => {
      if (!box.checked) this.#putAside[field.name] = draft.at(path);
      draft.put(path, box.checked ? this.#putAside[field.name] ?? {} : undefined);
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
    const parts = this.#fold(id, title, paths.filter(path => isTable(this.draft.at(path))), held(isTable), this.#table(field.keys, paths));
    parts.classList.add("parts");
    return [this.#row(field, owners), parts];
  }

  #list(field, path) {
    const { draft } = this, entries = Array.isArray(draft.at(path)) ? draft.at(path) : [];
    const editing = (words, name, change) => button(words, () => draft.edit(change), { name });
    return [
      entries.map((entry, index) => make("div", { className: "entry" }, this.#table(field.keys, [[...path, index]]),
        editing(`Remove row ${index + 1}`, nameOf([...path, index]), () => draft.put([...path, index], undefined)))),
      editing(`Add a row to ${nameOf(path)}`, `${nameOf(path)}+`, () => draft.put([...path, entries.length], copyOf(entries.at(-1)))),
    ];
  }

  // While it is closed, its summary lists the values that are set under `paths`.
  #fold(id, title, paths, open, body) {
    const badge = make("small"), fold = make("details", { open: this.#open.get(id) ?? Boolean(open) }, make("summary", {}, title, badge), body);
    fold.firstChild.setAttribute("name", `${id}:`);
    let wasOpen = fold.open;  // a fold that is made open is reported as toggled too
    fold.ontoggle = () => { if (fold.open !== wasOpen) this.#open.set(id, wasOpen = fold.open); };
    const known = path => id.endsWith("…") || id === "case" ? path.length - 1 : path.length;
    this.#fillers.push(() => {
      const owners = [...new Set(paths.map(([owner]) => owner))];
      const lines = owners.map(owner => {
        const said = paths.filter(path => path[0] === owner).flatMap(within => leaves(this.draft.at(within), within)
          .map(([path, text]) => `${this.keys.words(path, known(within))} ${this.keys.value(path, text)}`.trim()));
        return said.length && `${owners[1] ? `${this.keys.label([owner])}: ` : ""}${said.join(", ")}`;
      });
      const words = lines.filter(Boolean).join("\n");
      if (badge.title !== words) badge.title = badge.textContent = words;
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
      if (text || typeof draft.at(path) === "string") draft.edit(() => this.keys.put(path, text), name);
    });
    fillers.push(() => {
      const value = draft.at(path), text = typeof value === "string" ? value : "";
      if (input.timer) return;
      if (input.options && ![...input.options].some(option => option.value === text)) input.append(make("option", {}, text));
      if (input.value.trim() !== text) input.value = text;
      input.counted = text;
      input.placeholder = isTable(value) ? "as below" : placeholder;
      input.classList.toggle("empty", !text);
    });
    return input;
  }
}
