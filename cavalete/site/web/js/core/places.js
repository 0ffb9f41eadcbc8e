"use strict";
// Every municipality, provider and state, found by name or code as people type and paste them.

const Places = (() => {
  const MOST_FOUND = 10;
  const MOST_GUESSES = 4;
  const squeezed = (text) => folded(text).replace(/[ ."]/g, "");
  const isState = (text) => Object.hasOwn(SITE.states, text.toUpperCase());
  let index;

  async function load() {
    const companies = new Set((await Data.names("companies")).map((row) => row.provider_code));
    const towns = (await Data.names("municipalities")).map((row) => ({
      name: row.name ?? String(row.municipality_code),
      state: row.state,
      kind: "municipality",
      code: row.ibge_code ?? row.municipality_code,
      path: Cell.municipalityPath(row),
      weight: 0,
    }));
    const states = Object.entries(SITE.states).map(([code, { name }]) => ({
      name,
      kind: "state",
      code,
      path: `state/${code}`,
      weight: 0.5,
    }));
    const providers = (await Data.names("providers")).map((row) => ({
      name: row.acronym ?? row.provider_name ?? String(row.provider_code),
      also: row.provider_name,
      state: row.state,
      kind: "provider",
      code: row.provider_code,
      path: `company/${row.provider_code}`,
      weight: companies.has(row.provider_code) ? 0 : 3,
    }));
    const nation = { name: "Brasil", also: "Brazil", kind: "nation", code: "BR", path: "", weight: 0 };
    const all = [...towns, ...states, ...providers, nation].map((place) => {
      const text = folded(shown([place.name, place.state, place.also, place.code]).join(" "));
      const key = folded(place.name);
      return { ...place, key, text: ` ${text} ${key.replaceAll(" ", "")}` }; // D'Oeste is also typed Doeste
    });
    const codes = (place) => [
      String(place.code),
      place.kind === "municipality" && `${place.code}`.slice(0, 6),
    ];
    return { all, codes: new Map(all.flatMap((place) => shown(codes(place)).map((code) => [code, place]))) };
  }

  const loaded = () => (index ??= load());
  const byCode = async (code) => (await loaded()).codes.get(code.toUpperCase());

  const label = ({ kind, name, state }) =>
    kind === "nation" ? t("common.brazil") : state ? `${name} (${state})` : name;

  /** Whole names first, then names that start so, then those with words that start so, then the rest. */
  async function find(typed) {
    const query = folded(typed);
    const words = query.split(" ");
    const closeness = ({ key, text, state, code }) => {
      if ([key, `${key} ${state?.toLowerCase()}`, String(code).toLowerCase()].includes(query)) return 0;
      if (key.startsWith(query)) return 1;
      return words.every((word) => text.includes(` ${word}`)) ? 2 : 6;
    };
    return (await loaded()).all
      .filter(({ text }) => query && words.every((word) => text.includes(word)))
      .map((place) => ({ ...place, order: closeness(place) + place.weight }))
      .sort((a, b) => a.order - b.order || a.key.length - b.key.length || a.key.localeCompare(b.key))
      .slice(0, MOST_FOUND);
  }

  /** The names and codes of a line. A state beside a name belongs to it: `Bom Jesus, PI` or `PI;Bom Jesus`. */
  function entries(line) {
    const cells = line
      .split(/[\t;,|]/)
      .map((cell) => cell.replaceAll('"', "").trim())
      .filter(Boolean);
    const codes = line.match(/\b\d{6,8}\b/g) ?? [];
    const names = cells.filter((cell) => !isState(cell) && !/\b\d{6,8}\b/.test(cell));
    if (!names.length) return codes.length ? codes : cells;
    if (codes.length === 1 && /[\t;|]/.test(line) && names.length === 1) return codes; // a row of a table
    const beside = isState(cells[0]) ? -1 : 1;
    const placed = cells.flatMap((cell, at) => {
      const other = cells[at + beside] ?? "";
      return names.includes(cell) ? [isState(other) ? `${cell} ${other}` : cell] : [];
    });
    return [...codes, ...placed];
  }

  /** The places that a pasted list names. What names none, or several, is `leftOver` with its `candidates`. */
  async function read(text) {
    const { all, codes } = await loaded();
    const spellings = all.flatMap((place) =>
      shown([place.name, place.state && place.name + place.state]).map((name) => [squeezed(name), place]),
    );
    const named = Stats.groups(spellings, ([spelling]) => spelling);
    const found = [];
    const leftOver = [];
    for (const entry of new Set(text.split(/[\r\n]+/).flatMap(entries))) {
      const coded = codes.get(entry.toUpperCase());
      const bearers = coded ? [coded] : (named.get(squeezed(entry)) ?? []).map(([, place]) => place);
      const towns = bearers.filter((place) => place.kind === "municipality");
      const meant = (towns.length ? towns : bearers).filter((place) => place.kind !== "nation");
      if (meant.length === 1) found.push(meant[0]);
      else {
        const candidates = meant.length
          ? meant.slice(0, MOST_FOUND)
          : (await find(entry)).slice(0, MOST_GUESSES);
        leftOver.push({ text: entry, exact: meant.length > 0, candidates });
      }
    }
    return { found, leftOver };
  }

  return { byCode, label, find, read };
})();
