"use strict";
// Addresses such as #/municipality/3106200?year=2021&lang=pt, which work from disk and on any host.

/** Each page is an async function of the route that gives `{title, body, year, tab}`. */
const Pages = Object.create(null);

const Router = (() => {
  function decoded(part) {
    try {
      return decodeURIComponent(part);
    } catch {
      return part;
    }
  }

  function current() {
    const [path, query = ""] = location.hash.replace(/^#\/?/, "").split("?");
    const [page, id] = path.split("/").map(decoded);
    const options = Object.fromEntries(new URLSearchParams(query));
    const preferred = navigator.language.startsWith("pt") ? "pt" : "en";
    return {
      path,
      page: page || "overview",
      id,
      options,
      year: /^\d{4}$/.test(options.year) ? Number(options.year) : undefined,
      language: Object.hasOwn(Words.locales, options.lang) ? options.lang : preferred,
    };
  }

  /** The address of a page, in the language and the year that the reader chose. */
  function href(path, options = {}) {
    const all = Object.entries({ year: current().year, ...options, lang: options.lang ?? Words.language });
    return `#/${path}?${new URLSearchParams(all.filter(([, value]) => value != null && value !== ""))}`;
  }

  const here = (changes) => href(current().path, { ...current().options, ...changes });
  const change = (changes) => location.assign(here(changes));
  const link = (path, children, options) => h("a", { href: href(path, options) }, children);

  return { current, href, here, change, link };
})();
