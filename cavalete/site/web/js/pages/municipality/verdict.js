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
  const reasons = Dictionary.meanings("economic_losses.reasons", levels.reasons);
  // Figures that agree with each other get a good grade, even where the losses double in a year.
  const before = town.history.find((row) => row.year === town.year - 1)?.IN051;
  const leapt = current > 0 && before > 0 && Math.max(current / before, before / current) > 2;
  return Block.lede(
    current >= 0 && current != null && t("town.loses", values),
    levels.target_l_conn_day == null
      ? t("town.no_target")
      : t(`town.class_${levels.performance_class ?? "none"}`, values),
    reasons.length > 0 && `${reasons.join(". ")}.`,
    saved?.saving_m3_year > 0 &&
      t("town.would_save", {
        water: h("strong", null, Format.volume(saved.saving_m3_year)),
        money: h("strong", null, Format.reais(saved.saving_brl_year)),
      }),
    levels.class_holds === false && levels.capacity_assumed && t("town.class_depends"),
    Cell.isDoubtful(levels) && t("town.doubtful"),
    leapt && t("town.leapt", { year: town.year - 1, before: Format.number(before) }),
    town.municipalities[0]?.partial_coverage && t("town.partial"),
  );
};

Town.tiles = (town) => {
  const [levels] = town.economic_losses;
  const [saved] = town.loss_savings;
  const [inputs] = town.loss_inputs;
  const unit = Dictionary.unit("l/conn/day");
  const hasTarget = levels.target_l_conn_day != null;
  const flag = hasTarget && levels.capacity_assumed && t("common.assumed_capacity");
  const range = (pattern) => ({
    low: Format.number(levels[pattern.replace("*", "min")]),
    high: Format.number(levels[pattern.replace("*", "max")]),
  });
  const value = levels.performance_class;
  return Block.tiles(
    {
      label: t("town.current"),
      value: Format.number(levels.current_l_conn_day),
      unit,
      detail: joined(
        [
          inputs?.current_pct != null &&
            t("town.current_share", { share: Format.percent(inputs.current_pct) }),
          levels.input_grade && t("town.input_grade", { grade: Cell.gradeChip(levels.input_grade) }),
        ],
        " ",
      ),
    },
    {
      label: t("town.target"),
      value: Format.number(levels.target_l_conn_day),
      unit,
      flag,
      detail: flag && t("town.target_range", range("target_*_l_conn_day")),
    },
    {
      label: t("town.class"),
      value:
        value == null
          ? "—"
          : h("span", { class: "class-name" }, Cell.classChip(value), " ", t(`class.short_${value}`)),
      flag: value != null && flag,
      detail:
        value != null &&
        flag &&
        (levels.class_holds ? t("town.class_holds") : t("town.class_range", range("performance_class_*"))),
    },
    {
      label: t("overview.money"),
      ...Block.amount(Format.reais(saved?.saving_brl_year)),
      flag: saved?.saving_m3_year > 0 && flag,
      detail:
        saved?.saving_m3_year != null &&
        (saved.saving_m3_year
          ? t("town.saving_water", { water: Format.volume(saved.saving_m3_year) })
          : t("town.meets_target")),
    },
  );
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
