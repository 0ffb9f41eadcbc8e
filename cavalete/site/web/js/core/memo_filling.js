"use strict";
// Fills a memo's template with one municipality's or company's values, as cavalete/publish/memos does.

async function fillMemo(table, year, code) {
  const memo = (await Data.pack("memos")).memos[table];
  const { settings } = await Data.pack(`${year}/summary`);
  const { named: namedYears, covered, lost } = memo.years[year];
  const grain = memo.key === "provider_code" ? "providers" : "municipalities";
  const isEmpty = (value) => value == null || value === "";
  const each = async (items, make) => (await Promise.all(items.map(make))).flat();
  const setting = (key) => key.split(".").reduce((section, name) => section?.[name], settings);
  const offsets = (years) =>
    typeof years === "string" ? [...Array(setting(years)).keys()] : (namedYears[years.table] ?? years);

  async function rows(name, match = [], back = 0) {
    const found = covered.includes(back) ? await Data.about(year - back, name, grain, code) : [];
    return found.filter((row) => match.every(([column, wanted]) => row[column] === wanted));
  }

  const valueOf = async (ref) =>
    ref.table === "settings" ? setting(ref.column) : (await rows(ref.table, ref.match))[0]?.[ref.column];

  async function holds({ ref, codes, at_least: least }) {
    const value = await valueOf(ref);
    if (isEmpty(value) || value === false) return false;
    if (least != null) return value >= least;
    return (
      !codes.length ||
      String(value)
        .split(";")
        .some((own) => codes.includes(own))
    );
  }

  /** The items all of whose conditions hold. */
  const applying = (items) =>
    each(items, async (item) => {
      const met = await each(item.when, async (condition) => (await holds(condition)) !== condition.negated);
      return met.every(Boolean) ? [item] : [];
    });

  async function reported(cells) {
    const formulas = await each(cells.formulas, async (ref) =>
      (await rows(ref.table)).map((row) => row[ref.column]),
    );
    const named = [...new Set(formulas.join(" ").match(/\w+/g))]
      .filter((word) => Object.hasOwn(SITE.fields, word))
      .sort();
    return each(offsets(cells.years), async (back) => {
      const [row] = await rows(cells.table, [], back);
      const fields = [...cells.fields, ...named].filter((field) => !cells.optional || !isEmpty(row?.[field]));
      return row ? Sources.trace(year - back, cells.table, code, fields) : [];
    });
  }

  async function listed(listing) {
    const oldestFirst = [...offsets(listing.years)].sort((a, b) => b - a);
    const found = await each(oldestFirst, (back) => rows(listing.table, listing.match, back));
    const keys = listing.columns.filter((key) => found.some((row) => !isEmpty(row[key])));
    return found.length ? [{ table: listing.table, keys, rows: found }] : [];
  }

  const valued = async (line) => ({
    ...line,
    value: await valueOf(line.ref),
    way: (await applying(line.ways))[0],
  });

  async function filled(step) {
    const cells = await applying(step.cells);
    const used = [...cells, ...step.listings].flatMap(({ years }) => offsets(years));
    return {
      title: step.title,
      text: step.text,
      reported: await each(cells, reported),
      listings: await each(step.listings, listed),
      values: await each(await applying(step.lines), valued),
      settings: step.settings.map((key) => [key, setting(key)]).filter(([, value]) => value != null),
      yearsNotShown: lost.filter((back) => used.includes(back)).map((back) => year - back),
    };
  }

  return { method: memo.method, steps: await each(await applying(memo.steps), filled) };
}
