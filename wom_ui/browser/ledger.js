// The table of tracked periods. It shows the server's rows, with whatever has been typed on top.
// A typed cell stays, also through a reload, until the server has taken it. Cells are sent together
// on Enter, on Save, or on leaving the table, so that one plan stands for all the rows of a week.

import { device, isConnected, read, send, write } from "./device.js";
import { element, escaped, isPhone, options, setHtml } from "./dom.js";

const SHOWN = isPhone() ? 2 : 6; // tracked periods, at first

let root, data, first, showsCosts;
let cells = []; // each has a period, a column, its text, what it `was`, and any `message` it went in

const typedIn = (period, column) => cells.find((cell) => cell.period === period && cell.column === column);
const isWaiting = (cell) => !cell.message?.isConfirmed;
const isUnsent = (cell) => !cell.message && !cell.isRefused;

function remember() {
  const waiting = cells.filter(isWaiting).map(({ message, ...cell }) => ({ ...cell, isDue: Boolean(message) }));
  write(`wom_typed:${data.id}`, waiting.length ? waiting : null, "sessionStorage");
}

function save(chosen = cells.filter((cell) => !cell.message)) {
  if (!chosen.length) return;
  const rows = {};
  for (const { period, column, text, was } of chosen) (rows[period] ??= {})[column] = [text, was];
  const message = send("typed", { id: data.id, rows });
  for (const cell of chosen) Object.assign(cell, { message, isRefused: false, isDue: false });
  changed();
}

function type({ target }) {
  const [period, column] = [Number(target.closest("tr").dataset.period), target.name];
  const [before, shown] = [typedIn(period, column), data.rows.find((row) => row.period === period)];
  const was = before ? (before.message ? before.text : before.was) : (shown.cells[column] ?? "");
  cells = cells.filter((cell) => cell !== before);
  if (target.value !== was || before?.message) cells.push({ period, column, text: target.value, was });
  column === "status" ? save() : changed();
}

function press(event) {
  const { target, key } = event;
  if (!target.matches("input[name]")) return;
  const row = target.closest("tr");
  const step = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[key];
  const isFillingAWeek = row.matches(".wom-coming") && row.nextElementSibling && row.querySelector("input").value;
  if (step) event.preventDefault(), step.querySelector(`[name=${target.name}]`).select();
  else if (key === "Enter") isFillingAWeek ? row.nextElementSibling.querySelector("input").select() : save();
}

function click(event) {
  const action = event.target.closest("[data-action]");
  if (!action || event.detail > 1) return; // a double tap counts once
  const period = Number(action.closest("tr")?.dataset.period);
  const actions = {
    save: () => save(),
    undo: () => send("undo", { version: data.undo[1] }),
    earlier: () => (first = Math.max(first - 52, 1)),
    costs: () => (showsCosts = !showsCosts),
    remove: () => {
      cells = cells.filter((cell) => cell.period !== period);
      send("remove", { id: data.id, period });
    },
  };
  actions[action.dataset.action]();
  changed();
}

function newRow(row, columns) {
  const input = ([name, label]) =>
    `<td data-label="${escaped(label)}"><input name="${name}" inputmode="decimal" autocomplete="off" maxlength="30"
      aria-label="${escaped(`${label}, ${row.label}`)}">`;
  const html = `<th scope="row">${escaped(row.label)}</th>${columns.map(input).join("")}
    <td class="wom-status"><select name="status" aria-label="${escaped(`Note, ${row.label}`)}"></select>
    <td class="wom-forecast"><td class="wom-profit">
    <td class="wom-remove"><button data-action="remove" aria-label="${escaped(`Remove ${row.label}`)}" title="Remove">✕</button>`;
  const line = element("tr", "", html);
  line.dataset.period = row.period;
  return line;
}

function fill(line, row) {
  line.className = row.period > data.done ? "wom-coming" : "";
  setHtml(line.querySelector("select"), options(row.notes));
  for (const box of line.querySelectorAll("[name]")) {
    const typed = typedIn(row.period, box.name);
    const text = typed?.text ?? row.cells[box.name] ?? "";
    if (box.value !== text) box.value = text;
    box.placeholder = row.hints[box.name] ?? "";
    box.className = typed?.isRefused || row.asked.includes(box.name) ? "wom-asked" : typed ? "wom-typed" : "";
  }
  line.querySelector(".wom-forecast").textContent = row.forecast;
  line.querySelector(".wom-profit").textContent = row.profit;
}

