// Making elements, and asking the server.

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

// Only for what the report's templates have made, which escape all text.
function showMarkup(element, markup) {
  if (element.markup === markup) return;
  element.innerHTML = element.markup = markup;
  element.querySelectorAll(".drawing").forEach(watchDrawing);
}

const UNREACHABLE = "The page cannot reach tca design. Start it again, and open the address that it prints.";

// Yields each line of the answer as it comes. A failure is an answer with `faults`, each of which has
// a `message`, and may have a `key` with its `explanation`.
async function* answers(job, asked, signal) {
  try {
    const response = await fetch(job, { method: "POST", body: JSON.stringify(asked), signal });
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
    if (!signal?.aborted) yield { faults: [{ message: UNREACHABLE }] };
  }
}

async function answer(job, asked, onProgress = () => {}, signal = undefined) {
  let last = null;
  for await (const line of answers(job, asked, signal)) {
    if (line.progress) onProgress(line); else last = line;
  }
  return last ?? { faults: [{ message: UNREACHABLE }] };
}
