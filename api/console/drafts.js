// A form's contents belong to its entry in the tab's history, so Back and a reload find them, and a new visit does not.

const keyOf = (id) => `epiecon-draft-${id}`;

/** The draft of the page that is being built: what was `kept`, and the means to `keep` and `drop` it. */
export function draft() {
  const id = history.state?.draft ?? crypto.getRandomValues(new Uint32Array(2)).join("-");
  history.replaceState({ ...history.state, draft: id }, "");
  const drop = () => sessionStorage.removeItem(keyOf(id));
  const keep = (values) => {
    try {
      sessionStorage.setItem(keyOf(id), JSON.stringify(values));
    } catch {
      drop(); // the storage is full, and an older draft would mislead
    }
  };
  return { kept: JSON.parse(sessionStorage.getItem(keyOf(id))), keep, drop };
}
