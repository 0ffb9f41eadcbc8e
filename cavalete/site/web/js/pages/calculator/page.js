"use strict";
// "What if?": the loss model on the reader's own values, for a municipality or for a system that no file lists.

{
  const REQUIRED = [
    "supplied_m3_year",
    "metered_m3_year",
    "connections",
    "mains_km",
    "tariff_brl_m3",
    "production_cost_brl_m3",
  ];

  /** What `LossLevels.solve` needs of a year. */
  async function rulesOf(year, grade) {
    const settings = (await Data.pack(`${year}/summary`)).settings.losses;
    const limits = await Data.all(year, "legal_limits");
    const legal = limits.findLast((row) => row.limit_year <= (settings.proposal.legal_year ?? Infinity));
    return { grade, settings, legal };
  }

  function comparison(published, scenario) {
    const level = (key, isVerdict) => ({
      label: Dictionary.column(`economic_losses.${key}`).label,
      unit: Dictionary.unit("l/conn/day"),
      key,
      write: ({ levels }) => Format.number(levels[key], 1),
      isVerdict,
    });
    // Where the model does not apply its figures are shown, in brackets, but never as a verdict.
    const target = (key) => ({
      ...level(key),
      write: ({ levels }) =>
        Cell.applies(levels) || levels[key] == null
          ? Format.number(levels[key], 1)
          : `(${Format.number(levels[key], 1)})`,
    });
    const saving = (key) => ({
      ...Dictionary.column(`loss_savings.${key}`),
      write: ({ saved }) => Format.compact(saved?.[key], "short"),
      isVerdict: true,
    });
    const lines = [
      level("current_l_conn_day"),
      { ...target("target_l_conn_day"), label: t("town.target") },
      { ...target("apparent_upper_2_5_l_conn_day"), label: t("calculator.apparent") },
      { ...target("real_upper_2_5_l_conn_day"), label: t("calculator.real") },
      published && target("peer_target_l_conn_day"),
      published && level("proposed_target_l_conn_day", true),
      { ...Cell.performanceClass(), write: ({ levels }) => Cell.performanceClass().cell(levels) ?? "—" },
      saving("saving_m3_year"),
      saving("saving_brl_year"),
    ];
    const cases = shown([published, scenario]);
    const cell = (line) => (each) =>
      h("td", { class: "number" }, line.isVerdict && !Cell.applies(each.levels) ? "—" : line.write(each));
    return h(
      "table",
      { class: "outcome" },
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          h("td"),
          shown([published && t("calculator.published"), t("calculator.scenario")]).map((name) =>
            h("th", { scope: "col", class: "number" }, name),
          ),
        ),
      ),
      h(
        "tbody",
        null,
        shown(lines).map((line) =>
          h(
            "tr",
            { "data-key": line.key },
            h("th", { scope: "row" }, line.label, line.unit && h("small", null, line.unit)),
            cases.map(cell(line)),
          ),
        ),
      ),
    );
  }

  /** `inputsWith(edits)` gives the model's inputs, and `save(edits)` downloads them. */
  function calculator({
    model,
    rules,
    published,
    inputsWith,
    save,
    saveLabel,
    help,
    required = [],
    pinned,
    lacks,
  }) {
    const { edits, refused } = Scenario.fromAddress(model, Router.current().options);
    const form = scenarioForm(model, edits, edited, required);
    const summary = h("p", { class: "summary", role: "status" });
    const results = h("div", { class: "results" });
    const download = Block.button(saveLabel, () => save(edits), "save-scenario");

    function sentence({ levels }, missing) {
      if (form.wrong().length)
        return t("calculator.mend", { names: Format.list(form.wrong().map(form.label)) });
      if (missing.length) return t("calculator.to_fill", { count: missing.length });
      if (levels.current_l_conn_day < 0) return t("calculator.negative");
      if (!Cell.applies(levels)) return t("calculator.no_verdict");
      return t("calculator.summary", {
        current: Format.number(levels.current_l_conn_day),
        target: h("strong", null, Format.number(levels.target_l_conn_day)),
        class: h("span", null, Cell.performanceClass().cell(levels)),
      });
    }

    function update(typing) {
      const solved = LossLevels.solve(inputsWith(edits), rules);
      const { inputs, levels, saved } = solved;
      const missing = shown([lacks, required.filter((key) => !(key in edits)).map(form.label)]);
      const ready = !missing.length && !form.wrong().length;
      const meanings = (key) =>
        Dictionary.meanings(`economic_losses.${key}`, levels[key]).map((text) => `${text}.`);
      const unfilled = REQUIRED.filter((key) => inputs[key] == null).map(form.label);
      form.show(inputs, typing);
      summary.replaceChildren(sentence(solved, missing));
      download.disabled = !ready || !Object.keys(edits).length;
      results.replaceChildren(
        ...shown(missing.length > 0 && Block.notice(t("calculator.missing", { names: missing.join("; ") }))),
        ...shown(
          ready && [
            !Cell.applies(levels) &&
              Block.notice(
                meanings("applicability"),
                unfilled.length
                  ? t("calculator.missing", { names: unfilled.join("; ") })
                  : meanings("measure_first"),
              ),
            Block.card(
              null,
              comparison(published, solved),
              Block.note(
                shown([published, solved]).some((each) => !Cell.applies(each.levels)) &&
                  t("calculator.brackets"),
                (inputs.supply_off_pct == null || inputs.metered_connections_pct == null) &&
                  t("calculator.conditions_unknown"),
                inputs.capacity_assumed && t("calculator.assumed"),
                inputs.gad > 1 && t("calculator.over_capacity"),
                published &&
                  rules.legal &&
                  Cell.applies(levels) && [t("calculator.proposed"), legalCaveat(rules.legal)],
              ),
            ),
            Town.curveCharts(levels, inputs, saved),
          ],
        ),
      );
      Chart.drawAll(results);
    }

    function edited(typing) {
      update(typing);
      Scenario.record(edits, pinned);
    }

    update();
    return [
      refused.length > 0 &&
        Block.notice(t("calculator.refused", { names: Format.list(refused.map(form.label)) })),
      h(
        "div",
        { class: "calculator" },
        h(
          "div",
          { class: "card" },
          form.groups,
          h(
            "p",
            { class: "actions" },
            download,
            Block.button(t("calculator.reset"), form.reset, "reset-scenario"),
          ),
          Block.note(help),
        ),
        results,
        summary,
      ),
    ];
  }

  Town.calculator = (town) => {
    const [[inputs], [levels], [saved]] = [town.loss_inputs, town.economic_losses, town.loss_savings];
    if (!inputs) return null;
    const { year, name } = town;
    const priceYear = town.settings.losses.overrides_price_year ?? year;
    const fold = Block.fold(t("calculator.open"), async () => {
      const model = await Data.pack("calculator");
      return calculator({
        model,
        rules: await rulesOf(year, levels.input_grade),
        published: { levels, saved },
        inputsWith: (edits) => LossInputs.ofTown(model, inputs, levels.flags, edits),
        save: (edits) => Scenario.saveRow({ code: levels.ibge_code ?? town.code, name, year }, edits),
        saveLabel: t("calculator.save_row"),
        help: [
          t("calculator.row_help"),
          priceYear !== year && t("calculator.price_year", { year, priceYear }),
        ],
        pinned: { year },
      });
    });
    fold.open = Scenario.isIn(Router.current().options);
    return Block.section(
      "calculator",
      t("calculator.title"),
      Block.text(t("calculator.intro", { year }), Router.link("calculator", t("calculator.blank_link"))),
      fold,
    );
  };

  Town.openCalculator = () => {
    const section = document.getElementById("calculator");
    section.querySelector("details").open = true;
    section.scrollIntoView();
    section.querySelector("h2").focus();
  };

  Pages.calculator = async (route) => {
    const year = Data.yearFor(route, "economic_losses", "loss_inputs");
    const title = t("calculator.blank_title");
    const heading = Block.heading(
      String(year),
      title,
      Block.actions(year),
      Block.lede(t("calculator.blank_lede", { year })),
    );
    const priceFactor = (await Data.municipalities(year))[0]?.price_factor;
    if (!priceFactor) return { title, year, body: [heading, Block.absent("economic_losses", year)] };
    const model = await Data.pack("calculator");
    const state = Object.hasOwn(SITE.states, route.options.uf) ? route.options.uf : null;
    const states = Object.keys(SITE.states).map((each) => [each, Dictionary.stateName(each)]);
    const body = [
      heading,
      h(
        "div",
        { class: "controls" },
        Block.select("uf", `${t("common.state")} *`, [["", "—"], ...states], state, (uf) =>
          Router.change({ uf }),
        ),
      ),
      h("h2", { class: "unseen" }, t("calculator.scenario")),
      calculator({
        model,
        rules: await rulesOf(year),
        inputsWith: (edits) => LossInputs.ofBlank(model, state, priceFactor, edits),
        save: (edits) => Scenario.saveSystem({ state, year, priceFactor }, edits),
        saveLabel: t("calculator.save_system"),
        help: t("calculator.system_help"),
        required: REQUIRED,
        lacks: !state && t("common.state"),
        pinned: { year },
      }),
    ];
    return { title, year, tab: "municipalities", body };
  };
}
