"use strict";
// The top of a municipality's page: its result in a few sentences and figures, and what was assumed.

/** The parts of the page. Each takes the municipality's `town`: its rows of each table, by table name. */
const Town = {};

Town.sentences = (town) => {
  const [levels] = town.economic_losses;
  const [saved] = town.loss_savings;
  if (!levels) return null;
  const current = levels.current_l_conn_day;
  const values = {
    year: town.year,
    name: town.name,
    current: h("strong", null, Format.number(current)),
    target: h("strong", null, Format.number(levels.target_l_conn_day)),
  };
  // Figures that agree with each other get a good grade, even where the losses double in a year.
  const before = town.history.find((row) => row.year === town.year - 1)?.IN051;
  const leapt = current > 0 && before > 0 && Math.max(current / before, before / current) > 2;
  const warnings = [
    leapt && t("town.leapt", { year: town.year - 1, before: Format.number(before) }),
    town.municipalities[0]?.partial_coverage && t("town.partial"),
  ];
  // The sentences speak of litres, and the limit may be broken in percent alone.
  const [limit] = town.legal_limits;
  const overLimit = (key) =>
    levels.above_legal_limit &&
    (current <= limit?.limit_l_conn_day
      ? t("verdict.over_limit_in_percent", {
          year: town.year,
          share: Format.percent(town.loss_inputs[0].current_pct),
          most: Format.percent(limit.limit_pct),
        })
      : t(key, values));
  if (!Cell.applies(levels)) {
    const reasons = Dictionary.meanings("economic_losses.reasons", levels.reasons);
    return Block.lede(
      current >= 0 && current != null && t("verdict.reports", values),
      overLimit("verdict.over_limit"),
      t(levels.target_l_conn_day == null ? "town.no_target" : "verdict.not_applicable"),
      reasons.length > 0 && `${reasons.join(". ")}.`,
      ...warnings,
    );
  }
  const meets = levels.performance_class <= 3;
  const unpriced = saved.unpriced_saving_m3_year > saved.saving_m3_year / 2;
  const gain = unpriced ? "verdict.would_save_unpriced" : "town.would_save";
  return Block.lede(
    t("town.loses", values),
    t(`town.class_${levels.performance_class ?? "none"}`, values),
    saved.saving_m3_year > 0 &&
      t(saved.saving_brl_year < 0 ? "verdict.would_cost" : gain, {
        water: h("strong", null, Format.volume(saved.saving_m3_year)),
        money: h("strong", null, Format.reais(Math.abs(saved.saving_brl_year))),
      }),
    overLimit(meets ? "verdict.but_over_limit" : "verdict.also_over_limit"),
    meets &&
      levels.peer_target_l_conn_day != null &&
      current > 1.1 * levels.peer_target_l_conn_day &&
      t("verdict.over_peers", { peers: Format.number(levels.peer_target_l_conn_day) }),
    levels.class_holds === false && levels.capacity_assumed && t("town.class_depends"),
    Cell.isDoubtful(levels) && t("town.doubtful"),
    ...warnings,
  );
};

/** What is wrong where the model does not apply, with the figure that shows it, and what to do first. */
Town.faults = (town) => {
  const IMPLAUSIBLE = [
    "target_too_high",
    "saving_exceeds_revenue",
    "meter_life_too_long",
    "below_background_leakage",
    "implausible_consumption",
  ];
  const [levels] = town.economic_losses;
  const [inputs] = town.loss_inputs;
  const meanings = (key, codes) =>
    Dictionary.meanings(`economic_losses.${key}`, codes).map((meaning) => `${meaning}.`);
  const share = (key) => Format.percent(inputs[key], 0);
  const flagged = (flags) =>
    meanings("flags", flags.filter((flag) => levels.flags?.split(";").includes(flag)).join(";"));
  const graded = town.settings.losses.applicability?.doubtful_grades.includes(levels.input_grade);
  const evidence = {
    intermittent_supply: t(inputs.supply_off_pct < 100 ? "verdict.intermittent" : "verdict.always_off", {
      share: share("supply_off_pct"),
      years: town.settings.losses.intermittency_years,
    }),
    few_meters: t("verdict.few_meters", { share: share("metered_connections_pct") }),
    bulk_supplier: t("verdict.bulk_supplier", { share: share("exported_pct") }),
    doubtful_data: joined(
      [graded && t("verdict.doubtful_data", { grade: levels.input_grade }), ...flagged(["losses_leapt"])],
      " ",
    ),
    implausible_result: flagged(IMPLAUSIBLE).join(" "),
  };
  return Block.card(
    t("verdict.what_is_wrong"),
    Block.bullets(
      (levels.applicability ?? "no_result")
        .split(";")
        .map((code) => h("span", null, meanings("applicability", code), " ", evidence[code])),
    ),
    Block.text(h("b", null, t("verdict.first")), ...meanings("measure_first", levels.measure_first)),
  );
};

