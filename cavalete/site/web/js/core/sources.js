"use strict";
// From a reported figure back to its file, row and column. It mirrors cavalete/consolidation/provenance.py.

const Sources = (() => {
  const TABLES = ["input_files", "source_rows", "source_columns", "corrections"];
  const NETTED = { providers: "sinisa_transfers", municipalities: "recovered_transfers" };
  const EVERY_OTHER_FIELD = "*";

  /** A spreadsheet's name for a column: 1 is A, 27 is AA. */
  const letter = (number) =>
    (number > 26 ? letter(Math.floor((number - 1) / 26)) : "") +
    String.fromCharCode(65 + ((number - 1) % 26));

  /** For each field: its `value`, the `cells` of the files behind it, and any `correction` or `adjustment`. */
  async function trace(year, grain, code, fields) {
    const found = await Data.dossier(year, [grain, ...TABLES, NETTED[grain]], grain, code);
    const files = Stats.byKey(found.input_files, "source");
    return fields.map((field) => {
      const columns = found.source_columns.filter((column) => column.field === field);
      const cellsOf = (gives) =>
        found.source_rows.filter(gives).flatMap(({ source, row }) =>
          columns
            .filter((column) => column.source === source)
            .map(({ column, header }) => {
              const { file, sheet, kind, sha256 } = files.get(source);
              return { file, sheet, kind, sha256, row, letter: letter(column), header };
            }),
        );
      const named = cellsOf((row) => row.fields.split(";").includes(field));
      const cells = named.length ? named : cellsOf((row) => row.fields === EVERY_OTHER_FIELD);
      const transfer =
        cells.some((cell) => cell.kind === "sinisa") &&
        found[NETTED[grain]].find((row) => row.field === field);
      return {
        year,
        field,
        cells,
        value: found[grain][0]?.[field] ?? null,
        correction: found.corrections.find((row) => row.field === field && row.status === "applied"),
        adjustment: transfer ? transfer.adjustment_1000m3_year : 0,
      };
    });
  }

  return { trace };
})();
