"use strict";
// The calculation memo: the steps, words and numbers of `cavalete explain`.

const Memo = (() => {
  const [DIGITS, ALL_DIGITS] = [6, 15];
  const ROWS_NAMED = 8;

  function write(value, column, digits = DIGITS) {
    if (typeof value === "boolean") return t(value ? "explain.yes" : "explain.no");
    if (typeof value !== "number" || column.identifier) return Format.cell(value, column);
    return column.values ? `${value} – ${Format.cell(value, column)}` : Format.significant(value, digits);
  }

  function entry(symbol, column, value, remarks, digits) {
    const unit = value != null && column.unit !== "0-10" && column.unit.replace(/^(?=\d)/, "× ");
    return h(
      "div",
      { class: "entry" },
      h("var", null, symbol),
      h("span", { class: "meaning" }, column.label),
      h(
        "span",
        { class: "amount" },
        h("b", null, write(value, column, digits)),
        unit && [" ", h("span", null, unit)],
      ),
      shown(remarks).map((remark) => h("small", null, remark)),
    );
  }

  function line({ ref, symbol, label, unit, value, way }) {
    const column = Dictionary.column(`${ref.table}.${ref.column}`);
    const own = {
      ...column,
      label: say(label) ?? column.label,
      unit: unit ? Dictionary.unit(unit) : column.unit,
    };
    const how = joined(
      [
        way?.formula && h("span", { class: "formula" }, `= ${say(way.formula)}`),
        way?.note && `[${say(way.note)}]`,
      ],
      " ",
    );
    return entry(symbol, own, value, [how.length > 0 && h("span", null, how)]);
  }

  /** The cells behind a figure, a line for each column of a file. */
  function origin({ field, cells }) {
    const count = cells.length;
    const several = t(SITE.fields[field].summed ? "explain.sum" : "explain.repeated", { count });
    const columns = [...Stats.groups(cells, (cell) => [cell.file, cell.sheet, cell.letter].join("\n"))].sort(
      ([a], [b]) => (a < b ? -1 : 1),
    );
    return [
      count !== 1 && (count ? several : t("explain.no_place")),
      ...columns.map(([, same]) => {
        const [{ file, sheet, letter: column, header }] = same;
        const rows = same.map((cell) => cell.row).sort((a, b) => a - b);
        const where =
          rows.length > ROWS_NAMED
            ? t("explain.places", { column, count: rows.length, first: rows[0], last: rows.at(-1) })
            : t("explain.place", { row: rows.join(", "), column });
        return shown([file, sheet, where]).join(", ") + (header?.includes(field) ? "" : ` (${header})`);
      }),
    ];
  }

  function figure(traced, year) {
    const { field, value, correction, adjustment } = traced;
    const column = Dictionary.column(`municipalities.${field}`, { label: say(SITE.fields[field].label) });
    const exact = (number) => write(number, column, ALL_DIGITS);
    return entry(
      traced.year === year ? field : `${field} (${traced.year})`,
      column,
      value,
      [
        shown(origin(traced)).map((remark) => `← ${remark}`),
        adjustment && `← ${t("explain.adjustment", { value: exact(adjustment) })}`,
        correction &&
          h(
            "mark",
            null,
            "← ",
            t("explain.corrected", { old: exact(correction.old_value), reason: correction.reason }),
          ),
      ],
      ALL_DIGITS,
    );
  }

  function listing({ table, keys, rows }, year) {
    const columns = Dictionary.columns(table, keys).map((column) => ({
      ...column,
      cell: (row) => write(row[column.key], column),
    }));
    return [
      h("h4", null, Dictionary.title(table)),
      publishedTable(table, year, rows, columns, { pageSize: 100 }),
    ];
  }

  const step = (each, position, year) =>
    h(
      "div",
      { class: "card step" },
      h("h3", null, `${position + 1}. ${say(each.title)}`),
      each.text && Block.note(say(each.text)),
      each.reported.map((traced) => figure(traced, year)),
      each.listings.map((listed) => listing(listed, year)),
      each.yearsNotShown.length > 0 &&
        Block.notice(t("explain.no_release", { years: Format.span(each.yearsNotShown) })),
      each.values.map(line),
      each.settings.length > 0 && [
        h("h4", null, t("explain.settings")),
        each.settings.map(([key, value]) =>
          h(
            "p",
            { class: "setting" },
            h(
              "code",
              null,
              `${key} = ${JSON.stringify(value, (_, inner) => inner ?? undefined, 1).replace(/\s*\n\s*/g, " ")}`,
            ),
          ),
        ),
      ],
    );

  async function draw(table, year, code) {
    const { method, steps } = await fillMemo(table, year, code);
    const cells = steps.flatMap((each) => each.reported).flatMap((traced) => traced.cells);
    const files = [...new Set(cells.map(({ file, sha256 }) => `${file}  ${sha256}`))].sort();
    return [
      Block.note(
        say(method),
        t("explain.reading"),
        h("code", null, `cavalete explain ${table} --year ${year} --code ${code}`),
      ),
      steps.map((each, position) => step(each, position, year)),
      files.length > 0 &&
        h(
          "div",
          { class: "card step" },
          h("h3", null, t("explain.files")),
          files.map((file) => h("p", { class: "setting" }, h("code", null, file))),
        ),
    ];
  }

  function fold(table, year, code) {
    const details = Block.fold(t("memo.of", { table: Dictionary.title(table) }), () =>
      draw(table, year, code),
    );
    details.dataset.memo = table;
    return details;
  }

  return { fold };
})();
