// Keeps businesses in this browser's storage, and lists them. wom_ui/business/device.py is the other
// end, and says how the two keep each other's figures.

const [KEPT, FORGOTTEN] = ["wom_business:", "wom_forgotten:"];
const SEND_AGAIN_AFTER = 4000; // ms

export const device = { isSaved: false, fault: "", visit: null, onChange: () => {}, hasUnsaved: () => false };

let server, list, timer, lastCopy, hasAskedToPersist, lastForget;
let [log, count] = [[], 0];
// Streamlit may have rewritten the address before this script has loaded.
let shared = location.hash || new URL(performance.getEntriesByType("navigation")[0]?.name ?? location).hash;

const holdsACopy = (hash) => hash.startsWith("#eJ"); // as zlib's header reads in base 64

export function isConnected() {
  const state = document.querySelector("[data-test-connection-state]")?.dataset.testConnectionState;
  return navigator.onLine && (state ?? "CONNECTED") === "CONNECTED";
}

// The message is marked `isConfirmed` once the server has applied it.
export function send(kind, body) {
  const message = { ...body, kind, number: ++count, visit: device.visit };
  log.push(message);
  flush();
  return message;
}

function sendOnce(kind, body) {
  if (!log.some((message) => message.kind === kind)) send(kind, body);
}

function flush(isRepeat = false) {
  clearTimeout(timer);
  if (!log.length) return;
  for (const message of log) message.isLate ||= isRepeat;
  const isBusy = isRepeat && document.querySelector('[data-test-script-state="running"]');
  if (isConnected() && !isBusy) server.setStateValue("sent", { visit: device.visit, messages: log });
  timer = setTimeout(() => (flush(true), device.onChange()), isConnected() ? SEND_AGAIN_AFTER : 500);
}

// Even naming a storage throws where the browser refuses it.
export function read(key, storage = "localStorage") {
  try {
    return JSON.parse(window[storage].getItem(key));
  } catch {
    return null;
  }
}

// Gives the fault, if there is one. No value removes the key.
export function write(key, value, storage = "localStorage") {
  try {
    value ? window[storage].setItem(key, JSON.stringify(value)) : window[storage].removeItem(key);
    return "";
  } catch (error) {
    return error.name === "QuotaExceededError" ? "full" : "refused";
  }
}

function entries(prefix, storage = "localStorage") {
  try {
    const keys = Object.keys(window[storage]).filter((key) => key.startsWith(prefix));
    const all = keys.map((key) => ({ ...read(key, storage), key: key.slice(prefix.length) }));
    return all.filter((entry) => typeof (entry.text ?? entry.query) === "string");
  } catch {
    return [];
  }
}

const copyOf = (id) => read(KEPT + id) ?? read(KEPT + id, "sessionStorage");

function keep({ copy, isLasting, seen, merged, fault }, mayWrite) {
  const [kept, version] = [copyOf(copy.id), copy.versions.at(-1)];
  lastCopy = copy;
  device.isSaved = kept?.versions?.at(-1) === version;
  if (kept?.text && !copy.versions.includes(kept.versions?.at(-1))) return sendOnce("found", { ...kept, id: copy.id });
  if (!mayWrite) return;
  if (!device.isSaved || copy.filed > kept.filed) {
    const entry = { ...copy, filed: Math.max(copy.filed, kept?.filed ?? 0), time: Date.now() };
    device.fault = write(KEPT + copy.id, entry, isLasting ? "localStorage" : "sessionStorage");
    device.isSaved ||= !device.fault;
  }
  if (device.isSaved) {
    device.fault = "";
    for (const key of merged) write(KEPT + key, null);
  }
  if (device.fault !== fault) sendOnce("fault", { fault: device.fault });
  const isFormer = ({ key, query }) => query && !seen.includes(key) && `${key}|`.startsWith(`${copy.former}|`);
  const former = entries(KEPT).find(isFormer);
  if (former) sendOnce("found", { ...former, id: copy.id });
  if (isLasting && copy.isTracked && !hasAskedToPersist) {
    hasAskedToPersist = true;
    navigator.storage?.persist?.().catch(() => {});
  }
}

