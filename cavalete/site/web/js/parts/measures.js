"use strict";
// What a map can show, for a municipality and for a state.

const Measures = (() => {
  const median =
    (key) =>
    ({ rows }) =>
      Stats.quantile(Stats.pluck(rows, key), 0.5);
  const summed =
    (key) =>
    ({ sums }) =>
      sums?.[key];
  const indicator = (key) => ({
    table: "municipality_basis",
    key,
    state: ({ aggregate }) => aggregate?.[key],
    write: (value) => Format.percent(value, 0),
  });

  function shareAbove({ rows }) {
    const classes = Stats.pluck(rows, "performance_class");
    return classes.length ? (100 * Stats.count(classes, (value) => value > 3)) / classes.length : null;
  }

  const ALL = {
    class: {
      table: "economic_losses",
      key: "performance_class",
      state: shareAbove,
      write: (value) => Format.percent(value, 0),
    },
    losses: {
      table: "economic_losses",
      key: "current_l_conn_day",
      state: ({ aggregate }) => aggregate?.IN051,
      write: Format.number,
    },
    target: {
      table: "economic_losses",
      key: "target_l_conn_day",
      state: median("target_l_conn_day"),
      write: Format.number,
    },
    water_saving: {
      table: "loss_savings",
      key: "saving_m3_year",
      state: summed("saving_m3_year"),
      write: (value) => Format.compact(value, "short"),
    },
    money_saving: {
      table: "loss_savings",
      key: "saving_brl_year",
      state: summed("saving_brl_year"),
      write: (value) => Format.compact(value, "short"),
    },
    loss_share: indicator("IN049"),
    water: indicator("IN055"),
    sewer: indicator("IN056"),
    treatment: indicator("IN046"),
    efficiency: {
      table: "municipal_efficiency",
      key: "score",
      state: median("score"),
      write: (value) => Format.number(value, 2),
    },
  };
  const noData = () => ({ label: t("map.no_data"), tone: "none" });

  /** Each state's value of a measure, as rows of `{state, name, value, thin}`: thin if most towns lack it. */
  async function byState(name, year, rows) {
    const sums = Stats.byKey(await Data.all(year, "state_loss_savings"), "state");
    const aggregates = (await Data.all(year, "aggregate_indicators")).filter(
      (row) => row.grain === "municipality" && row.level === "state",
    );
    const own = Stats.groups(rows, (row) => row.state);
    return Object.keys(SITE.states).map((state) => ({
      state,
      name: Dictionary.stateName(state),
      thin:
        !SITE.years[year].synthetic &&
        Stats.pluck(own.get(state) ?? [], ALL[name].key).length < SITE.states[state].municipalities / 2,
      value:
        ALL[name].state({
          rows: own.get(state) ?? [],
          sums: sums.get(state),
          aggregate: aggregates.find((row) => row.territory === state),
        }) ?? null,
    }));
  }

  async function stateMap(name, states, more = {}) {
    const { shapes, schematic } = await Data.pack("map-states");
    const { write } = ALL[name];
    const scale = Chart.quantileScale(Stats.pluck(states, "value"), write);
    const found = Stats.byKey(states, "state");
    const thin = states.filter((row) => row.thin && row.value != null).map((row) => row.state);
    const about = (state) => {
      const { value } = found.get(state);
      return {
        tone: value == null ? "none" : scale.tone(value),
        tip: `${Dictionary.stateName(state)}: ${value == null ? t("map.no_data") : write(value)}`,
      };
    };
    return Chart.stateMap({
      shapes,
      about,
      title: t(`measure.${name}`),
      subtitle: t(`measure.${name}_by_state`),
      keys: [...scale.keys, states.some(({ value }) => value == null) && noData()],
      note: shown([
        thin.length > 0 && t("map.thin", { states: Format.list(thin) }),
        schematic && t("map.schematic"),
      ]).join(" "),
      ...more,
    });
  }

  async function municipalMap(name, rows, state) {
    const [{ shapes }, { paths }] = await Promise.all([
      Data.pack("map-states"),
      Data.pack("map-municipalities"),
    ]);
    const { table, key, write } = ALL[name];
    const column = Dictionary.column(`${table}.${key}`);
    const values = Stats.pluck(rows, key);
    // Most municipalities have nothing to save, and would swamp the scale of those that do.
    const saving = table === "loss_savings";
    const scale =
      name === "class"
        ? { tone: (value) => `class-${value}`, keys: Losses.classKeys() }
        : Chart.quantileScale(saving ? values.filter(Boolean) : values, write);
    const byCode = Stats.byKey(rows, "municipality_code");
    const areas = Object.entries(paths)
      .filter(([code]) => !state || code.startsWith(SITE.states[state].code))
      .map(([code, path]) => {
        const row = byCode.get(Number(code));
        const value = row?.[key];
        return {
          path,
          tone: value == null ? "none" : saving && !value ? "class-3" : scale.tone(value),
          tip: `${row ? `${row.name} (${row.state})` : code}\n${value == null ? t("map.no_data") : Format.withUnit(value, column)}`,
          href: row && Router.href(Cell.municipalityPath(row)),
        };
      });
    const unmapped = Stats.count(rows, (row) => !paths[row.municipality_code]);
    return Chart.municipalMap({
      areas,
      outlines: state ? [shapes[state]] : Object.values(shapes),
      title: t(`measure.${name}`),
      subtitle: name !== "class" && shown([column.label, column.unit]).join(", "),
      keys: [saving && { label: t("map.nothing_to_save"), tone: "class-3" }, ...scale.keys, noData()],
      note: unmapped > 0 && t("map.unmapped", { count: Format.number(unmapped) }),
    });
  }

  return { ALL, byState, stateMap, municipalMap };
})();
