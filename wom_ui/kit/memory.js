// Keeps one text in the browser's storage, and hands it to a new visit once.

export default function ({ data, setStateValue }) {
  try {
    const storage = data.lasting ? localStorage : sessionStorage;
    if (data.text === null) {
      const kept = storage.getItem(data.name);
      if (kept) setStateValue("kept", kept);
    } else if (data.text) storage.setItem(data.name, data.text);
    else storage.removeItem(data.name);
  } catch {
    // A browser may refuse storage. Then a reload forgets the text, and nothing else changes.
  }
}
