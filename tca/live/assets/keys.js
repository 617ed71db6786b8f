// The declared keys, and what people call them.

const OF_A_COUPLING = { pinion: "Hub", gear: "Sleeve" };

const capitalized = words => words.charAt(0).toUpperCase() + words.slice(1);
const withUnit = (text, unit) => `${text}${unit === "°" || !unit ? "" : " "}${unit}`;

// Each value within a table, with its path. A table that only turns something on counts as "on".
function leaves(value, path = []) {
  if (!isTable(value)) return value === undefined ? [] : [[path, value]];
  const inner = Object.entries(value).filter(([step]) => step !== ORIGIN)
    .flatMap(([step, held]) => leaves(held, [...path, Array.isArray(value) ? Number(step) : step]));
  return inner.length || path.length !== 1 || path[0] === "case" ? inner : [[path, "on"]];
}

class Keys {
  constructor(fields, draft) { Object.assign(this, { fields, draft }); }

  get isCoupling() { return this.draft.at(["pair", "kind"])?.toLowerCase() === "coupling"; }

  at(path) {
    const names = path.filter(step => typeof step === "string");
    return names.reduce((table, name) => table?.keys.find(key => key.name === name), { keys: this.fields });
  }

  label(path) { return (path.length === 1 && this.isCoupling && OF_A_COUPLING[path[0]]) || (this.at(path)?.label ?? path.at(-1)); }

  // As in "pinion tool pitch radius", leaving out the first `known` steps.
  words(path, known = 0) {
    const word = (step, depth) => typeof step === "number" ? step + 1 : this.label(path.slice(0, depth + 1)).toLowerCase();
    return path.map(word).slice(known).join(" ");
  }

  // With the key's unit, unless it has its own. For no text, what holds in an empty field.
  value(path, text) {
    const field = this.at(path), shown = text ?? field?.otherwise;
    if (!shown || shown.startsWith("required")) return "not set";
    return (Number.isNaN(Number(shown)) ? shown : withUnit(shown, field?.unit ?? "")) + (text === undefined ? " (default)" : "");
  }

  // A remedy, which is a table of texts by dotted key.
  remedy(changes) {
    const said = ([name, text], path = pathOf(name)) => text ? `set ${this.words(path)} to ${this.value(path, text)}` : `clear ${this.words(path)}`;
    return capitalized(Object.entries(changes).map(change => said(change)).join(", and "));
  }

  // An empty text removes the key. A number that becomes a table starts the parts which that needs.
  put(path, text) {
    const { draft } = this, above = path.slice(0, -1), table = this.at(above), single = draft.at(above);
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
