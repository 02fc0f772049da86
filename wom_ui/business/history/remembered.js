// Keeps the choices made for a file in this browser's storage, under a hash of its headings.

export default function ({ data, setTriggerValue }) {
  const key = `wom_reading:${data.key}`;
  try {
    if (data.keep) localStorage.setItem(key, data.keep);
    else if (data.recall && localStorage.getItem(key)) {
      setTriggerValue("recalled", localStorage.getItem(key));
    }
  } catch {
    // A browser that keeps nothing asks the same questions next time.
  }
}
