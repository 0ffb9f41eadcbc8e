"use strict";
// Fator X of every company in the peer group, the sector's productivity, and all providers.

Pages.companies = async (route) => {
  const year = Data.yearFor(route, "fator_x", "providers");
  const [factors, robustness, sector, readings, study, savings] = await Promise.all(
    [
      "fator_x",
      "fator_x_robustness",
      "fator_x_years",
      "fator_x_readings",
      "productivity",
      "provider_loss_savings",
    ].map((table) => Data.all(year, table)),
  );
  const exact = (reference, digits = 2, more = {}) => Dictionary.column(reference, { digits, ...more });
  const extra = [Dictionary.column("fator_x.provider_code")];
  const whole = (table) =>
    Data.rowCount(year, table) > 0 &&
    Block.fold(Dictionary.title(table), async () => [
      Block.note(Dictionary.description(table)),
      publishedTable(table, year, await Data.all(year, table)),
    ]);

  const table = () =>
    publishedTable(
      "fator_x",
      year,
      factors,
      [
        Cell.provider(),
        "state",
        exact("fator_x.dea_score", 3),
        Company.groupColumn(),
        ...["delta_ee_pct", "delta_ed_pct", "x_q_pct", "x_h_pct"].map((key) => exact(`fator_x.${key}`)),
        exact("fator_x.x_pct", 2, {
          cell: (row) => [
            row.x_partial && row.x_pct != null && "* ",
            h("b", null, Format.number(row.x_pct, 2)),
          ],
        }),
        factors.some((row) => row.restored_x_pct != null) && exact("fator_x.restored_x_pct"),
        factors.some((row) => row.years_used) && Dictionary.column("fator_x.years_used", { style: "whole" }),
        factors.some((row) => row.status !== "ok") && "status",
        Cell.grade(),
      ],
      {
        pageSize: 30,
        sort: { key: "dea_score", descending: true },
        extra: [...extra, Dictionary.column("fator_x.x_partial")],
      },
    );

  const productivity = Chart.byYear({
    name: `fator_x_years-${year}`,
    title: Dictionary.title("fator_x_years"),
    subtitle: Dictionary.description("fator_x_years"),
    rows: sector,
    yearKey: "change_year",
    y: { label: "%" },
    series: [exact("fator_x_years.tfp_change_pct", 2, { tone: "water" })],
  });
  const silences =
    readings.length > 0 &&
    Block.card(
      Dictionary.title("fator_x_readings"),
      Block.note(Dictionary.description("fator_x_readings")),
      publishedTable(
        "fator_x_readings",
        year,
        readings,
        [
          "reading",
          exact("fator_x_readings.delta_ed_pct", 3, { label: "ΔED" }),
          exact("fator_x_readings.delta_ed_se_pct"),
        ],
        { marked: (row) => row.chosen, extra: [Dictionary.column("fator_x_readings.chosen")] },
      ),
      Block.note(t("company.chosen_reading")),
    );
  const ranges = ["reading", "without_peer", "without_year"].flatMap((test) =>
    ["min", "max"].map((end) => exact(`fator_x_robustness.x_${test}_${end}_pct`)),
  );

  const computed = Stats.pluck(factors, "x_pct").length;
  const title = t("company.all_title");
  const body = [
    Block.heading(
      String(year),
      title,
      computed > 0 && Block.lede(t("company.all_lede", { count: computed, year, review: year + 1 })),
    ),
    !computed && Block.absent("fator_x", year),
    Company.sectorBreak(factors),
    factors.length > 0 && table(),
    factors.some((row) => row.x_partial && row.x_pct != null) && Block.note(`* ${t("company.lede_partial")}`),
    Data.rowCount(year, "dea_scores") > 0 &&
      Block.section(
        "frontier",
        t("company.frontier_and_productivity"),
        await Company.redefined(year),
        Block.grid(await Company.scores(year), h("div", { class: "stack" }, productivity, silences)),
        await Company.bridge(year),
        ["dea_scores", "fator_x_break"].map(whole),
      ),
    computed > 0 &&
      Block.section(
        "robustness",
        t("company.robustness"),
        Block.text(Dictionary.description("fator_x_robustness")),
        robustness.length
          ? publishedTable(
              "fator_x_robustness",
              year,
              robustness,
              [
                Cell.provider(),
                exact("fator_x.x_pct"),
                Company.groupColumn(),
                exact("fator_x_robustness.group_probability"),
                exact("fator_x_robustness.metered_x_pct"),
                "group_changes",
                ...ranges,
              ],
              { pageSize: 30, extra },
            )
          : Block.absent("fator_x_robustness", year),
      ),
    study.length > 0 &&
      Block.section(
        "study",
        t("company.study"),
        Block.text(t("company.study_text")),
        Company.technicalChange(await Data.all(year, "productivity_summary")),
        study[0].flags?.includes("technical_change_uncertain") &&
          Block.notice(`${Dictionary.meanings("productivity.flags", "technical_change_uncertain")[0]}.`),
        publishedTable(
          "productivity",
          year,
          study,
          [
            Cell.provider(),
            exact("productivity.score", 3),
            ...["catch_up_pct", "technical_change_pct", "opex_gain_pct"].map((key) =>
              exact(`productivity.${key}`),
            ),
            "status",
          ],
          { pageSize: 10, extra, sort: { key: "opex_gain_pct", descending: true } },
        ),
        [
          "efficiency_comparison",
          "productivity_summary",
          "productivity_regression",
          "productivity_agreement",
        ].map(whole),
      ),
    savings.length > 0 &&
      Block.section(
        "savings",
        Dictionary.title("provider_loss_savings"),
        Block.text(Dictionary.description("provider_loss_savings")),
        publishedTable(
          "provider_loss_savings",
          year,
          savings,
          [
            Cell.provider(),
            "provider_code",
            "municipalities_with_result",
            "municipalities_above_target",
            "saving_m3_year",
            "saving_brl_year",
          ],
          { pageSize: 15, sort: { key: "saving_brl_year", descending: true } },
        ),
      ),
  ];
  return { title, year, body };
};
