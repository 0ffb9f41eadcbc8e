"use strict";
// How firm a company's X is, and what ARSESP's method makes of the same company.

Company.robustness = async (company) => {
  const {
    year,
    fator_x_robustness: [row],
    fator_x_scenarios: scenarios,
    fator_x_groups: groups,
  } = company;
  if (company.fator_x[0]?.x_pct == null) return null;
  const section = (...children) => Block.section("robustness", t("company.robustness"), children);
  if (!row) return section(Block.absent("fator_x_robustness", year));
  const percent = (value) => Format.percent(value, 2);
  const items = ["reading", "without_peer", "without_year"].map((test) => {
    const outer = [row[`x_${test}_min_pct`], row[`x_${test}_max_pct`]];
    return {
      label: t(`company.${test}`),
      value: row.x_pct,
      outer,
      text: outer.map((end) => Format.number(end, 2)).join(" … "),
    };
  });
  const [low, high] = Stats.extent(items.flatMap((item) => item.outer));
  const names = Stats.byKey(await Data.names("providers"), "provider_code");
  const named = scenarios
    .map((each) => ({
      ...each,
      scenario: (each.test === "without_peer" && names.get(Number(each.scenario))?.acronym) || each.scenario,
      size: Math.abs(each.x_change_pct),
    }))
    .sort((a, b) => b.size - a.size);
  const exact = (key, digits) => Dictionary.column(`fator_x_scenarios.${key}`, { digits });
  return section(
    Block.text(
      t("company.robustness_text", { low: percent(low), high: percent(high) }),
      row.group_probability != null &&
        t("company.group_chance", {
          group: row.efficiency_group,
          chance: Format.percent(100 * row.group_probability, 0),
          low: Format.number(row.score_lower, 2),
          high: Format.number(row.score_upper, 2),
        }),
      ...Company.firmness(row),
    ),
    Block.grid(
      Chart.ranges({
        title: t("company.x_ranges"),
        subtitle: t("company.x_ranges_text"),
        items,
        axis: { label: "X (%)" },
      }),
      groups.length > 0 &&
        Chart.bars({
          title: Dictionary.title("fator_x_groups"),
          subtitle: t("company.groups_text"),
          axis: { domain: [0, 100], format: (tick) => Format.percent(tick, 0) },
          items: groups.map(({ efficiency_group: group, probability }) => ({
            label: t("company.group", { group }),
            value: 100 * probability,
            text: Format.percent(100 * probability, 0),
            marked: group === row.efficiency_group,
          })),
        }),
    ),
    publishedTable(
      "fator_x_scenarios",
      year,
      named,
      [
        "test",
        Dictionary.column("fator_x_scenarios.scenario", { label: t("company.scenario") }),
        exact("dea_score", 3),
        Company.groupColumn(),
        exact("delta_ee_pct", 2),
        exact("delta_ed_pct", 3),
        exact("x_pct", 2),
        exact("x_change_pct", 2),
      ],
      { facets: ["test"], pageSize: 10 },
    ),
  );
};

Company.groupColumn = () =>
  Dictionary.column("fator_x.efficiency_group", { label: t("company.group_column") });

Company.study = ({ productivity: [row], malmquist: [index], ...company }) =>
  row &&
  Block.section(
    "study",
    t("company.study"),
    Block.text(t("company.study_text")),
    Company.technicalChange(company.productivity_summary),
    Block.grid(
      Company.twoStudies(company),
      Block.card(
        Dictionary.title("productivity"),
        Block.facts("productivity", row, [
          ...(row.status === "ok" ? [] : ["status", "cause"]),
          "score",
          "window_score",
          "adjusted_score",
          "catch_up_pct",
          "technical_change_pct",
          "opex_gain_pct",
          "cycle_opex_gain_pct",
        ]),
        Block.note(Dictionary.meanings("productivity.flags", row.flags).map((flag) => `${flag}.`)),
      ),
      index &&
        Block.card(
          Dictionary.title("malmquist"),
          Block.facts("malmquist", index, [
            ...(index.status === "ok" ? [] : ["status", "cause"]),
            "malmquist_index",
            "technical_change",
            "efficiency_change",
            "scale_change",
          ]),
          Block.note(Dictionary.description("malmquist")),
        ),
    ),
  );
