"use strict";
// A search box for places. Without `pick`, it opens the page of the place chosen.

function searchBox({ id, label, pick }) {
  const listId = pick ? `${id}-found` : "found";
  let searching;
  let found = [];
  let active = 0;

  function show(open) {
    list.hidden = !open;
    input.setAttribute("aria-expanded", open);
    if (open && found.length) input.setAttribute("aria-activedescendant", `${listId}-${active}`);
    else input.removeAttribute("aria-activedescendant");
    const options = found.map((entry, position) =>
      h(
        "li",
        {
          id: `${listId}-${position}`,
          role: "option",
          "aria-selected": String(position === active),
          onclick: () => go(entry),
        },
        h(
          "span",
          null,
          entry.kind === "nation" ? t("common.brazil") : entry.name,
          entry.state && h("b", null, ` ${entry.state}`),
        ),
        h("small", null, (entry.kind === "provider" && entry.also) || t(`search.${entry.kind}`)),
      ),
    );
    list.replaceChildren(
      ...(found.length ? options : [h("li", { role: "option", "aria-disabled": "true" }, t("search.none"))]),
    );
  }

  function go(entry) {
    input.value = "";
    show(false);
    if (pick) pick(entry);
    else location.assign(Router.href(entry.path));
  }

  async function update() {
    found = await (searching = Places.find(input.value));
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
      await searching; // a quick typist gets here before the names do
      if (found[active] && input.value) go(found[active]);
    } else if (event.key === "Escape") {
      show(false);
    }
  }

  const list = h("ul", {
    id: listId,
    role: "listbox",
    "aria-label": label,
    hidden: true,
    onmousedown: (event) => event.preventDefault(),
  });
  const input = h("input", {
    id,
    type: "search",
    role: "combobox",
    autocomplete: "off",
    spellcheck: "false",
    placeholder: label,
    "aria-label": label,
    "aria-controls": listId,
    "aria-expanded": "false",
    "aria-autocomplete": "list",
    oninput: update,
    onfocus: update,
    onkeydown: press,
    onblur: () => show(false),
  });
  return h("div", { class: "search", role: !pick && "search" }, input, list);
}
