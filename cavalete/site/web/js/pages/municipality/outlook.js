"use strict";
// How sure a municipality's target is, and the path to it.

Town.uncertainty = (town) => {
  const [levels] = town.economic_losses;
  const [drawn] = town.loss_uncertainty;
  if (levels.target_l_conn_day == null) return null;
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
  if (!Stats.pluck(rows, "losses_l_conn_day").length) return null;
  const target = town.economic_losses[0].target_l_conn_day;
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
    note: t(Stats.pluck(rows, "legal_limit_l_conn_day").length ? "town.legal_note" : "town.no_legal_limit"),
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
