// The dialog that downloads the study, the report and the exports.

const FORMAT_NAMES = {
  ".step": "STEP solid", ".stl": "STL mesh", ".ply": "PLY mesh", ".vtu": "VTK mesh or stress field",
  ".dxf": "DXF section", ".csv": "Flank points", ".nc": "G-code", ".inp": "CalculiX or Abaqus deck",
};

// Messages name an option as the command line does.
const withoutFlags = message => message.replace(/--([a-z][a-z-]*)/g, (flag, name) => name.replaceAll("-", " "));

// With no server to write it, the study's values alone. It needs none of the server's checks.
function bareStudy(texts, keys) {
  const scalar = text => /^(-?(0|[1-9]\d*)(\.\d+)?|true|false)$/.test(text) ? text : JSON.stringify(text);
  const pairs = (table, path) => Object.entries(copyOf(table)).map(([name, value]) => `${name} = ${written(value, [...path, name])}`);
  function written(value, path) {
    if (Array.isArray(value)) return `[${value.map(entry => written(entry, path)).join(", ")}]`;
    if (isTable(value)) return `{ ${pairs(value, path).join(", ")} }`;
    const { numeric, listed, words } = keys.at(path);
    if (/^\{ *copy_of\b/.test(value) || (listed && /^[[{]/.test(value))) return value;
    const items = listed && !/\.[a-z]{2,4}$/i.test(value) ? value.split(/^[-+.\de\s]+$/i.test(value) ? /\s+/ : /,\s+|;\s*/) : [value];
    return items[1] ? `[${items.map(scalar).join(", ")}]` : numeric || words.length ? scalar(value) : JSON.stringify(value);
  }
  const given = JSON.stringify(texts.case) === "[{}]" ? { ...texts, case: undefined } : texts;
  return `${pairs(JSON.parse(JSON.stringify(given)), []).join("\n")}\n`;
}

function offerDownloads(files, keys, formats) {
  const dialog = $("#downloads"), stem = () => files.current.name.replace(/\.[^.]*$/, "");
  const chosen = {};  // the options, which outlast a change of format
  let running = null;

  // A download goes on when the dialog is closed, and then tells of itself in a notice.
  function say(lines, className = "") {
    const cancel = () => running && button("Cancel", () => { running.abort(); running = null; say(["The download was cancelled."]); });
    $("#download-notes").replaceChildren(...lines.map(line => make("li", { className: className && "worse" }, line, " ", cancel())));
    if (dialog.open) dismiss("download"); else notify("download", lines.join(" "), [cancel()], className);
  }

  async function download(job, asked, name) {
    running?.abort();
    const { signal } = running = new AbortController();
    const progress = step => say([`${name}: ${step.progress}${step.total > 1 ? `, ${step.done} of ${step.total}` : ""}…`]);
    progress({ progress: "Starting" });
    let found = await answer(job, { ...files.request, ...asked }, progress, signal);
    if (signal.aborted) return;
    running = null;
    if (found.unreachable && job === "text") {
      found = { text: bareStudy(files.request.texts, keys), warnings: ["tca design has stopped, so this copy is unchecked and has no comments."] };
    }
    if (found.faults) return say(found.faults.map(fault => withoutFlags(fault.message)), "bad");
    const content = found.text ?? bytesOf(found.file), warnings = found.warnings ?? [];
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say([`Downloaded ${name}.`, ...warnings.map(warning => `Warning: ${withoutFlags(warning)}`)], warnings.length ? "bad" : "");
  }

  function showOptions() {
    $("#options").replaceChildren(...formats[$("#format").value].filter(field => field.name !== "setup").map(field => {
      const id = `option-${field.name}`, placeholder = field.name === "member" ? "both" : field.words.length ? "" : "default";
      const label = make("label", { htmlFor: id }, field.label, field.unit && make("small", {}, field.unit));
      const input = valueInput(field, { id, placeholder }, text => { chosen[field.name] = text; });
      input.value = chosen[field.name] ?? "";
      return make("div", { className: "row" }, label, input);
    }));
  }

  const suffixes = [...new Set([...Object.keys(FORMAT_NAMES), ...Object.keys(formats)])];
  $("#format").append(...suffixes.map(value => make("option", { value }, `${FORMAT_NAMES[value] ?? ""} (${value})`)));
  $("#format").onchange = showOptions;
  showOptions();
  $("#download").onclick = () => {
    commitTyping();
    if (!running) $("#download-notes").replaceChildren();
    dismiss("download");
    dialog.showModal();
  };
  dialog.onclose = () => running && say(["The download goes on…"]);
  $("#get-study").onclick = () => download("text", {}, files.current.name);
  $("#get-report").onclick = () => download("file", { suffix: ".html" }, `${stem()}-report.html`);
  $("#get-setup").onclick = () => {
    const member = $("#setup-member").value;
    download("file", { suffix: ".csv", options: { member, setup: true } }, `${stem()}-${member}-setup.csv`);
  };
  $("#get-export").onclick = () => {
    commitTyping();
    const suffix = $("#format").value, given = formats[suffix].map(({ name }) => [name, chosen[name]]).filter(([, text]) => text);
    const options = Object.fromEntries(given.map(([name, text]) => [name, text === "false" ? false : text]));
    download("file", { suffix, options }, `${stem()}${options.member ? `-${options.member}` : ""}${suffix}`);
  };
}
