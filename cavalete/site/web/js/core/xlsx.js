"use strict";
// Writes a small Excel workbook. Text is stored as text, so no cell can become a formula.

const Xlsx = (() => {
  const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  const RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
  const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
  const LONGEST_TEXT = 32767;
  const [LINE_POINTS, TALLEST_POINTS] = [15, 409];
  // Each style's font, fill and number format.
  const STYLES = {
    plain: [0, 0, 0],
    header: [1, 2, 0],
    input: [0, 3, 0],
    typed: [0, 3, 49],
    title: [2, 0, 0],
  };

  /** XML has no way to hold a control character. */
  const escaped = (text) =>
    String(text)
      .replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, " ")
      .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

  function tag(name, attributes, ...children) {
    const pairs = Object.entries(attributes ?? {}).map(([key, value]) => ` ${key}="${escaped(value)}"`);
    return `<${name}${pairs.join("")}>${shown(children).join("")}</${name}>`;
  }

  function styles() {
    const font = (size, colour, bold) =>
      tag(
        "font",
        null,
        bold && tag("b"),
        tag("sz", { val: size }),
        tag("color", { rgb: colour }),
        tag("name", { val: "Calibri" }),
      );
    const fill = (patternType, rgb) =>
      tag("fill", null, tag("patternFill", { patternType }, rgb && tag("fgColor", { rgb })));
    const rule = ["right", "bottom"].map((side) =>
      tag(side, { style: "thin" }, tag("color", { rgb: "FFDCDFDD" })),
    );
    const style = ([fontId, fillId, numFmtId]) =>
      tag(
        "xf",
        { numFmtId, fontId, fillId, borderId: 1, xfId: 0, applyAlignment: 1, applyNumberFormat: 1 },
        tag("alignment", { vertical: "top", wrapText: 1 }),
      );
    return tag(
      "styleSheet",
      { xmlns: MAIN },
      tag("fonts", null, font(11, "FF16262E"), font(11, "FFFFFFFF", true), font(14, "FF16262E", true)),
      tag("fills", null, fill("none"), fill("gray125"), fill("solid", "FF0C2D3B"), fill("solid", "FFFDF1D3")),
      tag("borders", null, tag("border"), tag("border", null, rule)),
      tag("cellStyleXfs", null, tag("xf", { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 })),
      tag(
        "cellXfs",
        null,
        tag("xf", { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0, xfId: 0 }),
        Object.values(STYLES).map(style),
      ),
      tag("cellStyles", null, tag("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })),
    );
  }

  const letter = (position) => String.fromCharCode(65 + position);

  function cell(value, r, style) {
    const s = Object.keys(STYLES).indexOf(style) + 1;
    if (value == null || value === "") return tag("c", { r, s });
    if (typeof value === "number") return tag("c", { r, s }, tag("v", null, String(value)));
    const text = tag("t", { "xml:space": "preserve" }, escaped(value.slice(0, LONGEST_TEXT)));
    return tag("c", { r, s, t: "inlineStr" }, tag("is", null, text));
  }

  /** A sheet with column labels is a table: its header stays in view, and it can be filtered. */
  function sheet({ columns, rows }) {
    const isTable = Boolean(columns[0].label);
    const all = isTable ? [columns.map(({ label }) => label), ...rows] : rows;
    const lines = (value, { width }) =>
      String(value ?? "")
        .split("\n")
        .reduce((count, line) => count + Math.max(1, Math.ceil(line.length / width)), 0);

    function row(values, at) {
      const tallest = Math.max(...values.map((value, position) => lines(value, columns[position])));
      const style = (column) => (at ? (column.style ?? "plain") : isTable ? "header" : "title");
      return tag(
        "row",
        { r: at + 1, ht: Math.min(LINE_POINTS * tallest + 6, TALLEST_POINTS), customHeight: 1 },
        columns.map((column, position) => cell(values[position], letter(position) + (at + 1), style(column))),
      );
    }
    const checks = columns.map(
      ({ refusal }, position) =>
        refusal &&
        tag(
          "dataValidation",
          {
            type: "decimal",
            allowBlank: 1,
            showErrorMessage: 1,
            error: refusal,
            sqref: `${letter(position)}2:${letter(position)}${Math.max(all.length, 2)}`,
          },
          tag("formula1", null, "-1E+15"),
          tag("formula2", null, "1E+15"),
        ),
    );
    const frozen = tag("pane", { ySplit: 1, topLeftCell: "A2", activePane: "bottomLeft", state: "frozen" });
    return tag(
      "worksheet",
      { xmlns: MAIN },
      tag("sheetPr", null, tag("pageSetUpPr", { fitToPage: 1 })),
      tag("sheetViews", null, tag("sheetView", { workbookViewId: 0 }, isTable && frozen)),
      tag(
        "cols",
        null,
        columns.map(({ width }, at) => tag("col", { min: at + 1, max: at + 1, width, customWidth: 1 })),
      ),
      tag("sheetData", null, all.map(row)),
      isTable && tag("autoFilter", { ref: `A1:${letter(columns.length - 1)}${all.length}` }),
      shown(checks).length > 0 && tag("dataValidations", null, checks),
      tag("pageSetup", { paperSize: 9, orientation: "landscape", fitToHeight: 0 }),
    );
  }

  /** A ZIP archive. A gzip stream holds all that an entry needs: the deflated bytes, their CRC and size. */
  async function zip(files) {
    const words = (...values) => Uint16Array.from(values);
    const long = (value) => words(value & 0xffff, value >>> 16);
    const [entries, directory] = [[], []];
    for (const [path, text] of Object.entries(files)) {
      const content = new Blob(['<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n', text]);
      const gzip = await new Response(content.stream().pipeThrough(new CompressionStream("gzip"))).blob();
      const [deflated, crc] = [gzip.slice(10, -8), gzip.slice(-8, -4)];
      const about = [
        words(20, 0, 8, 0, 33),
        crc,
        long(deflated.size),
        long(content.size),
        words(path.length, 0),
      ];
      const offset = long(new Blob(entries).size);
      directory.push("PK\x01\x02", words(20), ...about, words(0, 0, 0, 0, 0), offset, path);
      entries.push("PK\x03\x04", ...about, path, deflated);
    }
    const count = Object.keys(files).length;
    const end = [
      "PK\x05\x06",
      words(0, 0, count, count),
      long(new Blob(directory).size),
      long(new Blob(entries).size),
      words(0),
    ];
    return new Blob([...entries, ...directory, ...end], { type: `${TYPE}.sheet` });
  }

  /** Each sheet is `{name, columns, rows}`. A column has a `width`, and may have `label`, `style` and `refusal`. */
  function workbook(sheets) {
    const parts = [
      ...sheets.map((each, at) => ["worksheet", `worksheets/sheet${at + 1}.xml`, sheet(each)]),
      ["styles", "styles.xml", styles()],
    ];
    const relations = (targets) =>
      tag(
        "Relationships",
        { xmlns: `${PACKAGE}/relationships` },
        targets.map(([kind, Target], at) =>
          tag("Relationship", { Id: `rId${at + 1}`, Type: `${RELATION}/${kind}`, Target }),
        ),
      );
    return zip({
      "[Content_Types].xml": tag(
        "Types",
        { xmlns: `${PACKAGE}/content-types` },
        tag("Default", {
          Extension: "rels",
          ContentType: "application/vnd.openxmlformats-package.relationships+xml",
        }),
        [["sheet.main", "workbook.xml"], ...parts].map(([kind, path]) =>
          tag("Override", { PartName: `/xl/${path}`, ContentType: `${TYPE}.${kind}+xml` }),
        ),
      ),
      "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
      "xl/workbook.xml": tag(
        "workbook",
        { xmlns: MAIN, "xmlns:r": RELATION },
        tag("bookViews", null, tag("workbookView")),
        tag(
          "sheets",
          null,
          sheets.map(({ name }, at) => tag("sheet", { name, sheetId: at + 1, "r:id": `rId${at + 1}` })),
        ),
      ),
      "xl/_rels/workbook.xml.rels": relations(parts),
      ...Object.fromEntries(parts.map(([, path, text]) => [`xl/${path}`, text])),
    });
  }

  return { workbook };
})();
