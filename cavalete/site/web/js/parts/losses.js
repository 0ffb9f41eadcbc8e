"use strict";
// The losses of a set of municipalities: totals, classes and the list.

const Losses = (() => {
  const CLASSES = [1, 2, 3, 4, 5];
  const classKeys = () =>
    CLASSES.map((value) => ({ label: `${value} ${t(`class.short_${value}`)}`, tone: `class-${value}` }));
  const classCounts = (rows) =>
    CLASSES.map((value) => Stats.count(rows, (row) => row.performance_class === value));

  /** `sums` are rows of `state_loss_savings` or `provider_loss_savings`. */
  function tiles(sums, assumed) {
    const total = (key) => Stats.sum(sums, key);
    const flag = assumed && t("common.assumed_capacity");
    return Block.tiles(
      {
        label: t("overview.lost"),
        ...Block.amount(Format.volume(total("losses_m3_year"))),
        detail: t("overview.lost_detail", { count: Format.number(total("municipalities_with_result")) }),
      },
      {
        label: t("overview.excess"),
        ...Block.amount(Format.volume(total("saving_m3_year"))),
        flag,
        detail: t("overview.excess_detail", {
          share: Format.share(total("saving_m3_year"), total("losses_m3_year")),
        }),
      },
      {
        label: t("overview.money"),
        ...Block.amount(Format.reais(total("saving_brl_year"))),
        flag,
        detail: t("overview.money_detail", { year: sums[0].year }),
      },
      {
        label: t("overview.above"),
        value: Format.number(total("municipalities_above_target")),
        detail: t("overview.above_detail", {
          share: Format.share(total("municipalities_above_target"), total("municipalities_with_result")),
        }),
      },
    );
  }

  function amounts(sums) {
    const total = (key) => Stats.sum(sums, key);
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
    const reported = total("municipalities_with_reported_split");
    const within = total("losses_m3_year") - total("saving_m3_year");
    return Block.grid(
      Chart.bars({
        title: t("overview.water_chart"),
        subtitle: t("overview.water_text"),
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
        note: t(reported ? "overview.split_reported" : "overview.split_assumed", {
          count: Format.number(reported),
        }),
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
      }),
    );
  }

  /** How much of the totals rests on doubtful figures, to be said in the same breath as the totals. */
  function doubts(rows) {
    const doubtful = rows.filter((row) => Cell.isDoubtful(row) && row.saving_m3_year > 0);
    const share = (some, key) => Stats.sum(some, key) / Stats.sum(rows, key);
    const written = (some, key) => Format.percent(100 * share(some, key), 0);
    if (!["saving_m3_year", "saving_brl_year"].some((key) => share(doubtful, key) >= 0.005)) return null;
    const largest = doubtful.reduce((a, b) => (b.saving_m3_year > a.saving_m3_year ? b : a));
    return [
      t("overview.doubts", {
        water: h("strong", null, written(doubtful, "saving_m3_year")),
        money: h("strong", null, written(doubtful, "saving_brl_year")),
      }),
      share([largest], "saving_m3_year") >= 0.1 &&
        t("overview.largest_doubt", {
          name: Router.link(Cell.municipalityPath(largest), `${largest.name} (${largest.state})`),
          share: written([largest], "saving_m3_year"),
        }),
    ];
  }

  /** What the totals assume. */
  function caveats(rows) {
    const classed = rows.filter((row) => row.performance_class != null);
    const assumed = classed.filter((row) => row.capacity_assumed);
    const holds = Format.share(
      Stats.count(assumed, (row) => row.class_holds),
      assumed.length,
    );
    return Block.note(
      assumed.length > 0 && t("overview.capacity_note", { count: Format.number(assumed.length), holds }),
      Router.link("methods", t("common.see_methods")),
    );
  }

  function classesByState(rows, year) {
    const classed = rows.filter((row) => row.performance_class != null && row.state);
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
      subtitle: t("overview.classes_text"),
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
      rows,
      facets: ["state", "performance_class", "input_grade"],
      sort: { key: "saving_brl_year", descending: true },
      extra: [column("economic_losses.municipality_code"), column("economic_losses.capacity_assumed")],
      columns: [
        Cell.municipality(),
        column("municipalities.state"),
        column("municipalities.AG001", { label: t("common.people_served"), unit: "" }),
        column("economic_losses.current_l_conn_day"),
        target,
        Cell.performanceClass(),
        column("loss_savings.saving_m3_year"),
        column("loss_savings.saving_brl_year"),
        Cell.grade(),
      ],
    });
    return [
      table,
      rows.some((row) => row.capacity_assumed) && Block.note(`* ${t("common.assumed_capacity")}.`),
    ];
  }

  return { classKeys, tiles, amounts, doubts, caveats, classesByState, classesOfOne, municipalityTable };
})();
