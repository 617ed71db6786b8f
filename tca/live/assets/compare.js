// The figures above the pictures, and the pinned design beside the current one.

const LEADING = /^(transmission_error_um|backlash_mm|contact_ratio|pattern_margin_mm|loaded\.(max_pressure_mpa|transmission_error_um)|least\.\w+)$/;

const withUnit = ({ text, unit }) => unit === "°" ? `${text}°` : `${text} ${unit}`.trim();

// The change from the pinned figure, and whether it is for the better.
function change(now, pinned) {
  if (!now || !pinned) return make("span", {}, "–");
  if (now.text === pinned.text) return make("span", {}, "same");
  const texts = [now.text, pinned.text].map(text => text.replace("−", "-").replaceAll("\u202f", ""));
  const decimals = Math.max(...texts.map(text => text.match(/\.(\d+)/)?.[1].length ?? 0));
  const rise = parseFloat(texts[0]) - parseFloat(texts[1]);
  const better = rise > 0 === (now.worse === "low");
  const words = `${rise > 0 ? "+" : "−"}${Math.abs(rise).toFixed(decimals)}, ${better ? "better" : "worse"}`;
  return make("span", { className: better ? "better" : "worse" }, words);
}

// `stale` figures belong to an earlier design or mounting, and their new values are on the way.
function showFigures(figures, stale, pinned) {
  const all = [...figures, ...stale], has = key => all.some(figure => figure.key === key);
  const leads = ({ key }) => LEADING.test(key) || (key.endsWith("transmission_error_arcsec")
    && LEADING.test(key.replace("arcsec", "um")) && !has(key.replace("arcsec", "um")));
  $("#figures").replaceChildren(...all.filter(leads).map(figure => {
    const name = figure.label + (figure.key.startsWith("loaded.trans") ? ", loaded" : "");
    const before = pinned?.figures.find(({ key }) => key === figure.key);
    return make("div", { className: stale.includes(figure) ? "stale" : "", "data-key": figure.key, "data-value": figure.value },
      make("span", { title: name }, name), make("strong", {}, figure.text, make("small", {}, figure.unit)), pinned && change(figure, before));
  }));
}

function leaves(value, path = []) {
  if (!isTable(value)) return [[nameOf(path), value]];
  const inner = Object.entries(value).flatMap(([step, held]) => leaves(held, [...path, Array.isArray(value) ? Number(step) : step]));
  return inner.length || path.length > 1 ? inner : [[nameOf(path), "on"]];
}

// The chosen case stands for them all, so that two cases can be compared too.
function inputsOf(state) {
  const { texts, case: index } = JSON.parse(state);
  return new Map(leaves({ ...texts, case: texts.case[index] }));
}

function tableOf(head, rows) {
  const line = ([name, ...cells]) => make("tr", {}, make("th", {}, name), cells.map(cell => make("td", {}, cell)));
  const heads = make("thead", {}, make("tr", {}, head.map(name => make("th", {}, name))));
  return make("div", { className: "table scroll" }, make("table", {}, heads, make("tbody", {}, rows.map(line))));
}

function comparison(pinned, current) {
  const [before, after] = [pinned, current].map(({ state }) => inputsOf(state));
  const inputs = [...new Set([...before.keys(), ...after.keys()])].filter(name => before.get(name) !== after.get(name));
  const figures = [...new Map([...pinned.figures, ...current.figures].map(figure => [figure.key, figure])).values()].map(figure => {
    const [old, now] = [pinned, current].map(each => each.figures.find(({ key }) => key === figure.key));
    const name = [figure.group, figure.label].filter(Boolean).join(": ");
    return [name, old ? withUnit(old) : "–", now ? withUnit(now) : "–", change(now, old)];
  });
  const pictures = [["Pinned", pinned], ["Current", current]].map(([name, { headline, patterns, errors }]) => {
    const drawings = make("div");
    showMarkup(drawings, patterns + errors);
    return make("div", {}, make("h3", {}, name), make("p", { className: `headline ${headline.status}` }, headline.text), drawings);
  });
  const changed = inputs.map(name => [name, before.get(name) ?? "–", after.get(name) ?? "–"]);
  return make("div", { className: "sides" },
    changed.length ? tableOf(["Input", "Pinned", "Current"], changed) : make("p", { className: "lead" }, "This is the pinned design. Change something to compare."),
    tableOf(["Result", "Pinned", "Current", "Change"], figures), pictures);
}
