"use strict";
// The tariff cases, and each one's results.

{
  const file = (id, name) => `tariffs/${encodeURIComponent(id)}/${name}`;
  const illustrative = (report) => report.illustrative && Block.badge(t("tariffs.illustrative"));

  const MAIN_RESULTS = 4;
  const results = (report) =>
    report.headline.map((each) => [say(each.label), Format.attach(say(each.shown), say(each.unit))]);

  function caseTable(id, table) {
    const rows = table.rows.map(({ values, shown: texts, strong }) => {
      const written = say(texts);
      return {
        ...written.map((text, at) => (typeof values[at] === "number" ? values[at] : text)),
        written,
        strong,
      };
    });
    const columns = table.columns.map(({ name, label, numeric }, key) => ({
      key,
      label: say(label),
      style: numeric ? "number" : null,
      cell: (row) => (name === "key" ? h("code", null, row.written[key]) : row.written[key]),
    }));
    return dataTable({
      name: `${id}-${table.name}`,
      title: say(table.title),
      rows,
      columns,
      pageSize: 50,
      marked: (row) => row.strong,
    });
  }

  function onePage({ id, files, report }) {
    const has = (name) => files.includes(name);
    const [memo, workbook, chart] = ["memo.*.html", "workbook.*.xlsx", "sensitivity.*.svg"].map((name) =>
      name.replace("*", Words.language),
    );
    const note = `note.${Words.language}.docx`;
    const body = [
      Block.heading(
        say(report.method_title),
        report.title,
        h(
          "p",
          { class: "actions" },
          has(note) &&
            h("a", { class: "button", href: file(id, note), download: `${id}.docx` }, t("tariffs.note")),
          has(memo) && h("a", { class: "button", href: file(id, memo) }, t("tariffs.memo")),
          has(workbook) &&
            h(
              "a",
              { class: "button", href: file(id, workbook), download: `${id}.xlsx` },
              t("tariffs.workbook"),
            ),
        ),
      ),
      report.illustrative && Block.notice(t("tariffs.illustrative_text")),
      Block.tiles(
        results(report)
          .slice(0, MAIN_RESULTS)
          .map(([label, value]) => ({ label, value })),
      ),
      report.headline.length > MAIN_RESULTS &&
        Block.card(null, Block.pairs(results(report).slice(MAIN_RESULTS))),
      report.notes.length > 0 && Block.bullets(report.notes.map(say)),
      has(chart) &&
        Block.section(
          "sensitivity",
          t("tariffs.sensitivity"),
          h(
            "div",
            { class: "scroll", tabindex: 0 },
            h("img", { src: file(id, chart), alt: t("tariffs.sensitivity") }),
          ),
        ),
      Block.section(
        "tables",
        t("data.tables"),
        report.tables.map((table) =>
          Block.fold(say(table.title), () => [Block.note(say(table.explanation)), caseTable(id, table)]),
        ),
      ),
    ];
    return { title: report.title, body };
  }

  Pages.tariffs = async (route) => {
    const { cases } = await Data.pack("tariffs");
    if (route.id) {
      const found = cases.find(({ id }) => id === route.id);
      return found ? onePage(found) : Pages.unknown();
    }
    const card = ({ id, report }) =>
      Block.card(
        Router.link(`tariffs/${encodeURIComponent(id)}`, report.title),
        Block.note(say(report.method_title), illustrative(report)),
        Block.pairs(results(report).slice(0, MAIN_RESULTS)),
      );
    const title = t("tariffs.title");
    const body = [
      Block.heading(t("tab.tariffs"), title, Block.lede(t("tariffs.lede"))),
      cases.length ? Block.grid(cases.map(card)) : Block.notice(t("tariffs.none")),
    ];
    return { title, body };
  };
}
