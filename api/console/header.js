// The top of every page: the sections, and the switch of language.

import { h, link } from "./dom.js";
import { select } from "./fields.js";
import { chooseLanguage, language, languages, t, tag } from "./words.js";

export function header() {
  document.documentElement.lang = tag;
  const sections = [["/processes", t("Questions")], ["/jobs", t("Jobs")], ["/datasets", t("Data")], ["/schedules", t("Schedules")], ["/key", t("Key")]];
  const nav = h("nav", { "aria-label": t("Sections") }, sections.map((each) => link(...each)), h("a", { href: "../docs" }, "API"));
  document.querySelector("header").append(nav, languageSwitch());
}

function languageSwitch() {
  const menu = select(Object.entries(languages).map(([code, name]) => [code, name[0].toUpperCase() + name.slice(1)]), language);
  for (const option of menu.options) option.lang = option.value;
  menu.ariaLabel = t("Language of the console");
  menu.addEventListener("change", () => chooseLanguage(menu.value));
  return menu;
}
