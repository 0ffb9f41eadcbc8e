"use strict";
// The year at a glance, for all the data or for one state, and the list of municipalities.

{
  const TREND_YEARS = 15;

  /** The questions that people come with, each a link to its answer. */
  function tasks(only, place) {
    const task = (name, path, options) =>
      h("li", null, Router.link(path, t(`task.${name}`), { ...only, ...options }));
    return h(
      "ul",
      { class: "tasks" },
      task("compare", "municipalities"),
      task("limits", "limits"),
      task("trends", "trends", { places: place }),
      task("calculator", "calculator"),
    );
  }

  function byState(year, sums) {
    const state = Dictionary.column("state_loss_savings.state", {
      style: "name",
      cell: (row) => Router.link(`state/${row.state}`, Dictionary.stateName(row.state)),
    });
    const keys = [
      "applicable_saving_m3_year",
      "applicable_saving_brl_year",
      "applicable_losses_m3_year",
      "applicable_municipalities",
      "applicable_municipalities_above_target",
      "municipalities",
    ];
    const options = { pageSize: 27, sort: { key: keys[0], descending: true } };
    return publishedTable("state_loss_savings", year, sums, [state, ...keys], options);
  }

  async function glance(route, state) {
    const year = Data.yearFor(route, "economic_losses", "municipalities");
    const place = state ?? "BR";
    const only = Chosen.only({ state });
    const here = (row) => !state || row.state === state;
    const rows = (await Data.municipalities(year)).filter(here);
    const fit = rows.filter(Cell.applies);
    const sums = (await Data.all(year, "state_loss_savings")).filter(here);
    const history = await Trends.sums(place);
    const indicators = history.find((row) => row.year === year);
    const isBrazil = !state && indicators && !indicators.partial && !SITE.years[year].synthetic;
    const title = state ? Dictionary.stateName(state) : t("overview.title");
    const nothing = Data.has(year, "economic_losses")
      ? Block.notice(
          t("overview.no_targets", { year }),
          Block.elsewhere(Data.yearsWith("economic_losses").filter((each) => each !== year)),
        )
      : Block.absent("economic_losses", year);

    const points = Trends.pointsOf(history, "IN049").filter(
      (each) => each.year <= year && each.year > year - TREND_YEARS,
    );
    const trend =
      points.length > 1 &&
      Chart.trend({
        title: t("overview.trend"),
        subtitle: `${state ? title : t("common.brazil")}, IN049`,
        series: [{ label: state ? title : t("common.brazil"), points }],
        column: Trends.column("IN049"),
        include: [0],
      });
    const map = state
      ? SITE.municipalMap &&
        rows.length > 0 &&
        (await Measures.municipalMap(fit.length > rows.length / 2 ? "class" : "loss_share", rows, [state]))
      : indicators &&
        (await Measures.stateMap("loss_share", await Measures.byState("loss_share", year, rows)));
    const more = (id, heading, make) => Object.assign(Block.fold(heading, make), { id });

    return {
      title,
      year,
      tab: state ? "map" : "overview",
      body: [
        Block.heading(
          joined([isBrazil && t("common.brazil"), t("overview.eyebrow", { year })], " · "),
          title,
          await Headline.share(year, place, indicators),
        ),
        await Headline.tiles(year, rows, indicators, only),
        !rows.some((row) => row.target_l_conn_day != null) && nothing,
        tasks(only, place),
        h("h2", { class: "unseen" }, t("overview.where_and_when")),
        Block.grid(trend, map),
        state &&
          rows.length > 0 &&
          Block.section("municipalities", t("common.municipalities"), Losses.municipalityTable(rows, year)),
        SITE.years[year] &&
          Block.section(
            "more",
            t("overview.more"),
            fit.length > 0 && [
              more("savings", t("overview.savings"), () => [
                Losses.tiles(
                  sums,
                  fit.some((row) => row.capacity_assumed),
                ),
                Block.note(Losses.doubts(rows)),
                Losses.caveats(rows),
                Losses.amounts(sums),
                !state && byState(year, sums),
              ]),
              more("classes", t("overview.classes"), async () => [
                Block.text(t("overview.classes_intro")),
                state
                  ? Block.grid(Losses.classesOfOne(rows))
                  : Block.grid(
                      Losses.classesByState(rows, year),
                      await Measures.stateMap("class", await Measures.byState("class", year, rows), {
                        title: t("overview.map"),
                      }),
                    ),
              ]),
              more("distributions", t("overview.distributions"), () => [
                Block.text(t("overview.distributions_intro"), Headline.reach(rows)),
                distributions(fit, year),
              ]),
            ],
            more("coverage", t("coverage.title"), () => coverage(year, rows, state)),
          ),
      ],
    };
  }

  Pages.overview = (route) => glance(route);

  Pages.state = (route) => {
    const state = route.id?.toUpperCase();
    return Object.hasOwn(SITE.states, state) ? glance(route, state) : Pages.unknown();
  };

  function indicators(rows, year) {
    const column = (key) => Dictionary.column(`municipality_basis.${key}`, { digits: 1 });
    return dataTable({
      name: `indicators-${year}`,
      title: t("overview.indicators"),
      rows,
      sort: { key: "POP_TOT", descending: true },
      keyColumn: "IN049",
      facets: ["state"],
      extra: [Dictionary.column("municipalities.municipality_code")],
      columns: [
        Cell.municipality(),
        Dictionary.column("municipalities.state"),
        ...["IN049", "IN055", "IN056", "IN046"].map(column),
        { key: "POP_TOT", label: t("limits.people") },
      ],
    });
  }

  Pages.municipalities = async (route) => {
    const year = Data.yearFor(route, "economic_losses", "municipalities");
    const { rows, bar, active } = await Chosen.of(route, year);
    const title = t("common.municipalities");
    const onward = (path) => h("a", { class: "button", href: Router.href(path) }, t(`task.set_${path}`));
    const body = [
      Block.heading(String(year), title, Block.actions(year), Block.lede(t("overview.list_lede"))),
      Data.rowCount(year, "municipalities")
        ? [
            bar,
            active && [
              await Headline.tiles(year, rows),
              h("p", { class: "chips" }, ["map", "limits", "trends"].map(onward)),
            ],
            Losses.municipalityTable(rows, year),
            Block.section("indicators", t("overview.indicators"), indicators(rows, year)),
          ]
        : Block.absent("municipalities", year),
    ];
    return { title, year, body };
  };
}
