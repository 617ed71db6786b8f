// The figures above the pictures, and the pinned design beside the current one.

const AWAITED = "…";

const judged = (words, better) => better === null ? make("span", {}, words)
  : make("span", { className: better ? "better" : "worse" }, `${words}, ${better ? "better" : "worse"}`);

// The change from the pinned figure, and whether it is for the better, if either end is.
function change(now, pinned) {
  if (!now || !pinned) return make("span", {}, "–");
  if (now.text === pinned.text) return make("span", {}, "same");
  const texts = [now.text, pinned.text].map(text => text.replace("−", "-").replaceAll("\u202f", ""));
  const decimals = Math.max(...texts.map(text => text.match(/\.(\d+)/)?.[1].length ?? 0));
  const rise = parseFloat(texts[0]) - parseFloat(texts[1]);
  return judged(`${rise > 0 ? "+" : "−"}${Math.abs(rise).toFixed(decimals)}`, now.worse && rise > 0 === (now.worse === "low"));
}

// Each tile has its place, with a figure or without. `stale` figures belong to an earlier design or
// mounting, and their new values are on the way.
function showFigures(tiles, figures, stale, pinned) {
  const named = (some, wanted) => some.find(({ key }) => key === wanted), all = [...figures, ...stale];
  $("#figures").replaceChildren(...tiles.map(([label, ...keys]) => {
    const figure = keys.map(key => named(all, key)).find(Boolean), coast = figure && named(all, `coast.${figure.key}`);
    const data = figure && { className: stale.includes(figure) ? "stale" : "", title: figure.label, "data-key": figure.key, "data-value": figure.value };
    return make("div", data, make("span", { className: "name" }, label),
      make("strong", {}, figure?.text ?? "–", make("small", {}, figure?.unit)),
      coast && make("span", { className: stale.includes(coast) ? "stale" : "" }, `coast ${coast.text}`),
      pinned && change(figure, figure && named(pinned.figures ?? [], figure.key)));
  }));
}

// The chosen case stands for them all, so that two cases can be compared too.
function inputsOf(state) {
  const { texts, case: index } = JSON.parse(state);
  return new Map(leaves({ ...texts, case: texts.case[index] }).map(([path, text]) => [nameOf(path), text]));
}

function tableOf(head, rows) {
  const line = ([name, ...cells]) => make("tr", {}, make("th", {}, name), cells.map(cell => make("td", {}, cell)));
  const heads = make("thead", {}, make("tr", {}, head.map(name => make("th", {}, name))));
  const table = make("div", { className: "scroll" }, make("table", {}, heads, make("tbody", {}, rows.map(line))));
  watchWidth(table);
  return make("div", { className: "table" }, table);
}

function rangeRow({ name, label, unit }, pinned, current) {
  const [old, now] = [pinned, current].map(({ usable }) => usable?.[name]);
  const texts = [old, now].map(range => range === undefined ? AWAITED : range ? withUnit(range.map(inward).join(" to "), unit) : "none");
  if (texts.includes(AWAITED) || texts[0] === texts[1]) return [label, ...texts, texts.includes(AWAITED) ? AWAITED : "same"];
  const reaches = range => (range ?? [0, 0]).map(end => Math.abs(parseFloat(inward(end).replace("−", "-"))));
  const gains = reaches(now).map((reach, end) => reach - reaches(old)[end]);
  const wider = gains.every(gain => gain >= 0), narrower = gains.every(gain => gain <= 0);
  return [label, ...texts, wider === narrower ? "shifted" : judged(wider ? "wider" : "narrower", wider)];
}

function comparison(pinned, current, keys, errors) {
  const sides = draw => make("div", { className: "sides" }, [["Pinned", pinned], ["Current", current]].map(
    ([name, shown]) => make("div", {}, make("h3", {}, name), draw(shown))));
  const verdicts = sides(({ headline = { status: "plain", text: AWAITED } }) => make("p", { className: `headline ${headline.status}` }, headline.text));
  const ranges = errors.map(field => rangeRow(field, pinned, current));

  const [before, after] = [pinned, current].map(({ state }) => inputsOf(state));
  const inputs = [...new Set([...before.keys(), ...after.keys()])].filter(name => before.get(name) !== after.get(name)).map(name => {
    const path = pathOf(name);
    return [capitalized(keys.words(path)), ...[before, after].map(texts => keys.value(path, texts.get(name)))];
  });

  const both = [pinned.figures ?? [], current.figures];
  const figures = [...new Map(both.flat().map(figure => [figure.key, figure])).values()].map(figure => {
    const [old, now] = both.map(some => some.find(({ key }) => key === figure.key));
    const cell = (found, { whole }) => found ? withUnit(found.text, found.unit) : whole ? "–" : AWAITED;
    return [[figure.group, figure.label].filter(Boolean).join(": "), cell(old, pinned), cell(now, current), change(now, old)];
  });
  const pictures = sides(({ patterns = "", errors: curves = "" }) => {
    const drawings = make("div");
    showMarkup(drawings, patterns + curves);
    return drawings;
  });
  return make("div", {}, verdicts, tableOf(["Usable range", "Pinned", "Current", "Change"], ranges),
    inputs.length ? tableOf(["Input", "Pinned", "Current"], inputs) : make("p", { className: "lead" }, "This is the pinned design. Change something to compare."),
    tableOf(["Result", "Pinned", "Current", "Change"], figures), pictures);
}
