"use strict";
// What a company's X rests on: its years, SINISA's break, the reasons for a score of 1, and the other study.

/** What the break does to this company's X, or nothing where its years do not cross it. */
Company.seriesBreak = async ({ year, code, name, fator_x: [row] }) => {
  if (row?.restored_group == null) return null;
  const moved = (await Data.all(year, "fator_x_break")).filter((figure) => figure.status !== "comparable");
  const companies = new Set(moved.map((figure) => figure.provider_code)).size;
  const own = moved
    .filter((figure) => figure.provider_code === code)
    .map((figure) =>
      t(figure.status === "missing" ? "company.break_missing" : "company.break_own", {
        name,
        variable: Dictionary.meanings("fator_x_break.variable", figure.variable)[0],
        value: Format.number(figure.value, 0),
        year: figure.score_year,
        earlier: Format.number(figure.earlier_value, 0),
        earlier_year: figure.earlier_year,
      }),
    );
  const outcome = row.restored_group === row.efficiency_group ? "company.break_same" : "company.break_moves";
  return Block.notice(
    h("b", null, t("company.break")),
    ...own,
    companies
      ? t(outcome, {
          companies,
          group: row.restored_group,
          x: Format.percent(row.restored_x_pct, 2),
        })
      : t("company.break_harmless"),
  );
};

/** What the break does to the whole table of X. */
Company.sectorBreak = (factors) => {
  const regrouped = factors.filter((row) => row.flags?.includes("group_depends_on_break"));
  return (
    factors.some((row) => row.restored_group != null) &&
    Block.notice(
      h("b", null, t("company.all_break")),
      regrouped.length
        ? t("company.all_break_moves", {
            names: Format.list(regrouped.map((row) => row.acronym)),
          })
        : t("company.all_break_same"),
    )
  );
};

/** The company's score in each of the years behind its group. */
Company.years = ({ year, fator_x: [row], fator_x_scores: scores }) => {
  if (!scores.length) return null;
  const filled = (key) => scores.some((each) => each[key] != null && each[key] !== "") && key;
  const score = (key, digits = 3) => filled(key) && Dictionary.column(`fator_x_scores.${key}`, { digits });
  // The section on the frontier explains a score of 1 in the reference year, and this one an earlier.
  const lastOne = scores.findLast((each) => each.score === 1);
  return Block.section(
    "years",
    Dictionary.title("fator_x_scores"),
    Block.text(
      t("company.years_text"),
      row.score_rule &&
        t(row.score_rule === "mean" ? "company.years_mean" : "company.years_latest", {
          score: Format.number(row.dea_score, 3),
          rank: row.rank,
          count: row.ranked_companies,
        }),
    ),
    lastOne &&
      lastOne.score_year !== year &&
      Block.text(t("company.on_frontier", { year: lastOne.score_year }), ...Company.whyOnFrontier(lastOne)),
    publishedTable("fator_x_scores", year, scores, [
      "score_year",
      score("score"),
      "companies",
      score("restored_score"),
      score("crs_score"),
      score("metered_score"),
      score("metered_share", 2),
      scores.some((each) => each.status !== "ok") && "status",
      filled("cause"),
      Cell.grade(),
    ]),
  );
};

/** Sentences on why the year's score is 1. */
Company.whyOnFrontier = (own) => {
  const words = {
    size: () => t("company.why_size", { score: Format.number(own.crs_score, 3) }),
    estimated_volume: () =>
      t("company.why_estimated", {
        share: Format.percent(100 * own.metered_share, 0),
        score: Format.number(own.metered_score, 3),
      }),
    best_practice: () => t("company.why_best"),
  };
  return shown((own.frontier_reasons ?? "").split(";").map((reason) => words[reason]?.()));
};

/** Sentences on the metered reading and on the group's record. */
Company.firmness = (row) =>
  shown([
    row.metered_x_pct != null &&
      t("company.metered", {
        group: row.metered_group,
        x: Format.percent(row.metered_x_pct, 2),
      }),
    row.group_years > 1 &&
      t("company.group_record", {
        changes: row.group_changes,
        years: row.group_years,
      }),
  ]);

Company.twoStudies = ({ year, fator_x: [factor], efficiency_comparison: [row] }) => {
  if (row?.adasa_score == null || row.arsesp_score == null) return null;
  const score = (value) => Format.number(value, 2);
  const signed = (value) => `${Math.round(100 * value) > 0 ? "+" : ""}${score(value)}`;
  return Block.card(
    Dictionary.title("efficiency_comparison"),
    Block.text(
      t("company.two_scores", {
        year,
        adasa: score(row.adasa_score),
        arsesp: score(row.arsesp_score),
      }),
      factor?.score_rule === "mean" && t("company.two_scores_mean", { score: score(factor.dea_score) }),
      row.reason !== "agree" &&
        t("company.two_scores_reason", {
          reason: Dictionary.meanings("efficiency_comparison.reason", row.reason)[0],
        }),
    ),
    Block.pairs(
      ["inputs_effect", "outputs_effect", "sample_effect"].map((key) => [
        Dictionary.column(`efficiency_comparison.${key}`).label,
        signed(row[key]),
      ]),
    ),
    row.staff_cost_ratio != null &&
      Block.note(t("company.staff_cost", { ratio: score(row.staff_cost_ratio) })),
  );
};

/** The two estimates of the sector's technical change, each with its standard error. */
Company.technicalChange = ([summary]) => {
  const estimate = (key, value, error) =>
    error != null && t(key, { value: Format.percent(value, 2), error: Format.number(error, 2) });
  return (
    summary?.technical_change_basis &&
    Block.text(
      estimate("company.by_malmquist", summary.corrected_technical_change_pct, summary.malmquist_se_pct),
      estimate("company.by_trend", summary.trend_pct, summary.trend_se_pct),
      summary.technical_change_pct != null &&
        t("company.in_target", {
          value: Format.percent(summary.technical_change_pct, 2),
        }),
    )
  );
};

Company.bridge = async (year) => {
  const steps = await Data.all(year, "fator_x_bridge");
  const exact = (key, more) => Dictionary.column(`fator_x_bridge.${key}`, { digits: 3, ...more });
  return (
    steps.length > 1 &&
    Block.fold(Dictionary.title("fator_x_bridge"), () => [
      Block.note(Dictionary.description("fator_x_bridge")),
      publishedTable("fator_x_bridge", year, steps, [
        "step",
        "choice",
        exact("delta_ed_pct", { label: "ΔED" }),
        exact("effect_pct"),
        "changes",
        "keys",
      ]),
    ])
  );
};
