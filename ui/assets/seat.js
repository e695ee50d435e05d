// Keeps a visitor's key to each room in this browser, so that a reload comes back as the same person.
const PREFIX = "knockon room ";
const KEPT_MS = 24 * 3600 * 1000;

function stored(name) {
  try {
    return JSON.parse(localStorage.getItem(name));
  } catch {
    return null;
  }
}

export default function ({ data, setStateValue }) {
  const name = PREFIX + data.address;
  if (data.key) {
    try {
      for (const other of Object.keys(localStorage)) {
        if (other.startsWith(PREFIX) && !(Date.now() - stored(other)?.time < KEPT_MS)) localStorage.removeItem(other);
      }
      if (stored(name)?.key !== data.key) localStorage.setItem(name, JSON.stringify({ key: data.key, time: Date.now() }));
    } catch {
      // Without storage, a reload makes a new visitor.
    }
    return;
  }
  const answer = () => setStateValue("found", { asked: data.asked, key: stored(name)?.key ?? "" });
  if (data.key === null) answer();
  // Another tab may join first.
  const hear = (event) => event.key === name && answer();
  addEventListener("storage", hear);
  return () => removeEventListener("storage", hear);
}
