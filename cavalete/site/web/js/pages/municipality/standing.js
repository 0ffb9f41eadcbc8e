"use strict";
// A municipality over the years, and among the others.

Town.history = (town) => {
  const rows = town.history.map((row) => (Cell.applies(row) ? row : { ...row, target_l_conn_day: null }));
  const sinisa = rows.find((row) => row.source === "sinisa")?.year;
  const partial = rows.filter((row) => row.partial_coverage).map((row) => row.year);
  const common = { rows, hollow: partial, divide: sinisa && { year: sinisa, label: "SINISA" } };
  const indicator = (key, label, style) =>
    Dictionary.column(`municipality_basis.${key}`, { label: `${t(label)} (${key})`, ...style });
  const charts = shown([
    Chart.byYear({
      ...common,
      name: `losses-${town.code}`,
      title: t("town.history_losses"),
      y: { label: Dictionary.unit("l/conn/day") },
      series: [
        indicator("IN051", "measure.losses", { tone: "today" }),
        Dictionary.column("economic_losses.target_l_conn_day", { tone: "ink", dashed: true }),
      ],
    }),
    Chart.byYear({
      ...common,
      name: `coverage-${town.code}`,
      title: t("town.history_coverage"),
      y: { include: [0, 100], label: "%" },
      series: [
        indicator("IN055", "measure.water", { tone: "water" }),
        indicator("IN056", "measure.sewer", { tone: "purple", dashed: true }),
        indicator("IN046", "measure.treatment", { tone: "green", thin: true }),
      ],
    }),
  ]);
  return Block.section(
    "history",
    t("town.history"),
    rows.length > 1 && Block.grid(charts),
    Block.note(
      t("town.history_years", { years: Format.span(rows.map((row) => row.year)) }),
      partial.length > 0 && t("town.history_partial", { years: Format.span(partial) }),
      sinisa > rows[0].year && t("town.sinisa_note"),
      Trends.link(town.code),
    ),
  );
};

Town.ranking = async (town) => {
  const [row] = town.ranking;
  const section = (...children) => Block.section("ranking", t("tab.ranking"), children);
  const count = Format.number(Data.rowCount(town.year, "ranking"));
  if (!Data.has(town.year, "ranking")) return section(Block.absent("ranking", town.year));
  if (!row)
    return section(
      Block.text(
        t("town.not_ranked", { count, year: town.year }),
        Router.link("ranking", t("town.see_ranking")),
      ),
    );
  const items = town.ranking_scales
    .map(({ indicator, weight_pct: weight }) => {
      const value = row[`${indicator}_score`];
      const label = Dictionary.meanings("ranking_scales.indicator", indicator)[0];
      return {
        label: t(`ranking.${indicator}`),
        value,
        weight,
        text: Format.number(value, 1),
        tip: `${label}\n${t("ranking.weight", { weight: Format.percent(weight) })}`,
      };
    })
    .sort((a, b) => b.weight - a.weight);
  // Only the run of years around this one in which each can be compared with the one before.
  const breaks = town.history.filter((each) => each.comparison !== "comparable").map((each) => each.year);
  const ranked = town.history.filter(
    ({ year, rank }) =>
      rank != null &&
      !breaks.some((each) => each > Math.min(year, town.year) && each <= Math.max(year, town.year)),
  );
  return section(
    Block.text(
      t("town.ranked", { rank: h("strong", null, String(row.rank)), count }),
      row.score != null && t("town.rank_score", { score: Format.number(row.score, 2) }),
      row.previous_rank != null && t("town.rank_before", { rank: row.previous_rank }),
      row.rank_best != null && t("town.rank_range", { best: row.rank_best, worst: row.rank_worst }),
      Dictionary.meanings("ranking.flags", row.flags).map((flag) => `${flag}.`),
    ),
    await rankingCaveats(town.year),
    Block.grid(
      Stats.pluck(items, "value").length > 0 &&
        Chart.bars({ title: t("town.rank_scores"), items, axis: { domain: [0, 10] } }),
      ranked.length > 1 &&
        Chart.byYear({
          name: `rank-${town.code}`,
          title: t("town.rank_history"),
          rows: ranked,
          y: {
            reversed: true,
            whole: true,
            include: [0, Data.rowCount(town.year, "ranking")],
            format: (tick) => String(tick || 1),
          },
          series: [Dictionary.column("ranking.rank", { tone: "water" })],
        }),
    ),
  );
};

Town.peers = (town) => {
  const ALIKE = 6;
  const [own] = town.municipal_efficiency;
  const byCode = Stats.byKey(town.everyone, "municipality_code");
  const self = byCode.get(town.code);
  const table = (name, title, rows, ...more) =>
    dataTable({
      name: `${name}-${town.code}-${town.year}`,
      title,
      rows: rows.map((row) => (Cell.applies(row) ? row : { ...row, target_l_conn_day: null })),
      keyColumn: "current_l_conn_day",
      marked: (row) => row.municipality_code === town.code,
      columns: [
        Cell.municipality(),
        Dictionary.column("municipalities.state"),
        Dictionary.column("municipalities.AG001", { label: t("common.people_served"), unit: "" }),
        ...Dictionary.columns("economic_losses", ["current_l_conn_day", "target_l_conn_day"]),
        Cell.performanceClass(),
        ...more,
      ],
    });

  function efficient() {
    if (!own) return Block.absent("municipal_efficiency", town.year);
    if (own.score == null)
      return Block.text(
        t("town.no_efficiency", {
          reason: Dictionary.meanings("municipal_efficiency.status", own.status)[0],
        }),
      );
    const peers = town.municipal_peers
      .filter((peer) => peer.peer_code !== town.code)
      .map((peer) => ({ ...byCode.get(peer.peer_code), weight: peer.weight }));
    return [
      Block.text(
        t(own.efficient ? "town.on_frontier" : "town.efficiency", {
          score: Format.number(own.score, 2),
          share: Format.percent(100 * own.score, 0),
          percentile: Format.number(own.percentile),
        }),
      ),
      peers.length > 0 &&
        table("peers", t("town.efficient_peers"), peers, Dictionary.column("municipal_peers.weight")),
    ];
  }

  const gap = (row) => Math.abs(Math.log(row.AG001 / self.AG001));
  const alike =
    self?.AG001 > 0
      ? town.everyone
          .filter((row) => row.state === self.state && row.AG001 > 0 && (row === self || Cell.applies(row)))
          .sort((a, b) => gap(a) - gap(b))
          .slice(0, ALIKE)
      : [];
  return Block.section(
    "peers",
    t("town.peers"),
    h("h3", null, t("town.efficient_peers")),
    efficient(),
    alike.length > 1 && [h("h3", null, t("town.alike")), table("alike", t("town.alike"), alike)],
  );
};
