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

  // The options that choose a set of municipalities. Every link keeps them.
  const CARRIED = ["towns", "provider", "state", "class", "grade", "model"];
  let parsed = {};

  function current() {
    if (parsed.hash !== location.hash) parsed = { hash: location.hash, route: parse() };
    return parsed.route;
  }

  function parse() {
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

  /** The address of a page, in the language, the year and the set that the reader chose. */
  function href(path, options = {}) {
    const carried = Object.fromEntries(CARRIED.map((key) => [key, current().options[key]]));
    const all = Object.entries({
      year: current().year,
      ...carried,
      ...options,
      lang: options.lang ?? Words.language,
    });
    return `#/${path}?${new URLSearchParams(all.filter(([, value]) => value != null && value !== ""))}`;
  }

  const here = (changes) => href(current().path, { ...current().options, ...changes });
  const change = (changes) => location.assign(here(changes));
  const link = (path, children, options) => h("a", { href: href(path, options) }, children);

  /** Records in the address what the page already shows, without drawing it again. */
  function record(changes) {
    history.replaceState(null, "", here(changes));
    dispatchEvent(new Event("recorded"));
  }

  return { CARRIED, current, href, here, change, record, link };
})();
