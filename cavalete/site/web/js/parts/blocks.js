"use strict";
// The pieces that pages are made of.

const Block = (() => {
  const heading = (eyebrow, title, ...rest) =>
    h(
      "header",
      { class: "page-head" },
      h("p", { class: "eyebrow" }, eyebrow),
      h("h1", { tabindex: -1 }, title),
      rest,
    );
  const lede = (...children) => h("p", { class: "lede" }, joined(children, " "));
  const text = (...children) => h("p", { class: "prose" }, joined(children, " "));
  const note = (...children) => h("p", { class: "note" }, joined(children, " "));
  const section = (id, title, ...children) =>
    h("section", { id }, h("h2", { tabindex: -1 }, title), children);
  const grid = (...children) => h("div", { class: "grid" }, children);
  const card = (title, ...children) => h("div", { class: "card" }, title && h("h3", null, title), children);
  const notice = (...children) => h("p", { class: "notice" }, joined(children, " "));
  const bullets = (items) =>
    h(
      "ul",
      { class: "bullets" },
      shown(items).map((item) => h("li", null, item)),
    );
  const badge = (label, kind = "assumed") => h("span", { class: `badge ${kind}` }, label);

  const button = (label, onclick, id) => h("button", { type: "button", class: "button", id, onclick }, label);
  const removable = (label, onclick) =>
    h(
      "button",
      { type: "button", class: "button removable", "aria-label": t("common.remove", { label }), onclick },
      label,
    );

  function figure(value) {
    const element = h("strong", { "data-figure": typeof value === "string" && /\d/.test(value) }, value);
    element.style.setProperty("--characters", element.textContent.length);
    return element;
  }

  const tiles = (...items) =>
    h(
      "dl",
      { class: "tiles" },
      shown(items).map(({ label, value, unit, flag, detail }) =>
        h(
          "div",
          { class: "tile" },
          h("dt", null, label),
          h("dd", { class: "figure" }, figure(value), unit && value !== "—" && [" ", h("span", null, unit)]),
          (flag || detail) && h("dd", { class: "detail" }, flag && [badge(flag), " "], detail),
        ),
      ),
    );

  /** A tile's value and unit from a text such as "R$ 1,2 bilhão", so that only the figure is large. */
  function amount(written) {
    const [, value, unit] = written.match(/^(.*\d|.*)\s?(.*)$/);
    return { value, unit };
  }

  const pairs = (items) =>
    h(
      "dl",
      { class: "facts" },
      items.map(([label, value]) => h("div", null, h("dt", null, label), h("dd", null, value))),
    );

  /** The filled cells of one row, under their declared labels. */
  function facts(table, row, keys) {
    const columns = Dictionary.columns(table, keys).filter(
      ({ key }) => row?.[key] != null && row[key] !== "",
    );
    return pairs(columns.map((column) => [column.label, Format.withUnit(row[column.key], column)]));
  }

  /** Closed until wanted, and only then made. */
  function fold(title, make) {
    const details = h("details", { class: "fold" }, h("summary", null, title));
    const fill = async () => {
      try {
        details.append(h("div", null, await make()));
        Chart.drawAll(details);
      } catch (error) {
        details.append(failure(error));
      }
    };
    details.addEventListener("toggle", fill, { once: true });
    return details;
  }

  function failure(error) {
    console.error(error);
    return notice(t("error.load", { cause: error.message }));
  }

  /** Names the years that have what this one lacks, with a link to the latest. */
  function elsewhere(years) {
    const year = years.at(-1);
    return (
      year && [
        t("absent.others", { years: Format.span(years) }),
        h("a", { href: Router.here({ year }) }, t("absent.go", { year })),
      ]
    );
  }

  const absent = (table, year, years = Data.yearsWith(table)) =>
    notice(
      t("absent.table", { table: Dictionary.title(table), year }),
      elsewhere(years) ?? t("absent.never"),
    );

  function select(id, label, choices, chosen, onchange) {
    const options = choices.map(([value, name]) =>
      h("option", { value, selected: String(value) === String(chosen ?? "") }, String(name)),
    );
    return h(
      "label",
      { class: "control" },
      h("span", null, label),
      h("select", { id, onchange: (event) => onchange(event.target.value) }, options),
    );
  }

  /** Buttons that jump to the page's sections. They are not links, since the address names the page. */
  function contents(sections) {
    const jump = (title) => () => {
      title.scrollIntoView();
      title.focus();
    };
    const titles = shown(sections).map((each) => each.querySelector("h2"));
    return [
      h(
        "nav",
        { class: "contents", "aria-label": t("common.on_this_page") },
        titles.map((title) => h("button", { type: "button", onclick: jump(title) }, title.textContent)),
      ),
      sections,
    ];
  }

  function actions(year, ...more) {
    const pin = async (event) => {
      const pressed = event.target;
      Router.record({ year });
      const copied = await navigator.clipboard?.writeText(location.href).then(
        () => true,
        () => false,
      );
      pressed.textContent = t(copied ? "common.copied" : "common.copy_from_bar");
    };
    return h(
      "p",
      { class: "actions" },
      more,
      h(
        "button",
        { type: "button", class: "button", "aria-live": "polite", onclick: pin },
        t("common.copy_link"),
      ),
      h("button", { type: "button", class: "button", onclick: () => print() }, t("common.print")),
    );
  }

  return {
    heading,
    lede,
    text,
    note,
    section,
    grid,
    card,
    notice,
    bullets,
    badge,
    button,
    removable,
    tiles,
    amount,
    pairs,
    facts,
    fold,
    failure,
    elsewhere,
    absent,
    select,
    contents,
    actions,
  };
})();
