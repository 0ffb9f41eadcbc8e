"use strict";
// The losses of a set of municipalities: totals, classes and the list.

const Losses = (() => {
  const CLASSES = [1, 2, 3, 4, 5];
  // What a list leaves out where the model does not apply, so that no order or download rests on it.
  const VERDICTS = [
    "target_l_conn_day",
    "peer_target_l_conn_day",
    "proposed_target_l_conn_day",
    "proposed_target_year",
    "proposed_target_binds",
    "performance_class",
    "saving_m3_year",
    "saving_brl_year",
  ];
  const classKeys = () =>
    CLASSES.map((value) => ({ label: `${value} ${Cell.className(value)}`, tone: `class-${value}` }));
  const classCounts = (rows) =>
    CLASSES.map((value) => Stats.count(rows, (row) => Cell.applies(row) && row.performance_class === value));

  /** A sum over the municipalities where the model applies, of rows of `state_` or `provider_loss_savings`. */
  const applicable = (sums) => (key) => Stats.sum(sums, `applicable_${key}`);

  function tiles(sums, assumed) {
    const total = applicable(sums);
    if (!total("municipalities")) return null;
    const flag = assumed && t("common.assumed_capacity");
    const varies = total("saving_low_m3_year") < total("saving_high_m3_year");
    const range = (unit, write) => ({
      low: write(total(`saving_low_${unit}`)),
      mean: write(total(`saving_expected_${unit}`)),
      high: write(total(`saving_high_${unit}`)),
    });
    return Block.tiles(
      {
        label: t("sums.lost"),
        ...Block.amount(Format.volume(total("losses_m3_year"))),
        detail: t("sums.lost_detail", {
          count: Format.number(total("municipalities")),
          all: Format.number(Stats.sum(sums, "municipalities")),
          share: Format.share(total("connections"), Stats.sum(sums, "connections")),
        }),
      },
      {
        label: t("overview.excess"),
        ...Block.amount(Format.volume(total("saving_m3_year"))),
        flag,
        detail: joined(
          [
            t("overview.excess_detail", {
              share: Format.share(total("saving_m3_year"), total("losses_m3_year")),
            }),
            varies && t("sums.range", range("m3_year", Format.volume)),
          ],
          " ",
        ),
      },
      {
        label: t("overview.money"),
        ...Block.amount(Format.reais(total("saving_brl_year"))),
        flag,
        detail: joined(
          [
            t("overview.money_detail", { year: sums[0].year }),
            varies && t("sums.money_range", range("brl_year", Format.reais)),
          ],
          " ",
        ),
      },
      {
        label: t("overview.above"),
        value: Format.number(total("municipalities_above_target")),
        detail: t("sums.above_detail", {
          share: Format.share(total("municipalities_above_target"), total("municipalities")),
        }),
      },
    );
  }

  function amounts(sums) {
    const total = applicable(sums);
    const item = (key, sign, write, tone) => {
      const { label } = Dictionary.column(`state_loss_savings.${key}`);
      const value = sign * total(key);
      return {
        label: t(`amount.${key}`),
        value,
        tone,
        text: Format.compact(value, "short"),
        tip: `${label}\n${write(value)}`,
      };
    };
    const unpriced = total("unpriced_saving_m3_year");
    const within = total("losses_m3_year") - total("saving_m3_year");
    return Block.grid(
      Chart.bars({
        title: t("overview.water_chart"),
        subtitle: t("sums.water_text"),
        axis: { label: Dictionary.unit("m³/year") },
        items: [
          {
            label: t("amount.within"),
            value: within,
            tone: "muted",
            text: Format.compact(within, "short"),
            tip: Format.volume(within),
          },
          item("real_saving_m3_year", 1, Format.volume, "water"),
          item("apparent_saving_m3_year", 1, Format.volume, "water"),
        ],
        note: t("sums.split"),
      }),
      Chart.bars({
        title: t("overview.money_chart"),
        subtitle: t("overview.money_text"),
        axis: { label: Dictionary.unit("R$/year") },
        items: [
          ...["production_saving", "expansion_saving", "revenue_gain"].map((key) =>
            item(`${key}_brl_year`, 1, Format.reais, "water"),
          ),
          ...["extra_control", "extra_meters"].map((key) =>
            item(`${key}_brl_year`, -1, Format.reais, "today"),
          ),
          { ...item("saving_brl_year", 1, Format.reais, "ink"), marked: true },
        ],
        note: unpriced > 0 && t("sums.unpriced", { water: Format.volume(unpriced) }),
      }),
    );
  }

  /** What the totals leave out, to be said in the same breath as the totals. */
  function doubts(rows) {
    const rest = rows.filter((row) => !Cell.applies(row) && row.saving_m3_year != null);
    const water = Stats.sum(rest, "saving_m3_year");
    if (!water) return null;
    const largest = rest.reduce((a, b) => (b.saving_m3_year > a.saving_m3_year ? b : a));
    return joined(
      [
        t("sums.rest", { count: Format.number(rest.length), water: Format.volume(water) }),
        largest.saving_m3_year >= 0.1 * water &&
          t("sums.largest", {
            name: Router.link(Cell.municipalityPath(largest), `${largest.name} (${largest.state})`),
            share: Format.share(largest.saving_m3_year, water),
          }),
      ],
      " ",
    );
  }

  /** What the totals assume. */
  function caveats(rows) {
    const fit = rows.filter(Cell.applies);
    const assumed = fit.filter((row) => row.capacity_assumed);
    const holds = Format.share(
      Stats.count(assumed, (row) => row.class_holds),
      assumed.length,
    );
    return Block.note(
      t("sums.capacity", {
        known: Format.number(fit.length - assumed.length),
        assumed: Format.number(assumed.length),
      }),
      assumed.length > 0 && t("sums.class_holds", { holds }),
      Router.link("methods", t("common.see_methods")),
    );
  }

  function classesByState(rows, year) {
    const classed = rows.filter((row) => Cell.applies(row) && row.performance_class != null && row.state);
    const above = ({ counts }) => (counts[3] + counts[4]) / counts.reduce((sum, count) => sum + count);
    const items = [...Stats.groups(classed, (row) => row.state)]
      .map(([state, own]) => ({
        label: state,
        name: Dictionary.stateName(state),
        path: `state/${state}`,
        counts: classCounts(own),
        text: Format.number(own.length),
      }))
      .sort((a, b) => above(b) - above(a) || a.label.localeCompare(b.label));
    const all = {
      label: t("common.all"),
      counts: classCounts(classed),
      text: Format.number(classed.length),
      marked: true,
    };
    const columns = [
      { key: "name", label: t("common.state") },
      ...classKeys().map(({ label }, key) => ({ key, label })),
    ];
    const title = t("overview.classes_chart");
    return Chart.shares({
      title,
      subtitle: t("sums.classes_text"),
      keys: classKeys(),
      items: [all, ...items],
      table: () =>
        dataTable({
          name: `classes-${year}`,
          title,
          columns,
          pageSize: 27,
          rows: items.map(({ name, counts }) => ({ name, ...counts })),
        }),
    });
  }

  function classesOfOne(rows) {
    const counts = classCounts(rows);
    const items = classKeys().map((key, position) => ({
      ...key,
      value: counts[position],
      text: Format.number(counts[position]),
    }));
    return Chart.bars({ title: t("overview.counts_chart"), items, axis: { whole: true } });
  }

  function municipalityTable(rows, year) {
    const column = Dictionary.column;
    const blank = Object.fromEntries(VERDICTS.map((key) => [key, null]));
    const target = column("economic_losses.target_l_conn_day", {
      cell: (row) => [
        row.capacity_assumed &&
          row.target_l_conn_day != null &&
          h("abbr", { title: t("common.assumed_capacity") }, "* "),
        Format.number(row.target_l_conn_day, 1),
      ],
    });
    const table = dataTable({
      name: `municipalities-${year}`,
      title: t("common.municipalities"),
      rows: rows.map((row) => (Cell.applies(row) ? row : { ...row, ...blank })),
      facets: ["state", "performance_class", "input_grade"],
      sort: { key: "saving_brl_year", descending: true },
      extra: [
        "municipality_code",
        "capacity_assumed",
        "applicability",
        "peer_target_l_conn_day",
        "proposed_target_year",
        "proposed_target_binds",
      ].map((key) => column(`economic_losses.${key}`)),
      columns: [
        Cell.municipality(),
        column("municipalities.state"),
        column("municipalities.AG001", { label: t("common.people_served"), unit: "" }),
        column("economic_losses.current_l_conn_day"),
        target,
        Cell.performanceClass(),
        column("economic_losses.proposed_target_l_conn_day"),
        column("loss_savings.saving_m3_year"),
        column("loss_savings.saving_brl_year"),
        Cell.grade(),
      ],
    });
    return [
      table,
      Block.note(
        rows.some((row) => row.capacity_assumed) && `* ${t("common.assumed_capacity")}.`,
        !rows.every(Cell.applies) && t("sums.blank"),
      ),
    ];
  }

  return { classKeys, tiles, amounts, doubts, caveats, classesByState, classesOfOne, municipalityTable };
})();