function showRows() {
  const columns = Object.entries({ ...data.columns, ...(showsCosts ? data.costs : {}) });
  const headings = [data.noun, ...columns.map(([, label]) => label), "Note", "Forecast", data.hasProfit ? "Profit" : ""];
  const [head, body] = [root.querySelector("thead tr"), root.querySelector("tbody")];
  const html = headings.map((text) => (text ? `<th scope="col">${escaped(text)}` : "<td>")).join("") + "<td>";
  if (head.shownHtml !== html) body.replaceChildren();
  setHtml(head, html);
  const isShown = (row) => row.period >= first || row.asked.length || cells.some((cell) => cell.period === row.period);
  const rows = data.rows.filter(isShown);
  for (const line of [...body.rows]) if (!rows.some((row) => row.period === Number(line.dataset.period))) line.remove();
  rows.forEach((row, place) => {
    if (Number(body.rows[place]?.dataset.period) !== row.period) body.insertBefore(newRow(row, columns), body.rows[place] ?? null);
    fill(body.rows[place], row);
  });
}

function status() {
  if (cells.some((cell) => cell.message)) {
    const isStuck = !isConnected() || cells.some((cell) => cell.message?.isLate && isWaiting(cell));
    return isStuck ? "Not saved yet: waiting for the connection. Keep this tab open, and it saves by itself." : "Saving…";
  }
  if (cells.some((cell) => cell.isRefused)) return Object.values(data.refused).join(" ") || "Not saved yet.";
  if (cells.length) return "Not saved yet.";
  if (device.fault) return `${data.said} This browser has not kept it: save a file.`;
  return data.said ? `${data.said} ${device.isSaved ? "Saved on this device." : ""}` : data.help;
}

function showStatus() {
  const button = (action) => root.querySelector(`.wom-bar [data-action=${action}]`);
  const line = root.querySelector("[role=status]");
  setHtml(line, escaped(status()));
  line.className = cells.some((cell) => cell.isRefused) ? "wom-asked" : "";
  Object.assign(button("undo"), { hidden: !data.undo || cells.length > 0, title: data.undo?.[0] ?? "" });
  button("earlier").hidden = first <= 1;
  button("costs").hidden = !Object.keys(data.costs).length;
  button("costs").textContent = showsCosts ? "Hide costs" : "Show costs";
}

function changed() {
  remember();
  showRows();
  showStatus();
}

device.onChange = () => {
  if (!data) return;
  if (device.visit === data.visit && root.isConnected) save(cells.filter((cell) => cell.isDue));
  remember();
  showStatus();
};
device.hasUnsaved = () => cells.some(isWaiting);

function newTable() {
  const table = element("div", "wom-ledger", `<table aria-label="Tracked figures"><thead><tr></thead><tbody></table>
    <div class="wom-bar"><button data-action="save">Save</button><span role="status"></span>
    <button data-action="undo">Undo</button><button data-action="earlier">Show earlier</button>
    <button data-action="costs"></button></div>`);
  table.addEventListener("input", type);
  table.addEventListener("keydown", press);
  table.addEventListener("click", click);
  table.addEventListener("focusout", ({ relatedTarget }) => {
    const hasLeft = !table.contains(relatedTarget) && document.hasFocus(); // and not for another window
    if (hasLeft) setTimeout(() => table.contains(document.activeElement) || save(cells.filter(isUnsent)));
  });
  return table;
}

export default function (component) {
  const isAnother = data?.id !== component.data.id;
  data = component.data;
  root = component.parentElement.querySelector(".wom-ledger") ?? component.parentElement.appendChild(newTable());
  if (isAnother) cells = read(`wom_typed:${data.id}`, "sessionStorage") ?? [];
  if (isAnother || first > data.done) first = data.done - SHOWN + 1;
  cells = cells.filter((cell) => {
    const { message } = cell;
    const isOfThisVisit = message?.visit === data.visit;
    if (!message || (isOfThisVisit && message.number > data.applied)) return true;
    Object.assign(cell, { message: null, isDue: !isOfThisVisit && !message.isConfirmed });
    cell.isRefused = isOfThisVisit && cell.period in data.refused;
    return cell.isDue || cell.isRefused;
  });
  changed();
  device.onChange();
}
