import { get, getKey, setKey } from "../api.js";
import { button, h, heading } from "../dom.js";
import { field } from "../fields.js";
import { form } from "../form.js";

export function keyPage({ refresh }, refusal) {
  const help = "It is kept in this tab until you close it. An operator makes one with: epiecon keys create OWNER";
  const control = field("API key", h("input", { type: "password", autocomplete: "off" }), { help });
  const use = async (key) => {
    if (!/^[!-~]+$/.test(key)) throw new Error("Paste the whole key, and nothing else.");
    const before = getKey();
    setKey(key);
    await get("/jobs?limit=1").catch((error) => {
      setKey(before);
      throw error;
    });
    if (refusal) refresh();
    else location.hash = "/jobs";
  };
  const forget = getKey() && button("Forget the key", () => (setKey(null), refresh()));
  const state = getKey() ? "This tab is using a key." : "A service on this machine may need no key.";
  return [
    heading("API key"),
    h("p", {}, refusal ? (getKey() ? refusal : "This service needs a key.") : state),
    form({ ...control, read: () => control.input.value.trim() }, "Use this key", use, forget),
  ];
}
