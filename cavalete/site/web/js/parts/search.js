"use strict";
// The search box: municipalities and providers by name, with or without accents, or by code.

const searchBox = (() => {
  const LIMIT = 10;
  let index;

  async function entries() {
    const companies = new Set((await Data.names("companies")).map((row) => row.provider_code));
    const towns = (await Data.names("municipalities")).map((row) => ({
      name: row.name ?? String(row.municipality_code),
      state: row.state,
      kind: "municipality",
      code: row.ibge_code ?? row.municipality_code,
      path: Cell.municipalityPath(row),
      weight: 0,
    }));
    const providers = (await Data.names("providers")).map((row) => ({
      name: row.acronym ?? row.provider_name ?? String(row.provider_code),
      also: row.provider_name,
      state: row.state,
      kind: "provider",
      code: row.provider_code,
      path: `company/${row.provider_code}`,
      weight: companies.has(row.provider_code) ? 0 : 3,
    }));
    return [...towns, ...providers].map((entry) => {
      const text = folded(shown([entry.name, entry.state, entry.also, entry.code]).join(" "));
      const key = folded(entry.name);
      return { ...entry, key, text: ` ${text} ${key.replaceAll(" ", "")}` }; // D'Oeste is also typed Doeste
    });
  }

  /** Whole names first, then names that start so, then those with words that start so, then the rest. */
  function find(all, typed) {
    const query = folded(typed);
    const words = query.split(" ");
    const closeness = ({ key, text, state, code }) => {
      if ([key, `${key} ${state?.toLowerCase()}`, String(code)].includes(query)) return 0;
      if (key.startsWith(query)) return 1;
      return words.every((word) => text.includes(` ${word}`)) ? 2 : 6;
    };
    return all
      .filter(({ text }) => words.every((word) => text.includes(word)))
      .map((entry) => ({ ...entry, order: closeness(entry) + entry.weight }))
      .sort((a, b) => a.order - b.order || a.key.length - b.key.length || a.key.localeCompare(b.key))
      .slice(0, LIMIT);
  }

  return () => {
    let found = [];
    let active = 0;

    function show(open) {
      list.hidden = !open;
      input.setAttribute("aria-expanded", open);
      if (open && found.length) input.setAttribute("aria-activedescendant", `found-${active}`);
      else input.removeAttribute("aria-activedescendant");
      const options = found.map((entry, position) =>
        h(
          "li",
          {
            id: `found-${position}`,
            role: "option",
            "aria-selected": String(position === active),
            onclick: () => go(entry),
          },
          h("span", null, entry.name, entry.state && h("b", null, ` ${entry.state}`)),
          h("small", null, entry.also ?? t(`search.${entry.kind}`)),
        ),
      );
      list.replaceChildren(
        ...(found.length
          ? options
          : [h("li", { role: "option", "aria-disabled": "true" }, t("search.none"))]),
      );
    }

    function go(entry) {
      input.value = "";
      show(false);
      location.assign(Router.href(entry.path));
    }

    async function update() {
      const all = await (index ??= entries());
      found = folded(input.value) ? find(all, input.value) : [];
      active = 0;
      show(Boolean(input.value.trim()) && document.activeElement === input);
    }

    async function press(event) {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step && found.length) {
        event.preventDefault();
        active = (active + step + found.length) % found.length;
        show(true);
      } else if (event.key === "Enter") {
        await index; // a quick typist gets here before the names do
        if (found[active] && input.value) go(found[active]);
      } else if (event.key === "Escape") {
        show(false);
      }
    }

    const list = h("ul", {
      id: "found",
      role: "listbox",
      "aria-label": t("search.label"),
      hidden: true,
      onmousedown: (event) => event.preventDefault(),
    });
    const input = h("input", {
      id: "search",
      type: "search",
      role: "combobox",
      autocomplete: "off",
      spellcheck: "false",
      placeholder: t("search.label"),
      "aria-label": t("search.label"),
      "aria-controls": "found",
      "aria-expanded": "false",
      "aria-autocomplete": "list",
      oninput: update,
      onfocus: update,
      onkeydown: press,
      onblur: () => show(false),
    });
    return h("div", { class: "search", role: "search" }, input, list);
  };
})();
