"use strict";
// The map, with the same values as a table.

Pages.map = async (route) => {
  const year = Data.yearFor(route, "economic_losses", "municipalities");
  const name = Object.hasOwn(Measures.ALL, route.options.measure) ? route.options.measure : "class";
  const { table, key, isVerdict } = Measures.ALL[name];
  const municipal = SITE.municipalMap && route.options.by !== "state";
  const chosen = await Chosen.of(route, year);
  const { rows } = chosen;
  const present = [...new Set(rows.map((row) => row.state))].filter((state) => SITE.states[state]);
  const some = chosen.active && !chosen.isWholeStates;
  const choose = (id, choices, current) =>
    Block.select(id, t(`map.${id}`), choices, current, (value) => Router.change({ [id]: value }));
  const list = { name: `${name}-${year}`, title: t(`measure.${name}`) };

  function towns() {
    const value = name === "class" ? Cell.performanceClass() : Dictionary.column(`${table}.${key}`);
    const stated = (row) => !isVerdict || Cell.applies(row);
    const cell = (row) => (stated(row) ? value.cell?.(row) : Block.badge(t("chosen.not"), "info"));
    return dataTable({
      ...list,
      // Among equals, the largest come first.
      rows: rows
        .map((row) => (stated(row) ? row : { ...row, [key]: null }))
        .sort((a, b) => b.AG001 - a.AG001),
      columns: [Cell.municipality(), Dictionary.column("municipalities.state"), { ...value, cell }],
      extra: shown([
        Dictionary.column("municipalities.municipality_code"),
        isVerdict && Dictionary.column("economic_losses.applicability"),
      ]),
      pageSize: 18,
      sort: { key, descending: true },
    });
  }

  const byMunicipality = async () => [
    await Measures.municipalMap(name, rows, chosen.active ? present : [], some),
    towns(),
  ];

  async function byState() {
    const found = await Measures.byState(name, year, rows, some);
    for (const row of found.states) if (chosen.active && !present.includes(row.state)) row.value = null;
    const columns = [
      { key: "name", label: t("common.state"), cell: (row) => Router.link(`state/${row.state}`, row.name) },
      { key: "value", label: found.subtitle },
    ];
    return [
      await Measures.stateMap(name, found),
      chosen.active
        ? towns()
        : dataTable({
            ...list,
            rows: found.states,
            columns,
            pageSize: 27,
            sort: { key: "value", descending: true },
          }),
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
    ),
    chosen.bar,
    Data.has(year, table)
      ? h("div", { class: "grid lopsided" }, await (municipal ? byMunicipality() : byState()))
      : Block.absent(table, year),
    !SITE.municipalMap && Block.note(t("map.no_boundaries")),
  ];
  return { title, year, body };
};
