"use strict";
// One provider in one year. Those of the peer group have a Fator X; any may have municipalities and findings.

Pages.company = async (route) => {
  const TABLES = [
    "providers",
    "fator_x",
    "fator_x_scores",
    "fator_x_terms",
    "fator_x_window",
    "fator_x_years",
    "fator_x_robustness",
    "fator_x_scenarios",
    "fator_x_groups",
    "dea_scores",
    "dea_peers",
    "dea_variables",
    "productivity",
    "productivity_summary",
    "efficiency_comparison",
    "malmquist",
    "provider_loss_savings",
    "quality_findings",
    "quality_grades",
    "corrections",
  ];
  const code = Number(route.id);
  const known = (await Data.names("providers")).find((row) => row.provider_code === code);
  if (!known) return Pages.unknown();
  const history = await Data.history(
    "providers",
    ["fator_x", "dea_scores", "provider_basis"],
    "provider_code",
    code,
  );
  const withX = history.filter((row) => row.x_pct != null).map((row) => row.year);
  const year = route.year ?? withX.at(-1) ?? known.year;
  const company = { code, year, ...(await Data.dossier(year, TABLES, "providers", code)) };
  const [reported] = company.providers;
  const identity = reported ?? known;
  company.name = identity.acronym ?? identity.provider_name ?? String(code);
  const towns = (await Data.municipalities(year)).filter((row) => row.provider_code === code);
  const sums = company.provider_loss_savings.filter((row) => row.municipalities_with_result);
  const [factor] = company.fator_x;
  const isPeer = factor || withX.length > 0;

  const series = (reference, tone, more) => Dictionary.column(reference, { tone, ...more });
  const overYears =
    history.length > 1 &&
    shown([
      Chart.byYear({
        name: `x-${code}`,
        title: t("company.x_history"),
        rows: history.filter((row) => row.x_pct != null),
        y: { label: "%" },
        series: [
          series("fator_x.x_pct", "today", { digits: 2 }),
          series("fator_x.delta_ed_pct", "ink", { dashed: true, digits: 2 }),
        ],
      }),
      Chart.byYear({
        name: `losses-${code}`,
        title: t("town.history_losses"),
        rows: history,
        y: { label: Dictionary.unit("l/conn/day") },
        series: [series("provider_basis.IN051", "today")],
      }),
    ]);
  const body = [
    Block.heading(
      shown([Dictionary.stateName(identity.state), `SNIS ${code}`, year]).join(" · "),
      company.name,
      h(
        "p",
        { class: "about" },
        shown([identity.provider_name, reported?.legal_nature, reported?.scope]).join(" · "),
      ),
      Block.actions(year),
      Company.sentences(company),
    ),
    !reported && Block.notice(t("company.absent", { year }), Block.elsewhere(history.map((row) => row.year))),
    factor?.x_pct != null
      ? Company.factor(company)
      : isPeer
        ? Block.absent("fator_x", year, withX)
        : Block.note(t("company.not_a_peer")),
    await Company.seriesBreak(company),
    Block.contents([
      Company.years(company),
      await Company.frontier(company),
      factor && (await Company.productivity(company)),
      await Company.robustness(company),
      Company.study(company),
      overYears.length > 0 &&
        Block.section("history", t("town.history"), Block.grid(overYears), Block.note(Trends.link(code))),
      towns.length > 0 &&
        Block.section(
          "municipalities",
          t("company.towns"),
          sums.length > 0 &&
            Losses.tiles(
              sums,
              towns.some((row) => row.capacity_assumed),
            ),
          Block.note(Losses.doubts(towns)),
          Losses.municipalityTable(towns, year),
        ),
      (reported || towns.length > 0) && (await providerFindings(company)),
      factor &&
        Block.section("memo", t("memo.title"), Block.text(t("memo.intro")), Memo.fold("fator_x", year, code)),
    ]),
  ];
  return { title: company.name, year, tab: "companies", body };
};
