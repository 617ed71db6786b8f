// The design being edited: the study's tables with text for values, the chosen case, and undo.

const MOST_UNDONE = 200;
const ORIGIN = "#";  // in an entry of a list: its index in the file, where its comments are

// A path is a list of names and indices. Its name is the key as refusals write it: case[1].name.
const nameOf = path => path.map(step => typeof step === "number" ? `[${step + 1}]` : `.${step}`).join("").slice(1);
const pathOf = name => name.split(/[.[\]]+/).filter(Boolean).map(step => /^\d+$/.test(step) ? step - 1 : step);
const copyOf = ({ [ORIGIN]: origin, ...entry } = {}) => structuredClone(entry);
const isTable = value => typeof value === "object" && value !== null;

class Draft {
  #past = []; #future = []; #gesture = null;

  // `opened` says which of the opened studies it is, and `folder` where that one's files lie.
  constructor(onChange) {
    Object.assign(this, { texts: {}, case: 0, opened: null, folder: "", onChange });
  }

  get state() { return JSON.stringify({ texts: this.texts, case: this.case, opened: this.opened, folder: this.folder }); }
  get canUndo() { return this.#past.length > 0; }
  get canRedo() { return this.#future.length > 0; }

  at(path) { return path.reduce((held, step) => isTable(held) ? held[step] : undefined, this.texts); }

  // Undefined removes a key, and each table that this leaves empty unless `kept` accepts its path.
  put(path, value, kept = () => false) {
    const above = path.slice(0, -1), last = path.at(-1);
    if (value !== undefined) {
      if (!isTable(this.at(above))) this.put(above, typeof last === "number" ? [] : {});
      this.at(above)[last] = value;
    } else if (isTable(this.at(above))) {
      const table = this.at(above);
      if (Array.isArray(table)) table.splice(last, 1); else delete table[last];
      const emptied = above.length && !Object.keys(table).length && typeof above.at(-1) !== "number";
      if (emptied && !kept(above)) this.put(above, undefined, kept);
    }
  }

  // Edits of one `gesture`, such as a drag, are undone together until `endGesture`.
  edit(change, gesture = null) {
    const before = this.state;
    change();
    if (this.state === before) return;
    if (gesture === null || gesture !== this.#gesture) this.#past = [...this.#past.slice(1 - MOST_UNDONE), before];
    this.#gesture = gesture;
    this.#future = [];
    this.onChange(gesture === null);
  }

  endGesture() { this.#gesture = null; }
  choose(index) { this.case = index; this.endGesture(); this.onChange(true); }
  undo() { this.#step(this.#past, this.#future); }
  redo() { this.#step(this.#future, this.#past); }

  #step(from, to) {
    if (!from.length) return;
    to.push(this.state);
    Object.assign(this, JSON.parse(from.pop()));
    this.#gesture = null;
    this.onChange(true);
  }
}
