"use strict";
// The quality findings of a year, the grades, and the rules that made them.

Pages.quality = async (route) => {
  const GRADES = ["A", "B", "C", "D"];
  const year = Data.yearFor(route, "quality_rules");
  const title = t("quality.of_data");
  const heading = Block.heading(String(year), title, Block.lede(t("quality.lede"), t("quality.desk_check")));
  if (!Data.has(year, "quality_findings"))
    return { title, year, body: [heading, Block.absent("quality_findings", year)] };
  const chosen = await Chosen.of(route, year);
  const titles = await ruleTitles(year);
  const [everyFinding, rules, corrections, agreement] = await Promise.all([
    Data.all(year, "quality_findings"),
    Data.all(year, "quality_rules"),
    Data.all(year, "corrections"),
    Data.all(year, "indicator_agreement"),
  ]);
  const findings = chosen
    .keep(everyFinding)
    .map((row) => ({ ...row, title: titles.get(row.rule) ?? row.rule }));
  const count = (severity) => Format.number(Stats.count(findings, (row) => row.severity === severity));
  const meaning = (reference, code) => Dictionary.meanings(reference, code)[0];

  const graded = chosen.rows.filter((row) => row.grade && SITE.states[row.state]);
  const item = ([label, rows], position) => ({
    label,
    counts: GRADES.map((grade) => Stats.count(rows, (row) => row.grade === grade)),
    text: Format.number(rows.length),
    marked: !position,
  });
  const grades =
    graded.length > 0 &&
    Chart.shares({
      title: t("quality.grades"),
      subtitle: t("quality.grades_text"),
      keys: GRADES.map((grade) => ({
        label: `${grade}: ${meaning("quality_grades.grade", grade)}`,
        tone: `grade-${grade}`,
      })),
      items: [
        [t("common.all"), graded],
        ...Stats.groups(graded, (row) => say(SITE.states[row.state].region)),
      ].map(item),
    });
  const kinds = [...Stats.groups(rules, (rule) => rule.kind)]
    .map(([kind, own]) => [
      meaning("quality_rules.kind", kind),
      Stats.count(findings, (row) => own.some(({ rule }) => rule === row.rule)),
    ])
    .filter(([, flagged]) => flagged)
    .sort((a, b) => b[1] - a[1]);

  const path = (row) =>
    row.grain === "providers"
      ? row.provider_code && `company/${row.provider_code}`
      : row.municipality_code && `municipality/${row.municipality_code}`;
  const who = Dictionary.column("quality_findings.name", {
    style: "name",
    cell: (row) =>
      path(row) &&
      row.name && [
        Router.link(path(row), row.name, { year }),
        row.grain === "providers" && h("small", null, t("search.provider")),
      ],
  });
  const rule = (table) => Dictionary.column(`${table}.rule`, { cell: (row) => h("code", null, row.rule) });

  const body = [
    heading,
    chosen.bar,
    Block.tiles(
      SEVERITIES.map((severity) => ({
        label: t(`severity.${severity}_plural`),
        value: count(severity),
        detail: t(`severity.${severity}_detail`),
      })),
      {
        label: Dictionary.title("quality_rules"),
        value: Format.number(rules.length),
        detail: t("quality.rules_detail"),
      },
    ),
    Block.grid(
      grades,
      kinds.length > 0 &&
        Block.card(
          t("quality.by_kind"),
          Block.pairs(kinds.map(([kind, flagged]) => [kind, Format.number(flagged)])),
        ),
    ),
    Block.section(
      "findings",
      Dictionary.title("quality_findings"),
      publishedTable(
        "quality_findings",
        year,
        gravestFirst(findings),
        [Cell.severity(), who, "state", Cell.translated("message", t("quality.message"))],
        {
          facets: ["severity", "grain", "state", "title"],
          pageSize: 15,
          extra: Dictionary.columns("quality_findings", [
            "grain",
            "municipality_code",
            "provider_code",
            "rule",
            { key: "title", label: t("quality.kind") },
          ]),
        },
      ),
    ),
    Block.section(
      "rules",
      Dictionary.title("quality_rules"),
      publishedTable(
        "quality_rules",
        year,
        rules,
        [
          Cell.translated("title", t("quality.rule_title")),
          "kind",
          Cell.severity(),
          "rows_tested",
          "rows_flagged",
          rule("quality_rules"),
        ],
        {
          facets: ["kind", "severity"],
          pageSize: 15,
          sort: { key: "rows_flagged", descending: true },
          extra: [Dictionary.column("quality_rules.test")],
        },
      ),
      agreement.length > 0 &&
        Block.fold(Dictionary.title("indicator_agreement"), () =>
          publishedTable("indicator_agreement", year, agreement, undefined, { facets: ["grain"] }),
        ),
    ),
    corrections.length > 0 &&
      Block.section(
        "corrections",
        Dictionary.title("corrections"),
        publishedTable("corrections", year, corrections),
      ),
  ];
  return { title, year, body };
};
