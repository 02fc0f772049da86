// Small helpers for the page's elements.

export const escaped = (text) => String(text).replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);

// Our own sentences use only **bold**.
export const emphasised = (text) => escaped(text).replace(/\*\*(.*?)\*\*/g, "<b>$1</b>");

export function element(tag, className, html = "") {
  return Object.assign(document.createElement(tag), { className, innerHTML: html });
}

export function setHtml(target, html) {
  if (target.shownHtml !== html) target.innerHTML = target.shownHtml = html;
}

export const options = (labels) =>
  Object.entries(labels).map(([value, label]) => `<option value="${escaped(value)}">${escaped(label)}`).join("");

// From the top of the page, however far that is scrolled.
export function topOf(box) {
  let top = box.getBoundingClientRect().top;
  for (let above = box.parentElement; above; above = above.parentElement) top += above.scrollTop;
  return top;
}

export const isPhone = () => innerWidth <= 768; // where Streamlit's sidebar covers the page

// A closed sidebar lies left of the window.
export const isInSight = (selector) => document.querySelector(selector)?.getBoundingClientRect().right > 1;
