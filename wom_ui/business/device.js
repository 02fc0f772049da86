// Keeps businesses in this browser's storage, and lists them. One is sent only when it is chosen.

const PREFIX = "wom_business:";

function read(key) {
  try {
    const kept = JSON.parse(localStorage.getItem(key));
    return typeof kept?.query === "string" ? kept : null;
  } catch {
    return null;
  }
}

// An old link or another tab must not replace newer figures. Only a later change does, and a copy
// with several more periods than that is kept beside it.
function keep({ key, replaces, business }) {
  const isSuperseded = (kept) => kept.changed < business.changed;
  const before = read(PREFIX + key);
  if (before && !isSuperseded(before)) return;
  for (const name of new Set([key, replaces])) {
    const kept = read(PREFIX + name);
    if (!kept || !isSuperseded(kept)) continue;
    if (kept.periods > business.periods + 1) write(`${name}|${kept.periods}`, kept);
    if (name !== key) localStorage.removeItem(PREFIX + name);
  }
  write(key, { ...business, time: Date.now() });
}

function write(key, business) {
  localStorage.setItem(PREFIX + key, JSON.stringify(business));
}

function element(tag, text, onclick) {
  return Object.assign(document.createElement(tag), { textContent: text, onclick });
}

function offer([key, kept], isOpen, send) {
  const row = element("p", isOpen ? "This device has another version." : "");
  const day = new Date(kept.time).toLocaleDateString("en-GB", { dateStyle: "medium" });
  const forget = () => {
    if (!confirm(`Forget ${kept.name} on this device? A link or a saved file still opens it.`)) return;
    localStorage.removeItem(key);
    row.remove();
    if (!isOpen) send("forgot", key.slice(PREFIX.length));
  };
  row.append(
    element("button", `Continue with ${kept.name}`, () => send("chosen", kept.query)),
    element("small", `${kept.note}, ${day}`),
    element("button", "Forget", forget),
  );
  return row;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const list = parentElement.querySelector(".wom-kept") ?? parentElement.appendChild(element("div"));
  list.className = "wom-kept";
  try {
    for (const key of data.forget ? Object.keys(localStorage) : []) {
      if (`${key}|`.startsWith(`${PREFIX}${data.forget}|`)) localStorage.removeItem(key);
    }
    if (data.business) keep(data);
    const keys = data.business ? [PREFIX + data.key] : Object.keys(localStorage);
    const rows = keys
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => [key, read(key)])
      .filter(([, kept]) => kept && kept.query !== data.business?.query)
      .sort(([, one], [, other]) => other.time - one.time)
      .slice(0, data.most ?? undefined)
      .map((entry) => offer(entry, data.business, setTriggerValue));
    list.replaceChildren(...rows);
  } catch {
    const refusal = "This browser keeps nothing. Bookmark the page or save a file, after each change.";
    list.replaceChildren(...(data.business ? [element("p", refusal)] : []));
  }
}
