// The console's language: the browser's, unless the user has chosen one. Write each text as a literal in `t` or `tn`.

const CHOICE = "epiecon-language";
const wished = localStorage.getItem(CHOICE) ?? navigator.languages.join(",");
const ENGLISH = { language: "en", tag: "en", languages: { en: "English" }, words: {} };

const loaded = await fetch(new URL("words.json", import.meta.url), { headers: { "Accept-Language": wished } })
  .then((reply) => (reply.ok ? reply.json() : ENGLISH))
  .catch(() => ENGLISH);

/** `language` is a code such as pt, and `tag` is for the page. `languages` has each one's own name, by its code. */
export const { language, tag, languages } = loaded;

/** Whose numbers and dates: the browser's own region, as in en-GB, if it speaks this language. */
export const locale = navigator.languages.find((each) => each.startsWith(`${language}-`) && /^\w+-[A-Z]{2}$/.test(each)) ?? tag;

export function chooseLanguage(code) {
  localStorage.setItem(CHOICE, code);
  location.reload();
}

const written = (value) => (typeof value === "number" ? value.toLocaleString(locale) : value);
const fillIn = (template, values) => template.replace(/\{(\w+)\}/g, (_, name) => written(values[name]));

export const t = (template, values = {}) => fillIn(loaded.words[template] || template, values);

export function tn(singular, plural, n, values = {}) {
  const form = new Intl.PluralRules(tag).select(n) === "one" && n !== 0 ? 0 : 1;
  return fillIn(loaded.words[singular]?.[form] || [singular, plural][form], { n, ...values });
}
