"use strict";
// How the economic level is spread over a set of municipalities.

const distributions = (() => {
  function byRegion(rows, key, title, year) {
    const groups = Stats.groups(
      rows.filter((row) => row[key] != null && SITE.states[row.state]),
      (row) => say(SITE.states[row.state].region),
    );
    if (groups.size < 2) return null;
    const unit = Dictionary.unit("l/conn/day");
    const percentiles = [5, 25, 50, 75, 95];
    const summaries = [[t("common.all"), rows], ...groups].map(([label, own]) => ({
      label,
      ...Object.fromEntries(percentiles.map((p) => [p, Stats.quantile(Stats.pluck(own, key), p / 100)])),
    }));
    const columns = [
      { key: "label", label: t("common.region") },
      ...percentiles.map((p) => ({ key: p, label: `P${p}`, unit })),
    ];
    return Chart.ranges({
      title,
      subtitle: t("overview.box_text"),
      axis: { include: [0], label: unit },
      items: summaries.map((each, position) => ({
        label: each.label,
        value: each[50],
        inner: [each[25], each[75]],
        outer: [each[5], each[95]],
        marked: !position,
        text: Format.number(each[50]),
        tip: `${each.label}\n${percentiles.map((p) => `P${p} ${Format.number(each[p])}`).join(" · ")}`,
      })),
      table: () => dataTable({ name: `${key}-regions-${year}`, title, rows: summaries, columns }),
    });
  }

  /** The guide's graphs 1 to 5 and 11 to 14. Those of real losses share one scale. */
  return (rows, year) => {
    const histogram = (name, top) => {
      const key = `${name}_l_conn_day`;
      return Chart.histogram({
        name: `${key}-${year}`,
        title: t(`histogram.${name}`),
        values: Stats.pluck(rows, key),
        unit: Dictionary.unit("l/conn/day"),
        top,
      });
    };
    const top = Stats.quantile(Stats.pluck(rows, "real_upper_5_l_conn_day"), 0.97);
    const three = (...charts) => h("div", { class: "grid three" }, charts);
    return [
      three(["real_optimal", "real_upper_2_5", "real_upper_5"].map((name) => histogram(name, top))),
      Block.grid(
        byRegion(rows, "real_optimal_l_conn_day", t("overview.real_by_region"), year),
        byRegion(rows, "submetering_optimal_l_conn_day", t("overview.submetering_by_region"), year),
      ),
      Block.grid(
        ["apparent_optimal", "submetering_optimal", "fraud", "clandestine"].map((name) => histogram(name)),
      ),
    ];
  };
})();