/** Where the legal limit comes from, which goes wherever the limit is shown. Null if there is none. */
Town.legalSource = (levels) => {
  const [schedule] = Dictionary.meanings("economic_losses.legal_schedule", levels.legal_schedule);
  return schedule ? t("proposal.schedule", { schedule }) : null;
};

Town.tiles = (town) => {
  const [levels] = town.economic_losses;
  const [saved] = town.loss_savings;
  const [inputs] = town.loss_inputs;
  const unit = Dictionary.unit("l/conn/day");
  const source = levels.above_legal_limit && Block.note(Town.legalSource(levels));
  const today = {
    label: t("town.current"),
    value: Format.number(levels.current_l_conn_day),
    unit,
    detail: joined(
      [
        inputs?.current_pct != null && t("town.current_share", { share: Format.percent(inputs.current_pct) }),
        inputs?.exported_pct >= 10 && t("verdict.exports", { share: Format.percent(inputs.exported_pct, 0) }),
        levels.input_grade && t("town.input_grade", { grade: Cell.gradeChip(levels.input_grade) }),
      ],
      " ",
    ),
  };
  if (!Cell.applies(levels)) {
    const none = { label: t("town.target"), value: Format.number(null), detail: t("verdict.none") };
    return [Block.tiles(today, none), source, Town.faults(town)];
  }
  const flag = levels.capacity_assumed && t("common.assumed_capacity");
  const range = (row, pattern, ends, write) => ({
    low: write(row[pattern.replace("*", ends[0])]),
    high: write(row[pattern.replace("*", ends[1])]),
  });
  const anyCapacity = (pattern) => range(levels, pattern, ["min", "max"], Format.number);
  const value = levels.performance_class;
  const tiles = Block.tiles(
    today,
    {
      label: t("town.target"),
      value: Format.number(levels.target_l_conn_day),
      unit,
      flag,
      detail: flag
        ? t("town.target_range", anyCapacity("target_*_l_conn_day"))
        : levels.capacity_source === "measured" &&
          t("verdict.measured_capacity", { capacity: Format.significant(inputs.capacity_l_s, 3) }),
    },
    {
      label: t("town.class"),
      value:
        value == null
          ? "—"
          : h("span", { class: "class-name" }, Cell.classChip(value), " ", Cell.className(value)),
      flag: value != null && flag,
      detail:
        value != null &&
        flag &&
        (levels.class_holds
          ? t("town.class_holds")
          : t("town.class_range", anyCapacity("performance_class_*"))),
    },
    {
      label: t("overview.money"),
      ...(saved.unpriced_saving_m3_year > 0 && saved.saving_brl_year === 0
        ? { value: Format.number(null) }
        : Block.amount(Format.reais(saved.saving_brl_year))),
      flag: saved.saving_m3_year > 0 && flag,
      detail: joined(
        [
          saved.saving_m3_year
            ? t("town.saving_water", { water: Format.volume(saved.saving_m3_year) })
            : t("verdict.meets_target"),
          saved.saving_high_m3_year > 1.01 * saved.saving_low_m3_year &&
            t(
              saved.saving_m3_year ? "verdict.saving_range" : "verdict.saving_at_most",
              range(saved, "saving_*_m3_year", ["low", "high"], Format.volume),
            ),
          saved.unpriced_saving_m3_year > 0.05 * saved.saving_m3_year &&
            t("verdict.unpriced", { water: Format.volume(saved.unpriced_saving_m3_year) }),
        ],
        " ",
      ),
    },
  );
  return [tiles, source];
};

Town.assumptions = (town) => {
  const [inputs] = town.loss_inputs;
  const codes = (key) => inputs?.[key]?.split(";").filter(Boolean) ?? [];
  const flags = Dictionary.meanings("economic_losses.flags", town.economic_losses[0].flags);
  return h(
    "div",
    { class: "card assumptions" },
    ["assumed", "supplied"].map(
      (key) =>
        codes(key).length > 0 && [
          h("h3", null, t(`town.${key}`)),
          Block.note(t(`town.${key}_text`)),
          Block.facts("loss_inputs", inputs, codes(key)),
        ],
    ),
    flags.length > 0 && Block.note(h("b", null, t("town.caveats")), `${flags.join(". ")}.`),
  );
};
