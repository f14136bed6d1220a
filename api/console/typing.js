// What people type, to JSON and back. Text that cannot be read is sent as it is, and the service says why it is wrong.

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}$/; // or a decimal comma: nobody can tell

export function readValue(text) {
  if (["null", "true", "false"].includes(text)) return JSON.parse(text);
  const spelt = (THOUSANDS.test(text) ? text : text.replace(",", ".")).replace("−", "-");
  return NUMBER.test(spelt) && Number.isFinite(Number(spelt)) ? Number(spelt) : text;
}

export function readList(text) {
  for (const json of [`[${text}]`, text]) {
    try {
      const list = JSON.parse(json);
      // With a lone comma, as in 0,3, this would read one number as two.
      if (!/\d,\d/.test(text) || /^[[{]|,.*,/.test(text)) return list;
    } catch {
      // not JSON
    }
  }
  const words = text.split(/,\s+|[;\s]+/).filter(Boolean);
  return words.length === 1 && /\d,\d/.test(text) ? words : words.map(readValue);
}

export function write(value) {
  if (value === undefined) return "";
  if (!Array.isArray(value)) return typeof value === "string" ? value : JSON.stringify(value);
  const quoted = value.some((each) => typeof each === "object" || /[\s,;]/.test(each));
  return value.map((each) => (quoted ? JSON.stringify(each) : write(each))).join(", ");
}
