"use strict";
// Finds and loads the published tables. A table that a year lacks has no rows.

const Data = (() => {
  const KEYS = { municipalities: "municipality_code", providers: "provider_code" };
  const years = Object.keys(SITE.years).map(Number);
  const loading = new Map();
  const arrived = new Map();

  // A script element is the only way to read a file from a page opened from disk.
  function request(name) {
    return new Promise((resolve, reject) => {
      const script = h("script", { src: `data/${name}.js?v=${SITE.version}` });
      script.onload = script.onerror = () => {
        script.remove();
        if (arrived.has(name)) resolve(unpack(...arrived.get(name)));
        else reject(new Error(`data/${name}.js`));
        if (!arrived.delete(name)) loading.delete(name);
      };
      document.head.append(script);
    });
  }

  function pack(name) {
    if (!loading.has(name)) loading.set(name, request(name));
    return loading.get(name);
  }

  const has = (year, table) => Boolean(SITE.years[year]?.tables[table]);
  const rowCount = (year, table) => SITE.years[year]?.tables[table]?.[0] ?? 0;
  const yearsWith = (table) => SITE.results[table] ?? years.filter((year) => rowCount(year, table));
  const places = (year, table) => SITE.years[year]?.tables[table]?.slice(1) ?? [];

  async function all(year, table) {
    const files = places(year, table).flatMap(
      (place) => SITE.years[year].starts[place]?.map((_, number) => `${place}-${number}`) ?? place,
    );
    const packs = await Promise.all(files.map((file) => pack(`${year}/${file}`)));
    return packs.flatMap((each) => each.rows(table));
  }

  /** The rows of a table that are about one municipality or provider; all of them where it has no such key. */
  async function about(year, table, grain, code) {
    let rows;
    if (places(year, table).includes(grain)) {
      const number = SITE.years[year].starts[grain].findLastIndex((start) => start <= code);
      rows = number < 0 ? [] : (await pack(`${year}/${grain}-${number}`)).rows(table);
    } else {
      rows = await all(year, table);
    }
    const key = [KEYS[grain], "code"].find((name) => name in (rows[0] ?? {}));
    return rows.filter((row) => !key || (row[key] === code && (row.grain ?? row.table ?? grain) === grain));
  }

  /** Several tables about one place at once, by name. */
  async function dossier(year, tables, grain, code) {
    const found = await Promise.all(tables.map((table) => about(year, table, grain, code)));
    return Object.fromEntries(tables.map((table, position) => [table, found[position]]));
  }

  /** One row for each municipality of the year, with the few columns that national views use. */
  async function municipalities(year) {
    if (!has(year, "municipalities")) return [];
    const summary = await pack(`${year}/summary`);
    const rows = summary.rows("some municipalities").map((row) => ({ ...row }));
    const byCode = Stats.byKey(rows, "municipality_code");
    for (const table of Object.keys(SITE.years[year].tables)) {
      for (const row of summary.rows(`some ${table}`))
        Object.assign(byCode.get(row.municipality_code) ?? {}, row);
    }
    return rows;
  }

  /** One row for each year of a place, from all the tables of its history file. */
  async function history(file, tables, key, code) {
    const found = await pack(`history-${file}`);
    const rows = tables.flatMap((table) => found.rows(table).filter((row) => row[key] === code));
    const merged = [...Stats.groups(rows, (row) => row.year).values()].map((parts) =>
      Object.assign({}, ...parts),
    );
    return merged.sort((a, b) => a.year - b.year);
  }

  const receive = (name, ...streams) => arrived.set(name, streams);
  const names = async (table) => (await pack("names")).rows(table);
  /** The year that the address names, or else the latest with rows in the first table that any year has. */
  const yearFor = (route, ...tables) =>
    route.year ?? tables.map((table) => yearsWith(table).at(-1)).find(Boolean) ?? years.at(-1);

  return {
    years,
    receive,
    pack,
    has,
    rowCount,
    yearsWith,
    yearFor,
    all,
    about,
    dossier,
    municipalities,
    history,
    names,
  };
})();
