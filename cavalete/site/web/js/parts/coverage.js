"use strict";
// What data came in for a year, and what is missing.

async function coverage(year, rows, state) {
  const RESULTS = [
    "municipalities",
    "providers",
    "quality_findings",
    "economic_losses",
    "loss_uncertainty",
    "ranking",
    "fator_x",
    "fator_x_robustness",
    "productivity",
    "municipal_efficiency",
  ];
  const states = state ? [state] : Object.keys(SITE.states);
  const inCountry = Stats.sum(
    states.map((each) => SITE.states[each]),
    "municipalities",
  );
  const present = new Set(rows.map((row) => row.state));
  const lacking = states.filter((each) => !present.has(each));
  const stages = [
    ["coverage.exist", inCountry],
    ["coverage.listed", rows.length],
    ["coverage.with_water", Stats.count(rows, (row) => row.AG001 > 0)],
    ["coverage.with_target", Stats.pluck(rows, "target_l_conn_day").length],
    ["coverage.with_class", Stats.pluck(rows, "performance_class").length],
  ].slice(SITE.years[year].synthetic ? 1 : 0);
  const local = Stats.count(rows, (row) => row.source === "agregado");
  const funnel = Chart.bars({
    title: t("coverage.municipalities"),
    items: stages.map(([key, value]) => ({
      label: t(key),
      value,
      text: Format.number(value),
      tone: key === "coverage.exist" ? "muted" : "water",
    })),
    note: joined(
      [
        lacking.length > 0 && t("coverage.no_states", { states: lacking.join(", ") }),
        local > 0 && t("coverage.local", { count: Format.number(local) }),
      ],
      " ",
    ),
  });
  const causes = rows.flatMap((row) => Dictionary.meanings("economic_losses.reasons", row.reasons));
  const counted = [...Stats.groups(causes, (cause) => cause)].sort((a, b) => b[1].length - a[1].length);
  const reasons =
    counted.length > 0 &&
    Block.card(
      t("coverage.reasons"),
      Block.pairs(counted.map(([cause, found]) => [cause, Format.number(found.length)])),
      Block.note(t("coverage.reasons_note")),
    );
  if (state) return Block.grid(funnel, reasons);

  const [files, workbooks, summary] = await Promise.all([
    Data.all(year, "input_files"),
    Data.all(year, "sinisa_workbooks"),
    Data.pack(`${year}/summary`),
  ]);
  const hasResults = (table) =>
    Data.yearsWith(table).includes(year) && (table !== "loss_uncertainty" || hasResults("economic_losses"));
  const results = Block.card(
    t("coverage.results"),
    Block.pairs(
      RESULTS.map((table) => [
        Dictionary.title(table),
        hasResults(table)
          ? Router.link(
              `data/${table}`,
              t("coverage.rows", { count: Format.number(Data.rowCount(year, table)) }),
              { year },
            )
          : Block.badge(t("coverage.absent"), "info"),
      ]),
    ),
  );
  const missing = workbooks
    .filter((row) => row.status === "missing")
    .map((row) => {
      const meaning = (key) => Format.list(Dictionary.meanings(`sinisa_workbooks.${key}`, row[key]));
      return t("coverage.workbook", {
        workbook: meaning("workbook"),
        base: meaning("base"),
        unlocks: meaning("unlocks"),
      });
    });
  const notes = summary.notes.map(say);
  return [
    Block.grid(
      funnel,
      reasons,
      results,
      missing.length > 0 && Block.card(t("coverage.workbooks"), Block.bullets(missing)),
    ),
    h("h3", null, Dictionary.title("input_files")),
    publishedTable("input_files", year, files, [
      "file",
      files.some((row) => row.sheet) && "sheet",
      "kind",
      "rows",
      "checksum",
    ]),
    notes.length > 0 && Block.fold(t("coverage.notes"), () => Block.bullets(notes)),
    Data.has(year, "series_break") &&
      Block.note(
        t("town.sinisa_note"),
        Router.link("data/series_break", Dictionary.title("series_break"), { year }),
      ),
  ];
}
