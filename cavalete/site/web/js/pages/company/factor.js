"use strict";
// A company's Fator X: its parts, and the frontier and the productivity behind them.

/** The parts of the page. Each takes the `company`: its rows of each table, by table name. */
const Company = {};

Company.sentences = ({ fator_x: [row], year, name }) => {
  if (!row) return null;
  if (row.x_pct == null)
    return Block.lede(
      t("company.no_x", { year, reason: Dictionary.meanings("fator_x.status", row.status)[0] }),
    );
  return Block.lede(
    t("company.lede", { name, year, review: year + 1, x: h("strong", null, Format.percent(row.x_pct, 2)) }),
    t("company.lede_group", { score: Format.number(row.dea_score, 3), group: row.efficiency_group }),
    row.years_used && t("company.lede_years", { years: Format.list(row.years_used.split(", ")) }),
    row.x_partial && t("company.lede_partial"),
    Cell.isDoubtful(row) && t("town.doubtful"),
  );
};

Company.factor = ({ fator_x: [row], fator_x_terms: terms, year }) => {
  const part = (key) => (row[key] == null ? "—" : Format.percent(row[key], 2));
  const signs = ["", "+", "+", "+", "="];
  const parts = [
    ["delta_ee_pct", t("company.ee_detail", { group: row.efficiency_group })],
    [
      "delta_ed_pct",
      t(row.delta_ed_se_pct == null ? "company.ed_detail" : "company.ed_detail_error", {
        years: row.tfp_years,
        error: Format.number(row.delta_ed_se_pct, 2),
      }),
    ],
    ["x_q_pct", row.x_q_pct == null ? t("company.needs_regulator") : `ICQ ${Format.number(row.icq, 4)}`],
    ["x_h_pct", row.x_h_pct == null && t("company.needs_regulator")],
    ["x_pct", t("company.x_detail", { value: part("x_o_pct") })],
  ];
  const toldBelow = ["years_skipped", "series_break", "incomparable_figure", "group_depends_on_break"];
  const flags = Dictionary.meanings(
    "fator_x.flags",
    (row.flags ?? "")
      .split(";")
      .filter((flag) => !toldBelow.includes(flag))
      .join(";"),
  );
  return [
    Block.tiles(
      parts.map(([key, detail], position) => ({
        label: Dictionary.column(`fator_x.${key}`).label,
        value: [
          (row[key] >= 0 || key === "x_pct") &&
            row[key] != null &&
            h("i", { class: "sign" }, signs[position]),
          part(key),
        ],
        detail,
        flag: key === "x_pct" && row.x_partial && t("company.partial"),
      })),
    ),
    Block.note(
      flags.map((flag) => `${flag}.`),
      row.input_grade && t("town.input_grade", { grade: Cell.gradeChip(row.input_grade) }),
    ),
    terms.length > 0 &&
      Block.fold(Dictionary.title("fator_x_terms"), () =>
        publishedTable("fator_x_terms", year, terms, [
          "factor",
          "term",
          "direction",
          "value",
          "target",
          "ratio",
        ]),
      ),
  ];
};

/** Warns where the year's DEA reads a field whose meaning SINISA changed. */
Company.redefined = async (year) => {
  const [fields, variables] = await Promise.all([
    Data.all(year, "series_break"),
    Data.all(year, "dea_variables"),
  ]);
  const used = new Set(variables.flatMap((row) => row.formula.match(/\w+/g)));
  const note = Cell.translated("note").key;
  const changed = fields.filter((row) => row.relation === "redefined" && used.has(row.field));
  return (
    changed.length > 0 &&
    Block.notice(
      h("b", null, t("company.redefined")),
      changed.map((row) => `${row.field}: ${row[note] ?? ""}`),
    )
  );
};

/** Every company's score, the best first, with the bootstrap's interval where there is one. */
Company.scores = async (year, chosen) => {
  const intervals = Stats.byKey(await Data.all(year, "dea_intervals"), "provider_code");
  const rows = (await Data.all(year, "dea_scores"))
    .filter((row) => row.score != null)
    .sort((a, b) => b.score - a.score);
  const items = rows.map(({ provider_code: code, acronym, score }) => {
    const { score_lower: low, score_upper: high } = intervals.get(code) ?? {};
    return {
      label: acronym ?? String(code),
      path: `company/${code}`,
      value: score,
      outer: [low, high],
      marked: code === chosen,
      text: Format.number(score, 3),
      tip: `${acronym}: ${Format.number(score, 3)}${low == null ? "" : `\n${Format.number(low, 3)}–${Format.number(high, 3)}`}`,
    };
  });
  return (
    items.length > 0 &&
    Chart.ranges({
      title: t("company.scores", { year }),
      subtitle: t("company.scores_text"),
      items,
      axis: { domain: [0, 1] },
      keys: [
        { label: t("company.score"), tone: "water", shape: "round" },
        intervals.size > 0 && { label: t("company.interval"), tone: "pale" },
      ],
    })
  );
};

