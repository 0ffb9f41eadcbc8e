"use strict";
// The few figures that matter about a territory or a set of municipalities.

const Headline = (() => {
  /** The share of water that Brazil (`BR`) or a state lost, and what that figure rests on. */
  async function share(year, place, sums) {
    if (sums?.IN049 == null) return null;
    const same = (row) =>
      row.grain === sums.grain && (place === "BR" ? row.level === "country" : row.territory === place);
    const lost = (await Data.all(year, "aggregate_indicators")).find(same)?.losses_1000m3_year;
    const ministry = (await Data.all(year, "loss_reconciliation")).find(same)?.ministry_losses_pct;
    const all = Stats.sum(
      place === "BR" ? Object.values(SITE.states) : [SITE.states[place]],
      "municipalities",
    );
    return [
      h(
        "p",
        { class: "lede hero" },
        h("strong", null, Format.percent(sums.IN049)),
        " ",
        h(
          "span",
          null,
          t("overview.share", { year }),
          lost != null &&
            sums.IN051 != null && [
              " ",
              t("overview.share_volume", {
                water: Format.volume(1000 * lost),
                litres: Format.number(sums.IN051),
              }),
            ],
        ),
      ),
      Block.note(
        t("overview.share_note"),
        sums.ofProviders && t("overview.of_providers"),
        ministry != null && t("overview.ministry", { share: Format.percent(ministry) }),
      ),
      sums.partial &&
        Block.notice(
          t("overview.partial", { year, count: Format.number(sums.municipalities), all: Format.number(all) }),
        ),
    ];
  }

  /** How much of some municipalities the loss model speaks for. */
  function reach(rows) {
    const fit = rows.filter(Cell.applies);
    return t("overview.reach", {
      count: Format.number(fit.length),
      all: Format.number(rows.length),
      share: Format.share(Stats.sum(fit, "connections") ?? 0, Stats.sum(rows, "connections")),
    });
  }

  /** `sums` holds the territory's indicators, if the rows are a territory's. `only` chooses them in a link. */
  async function tiles(year, rows, sums, only) {
    const fit = rows.filter(Cell.applies);
    const rest = rows.filter((row) => !Cell.applies(row));
    const judged = rows.filter((row) => row.above_legal_limit != null);
    const [limit] = await Data.all(year, "legal_limits");
    const link = (text, options) => Router.link("limits", text, { ...only, year, ...options });
    const total = (key) => Stats.sum(fit, key);
    const isAssumed = total("saving_low_m3_year") < total("saving_high_m3_year");
    const items = shown([
      fit.length > 0 && {
        label: t("overview.saving"),
        ...Block.amount(Format.volume(total("saving_m3_year"))),
        detail: [
          t("overview.saving_detail", { money: Format.reais(total("saving_brl_year")) }),
          isAssumed && [
            " ",
            t("overview.saving_range", {
              low: Format.compact(total("saving_low_m3_year")),
              high: Format.volume(total("saving_high_m3_year")),
            }),
          ],
        ],
      },
      fit.length > 0 && {
        label: t("overview.above_target"),
        value: Format.number(Stats.count(fit, (row) => row.saving_m3_year > 0)),
        detail: t("overview.above_target_detail", { count: Format.number(fit.length) }),
      },
      judged.length > 0 && {
        label: link(t("overview.over_limit")),
        value: Format.number(Stats.count(judged, (row) => row.above_legal_limit)),
        detail: t("overview.over_limit_detail", { count: Format.number(judged.length), year }),
      },
      sums?.IN055 != null &&
        !sums.ofProviders && {
          label: link(t("overview.served"), { goal: "water" }),
          value: Format.percent(sums.IN055),
          detail: sums.IN056 != null && t("overview.served_detail", { share: Format.percent(sums.IN056) }),
        },
    ]);
    return [
      items.length > 0 && Block.tiles(items),
      Block.note(
        rows.some((row) => row.target_l_conn_day != null) && reach(rows),
        Stats.sum(rest, "saving_m3_year") > 0 &&
          t("overview.rest", { water: Format.volume(Stats.sum(rest, "saving_m3_year")) }),
        judged.length > 0 && limit && t("overview.limit_is", { schedule: legalCaveat(limit) }),
      ),
    ];
  }

  return { share, reach, tiles };
})();
