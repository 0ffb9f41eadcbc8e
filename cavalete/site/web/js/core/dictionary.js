"use strict";
// What each table and column means, in the reader's language.

const Dictionary = (() => {
  const IDENTIFIER = /^(code|year|row|column)$|_code$|(path|change|score|earlier|target|limit)_year$/;
  const DIGITS = { "l/conn/day": 1, "R$/year": 0, "m³/year": 0, "0-10": 2 };

  /** A column named by SNIS code, alone or with a suffix such as `_mean`. */
  function field(name) {
    const coded = (code) => `${say(SITE.fields[code].label)} (${code})`;
    if (SITE.fields[name]) return { label: coded(name), unit: SITE.fields[name].unit };
    const [, code, suffix] = name.match(/^(.+)_(\w+)$/) ?? [];
    if (!SITE.fields[code] || !SITE.suffixes[suffix]) return null;
    const [kind, keepsUnit] = SITE.suffixes[suffix];
    return { label: `${coded(code)}: ${say(kind)}`, unit: keepsUnit ? SITE.fields[code].unit : "" };
  }

  const unit = (english) => say(SITE.units[english]) ?? english ?? "";

  /** `table.column` as `{key, label, unit, values, digits, identifier}`, with any of them replaced. */
  function column(reference, changes = {}) {
    const [table, key] = reference.split(".");
    const found = SITE.tables[table]?.columns[key] ?? field(key) ?? { label: key };
    return {
      key,
      label: say(found.label),
      unit: unit(found.unit),
      values: found.values,
      digits: DIGITS[found.unit],
      identifier: IDENTIFIER.test(key),
      ...changes,
    };
  }

  return {
    column,
    unit,
    columns: (table, keys) => keys.map((key) => (typeof key === "string" ? column(`${table}.${key}`) : key)),
    keys: (table, except = []) =>
      Object.keys(SITE.tables[table]?.columns ?? {}).filter((key) => key !== "year" && !except.includes(key)),
    title: (table) => say(SITE.tables[table]?.title) ?? table,
    description: (table) => say(SITE.tables[table]?.description)?.replaceAll("`", "") ?? "",
    meanings: (reference, value) => Format.meanings(value, column(reference)),
    stateName: (state) => SITE.states[state]?.name ?? state,
  };
})();