Company.frontier = async (company) => {
  const {
    year,
    code,
    dea_scores: [own],
    dea_peers: peers,
    dea_variables: variables,
  } = company;
  if (!own) return null;
  const inputs = Stats.groups(
    (await Data.all(year, "dea_variables")).filter((row) => row.role === "input"),
    (row) => row.variable,
  );
  const charts = [...inputs].map(([variable, rows]) =>
    Chart.frontier({
      rows,
      chosen: code,
      title: Dictionary.meanings("dea_variables.variable", variable)[0],
      subtitle: t("company.frontier_text", { formula: rows[0].formula }),
    }),
  );
  const verdict =
    own.score == null
      ? t("town.no_efficiency", { reason: Dictionary.meanings("dea_scores.status", own.status)[0] })
      : t(own.score > 1 - 1e-6 ? "company.on_frontier" : "company.off_frontier", {
          year,
          share: Format.percent(100 * own.score),
        });
  const mix = peers
    .filter((peer) => peer.peer_code !== code)
    .map((peer) =>
      h(
        "span",
        null,
        Router.link(`company/${peer.peer_code}`, peer.peer_acronym ?? String(peer.peer_code)),
        ` (λ ${Format.number(peer.weight, 3)})`,
      ),
    );
  return Block.section(
    "frontier",
    t("company.frontier"),
    Block.text(
      verdict,
      ...Company.whyOnFrontier(own),
      mix.length > 0 && h("span", null, t("company.peers"), " ", joined(mix, ", "), "."),
    ),
    await Company.redefined(year),
    Block.grid(await Company.scores(year, code), h("div", { class: "stack" }, charts)),
    variables.length > 0 &&
      publishedTable("dea_variables", year, variables, [
        "variable",
        "role",
        "formula",
        "value",
        "target",
        "slack",
      ]),
  );
};

Company.productivity = async (company) => {
  const { year, code, fator_x_window: changes, fator_x_years: sector } = company;
  if (!sector.length) return null;
  const own = Stats.byKey(changes, "change_year");
  let level = 100;
  const rows = sector.map(
    ({ change_year: each, tfp_change_pct: sectorChange, cumulative_index: sectorLevel }) => {
      const { tfp_index: index, status } = own.get(each) ?? {};
      const counts = index != null && status !== "outlier";
      if (counts) level *= index;
      return {
        year: each,
        status,
        sectorChange,
        change: index == null ? null : 100 * (index - 1),
        kept: counts ? 100 * (index - 1) : null,
        level: counts ? level : null,
        sectorLevel: sectorLevel == null ? null : 100 * sectorLevel,
      };
    },
  );
  const pair = (ownKey, sectorKey, unit) => [
    { key: ownKey, label: company.name, tone: "today", unit, digits: 1 },
    { key: sectorKey, label: t("company.sector"), tone: "ink", dashed: true, unit, digits: 1 },
  ];
  const outliers = rows
    .filter((row) => row.status === "outlier")
    .map((row) => `${row.year} (${Format.percent(row.change)})`);
  return Block.section(
    "productivity",
    t("company.productivity"),
    Block.text(t("company.productivity_text", { first: rows[0].year, last: rows.at(-1).year })),
    Block.grid(
      Chart.byYear({
        name: `productivity-${code}-${year}`,
        title: t("company.cumulative"),
        rows,
        series: pair("level", "sectorLevel", ""),
        y: { include: [100], label: t("company.base", { year: rows[0].year - 1 }) },
      }),
      Chart.byYear({
        name: `productivity-change-${code}-${year}`,
        title: t("company.yearly"),
        rows,
        series: pair("kept", "sectorChange", "%"),
        y: { label: "%" },
      }),
    ),
    Block.note(
      rows.some((row) => row.kept == null) && t("company.gaps_note"),
      outliers.length > 0 && t("company.outliers", { years: Format.list(outliers) }),
    ),
    await Company.bridge(year),
  );
};
