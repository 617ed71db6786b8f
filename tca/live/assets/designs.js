// The designs that were found for a study of requirements. They stay while one of them is open.

class Designs {
  #state = null; #family = new Set();  // the opened studies that these designs belong to
  answer = null;

  constructor(files) { this.files = files; }

  get offered() { return this.#family.has(this.files.draft.opened); }

  areFor(state) { return this.#key(state) === this.#state; }

  show(answer, state) {
    [this.answer, this.#state] = [answer, this.#key(state)];
    const { folder, opened } = JSON.parse(state), { files } = this;
    if (!this.#family.has(opened)) this.#family = new Set([opened]);
    const open = async (text, rank) => {
      await files.open({ text, folder, name: `design-${rank}.toml` }, `design ${rank}`);
      this.#family.add(files.draft.opened);
    };
    $("#design-list").replaceChildren(...answer.designs.map(({ study, words }, index) => button(
      `Open design ${index + 1}: ${words}`,
      () => open(study, index + 1), { className: "remedy" })));
    showMarkup($("#design-table"), answer.table);
  }

  #key(state) { return JSON.stringify({ ...JSON.parse(state), case: null }); }
}
