"use strict";
// The data dictionary, and any published table of any year.

{
  const code = (key, label) => ({ key, label, style: "whole", cell: (row) => h("code", null, row[key]) });
  const meaning = () => ({ key: "label", label: t("data.meaning"), style: "wordy" });
  const unit = () => ({ key: "unit", label: t("data.unit") });

  function dictionary() {
    const tables = Object.keys(SITE.tables).map((name) => ({
      name,
      title: Dictionary.title(name),
      label: Dictionary.description(name),
      years: Format.span(Data.years.filter((year) => Data.has(year, name))),
    }));
    const fields = Object.entries(SITE.fields).map(([name, field]) => ({
      name,
      label: say(field.label),
      unit: Dictionary.unit(field.unit),
    }));
    const releases = Data.years.map((year) => ({
      year,
      release: SITE.years[year].release,
      ...Object.fromEntries(
        ["municipalities", "providers", "quality_findings", "ranking", "fator_x"].map((table) => [
          table,
          Data.has(year, table) ? Data.rowCount(year, table) : null,
        ]),
      ),
    }));
    const workbook =
      SITE.workbooks.find((name) => name.endsWith(`.${Words.language}.xlsx`)) ?? SITE.workbooks[0];
    const title = t("data.title");
    const list = (name, rows, columns, options) =>
      Block.section(
        name,
        t(`data.${name}`),
        Block.text(t(`data.${name}_text`)),
        dataTable({ name, title: t(`data.${name}`), rows, columns, ...options }),
      );
    const body = [
      Block.heading(
        t("tab.data"),
        title,
        workbook &&
          h(
            "p",
            { class: "actions" },
            h(
              "a",
              { class: "button", href: workbook, download: "" },
              t("data.workbook", { year: Data.years.at(-1) }),
            ),
          ),
        Block.lede(t("data.lede")),
      ),
      Block.contents([
        list(
          "tables",
          tables,
          [
            {
              key: "title",
              label: t("data.table"),
              style: "name",
              cell: (row) => [Router.link(`data/${row.name}`, row.title), h("br"), h("code", null, row.name)],
            },
            meaning(),
            { key: "years", label: t("data.years") },
          ],
          { pageSize: 100, sort: { key: "title" }, extra: [{ key: "name", label: t("data.name") }] },
        ),
        list("fields", fields, [code("name", t("data.name")), meaning(), unit()]),
        list(
          "releases",
          releases,
          [
            {
              key: "year",
              label: t("common.year"),
              identifier: true,
              cell: ({ year }) => Router.link("", String(year), { year }),
            },
            ...Object.keys(releases[0] ?? {})
              .slice(2)
              .map((key) => ({ key, label: Dictionary.title(key) })),
            code("release", t("data.release")),
          ],
          { pageSize: 50, sort: { key: "year", descending: true } },
        ),
      ]),
    ];
    return { title, body };
  }

  function oneTable(route, table) {
    const year = Data.yearFor(route, table);
    const title = Dictionary.title(table);
    const columns = Dictionary.columns(table, Object.keys(SITE.tables[table].columns)).map((column) => ({
      ...column,
      codes: Object.entries(column.values ?? {})
        .map(([value, text]) => `${value}: ${say(text)}`)
        .join("\n"),
    }));
    const codes = { key: "codes", label: t("data.codes"), style: "wordy lines" };

    async function rows() {
      const whole = await Data.all(year, table);
      const chosen = "municipality_code" in (whole[0] ?? {}) && (await Chosen.of(route, year));
      const all = chosen ? chosen.keep(whole) : whole;
      // Under their published names and with their codes, as in the release's own files.
      const raw = Dictionary.columns(table, Object.keys(whole[0] ?? {})).map(
        ({ key, label, identifier }) => ({
          key,
          meaning: label,
          label: key,
          identifier,
        }),
      );
      return [
        chosen?.active && chosen.bar,
        publishedTable(table, year, all, raw),
        Block.note(t("data.precision")),
      ];
    }
    const body = [
      Block.heading(
        [Router.link("data", t("data.title")), " · ", h("code", null, table)],
        title,
        Block.lede(Dictionary.description(table)),
      ),
      Data.has(year, table)
        ? Block.fold(t("data.open", { year, count: Format.number(Data.rowCount(year, table)) }), rows)
        : year && Block.absent(table, year),
      Block.section(
        "columns",
        t("data.columns"),
        SITE.tables[table].has_fields && Block.text(t("data.has_fields")),
        dataTable({
          name: `${table}-columns`,
          title: t("data.columns"),
          rows: columns,
          columns: [code("key", t("data.name")), meaning(), unit(), codes],
          pageSize: 100,
        }),
      ),
    ];
    return { title, year, body };
  }

  Pages.data = async (route) => {
    if (!route.id) return dictionary();
    return Object.hasOwn(SITE.tables, route.id) ? oneTable(route, route.id) : Pages.unknown();
  };
}
