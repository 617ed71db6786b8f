// Opens the study, and joins the form, the sliders, the results and the top bar.

async function start() {
  const opened = await answer("open", { texts: {} });
  if (opened.faults) {
    document.body.dataset.state = "refused";
    $("#verdict").hidden = true;
    return showTrouble("The study cannot be opened. Mend the file, and reload this page.", opened.faults);
  }
  opened.texts.case ??= [{}];
  let { version } = opened, saved = JSON.stringify(opened.texts);
  const unsaved = () => JSON.stringify(draft.texts) !== saved;

  const draft = new Draft(opened.texts, show);
  const errors = opened.form.find(field => field.name === "case").keys.filter(key => opened.sliders.includes(key.name));
  const form = new Form(opened.form, draft, opened.sliders);
  const sliders = errors.map(field => new Slider(field, draft, form));
  const results = new Results(draft, form, sliders);
  $("#sliders").append(...sliders.map(slider => slider.element));

  // `reshaped` says that more than one value may have changed.
  function show(reshaped) {
    results.refresh();
    [form, ...sliders].forEach(part => reshaped ? part.build() : part.fill());
    const cases = draft.texts.case.map((held, index) => held.name ?? (JSON.stringify(draft.texts.case) === "[{}]" ? "ideal" : `case ${index + 1}`));
    if (JSON.stringify(cases) !== JSON.stringify([...$("#case").options].map(option => option.textContent))) {
      $("#case").replaceChildren(...cases.map(name => make("option", {}, name)));
    }
    $("#case").selectedIndex = draft.case;
    $("#remove-case").disabled = cases.length < 2;
    $("#undo").disabled = !draft.canUndo;
    $("#redo").disabled = !draft.canRedo;
    showFile();
  }

  function showFile() {
    document.title = $("#title").textContent = draft.texts.title || "Untitled pair";
    $("#file").textContent = (opened.has_file ? opened.name : "example") + (unsaved() ? ", changed" : "");
  }

  async function save() {
    const texts = structuredClone(draft.texts), found = await answer("save", { texts, version });
    if (found.faults) return showTrouble("Not saved.", found.faults);
    [version, saved] = [found.version, JSON.stringify(texts)];
    if ($("#trouble strong").textContent === "Not saved.") showTrouble("", []);
    showFile();
    if (!unsaved()) $("#file").append(", saved");
  }

  $("#case").onchange = () => draft.choose($("#case").selectedIndex);
  $("#add-case").onclick = () => draft.edit(() => {
    const { name, ...mounting } = draft.texts.case[draft.case];
    draft.case = draft.texts.case.push(structuredClone(mounting)) - 1;
  });
  $("#remove-case").onclick = () => draft.edit(() => {
    draft.texts.case.splice(draft.case, 1);
    draft.case = Math.max(draft.case - 1, 0);
  });
  $("#centre").onclick = () => draft.edit(() => sliders.forEach(slider => draft.put(slider.path, undefined)));
  $("#undo").onclick = () => draft.undo();
  $("#redo").onclick = () => draft.redo();
  $("#pin").onclick = () => results.pin();
  Object.assign($("#save"), { onclick: save, hidden: !opened.has_file });
  offerDownloads(draft, opened.name, opened.exports);

  addEventListener("keydown", event => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || $("#downloads").open) return;
    const button = { z: event.shiftKey ? "#redo" : "#undo", y: "#redo", s: opened.has_file ? "#save" : "#download" }[event.key.toLowerCase()];
    if (!button) return;
    event.preventDefault();
    if (event.target.timer) event.target.flush();
    $(button).click();
  });
  addEventListener("beforeunload", event => { if (unsaved()) event.preventDefault(); });
  show(true);
}

start();
