// Opens the study, and joins the form, the sliders, the results and the top bar.

function cannotStart(faults) {
  document.body.dataset.state = "refused";
  $("#verdict").hidden = true;
  showTrouble("The study cannot be opened. Mend the file, and reload this page.", faults);
}

async function start() {
  const offered = await answer("form", { texts: {} });
  if (offered.faults) return cannotStart(offered.faults);

  const draft = new Draft(show), keys = new Keys(offered.fields, draft);
  const form = new Form(keys, draft, ["name", ...offered.sliders]), files = new Files(draft, offered.place);
  const sliders = offered.sliders.map(name => new Slider(keys.at(["case", name]), draft, form));
  const results = new Results(draft, keys, new Findings(draft, keys, form), sliders, new Designs(files));
  let nameFillers = [], wasCoupling = null;
  $("#sliders").append(...sliders.map(slider => slider.element));

  // `reshaped` says that more than one value may have changed.
  function show(reshaped) {
    reshaped ||= keys.isCoupling !== wasCoupling;
    wasCoupling = keys.isCoupling;
    dismiss("step");
    results.refresh();
    [form, ...sliders].forEach(part => reshaped ? part.build() : part.fill());
    showCases(reshaped);
    $("#undo").disabled = !draft.canUndo;
    $("#redo").disabled = !draft.canRedo;
    files.refresh();
  }

  function showCases(reshaped) {
    const cases = draft.texts.case.map((held, index) => held.name ?? (JSON.stringify(draft.texts.case) === "[{}]" ? "ideal" : `case ${index + 1}`));
    if (JSON.stringify(cases) !== JSON.stringify([...$("#case").options].map(option => option.textContent))) {
      $("#case").replaceChildren(...cases.map(name => make("option", {}, name)));
    }
    $("#case").selectedIndex = draft.case;
    $("#remove-case").disabled = cases.length < 2;
    if (reshaped) {
      const field = { ...keys.at(["case", "name"]), otherwise: "Name" }, focused = $("#case-name").contains(document.activeElement);
      $("#case-name").replaceChildren(form.input(field, ["case", draft.case, "name"], nameFillers = []));
      if (focused) $("#case-name input").focus();
    }
    nameFillers.forEach(fill => fill());
  }

  $("#case").onchange = () => draft.choose($("#case").selectedIndex);
  $("#add-case").onclick = () => {
    draft.edit(() => {
      const { name, ...mounting } = copyOf(draft.texts.case[draft.case]);
      draft.case = draft.texts.case.push(mounting) - 1;
    });
    $("#case-name input").focus();
  };
  $("#remove-case").onclick = () => draft.edit(() => {
    draft.texts.case.splice(draft.case, 1);
    draft.case = Math.max(draft.case - 1, 0);
  });
  $("#centre").onclick = () => draft.edit(() => sliders.forEach(slider => slider.put(0)));
  $("#undo").onclick = () => { commitTyping(); draft.undo(); };
  $("#redo").onclick = () => { commitTyping(); draft.redo(); };
  $("#pin").onclick = () => { commitTyping(); results.pin(); };
  document.querySelectorAll("dialog .close").forEach(close => { close.onclick = () => close.closest("dialog").close(); });
  offerDownloads(files, keys, offered.exports);
  followRestarts(offered.place, () => results.refresh());

  addEventListener("keydown", event => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || $("dialog[open]")) return;
    const pressed = { z: event.shiftKey ? "#redo" : "#undo", y: "#redo", s: "#save", o: "#open" }[event.key.toLowerCase()];
    if (!pressed) return;
    event.preventDefault();
    commitTyping();
    $(pressed).click();
  });
  const faults = await files.begin();
  if (faults) cannotStart(faults);
}

start();
