// What the visitor has done that the server has not confirmed, and what their hand is doing now.
// Everything on the page shows the server's inputs with these on top. wom_ui/shell/edits.py is the
// other end, and says why.

import { isInSight, isPhone } from "./dom.js";

const SEND_AGAIN_AFTER = 4000; // ms, as a message is lost while the connection is down
const KEPT = 50; // confirmed edits, for a part of the page that has not yet had the confirmation

// The slider that the pointer or the focus is near, and the one that is held, with its value.
export const hand = { near: null, name: null, value: null };
export const watchers = new Set(); // parts of the page, each with a `root` and a `show`

let [log, count, confirmed] = [[], 0, 0];
let server, page, timer;

export function changed() {
  for (const watcher of watchers) watcher.root.isConnected ? watcher.show() : watchers.delete(watcher);
}

export function edit(key, value) {
  log.push([++count, key, value]);
  send();
  changed();
}

// By key, for a part of the page whose data has the edits up to number `applied` in it.
export function unconfirmed(applied) {
  return Object.fromEntries(log.filter(([number]) => number > applied).map(([, ...pair]) => pair));
}

export function forget() {
  log = [];
  Object.assign(hand, { name: null, value: null });
}

function send() {
  clearTimeout(timer);
  const edits = log.filter(([number]) => number > confirmed);
  if (!server || !edits.length) return;
  server.setStateValue("sent", { visit: server.data.visit, edits });
  timer = setTimeout(send, SEND_AGAIN_AFTER);
}

// Back gives the inputs of an earlier link, whatever was on its way.
addEventListener("popstate", () => {
  if (server) forget(), changed();
});

export default function (component) {
  const { visit, applied } = component.data;
  const isNew = visit !== server?.data.visit; // also after the server has restarted
  server = component;
  if (isNew) log = log.filter(([number]) => number > confirmed);
  [confirmed, count] = [Math.max(confirmed, applied), Math.max(count, applied)];
  log = log.filter(([number]) => number > confirmed - KEPT);
  if (isNew) send();
  if (page && page !== component.data.page) startPage();
  page = component.data.page;
}

// Streamlit keeps the last page's scroll, and on a phone leaves the menu open over the new one.
function startPage() {
  for (let box = document.querySelector(".stMainBlockContainer"); box; box = box.parentElement) box.scrollTop = 0;
  if (isPhone() && isInSight(".stSidebar")) document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
}
