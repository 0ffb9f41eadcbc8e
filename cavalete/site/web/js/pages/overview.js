"use strict";
// The year at a glance, for all the data or for one state, and the list of municipalities.

{
  async function glance(route, state) {
    const year = Data.yearFor(route, "economic_losses", "municipalities");
    const here = (row) => !state || row.state === state;
    const rows = (await Data.municipalities(year)).filter(here);
    const sums = (await Data.all(year, "state_loss_savings")).filter(here);
    const total = (key) => Stats.sum(sums, key);
    const classed = rows.some((row) => row.performance_class != null);
    const title = state ? Dictionary.stateName(state) : t("overview.title");
    const lede =
      classed &&
      Block.lede(
        t("overview.lede", {
          year,
          above: h("strong", null, Format.number(total("municipalities_above_target"))),
          count: Format.number(total("municipalities_with_result")),
          water: h("strong", null, Format.volume(total("saving_m3_year"))),
          money: h("strong", null, Format.reais(total("saving_brl_year"))),
        }),
        Losses.doubts(rows),
      );
    const expected = Stats.sum(
      Object.entries(SITE.states)
        .filter(([each]) => here({ state: each }))
        .map(([, each]) => each),
      "municipalities",
    );
    const partial =
      classed && !SITE.years[year].synthetic && total("municipalities_with_result") < 0.8 * expected;
    const nothing = Data.has(year, "economic_losses")
      ? Block.notice(
          t("overview.no_targets", { year }),
          Block.elsewhere(Data.yearsWith("economic_losses").filter((each) => each !== year)),
        )
      : Block.absent("economic_losses", year);

    async function map() {
      if (!state)
        return Measures.stateMap("class", await Measures.byState("class", year, rows), {
          title: t("overview.map"),
        });
      return SITE.municipalMap && Measures.municipalMap("class", rows, state);
    }
    const byState = () =>
      publishedTable(
        "state_loss_savings",
        year,
        sums,
        [
          Dictionary.column("state_loss_savings.state", {
            style: "name",
            cell: (row) => Router.link(`state/${row.state}`, Dictionary.stateName(row.state)),
          }),
          "municipalities_with_result",
          "municipalities_above_target",
          "losses_m3_year",
          "saving_m3_year",
          "saving_brl_year",
        ],
        { pageSize: 27, sort: { key: "saving_m3_year", descending: true } },
      );

    return {
      title,
      year,
      tab: state ? "map" : "overview",
      body: [
        Block.heading(t("overview.eyebrow", { year }), title, lede),
        partial &&
          Block.notice(
            t("overview.partial", {
              year,
              count: Format.number(total("municipalities_with_result")),
              all: Format.number(expected),
            }),
          ),
        classed
          ? [
              Losses.tiles(
                sums,
                rows.some((row) => row.capacity_assumed),
              ),
              Losses.caveats(rows),
              Losses.amounts(sums),
            ]
          : nothing,
        classed &&
          Block.section(
            "classes",
            t("overview.classes"),
            Block.text(t("overview.classes_intro")),
            Block.grid(
              state
                ? h("div", { class: "stack" }, Losses.classesOfOne(rows))
                : Losses.classesByState(rows, year),
              await map(),
            ),
            !state && Block.fold(Dictionary.title("state_loss_savings"), byState),
          ),
        state &&
          rows.length > 0 &&
          Block.section("municipalities", t("common.municipalities"), Losses.municipalityTable(rows, year)),
        classed &&
          Block.section(
            "distributions",
            t("overview.distributions"),
            Block.text(t("overview.distributions_intro")),
            distributions(rows, year),
          ),
        SITE.years[year] && Block.section("coverage", t("coverage.title"), await coverage(year, rows, state)),
      ],
    };
  }

  Pages.overview = (route) => glance(route);

  Pages.state = (route) => {
    const state = route.id?.toUpperCase();
    return Object.hasOwn(SITE.states, state) ? glance(route, state) : Pages.unknown();
  };

  Pages.municipalities = async (route) => {
    const year = Data.yearFor(route, "economic_losses", "municipalities");
    const rows = await Data.municipalities(year);
    const title = t("common.municipalities");
    const body = [
      Block.heading(String(year), title, Block.lede(t("overview.list_lede"))),
      rows.length ? Losses.municipalityTable(rows, year) : Block.absent("municipalities", year),
    ];
    return { title, year, body };
  };
}
