// The dialog that downloads the study, the report and the exports.

const FORMAT_NAMES = {
  ".step": "STEP solid", ".stl": "STL mesh", ".ply": "PLY mesh", ".vtu": "VTK mesh or stress field",
  ".dxf": "DXF section", ".csv": "Flank points or hobbing set-up", ".nc": "G-code", ".inp": "CalculiX or Abaqus deck",
};

// Messages name an option as the command line does.
const withoutFlags = message => message.replace(/--([a-z][a-z-]*)/g, (flag, name) => name.replaceAll("-", " "));

function offerDownloads(draft, fileName, formats) {
  const dialog = $("#downloads"), stem = fileName.replace(/\.[^.]*$/, "");
  const say = (lines, className = "") => $("#download-notes").replaceChildren(...lines.map(line => make("li", { className }, line)));
  let running = null;

  async function download(job, asked, name) {
    running?.abort();
    const { signal } = running = new AbortController();
    const progress = step => say([`${step.progress}${step.total > 1 ? `: ${step.done} of ${step.total}` : ""}…`]);
    progress({ progress: "Starting" });
    const found = await answer(job, { texts: draft.texts, ...asked }, progress, signal);
    if (signal.aborted) return;
    if (found.faults) return say(found.faults.map(fault => withoutFlags(fault.message)), "worse");
    const content = found.text ?? bytesOf(found.file);
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say([`Downloaded ${name}.`, ...(found.warnings ?? []).map(warning => make("span", { className: "worse" }, `Warning: ${withoutFlags(warning)}`))]);
  }

  function showOptions() {
    $("#options").replaceChildren(...formats[$("#format").value].map(field => {
      const id = `option-${field.name}`, placeholder = field.name === "member" ? "both" : field.words.length ? "" : "default";
      const label = make("label", { htmlFor: id }, field.label, field.unit && make("small", {}, field.unit));
      return make("div", { className: "row" }, label, valueInput(field, { id, placeholder, "data-option": field.name }));
    }));
  }

  const suffixes = [...new Set([...Object.keys(FORMAT_NAMES), ...Object.keys(formats)])];
  $("#format").append(...suffixes.map(value => make("option", { value }, `${FORMAT_NAMES[value] ?? ""} (${value})`)));
  $("#format").onchange = showOptions;
  showOptions();
  $("#download").onclick = () => { say([]); dialog.showModal(); };
  $("#close").onclick = () => dialog.close();
  dialog.onclose = () => running?.abort();
  $("#get-study").onclick = () => download("text", {}, fileName);
  $("#get-report").onclick = () => download("file", { suffix: ".html" }, `${stem}-report.html`);
  $("#get-export").onclick = () => {
    const given = [...dialog.querySelectorAll("[data-option]")].filter(input => input.value.trim());
    const options = Object.fromEntries(given.map(input => [input.dataset.option, input.value === "false" ? false : input.value]));
    const suffix = $("#format").value;
    download("file", { suffix, options }, `${stem}${options.member ? `-${options.member}` : ""}${suffix}`);
  };
}
