"use strict";
// The reader's own values for a system's inputs: as typed, in the address, and as a file for a run.

const Scenario = (() => {
  const PREFIX = "if.";
  // The inputs that can be edited, by group.
  const FIELDS = {
    capacity: ["gad", "capacity_l_s"],
    volumes: ["supplied_m3_year", "metered_m3_year", "service_m3_year", "connections", "mains_km"],
    money: ["tariff_brl_m3", "production_cost_brl_m3", "meter_cost_brl", "control_cost_brl_km"],
    conditions: ["supply_off_pct", "metered_connections_pct"],
    assumptions: ["discount_rate_pct", "growth_pct_year", "submetering_pct", "net_tariff_pct"],
  };
  const KEYS = Object.values(FIELDS).flat();

  /**
   * A number as people type it, with or without its unit, or NaN. A lone mark before three digits separates
   * thousands if it does so in the page's language: 1.200 is 1200 in Portuguese, and 0.8 or 1.25 a decimal.
   */
  function parse(typed) {
    const text = typed.replace(/^\s*R\$|(%|[a-z/][a-z/³.]*3?)\s*$|\s/gi, "");
    const written = ([group, mark]) => {
      const pattern = new RegExp(`^-?([1-9]\\d{0,2}([${group}]\\d{3})+|\\d*)([${mark}]\\d*)?$`);
      return /\d/.test(text) && pattern.test(text)
        ? Number(text.replaceAll(group, "").replace(mark, "."))
        : NaN;
    };
    const notations = Words.language === "pt" ? [".,", ",."] : [",.", ".,"];
    // A word such as "mil" changes the number, so only a known unit may be dropped.
    const isUnit = /^[^a-z]*(R\$)?[^a-z]*((l\/s|km|\/km|\/?m[³3](\/(ano|year))?)\s*)?$/i.test(typed);
    return isUnit ? LossInputs.first(...notations.map(written)) : NaN;
  }

  const admits = ({ low, high, above }, value) =>
    Number.isFinite(value) &&
    (above ? value > low : value >= (low ?? -Infinity)) &&
    value <= (high ?? Infinity);

  /** The `edits` that an address holds, and the keys that it gives a value that cannot be used. */
  function fromAddress(model, options) {
    const given = KEYS.filter((key) => options[PREFIX + key]).map((key) => [
      key,
      Number(options[PREFIX + key]),
    ]);
    const edits = Object.fromEntries(given.filter(([key, value]) => admits(model.keys[key], value)));
    if ("capacity_l_s" in edits) delete edits.gad;
    return { edits, refused: given.map(([key]) => key).filter((key) => !(key in edits)) };
  }

  const isIn = (options) => Object.keys(options).some((key) => key.startsWith(PREFIX));
  const record = (edits, more) =>
    Router.record({ ...Object.fromEntries(KEYS.map((key) => [PREFIX + key, edits[key]])), ...more });

  /** A row of the overrides table. No number has exactly three decimals, which could be read as thousands. */
  function saveRow({ code, name, year }, edits) {
    const [separator, mark] = Words.language === "pt" ? [";", ","] : [",", "."];
    const number = (value) =>
      String(value)
        .replace(/\.\d{3}$/, "$&0")
        .replace(".", mark);
    const lines = [
      ["place", "year", "name", ...Object.keys(edits)],
      [code, year, Csv.field(name, {}), ...Object.values(edits).map(number)],
    ];
    const text = `\ufeff${lines.map((line) => `${line.join(separator)}\r\n`).join("")}`;
    saveFile(`overrides-${code}-${year}.csv`, new Blob([text], { type: "text/csv;charset=utf-8" }));
  }

  /** The file that `cavalete losses` reads. */
  function saveSystem({ state, year, priceFactor }, edits) {
    const values = { state, year, price_factor: priceFactor, ...edits };
    const lines = Object.entries(values).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
    saveFile(`${t("calculator.file")}-${state}-${year}.toml`, new Blob(lines, { type: "application/toml" }));
  }

  return { FIELDS, parse, admits, fromAddress, isIn, record, saveRow, saveSystem };
})();
