"use strict";
// What a map can show, for a municipality and for a state.

const Measures = (() => {
  const median =
    (key) =>
    ({ rows }) =>
      Stats.quantile(Stats.pluck(rows, key), 0.5);
  const summed =
    (key) =>
    ({ rows }) =>
      Stats.sum(rows, key);
  const indicator = (key) => ({
    table: "municipality_basis",
    key,
    aggregate: key,
    state: median(key),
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
      isVerdict: true,
      state: shareAbove,
      write: (value) => Format.percent(value, 0),
    },
    losses: {
      table: "economic_losses",
      key: "current_l_conn_day",
      aggregate: "IN051",
      state: median("current_l_conn_day"),
      write: Format.number,
    },
    target: {
      table: "economic_losses",
      key: "target_l_conn_day",
      isVerdict: true,
      state: median("target_l_conn_day"),
      write: Format.number,
    },
    water_saving: {
      table: "loss_savings",
      key: "saving_m3_year",
      isVerdict: true,
      state: summed("saving_m3_year"),
      write: (value) => Format.compact(value, "short"),
    },
    money_saving: {
      table: "loss_savings",
      key: "saving_brl_year",
      isVerdict: true,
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

  /** The rows for which a measure may be stated: a verdict of the loss model only where that model applies. */
  const counted = (name, rows) => (ALL[name].isVerdict ? rows.filter(Cell.applies) : rows);

  /**
   * Each state's value of a measure, as `states` of `{state, name, value, thin}`: thin if most towns lack it.
   * Where the rows are `some` of a state's, their median stands in for the state's own indicator.
   */
  async function byState(name, year, rows, some = false) {
    const { key, aggregate, state: summary } = ALL[name];
    const own = Stats.groups(counted(name, rows), (row) => row.state);
    const states = await Promise.all(
      Object.keys(SITE.states).map(async (state) => {
        const towns = own.get(state) ?? [];
        const sums = aggregate && !some && (await Trends.sums(state)).find((row) => row.year === year);
        const few = Stats.pluck(towns, key).length < SITE.states[state].municipalities / 2;
        return {
          state,
          name: Dictionary.stateName(state),
          thin: !SITE.years[year].synthetic && !some && few && !sums?.ofProviders,
          ofProviders: sums?.ofProviders,
          value: (aggregate && !some ? sums?.[aggregate] : summary({ rows: towns })) ?? null,
        };
      }),
    );
    return {
      states,
      subtitle: t(aggregate && some ? "measure.median_of_set" : `measure.${name}_by_state`),
      remarks: [
        ALL[name].isVerdict && Headline.reach(rows),
        states.some((row) => row.ofProviders) && [t("map.of_providers"), Trends.understated(aggregate)],
      ],
    };
  }

  async function stateMap(name, { states, subtitle, remarks }, more = {}) {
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
      subtitle,
      keys: [...scale.keys, states.some(({ value }) => value == null) && noData()],
      note: shown([
        remarks,
        thin.length > 0 && t("map.thin", { states: Format.list(thin) }),
        schematic && t("map.schematic"),
      ]).join(" "),
      ...more,
    });
  }

  /** `states` limits the map to some states. If the rows are only `some` of theirs, the others are left pale. */
  async function municipalMap(name, rows, states = [], some = false) {
    const [{ shapes }, { paths }] = await Promise.all([
      Data.pack("map-states"),
      Data.pack("map-municipalities"),
    ]);
    const { table, key, write, isVerdict } = ALL[name];
    const column = Dictionary.column(`${table}.${key}`);
    const values = Stats.pluck(counted(name, rows), key);
    // Most municipalities have nothing to save, and would swamp the scale of those that do.
    const saving = table === "loss_savings";
    const scale =
      name === "class"
        ? { tone: (value) => `class-${value}`, keys: Losses.classKeys() }
        : Chart.quantileScale(saving ? values.filter(Boolean) : values, write);
    const byCode = Stats.byKey(rows, "municipality_code");
    const areas = Object.entries(paths)
      .filter(([code]) => !states.length || states.some((state) => code.startsWith(SITE.states[state].code)))
      .map(([code, path]) => {
        const row = byCode.get(Number(code));
        if (some && !row) return { path, tone: "outside" };
        const value = row?.[key];
        const unfit = isVerdict && value != null && !Cell.applies(row);
        const said = unfit
          ? Dictionary.meanings("economic_losses.applicability", row.applicability)[0]
          : Format.withUnit(value, column);
        return {
          path,
          tone: unfit ? "unfit" : value == null ? "none" : saving && !value ? "class-3" : scale.tone(value),
          tip: `${row ? `${row.name} (${row.state})` : code}\n${value == null ? t("map.no_data") : said}`,
          picked: some,
          href: row && Router.href(Cell.municipalityPath(row)),
        };
      });
    const unmapped = Stats.count(rows, (row) => !paths[row.municipality_code]);
    return Chart.municipalMap({
      areas,
      outlines: states.length ? states.map((state) => shapes[state]) : Object.values(shapes),
      title: t(`measure.${name}`),
      subtitle: name !== "class" && shown([column.label, column.unit]).join(", "),
      keys: [
        saving && { label: t("map.nothing_to_save"), tone: "class-3" },
        ...scale.keys,
        isVerdict && { label: t("chosen.not"), tone: "unfit" },
        noData(),
        some && { label: t("map.outside"), tone: "outside" },
      ],
      note: joined(
        [
          isVerdict && Headline.reach(rows),
          unmapped > 0 && t("map.unmapped", { count: Format.number(unmapped) }),
        ],
        " ",
      ),
    });
  }

  return { ALL, byState, stateMap, municipalMap };
})();
