// Making elements, telling the user, and asking the server.

const $ = selector => document.querySelector(selector);

// Children that are strings become text, never markup. Names with a hyphen are attributes.
function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "list") element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children.flat(Infinity).filter(child => child || child === 0));
  return element;
}

const button = (words, onclick, properties = {}) => make("button", { onclick, ...properties }, words);

// One notice on each subject. It stays until it is closed or dismissed: no answer wipes it.
function notify(subject, words, actions = [], className = "") {
  dismiss(subject);
  const close = button("×", () => dismiss(subject), { "aria-label": "Close" });
  $("#notices").append(make("p", { id: `notice-${subject}`, className }, make("span", {}, words), actions, close));
}
const dismiss = subject => $(`#notice-${subject}`)?.remove();
const messagesOf = faults => faults.map(fault => fault.message).join(" ");

// Only for what the report's templates have made, which escape all text.
function showMarkup(element, markup) {
  if (element.markup === markup) return;
  element.innerHTML = element.markup = markup;
  watchBlocks(element);
}

const UNREACHABLE = {
  unreachable: true,
  faults: [{ message: "tca design has stopped. Your changes are kept: start it as before, and open the address that it prints." }],
};

// A restarted server has a new token in its address. Its page tells the tabs that are still open.
function followRestarts(place, renew) {
  const channel = new BroadcastChannel(`tca-design-${place}`);
  channel.onmessage = ({ data }) => {
    if (data === location.pathname || !/^\/[\w-]+\/$/.test(data)) return;
    history.replaceState(null, "", data);
    renew();
  };
  channel.postMessage(location.pathname);
}

// Yields each line of the answer as it comes. A failure is an answer with `faults`, each of which has
// a `message`, and may have a `key` with its `reason` and `remedies`.
async function* answers(job, asked, signal) {
  try {
    const response = await fetch(job, { method: "POST", body: JSON.stringify(asked), signal });
    if (response.status === 403) return yield UNREACHABLE;
    if (!response.ok) return yield { faults: [{ message: await response.text() }] };
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let begun = "";
    for (let piece; !(piece = await reader.read()).done;) {
      const lines = piece.value.split("\n");
      lines[0] = begun + lines[0];
      begun = lines.pop();
      for (const line of lines) {
        if (!signal?.aborted) yield line.includes('"packed"') ? unpacked(line) : JSON.parse(line);
      }
    }
  } catch {
    if (!signal?.aborted) yield UNREACHABLE;
  }
}

async function answer(job, asked, onProgress = () => {}, signal = undefined) {
  let last = null;
  for await (const line of answers(job, asked, signal)) {
    if (line.progress) onProgress(line); else last = line;
  }
  return last ?? UNREACHABLE;
}
