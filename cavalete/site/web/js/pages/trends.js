"use strict";
// Any municipalities, providers, states and Brazil over the years, on one indicator.

const Trends = (() => {
  const MOST_PLACES = 40;
  const column = (key) => Dictionary.column(`municipality_basis.${key}`);

  /** The yearly sums of Brazil (`BR`) or a state: of one grain, or else of the one that each year leads with. */
  async function sums(place, grain) {
    const rows = (await Data.pack("history-territories")).rows("territories");
    return rows
      .filter((row) => row.place === place && (grain ? row.grain === grain : row.chosen))
      .map((row) => ({ ...row, ofProviders: row.grain === "provider" }));
  }

  async function history({ kind, code }, grain) {
    const state = String(code).slice(0, 2);
    if (kind === "provider") return Data.history(state, ["provider_basis"], "provider_code", code);
    if (kind !== "municipality") return sums(code, grain);
    const tables = ["municipalities", "municipality_basis"];
    const rows = await Data.history(state, tables, "municipality_code", Number(String(code).slice(0, 6)));
    return rows.map((row) => ({ ...row, partial: row.partial_coverage }));
  }

  const pointsOf = (rows, key) =>
    rows
      .filter((row) => row[key] != null)
      .map(({ year, partial, ofProviders, [key]: value }) => ({ year, value, partial, ofProviders }))
      .sort((a, b) => a.year - b.year);

  /** From each place's first year to its last, leaving out partial years where there are others. */
  function changes(series, indicator) {
    const rows = series
      .filter(({ points }) => points.length)
      .map(({ label, path, points }) => {
        const whole = points.filter((point) => !point.partial);
        const [first, last] = [0, -1].map((end) => (whole.length > 1 ? whole : points).at(end));
        const caveats = shown([
          first.year < SITE.sinisa && last.year >= SITE.sinisa && t("trend.across_break"),
          first.ofProviders !== last.ofProviders && t("trend.across_grains"),
          (first.partial || last.partial) && t("trend.partial"),
        ]);
        return {
          label,
          path,
          from: first.year,
          first: first.value,
          to: last.year,
          last: last.value,
          change: first === last ? null : last.value - first.value,
          caveats: caveats.join(". "),
        };
      });
    const digits = indicator.unit.startsWith("R$") ? 2 : 1;
    const value = (key, unit = indicator.unit) => ({ key, label: t(`trend.${key}`), unit, digits });
    const year = (key) => ({ key, label: t(`trend.${key}`), identifier: true });
    return dataTable({
      name: `change-${indicator.key}`,
      title: t("trend.changes"),
      rows,
      keyColumn: "change",
      pageSize: MOST_PLACES,
      columns: [
        {
          key: "label",
          label: t("trend.place"),
          style: "name",
          cell: (row) => Router.link(row.path, row.label),
        },
        year("from"),
        value("first"),
        year("to"),
        value("last"),
        value("change", indicator.unit === "%" ? t("unit.points") : indicator.unit),
        { key: "caveats", label: t("trend.remarks") },
      ],
    });
  }

  Pages.trends = async ({ options }) => {
    const carried = Chosen.listed([options.state, options.provider, options.towns].join("-"));
    const codes = options.places ? Chosen.listed(options.places) : carried.length ? carried : ["BR"];
    const asked = await Promise.all(codes.slice(0, MOST_PLACES).map(Places.byCode));
    const indicator = column(SITE.trends.includes(options.indicator) ? options.indicator : SITE.trends[0]);
    const [from, to] = [
      Number(options.from) || Data.years[0],
      Number(options.to) || Data.years.at(-1),
    ].sort();
    const grain = ["municipality", "provider"].includes(options.sum) ? options.sum : "";
    const series = await Promise.all(
      shown(asked).map(async (place) => ({
        label: Places.label(place),
        path: place.path,
        points: pointsOf(await history(place, grain), indicator.key).filter(
          ({ year }) => year >= from && year <= to,
        ),
      })),
    );
    const show = (places) => Router.change({ places: [...new Set(places)].join("-") || "BR" });
    const choose = (id, choices, chosen) =>
      Block.select(id, t(`trend.${id}`), choices, chosen, (value) => Router.change({ [id]: value }));
    const years = Data.years.map((year) => [year, year]);
    const name = (code, at) => (asked[at] ? Places.label(asked[at]) : code);
    const empty = [
      ...series.filter(({ points }) => !points.length).map(({ label }) => label),
      ...codes.filter((_, at) => at < MOST_PLACES && !asked[at]),
    ];
    const drawn = series.filter(({ points }) => points.length);
    const title = t("trend.title");
    const body = [
      Block.heading(t("tab.trends"), title, Block.actions()),
      h(
        "div",
        { class: "controls" },
        searchBox({
          id: "add-place",
          label: t("trend.add"),
          pick: (place) => show([...codes, String(place.code)]),
        }),
        choose(
          "indicator",
          SITE.trends.map((key) => [key, column(key).label]),
          indicator.key,
        ),
        choose("from", years, from),
        choose("to", years, to),
        asked.some((place) => ["state", "nation"].includes(place?.kind)) &&
          choose(
            "sum",
            [
              ["", t("trend.fullest")],
              ["municipality", t("common.municipalities")],
              ["provider", t("trend.providers")],
            ],
            grain,
          ),
      ),
      h(
        "p",
        { class: "chips" },
        codes
          .slice(0, MOST_PLACES)
          .map((code, at) =>
            Block.removable(name(code, at), () => show(codes.filter((each) => each !== code))),
          ),
      ),
      codes.length > MOST_PLACES && Block.notice(t("trend.too_many", { count: MOST_PLACES })),
      empty.length > 0 && Block.notice(t("trend.empty", { names: Format.list(empty) })),
      drawn.length > 0 && [
        Chart.trend({
          title: indicator.label,
          subtitle: shown([drawn.length === 1 && drawn[0].label, `${from}–${to}`]).join(", "),
          series: drawn,
          column: indicator,
        }),
        Block.section("changes", t("trend.changes"), changes(drawn, indicator)),
      ],
    ];
    return { title, body };
  };

  /** The warning that a share of the population needs, where it is a sum of providers. */
  const understated = (key) => ["IN055", "IN023", "IN056"].includes(key) && t("trend.understated");
  const link = (code) => Router.link("trends", t("trend.more"), { places: code });

  return { sums, pointsOf, column, understated, link };
})();
