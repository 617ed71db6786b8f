// Opening and saving studies, and keeping unsaved work in the browser.

// Under the `place` of the served study. A tab prefers its own work to that of other tabs.
class Keeping {
  constructor(place) { this.key = `tca-design-${place}`; }

  recall() {
    try { return JSON.parse(sessionStorage.getItem(this.key) ?? localStorage.getItem(this.key)); } catch { return null; }
  }

  keep(work, unsaved) {
    const text = JSON.stringify(work);
    try {
      if (unsaved) localStorage.setItem(this.key, text);
      else if (localStorage.getItem(this.key) === sessionStorage.getItem(this.key)) localStorage.removeItem(this.key);
      sessionStorage.setItem(this.key, text);
    } catch {
      if (unsaved) notify("keeping", "This browser will not store your changes, so save before you reload.");
    }
  }
}

class Files {
  // Each study that was opened, as the server described it. `saved` is what its file holds.
  // The draft names one by its index, so that Undo goes back to the one before.
  #opened = []; #outcome = "";

  constructor(draft, place) {
    Object.assign(this, { draft, keeping: new Keeping(place) });
    $("#open").onclick = () => this.#offer();
    $("#upload").onchange = ({ target }) => target.files[0] && this.#upload(target);
    $("#save").onclick = () => this.current.file ? this.#save() : this.#askName();
    $("#copy").onclick = () => this.#copy();
    $("#copy-name").onkeydown = event => { if (event.key === "Enter") { event.preventDefault(); this.#copy(); } };
    addEventListener("beforeunload", event => { commitTyping(); if (this.unsaved) event.preventDefault(); });
    addEventListener("pagehide", commitTyping);
  }

  get current() { return this.#opened[this.draft.opened]; }
  get unsaved() { return Boolean(this.current) && JSON.stringify(this.draft.texts) !== this.current.saved; }

  // What the server needs to write the draft into its study's text.
  get request() { return { ...this.current, saved: undefined, texts: this.draft.texts }; }

  // The file as it is on disk, and then any work that was not saved. Returns the faults, if neither.
  async begin() {
    const kept = this.keeping.recall(), file = kept?.opened.file;
    const unsaved = kept && JSON.stringify(kept.texts) !== kept.opened.saved;
    let found = await answer("open", { texts: {}, file });
    if (found.faults && file && !unsaved) found = await answer("open", { texts: {} });
    if (found.faults && !unsaved) return found.faults;
    const restore = () => Object.assign(this.draft, { texts: kept.texts, case: kept.case, folder: kept.opened.folder, opened: this.#opened.push(kept.opened) - 1 });
    if (found.faults) restore(); else this.#take(found);
    if (!found.faults && kept && (unsaved || !file)) this.draft.edit(restore); else this.draft.onChange(true);
    if (unsaved) notify("step", "Your unsaved changes are back.", [!found.faults && button("Discard them", () => this.draft.undo())]);
    return null;
  }

  // Put another study in the form, as one step that can be undone.
  #show(found, words) {
    const before = this.current.name, lost = this.unsaved;
    this.draft.edit(() => this.#take(found));
    dismiss("file");
    notify("step", words + (lost ? ` Undo returns to your unsaved changes to ${before}.` : ""), [button("Undo", () => this.draft.undo())]);
  }

  refresh() {
    const { draft, current, unsaved } = this;
    if (unsaved && this.#outcome === "saved") this.#outcome = "";
    if (!unsaved && this.#outcome === "not saved") this.#outcome = "";
    document.title = $("#title").textContent = draft.texts.title || "Untitled";
    $("#file").textContent = [current.file ?? "no file yet", this.#outcome || (unsaved && "changed")].filter(Boolean).join(", ");
    $("#save").textContent = current.file ? "Save" : "Save as…";
    this.keeping.keep({ opened: current, texts: draft.texts, case: draft.case }, unsaved);
  }

  #take({ texts, ...opened }) {
    texts.case ??= [{}];
    this.#outcome = "";
    opened.saved = JSON.stringify(texts);
    Object.assign(this.draft, { texts, case: 0, folder: opened.folder, opened: this.#opened.push(opened) - 1 });
  }

  async open(asked, name) {
    const found = await answer("open", { texts: {}, ...asked });
    if (found.faults && $("#library").open) return showNotes("#library-notes", found.faults);
    if (found.faults) return notify("file", `Not opened. ${messagesOf(found.faults)}`, [], "bad");
    $("#library").close();
    this.#show(found, `Opened ${name}.`);
  }

  #upload(input) {
    const [file] = input.files, reader = new FileReader();
    reader.onload = () => this.open({ upload: reader.result.split(",")[1] ?? "", name: file.name }, `a copy of ${file.name}`);
    reader.readAsDataURL(file);
    input.value = "";
  }

  async #offer() {
    const found = await answer("listing", { texts: {} });
    if (found.faults) return notify("file", messagesOf(found.faults), [], "bad");
    const start = (name, words) => button(name, () => this.open({ start: name }, words));
    $("#starts").replaceChildren(...found.starts.map(name => start(name, `a new study: ${name.toLowerCase()}`)));
    $("#examples").replaceChildren(...Object.entries(found.examples).flatMap(([name, words]) => [start(name, `the example ${name}`), make("span", {}, words)]));
    $("#folder").textContent = found.files.length ? `In ${found.folder}` : `There is none in ${found.folder}`;
    $("#studies").replaceChildren(...found.files.map(file => button(file, () => this.open({ file }, file))));
    showNotes("#library-notes", []);
    $("#library").showModal();
  }

  // One at a time, since each needs the version that the one before has written.
  #saving = Promise.resolve();
  #save() {
    commitTyping();
    const { current } = this, texts = structuredClone(this.draft.texts);
    this.#saving = this.#saving.then(async () => {
      const { file, version } = current, found = await answer("save", { ...current, saved: undefined, texts });
      this.#outcome = found.faults ? "not saved" : "saved";
      if (found.faults) {
        const others = found.faults.some(fault => fault.key) ? [] : found.unreachable ? [button("Download…", () => $("#download").click())]
          : [button("Save a copy…", () => this.#askName()), button("Open the file as it is", () => this.open({ file }, file))];
        notify("file", `Not saved. ${messagesOf(found.faults)}`, others, "bad");
      } else {
        dismiss("file");
        for (const each of this.#opened.filter(opened => opened.file === file && opened.version === version)) {
          Object.assign(each, { version: found.version, saved: each === current ? JSON.stringify(texts) : null });
        }
      }
      this.refresh();
    });
  }

  #askName() {
    commitTyping();
    const { name, file } = this.current;
    $("#copy-name").value = file ? name.replace(/(\.[^.]*)?$/, "-copy.toml") : name;
    showNotes("#copy-notes", []);
    $("#save-as").showModal();
  }

  async #copy() {
    const name = $("#copy-name").value.trim().replace(/(\.toml)?$/i, ".toml"), shown = this.draft.case;
    const found = await answer("copy", { ...this.request, name });
    if (found.faults) return showNotes("#copy-notes", found.faults);
    $("#save-as").close();
    this.draft.edit(() => { this.#take(found); this.draft.case = shown; this.#outcome = "saved"; });
    dismiss("file");
    notify("step", `Saved as ${found.file}.`);
  }
}

const showNotes = (list, faults) => $(list).replaceChildren(...faults.map(({ message }) => make("li", { className: "worse" }, capitalized(message))));
