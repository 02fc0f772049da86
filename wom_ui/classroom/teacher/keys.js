// Keeps the keys of a teacher's rooms in the browser's storage, an item a room. keys.py is the other end.

const PREFIX = "wom_key-";

export default function ({ data, setStateValue }) {
  try {
    const names = Object.keys(localStorage).filter((name) => name.startsWith(PREFIX));
    for (const name of names) if (data.forget_all || localStorage[name] === data.forget) localStorage.removeItem(name);
    if (data.keep) localStorage.setItem(PREFIX + data.code, data.keep);
    if (data.recall && names.length) setStateValue("kept", Object.fromEntries(names.map((name) => [name.slice(PREFIX.length), localStorage[name]])));
  } catch {
    // A browser may refuse storage. Then a reload needs the password or the private link.
  }
}
