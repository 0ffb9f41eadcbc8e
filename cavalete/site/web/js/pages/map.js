"use strict";
// The map, with the same values as a table.

Pages.map = async (route) => {
  const year = Data.yearFor(route, "economic_losses", "municipalities");
  const name = Object.hasOwn(Measures.ALL, route.options.measure) ? route.options.measure : "class";
  const { table, key } = Measures.ALL[name];
  const municipal = SITE.municipalMap && route.options.by !== "state";
  const state = municipal && Object.hasOwn(SITE.states, route.options.state) ? route.options.state : null;
  const rows = (await Data.municipalities(year)).filter((row) => !state || row.state === state);
  const choose = (id, choices, chosen) =>
    Block.select(id, t(`map.${id}`), choices, chosen, (value) => Router.change({ [id]: value }));
  const list = { name: `${name}-${year}`, title: t(`measure.${name}`) };

  async function byMunicipality() {
    const value = name === "class" ? Cell.performanceClass() : Dictionary.column(`${table}.${key}`);
    const columns = [Cell.municipality(), Dictionary.column("municipalities.state"), value];
    const extra = [Dictionary.column("municipalities.municipality_code")];
    rows.sort((a, b) => b.AG001 - a.AG001); // among equals, the largest come first
    return [
      await Measures.municipalMap(name, rows, state),
      dataTable({ ...list, rows, columns, extra, pageSize: 18, sort: { key, descending: true } }),
    ];
  }

  async function byState() {
    const states = await Measures.byState(name, year, rows);
    const columns = [
      { key: "name", label: t("common.state"), cell: (row) => Router.link(`state/${row.state}`, row.name) },
      { key: "value", label: t(`measure.${name}_by_state`) },
    ];
    return [
      await Measures.stateMap(name, states),
      dataTable({ ...list, rows: states, columns, pageSize: 27, sort: { key: "value", descending: true } }),
    ];
  }

  const title = t("tab.map");
  const body = [
    Block.heading(String(year), title),
    h(
      "div",
      { class: "controls" },
      choose(
        "measure",
        Object.keys(Measures.ALL).map((each) => [each, t(`measure.${each}`)]),
        name,
      ),
      SITE.municipalMap &&
        choose(
          "by",
          [
            ["municipality", t("search.municipality")],
            ["state", t("common.state")],
          ],
          municipal ? "municipality" : "state",
        ),
      municipal &&
        choose(
          "state",
          [
            ["", t("common.brazil")],
            ...Object.keys(SITE.states).map((each) => [each, Dictionary.stateName(each)]),
          ],
          state,
        ),
    ),
    Data.has(year, table)
      ? h("div", { class: "grid lopsided" }, await (municipal ? byMunicipality() : byState()))
      : Block.absent(table, year),
    !SITE.municipalMap && Block.note(t("map.no_boundaries")),
  ];
  return { title, year, body };
};
