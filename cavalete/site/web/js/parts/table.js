"use strict";
// A table that sorts, filters, pages and downloads.

/**
 * `columns` are the dictionary's, each with an optional `cell(row)` that draws it. `facets` names columns
 * that get a list to filter by. `extra` columns are in the download alone. `marked(row)` highlights a row.
 * `keyColumn` is the result that must be seen without scrolling. Filters and order are kept in the address.
 */
function dataTable({
  name,
  title,
  rows,
  columns,
  facets = [],
  extra = [],
  sort,
  marked,
  pageSize = 25,
  keyColumn = sort?.key,
}) {
  const FEW_ROWS = 15;
  const MOST_ADOPTED = 1000;
  const COLUMNS_IN_VIEW = innerWidth < 900 ? 1 : 7;
  const option = (key) => `${name.replace(/-\d+/g, "")}.${key}`;
  const recalled = (key) => Router.current().options[option(key)] ?? "";
  const filterable = rows.length > FEW_ROWS;
  const typed = filterable ? recalled("text") : "";
  const wordsOf = (text) => folded(text).split(" ").filter(Boolean);
  const state = {
    sort,
    page: 0,
    words: wordsOf(typed),
    chosen: new Map(filterable ? facets.map((key) => [key, recalled(key)]) : []),
  };
  const collator = new Intl.Collator(Words.locale, { numeric: true });
  columns = shown(columns).map((column) => {
    const values = rows.map((row) => row[column.key]);
    const numeric =
      !column.values &&
      !column.identifier &&
      (Boolean(column.unit) || values.some((value) => typeof value === "number"));
    const longest = numeric
      ? 0
      : Stats.extent([...new Set(values)].map((value) => Format.cell(value, column).length))[1];
    const style =
      column.style ?? (numeric ? "number" : longest > 40 ? "wordy" : longest > 16 ? "name" : null);
    return { ...column, numeric, style, digits: column.digits ?? Format.digitsFor(values) };
  });
  const searched = [...columns.filter((column) => !column.numeric), ...extra];
  const exported = [...extra, ...columns.filter((column) => column.exported ?? true)];
  const sorted = columns.find(({ key }) => String(key) === recalled("sort").replace(/^-/, ""));
  if (sorted) state.sort = { key: sorted.key, descending: recalled("sort").startsWith("-") };
  const naming = columns.find(({ style }) => ["name", "wordy"].includes(style));
  const pinned = naming?.style === "name" && naming;
  const [named, keyed] = [columns.indexOf(naming), columns.findIndex(({ key }) => key === keyColumn)];
  if (keyed - named > COLUMNS_IN_VIEW) columns.splice(Math.max(named, 0) + 1, 0, ...columns.splice(keyed, 1));
  const classOf = (column) =>
    shown([column.style, column === pinned && "pinned", column.key === keyColumn && "key"]).join(" ");
  const haystacks = new Map();
  let visible = rows;

  function matches(row) {
    if (![...state.chosen].every(([key, value]) => value === "" || String(row[key]) === value)) return false;
    if (!state.words.length) return true;
    if (!haystacks.has(row)) {
      haystacks.set(row, folded(searched.map((column) => Format.cell(row[column.key], column)).join(" ")));
    }
    return state.words.every((word) => haystacks.get(row).includes(word));
  }

  function compare(first, second) {
    const [a, b] = [say(first[state.sort.key]), say(second[state.sort.key])];
    if (a == null || b == null) return (a == null) - (b == null); // empty cells come last either way
    const order = typeof a === "string" || typeof b === "string" ? collator.compare(a, b) : a - b;
    return state.sort.descending ? -order : order;
  }

  function refresh() {
    visible = rows.filter(matches);
    if (state.sort) visible.sort(compare);
    turnTo(0);
  }

  function turnTo(page) {
    const pages = Math.max(1, Math.ceil(visible.length / pageSize));
    state.page = Math.max(0, Math.min(page, pages - 1));
    const first = state.page * pageSize;
    const slice = visible.slice(first, first + pageSize);
    body.replaceChildren(...slice.map(line));
    const [from, to, total] = [first + 1, first + slice.length, visible.length].map((n) => Format.number(n));
    status.textContent = !slice.length
      ? t("table.none")
      : rows.length > FEW_ROWS
        ? t("table.range", { from, to, total })
        : "";
    adopt.hidden =
      !slice[0]?.municipality_code || visible.length === rows.length || visible.length > MOST_ADOPTED;
    previous.hidden = next.hidden = pages === 1;
    previous.setAttribute("aria-disabled", state.page === 0);
    next.setAttribute("aria-disabled", state.page === pages - 1);
    headers.forEach((header, position) => {
      const order = state.sort?.descending ? "descending" : "ascending";
      header.setAttribute("aria-sort", state.sort?.key === columns[position].key ? order : "none");
    });
  }

  const line = (row) =>
    h(
      "tr",
      { class: marked?.(row) && "marked" },
      columns.map((column) =>
        h("td", { class: classOf(column) }, column.cell?.(row) ?? Format.cell(row[column.key], column)),
      ),
    );

  function sortBy({ key, numeric }) {
    state.sort = { key, descending: state.sort?.key === key ? !state.sort.descending : numeric };
    Router.record({ [option("sort")]: (state.sort.descending ? "-" : "") + key });
    refresh();
  }

  function facet(key) {
    const column = [...columns, ...extra].find((each) => each.key === key);
    const values = [...new Set(rows.map((row) => row[key]))].filter((value) => value != null && value !== "");
    const chosen = state.chosen.get(key);
    if (chosen && !values.map(String).includes(chosen)) values.push(chosen);
    const choices = values.sort(collator.compare).map((value) => [value, Format.cell(value, column)]);
    const choose = (value) => {
      state.chosen.set(key, value);
      Router.record({ [option(key)]: value });
      refresh();
    };
    return (
      (values.length > 1 || chosen) &&
      Block.select(null, column.label, [["", t("table.all")], ...choices], chosen, choose)
    );
  }

  function type(event) {
    state.words = wordsOf(event.target.value);
    Router.record({ [option("text")]: event.target.value });
    refresh();
  }

  const { button } = Block;
  const headers = columns.map((column) =>
    h(
      "th",
      { scope: "col", class: classOf(column) },
      h(
        "button",
        { type: "button", onclick: () => sortBy(column) },
        h("span", null, column.meaning ?? column.label),
        column.meaning && h("small", null, h("code", null, column.label)),
        column.unit && h("small", null, column.unit),
      ),
    ),
  );
  const body = h("tbody");
  const status = h("span", { role: "status" });
  const previous = button(t("table.previous"), () => turnTo(state.page - 1));
  const next = button(t("table.next"), () => turnTo(state.page + 1));
  const adopt = button(t("chosen.adopt"), () => {
    const towns = [...new Set(shown(visible.map((row) => row.municipality_code)))].join("-");
    location.assign(Router.href("municipalities", Chosen.only({ towns })));
  });
  const download = button(t("table.download"), () => Csv.download(name, exported, visible));
  const filters =
    filterable &&
    h(
      "div",
      { class: "controls" },
      h(
        "label",
        { class: "control" },
        h("span", null, t("table.filter")),
        h("input", { type: "search", value: typed, oninput: type }),
      ),
      facets.map(facet),
    );
  refresh();
  return h(
    "div",
    { class: "table", "data-name": name },
    filters,
    h(
      "div",
      { class: "scroll", tabindex: 0, role: "region", "aria-label": title },
      h(
        "table",
        null,
        h("caption", { class: "unseen" }, title),
        h("thead", null, h("tr", null, headers)),
        body,
      ),
    ),
    h("div", { class: "table-foot" }, status, previous, next, adopt, download),
  );
}

/** A published table's rows, under its declared title and labels. `keys` may also hold ready columns. */
function publishedTable(table, year, rows, keys = Dictionary.keys(table), options = {}) {
  const columns = Dictionary.columns(table, shown(keys));
  return dataTable({ name: `${table}-${year}`, title: Dictionary.title(table), rows, columns, ...options });
}
