"use strict";
// The target proposed for a municipality, how sure its economic target is, and the path to it.

Town.proposal = (town) => {
  const COMPONENTS = ["losses", "real", "apparent", "non_revenue"];
  const [levels] = town.economic_losses;
  const [inputs] = town.loss_inputs;
  const { proposed_target_binds: binds, proposed_target_l_conn_day: target } = levels;
  if (target == null) return null;
  const limit = levels.legal_limit_l_conn_day;
  const rows = COMPONENTS.map((name) => town.proposed_targets.find((row) => row.component === name));
  const table = (title, keys) =>
    publishedTable("proposed_targets", town.year, rows, ["component", ...keys], {
      name: `proposed_targets-${town.code}-${town.year}`,
      title,
      keyColumn: keys[1],
    });
  const points = (unit) => ["base", "target", "target_low", "target_high"].map((point) => `${point}_${unit}`);
  return Block.section(
    "proposal",
    t("proposal.title"),
    Block.text(
      t("proposal.intro"),
      t(`proposal.${binds}`, {
        target: h("strong", null, Format.number(target)),
        year: levels.proposed_target_year,
      }),
      binds === "legal" && target < levels.lower_5_l_conn_day && t("proposal.uneconomic"),
      binds === "economic" && town.loss_savings[0].saving_brl_year < 0 && t("proposal.costly"),
      binds === "today" && levels.performance_class === 1 && t("proposal.unconfirmed"),
      levels.current_l_conn_day > limit &&
        levels.proposed_target_year > levels.legal_limit_year &&
        binds !== "legal" &&
        limit != null &&
        t("proposal.on_the_way", { limit: Format.number(limit), year: levels.legal_limit_year }),
    ),
    table(t("proposal.litres"), [...points("l_conn_day"), "base_pct", "target_pct"]),
    Block.fold(t("proposal.volumes"), () => table(t("proposal.volumes"), points("m3_year"))),
    Block.note(
      t("proposal.note", {
        connections: Format.number(inputs.connections),
        km: Format.number(inputs.mains_km),
      }),
      Town.legalSource(levels) ?? t("proposal.no_limit"),
    ),
  );
};

Town.uncertainty = (town) => {
  const [levels] = town.economic_losses;
  const [drawn] = town.loss_uncertainty;
  const unit = Dictionary.unit("l/conn/day");
  const range = (label, value, low, high) =>
    low != null && { label, value, outer: [low, high], text: `${Format.number(low)}–${Format.number(high)}` };
  const point = (label, value, marked) =>
    value != null && { label, value, marked, text: Format.number(value) };
  const input = (key) => ({
    input: Dictionary.meanings(`economic_losses.${key}`, levels[key])[0],
    swing: Format.number(levels[`${key}_swing_l_conn_day`]),
    unit,
  });
  const interval = Format.percent(town.settings.loss_uncertainty?.interval_pct, 0);
  const ranges = Chart.ranges({
    title: t("town.target_ranges"),
    axis: { include: [0], label: unit },
    items: shown([
      point(t("common.today"), levels.current_l_conn_day, true),
      point(t("common.target"), levels.target_l_conn_day),
      point(
        Dictionary.column("economic_losses.peer_target_l_conn_day").label,
        levels.peer_target_l_conn_day,
      ),
      range(
        t("outlook.next_year"),
        levels.target_l_conn_day,
        levels.next_target_low_l_conn_day,
        levels.next_target_high_l_conn_day,
      ),
      levels.capacity_assumed &&
        range(
          t("town.any_capacity"),
          levels.target_l_conn_day,
          levels.target_min_l_conn_day,
          levels.target_max_l_conn_day,
        ),
      range(
        t("town.monte_carlo", { interval }),
        drawn?.target_median_l_conn_day,
        drawn?.target_low_l_conn_day,
        drawn?.target_high_l_conn_day,
      ),
    ]),
    note: joined([t("outlook.intervals"), drawn?.draws > 0 && t("outlook.draws")], " "),
  });
  const chances =
    drawn?.class_3_pct != null &&
    Chart.bars({
      title: t("town.chances"),
      subtitle: t("town.chances_text", { draws: Format.number(drawn.draws) }),
      axis: { domain: [0, 100], format: (tick) => Format.percent(tick, 0) },
      items: Losses.classKeys().map((key, position) => {
        const value = drawn[`class_${position + 1}_pct`];
        return { ...key, value, text: Format.percent(value, 0) };
      }),
    });
  return Block.section(
    "uncertainty",
    t("town.uncertainty"),
    levels.key_input &&
      Block.text(
        t("town.key_input", input("key_input")),
        levels.next_input && t("town.next_input", input("next_input")),
        levels.expansion_times_supply > 2 &&
          town.loss_inputs[0].expansion_project_brl == null &&
          t("outlook.expansion", { times: Format.number(levels.expansion_times_supply) }),
      ),
    Block.grid(
      ranges,
      chances || (!drawn && Block.card(t("town.chances"), Block.absent("loss_uncertainty", town.year))),
    ),
    town.loss_sensitivity.length > 0 &&
      Block.fold(Dictionary.title("loss_sensitivity"), () =>
        publishedTable(
          "loss_sensitivity",
          town.year,
          town.loss_sensitivity,
          Dictionary.keys("loss_sensitivity", ["municipality_code"]),
        ),
      ),
  );
};

Town.path = (town) => {
  const [deadlines] = town.loss_deadlines;
  const rows = town.loss_path;
  const [levels] = town.economic_losses;
  if (!Stats.pluck(rows, "losses_l_conn_day").length) return null;
  const target = levels.target_l_conn_day;
  const series = (key, style) => Dictionary.column(`loss_path.${key}`, style);
  const chart = Chart.byYear({
    name: `loss_path-${town.code}-${town.year}`,
    rows: rows.map((row) => ({ ...row, target_l_conn_day: target })),
    yearKey: "path_year",
    title: t("town.path_chart"),
    y: { label: Dictionary.unit("l/conn/day") },
    series: [
      Dictionary.column("economic_losses.target_l_conn_day", { tone: "ink", thin: true, bare: true }),
      series("legal_limit_l_conn_day", { tone: "purple", dashed: true, bare: true }),
      series("losses_l_conn_day", { tone: "today" }),
    ],
    note: levels.legal_schedule
      ? t("outlook.path_note", {
          schedule: Dictionary.meanings("economic_losses.legal_schedule", levels.legal_schedule)[0],
        })
      : t("town.no_legal_limit"),
  });
  const keys = [
    "years_to_target",
    "meter_life_years",
    "meters_per_year",
    "network_renewal_km_year",
    "transition_renewal_km_year",
    "years_over_legal_limit",
    "water_coverage_gap_points",
    "sewer_collection_gap_points",
    "sewer_treatment_gap_points",
  ];
  return Block.section(
    "path",
    t("town.path"),
    Block.grid(
      chart,
      Block.card(
        Dictionary.title("loss_deadlines"),
        Block.facts("loss_deadlines", deadlines, keys),
        Block.note(t("town.gap_note")),
      ),
    ),
  );
};
