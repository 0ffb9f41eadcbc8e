"use strict";
// The reader's language, and the catalogue's words in it.

const Words = {
  language: "pt",
  locales: { pt: "pt-BR", en: "en" },
  get locale() {
    return this.locales[this.language];
  },
};

/** A phrase that came in both languages, or a plain value as it is. */
function say(text) {
  return text !== null && typeof text === "object" ? text[Words.language] : text;
}

/** A message of the catalogue. With a node among the values, the result is a node too. */
function t(key, values = {}) {
  if (!SITE.messages[key]) throw new Error(`The catalogue has no message ${key}`);
  const parts = say(SITE.messages[key]).split(/\{(\w+)\}/);
  const filled = parts.map((part, position) => (position % 2 ? (values[part] ?? "—") : part));
  return filled.some((part) => typeof part === "object") ? h("span", null, filled) : filled.join("");
}
