"use strict";
// One municipality in one year.

Pages.municipality = async (route) => {
  const TABLES = [
    "municipalities",
    "economic_losses",
    "loss_inputs",
    "loss_savings",
    "loss_uncertainty",
    "loss_sensitivity",
    "loss_deadlines",
    "loss_path",
    "proposed_targets",
    "legal_limits",
    "water_balance",
    "ranking",
    "ranking_scales",
    "municipal_efficiency",
    "municipal_peers",
    "quality_findings",
    "quality_grades",
    "corrections",
  ];
  const code = /^\d{6,7}$/.test(route.id) ? Number(route.id.slice(0, 6)) : null;
  const identity = (await Data.names("municipalities")).find((row) => row.municipality_code === code);
  if (!identity) return Pages.unknown();
  const history = await Data.history(
    String(code).slice(0, 2),
    ["municipalities", "municipality_basis", "economic_losses", "ranking"],
    "municipality_code",
    code,
  );
  const withTarget = history.filter((row) => row.target_l_conn_day != null).map((row) => row.year);
  const year = route.year ?? withTarget.at(-1) ?? identity.year;
  const name = identity.name ?? String(code);
  const page = (...body) => ({
    title: shown([name, identity.state]).join(", "),
    year,
    tab: "municipalities",
    anchor: Scenario.isIn(route.options) && "calculator",
    body,
  });
  const eyebrow = joined(
    [
      identity.state && Router.link(`state/${identity.state}`, Dictionary.stateName(identity.state)),
      `IBGE ${identity.ibge_code ?? code}`,
      String(year),
    ],
    " · ",
  );
  const town = { code, year, name, history, ...(await Data.dossier(year, TABLES, "municipalities", code)) };
  const [reported] = town.municipalities;
  if (!reported) {
    const others = Block.elsewhere(history.map((row) => row.year));
    return page(
      Block.heading(eyebrow, name),
      Block.notice(t("town.absent", { year }), others),
      Town.history(town),
    );
  }
  town.everyone = await Data.municipalities(year);
  town.settings = (await Data.pack(`${year}/summary`)).settings;

  const known = Stats.byKey(await Data.names("providers"), "provider_code");
  const codes = (reported.providers?.split(";") ?? [reported.provider_code])
    .map(Number)
    .filter((each) => known.has(each));
  const providers = codes.map((each) =>
    Router.link(`company/${each}`, known.get(each).acronym ?? known.get(each).provider_name ?? String(each)),
  );
  const served = providers.length ? joined(providers, ", ") : reported.provider_name;
  const about = h(
    "p",
    { class: "about" },
    joined(
      [
        reported.POP_TOT != null && t("town.inhabitants", { count: Format.number(reported.POP_TOT) }),
        served && h("span", null, t("town.served_by"), " ", served),
      ],
      " · ",
    ),
  );
  const [levels] = town.economic_losses;
  const applies = levels && Cell.applies(levels);
  const sheet = (table) =>
    town[table].length > 0 &&
    Block.fold(Dictionary.title(table), () =>
      Block.card(
        null,
        Block.facts(
          table,
          town[table][0],
          Dictionary.keys(table, ["municipality_code", "ibge_code", "name", "state", "assumed", "supplied"]),
        ),
      ),
    );

  return page(
    Block.heading(
      eyebrow,
      name,
      about,
      Block.actions(
        year,
        town.loss_inputs.length > 0 && Block.button(t("calculator.title"), Town.openCalculator, "what-if"),
      ),
      Town.sentences(town),
    ),
    levels ? Town.tiles(town) : Block.absent("economic_losses", year, withTarget),
    levels && levels.target_l_conn_day == null && Block.note(Block.elsewhere(withTarget)),
    applies && [Chart.position(levels), Town.assumptions(town)],
    Block.contents([
      applies && [Town.proposal(town), Town.curves(town)],
      levels && Town.calculator(town),
      applies && [Town.uncertainty(town), Town.path(town)],
      Town.history(town),
      await Town.ranking(town),
      Town.peers(town),
      findingsSection(year, town),
      Block.section(
        "memo",
        t("memo.title"),
        Block.text(t("memo.intro")),
        levels && Memo.fold("economic_losses", year, code),
        town.ranking.length > 0 && Memo.fold("ranking", year, code),
        shown(["water_balance", applies && "loss_savings", "loss_inputs"]).map(sheet),
      ),
    ]),
  );
};
