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

// An old link must not replace newer figures, so only a change replaces what is kept.
function keep({ key, replaces, isChanged, business }) {
  const kept = read(PREFIX + key);
  if (kept && (kept.query === business.query || !isChanged)) return;
  localStorage.setItem(PREFIX + key, JSON.stringify({ ...business, time: Date.now() }));
  if (isChanged && replaces && replaces !== key) localStorage.removeItem(PREFIX + replaces);
}

function element(tag, text, onclick) {
  return Object.assign(document.createElement(tag), { textContent: text, onclick });
}

function offer([key, kept], isOpen, choose) {
  const row = element("p", isOpen ? "This device has another version." : "");
  const day = new Date(kept.time).toLocaleDateString("en-GB", { dateStyle: "medium" });
  const forget = () => {
    if (!confirm(`Forget ${kept.name} on this device? A link or a saved file still opens it.`)) return;
    localStorage.removeItem(key);
    row.remove();
  };
  row.append(
    element("button", `Continue with ${kept.name}`, () => choose(kept.query)),
    element("small", `${kept.note}, ${day}`),
    element("button", "Forget", forget),
  );
  return row;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const list = parentElement.querySelector(".wom-kept") ?? parentElement.appendChild(element("div"));
  list.className = "wom-kept";
  try {
    if (data.forget) localStorage.removeItem(PREFIX + data.forget);
    if (data.business) keep(data);
    const keys = data.business ? [PREFIX + data.key] : Object.keys(localStorage);
    const rows = keys
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => [key, read(key)])
      .filter(([, kept]) => kept && kept.query !== data.business?.query)
      .sort(([, one], [, other]) => other.time - one.time)
      .map((entry) => offer(entry, data.business, (query) => setTriggerValue("chosen", query)));
    list.replaceChildren(...rows);
  } catch {
    const refusal = "This browser keeps nothing. Bookmark the page or save a file, after each change.";
    list.replaceChildren(...(data.business ? [element("p", refusal)] : []));
  }
}