function sync(mayWrite) {
  const { wanted, copy } = server.data;
  if (wanted && holdsACopy(shared)) sendOnce("found", { id: wanted, text: shared.slice(1) });
  else if (wanted) sendOnce("found", { ...(lastCopy?.id === wanted ? lastCopy : copyOf(wanted)), id: wanted });
  else if (copy) keep(server.data, mayWrite);
  if (copy && device.isSaved && holdsACopy(location.hash)) history.replaceState(history.state, "", location.href.split("#")[0]);
  shared = "";
  show();
  device.onChange();
}

// It stays with this tab until that closes, so that it can be brought back.
function forget(key) {
  const kept = read(KEPT + key) ?? (lastCopy?.id === key ? { ...lastCopy, time: Date.now() } : null);
  if (kept) write(FORGOTTEN + key, kept, "sessionStorage");
  write(KEPT + key, null);
  lastCopy = null;
}

function bringBack({ key, ...kept }) {
  if (write(KEPT + key, kept)) send("chosen", { ...kept, key });
  else write(FORGOTTEN + key, null, "sessionStorage");
}

function element(tag, textContent, act) {
  // The second tap of two would land on whatever has taken the place of the first.
  const onclick = act && ((event) => event.detail > 1 || (act(), show()));
  return Object.assign(document.createElement(tag), { textContent, onclick });
}

function offer(kept, isForgotten) {
  const row = element("p", "");
  const day = new Date(kept.time).toLocaleDateString("en-GB", { dateStyle: "medium" });
  if (isForgotten) {
    row.append(element("small", `This device has forgotten ${kept.name}.`), element("button", "Undo", () => bringBack(kept)));
    return row;
  }
  const forgetIt = () => {
    forget(kept.key);
    if (server.data.copy?.id === kept.key) (server.data.copy = null), send("forgot", { id: kept.key });
  };
  row.append(
    element("button", `Continue with ${kept.name}`, () => sendOnce("chosen", kept)),
    element("small", `${kept.note}, ${day}`),
    element("button", "Forget", forgetIt),
  );
  return row;
}

function show() {
  const { offers, wanted } = server.data;
  const kept = offers === 0 || wanted ? [] : entries(KEPT);
  const forgotten = offers === null && !wanted ? entries(FORGOTTEN, "sessionStorage") : [];
  const rows = [...kept, ...forgotten.filter(({ key }) => !read(KEPT + key))]
    .sort((one, other) => other.time - one.time)
    .slice(0, offers ?? undefined);
  const shown = JSON.stringify(rows.map((row) => [row.key, row.time, kept.includes(row)]));
  if (list.shown !== shown) list.replaceChildren(...rows.map((row) => offer(row, !kept.includes(row))));
  list.shown = shown;
}

// Another tab has saved, or has forgotten the business, which this one must not at once put back.
for (const name of ["storage", "visibilitychange", "online", "offline"]) {
  addEventListener(name, () => list?.isConnected && !document.hidden && sync(false));
}
addEventListener("hashchange", () => {
  if (holdsACopy(location.hash) && server?.data.copy) send("found", { id: server.data.copy.id, text: location.hash.slice(1) });
});
addEventListener("beforeunload", (event) => {
  if (device.hasUnsaved() || (device.fault && lastCopy?.isTracked)) event.preventDefault();
});

export default function (component) {
  const { data, parentElement } = (server = component);
  list = parentElement.querySelector(".wom-kept") ?? parentElement.appendChild(element("div"));
  list.className = "wom-kept";
  if (data.visit !== device.visit) log = []; // the server has restarted, or let the visit go
  device.visit = data.visit;
  for (const message of log) message.isConfirmed = message.number <= data.applied;
  log = log.filter((message) => !message.isConfirmed);
  if (data.forget && data.forget[1] !== lastForget) forget(data.forget[0]);
  lastForget = data.forget?.[1];
  sync(true);
}
