"use strict";
// The ranking, and the weights behind it.

/** Warns of this year's or last year's ranking if most of its municipalities lack an indicator. */
function rankingCaveats(year) {
  return Promise.all(
    [year, year - 1].map(async (each) => {
      const lacking = (await Data.all(each, "ranking_scales")).filter(
        (row) => row.missing_rows > Data.rowCount(each, "ranking") / 2,
      );
      const indicators = Format.list(
        lacking.flatMap((row) => Dictionary.meanings("ranking_scales.indicator", row.indicator)),
      );
      return lacking.length > 0 && Block.notice(t("ranking.lacking", { year: each, indicators }));
    }),
  );
}

Pages.ranking = async (route) => {
  const year = Data.yearFor(route, "ranking");
  const [rows, scales] = await Promise.all([Data.all(year, "ranking"), Data.all(year, "ranking_scales")]);
  const chosen = await Chosen.of(route, year);
  const title = Dictionary.title("ranking");
  const column = (key, changes) => Dictionary.column(`ranking.${key}`, changes);
  const filled = (key) => Stats.pluck(rows, key).length > 0;
  const move = ({ rank_change: places }) =>
    places ? `${places > 0 ? "▲" : "▼"} ${Math.abs(places)}` : places === 0 ? "=" : null;
  const meter = ({ score }) =>
    score != null && [
      h("span", { class: "meter" }, h("i", { style: { width: `${10 * score}%` } })),
      h("b", null, Format.number(score, 2)),
    ];
  const scores = [...scales]
    .sort((a, b) => b.weight_pct - a.weight_pct)
    .filter(({ indicator }) => filled(`${indicator}_score`));

  const comparison = column("comparison");
  const noChange =
    rows[0]?.comparison && `${comparison.label}. ${Format.cell(rows[0].comparison, comparison)}.`;

  const table = () =>
    publishedTable(
      "ranking",
      year,
      chosen.keep(rows),
      [
        "rank",
        Cell.municipality(),
        "state",
        filled("score") ? column("score", { cell: meter }) : "mean_position",
        filled("rank_change") && column("rank_change", { label: t("ranking.change"), cell: move }),
        filled("rank_best") &&
          column("rank_best", {
            label: t("ranking.range"),
            exported: false,
            cell: (row) => `${row.rank_best}–${row.rank_worst}`,
          }),
        ...scores.map(({ indicator }) =>
          column(`${indicator}_score`, {
            label: t(`ranking.${indicator}`),
            digits: 1,
            cell: (row) => (row.flags?.split(";").includes(`missing_${indicator}`) ? "0*" : null),
          }),
        ),
        Cell.grade(),
      ],
      {
        pageSize: 100,
        facets: ["state"],
        sort: { key: "rank" },
        keyColumn: filled("score") ? "score" : "mean_position",
        extra: Dictionary.columns("ranking", ["ibge_code", "population", "rank_best", "rank_worst", "flags"]),
      },
    );

  const body = [
    Block.heading(
      String(year),
      title,
      rows.length > 0 && Block.lede(t(`ranking.lede_${rows[0].method}`), t("ranking.unofficial")),
    ),
    rows.length
      ? [
          await rankingCaveats(year),
          chosen.bar,
          table(),
          Block.note(t("ranking.note"), !filled("rank_change") && noChange),
        ]
      : Block.absent("ranking", year),
    scales.length > 0 &&
      Block.section(
        "weights",
        Dictionary.title("ranking_scales"),
        publishedTable("ranking_scales", year, scales),
      ),
  ];
  return { title, year, body };
};
