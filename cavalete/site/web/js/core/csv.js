"use strict";
// Downloads that the reader's spreadsheet opens correctly: `;` and decimal commas in Portuguese.

const Csv = (() => {
  function field(value, column) {
    if (value == null) return "";
    if (typeof value === "number") return String(value).replace(".", Words.language === "pt" ? "," : ".");
    const text = value === "" ? "" : Format.cell(value, column);
    // A spreadsheet would run text that starts like a formula; an apostrophe keeps it text.
    const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
    return `"${inert.replaceAll('"', '""')}"`;
  }

  function download(name, columns, rows) {
    const separator = Words.language === "pt" ? ";" : ",";
    const header = columns.map(({ label, unit }) => field(unit ? `${label} (${unit})` : label, {}));
    const lines = [header, ...rows.map((row) => columns.map((column) => field(row[column.key], column)))];
    const content = `\ufeff${lines.map((line) => line.join(separator)).join("\r\n")}\r\n`;
    saveFile(`${name}.csv`, new Blob([content], { type: "text/csv;charset=utf-8" }));
  }

  return { field, download };
})();
