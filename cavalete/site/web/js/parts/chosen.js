"use strict";
// The reader's own set of municipalities. It lives in the address, and every link carries it on.

const Chosen = (() => {
  const MOST_CHIPS = 12;
  // Each filter's option in the address, and the value of a municipality that it tests.
  const FILTERS = {
    class: (row) => (Cell.applies(row) ? row.performance_class : null),
    grade: (row) => row.input_grade,
    model: (row) => (Cell.applies(row) ? "applies" : "not"),
  };
  const listed = (text) => [...new Set((text ?? "").split(/[-,; ]+/).filter(Boolean))];
  const providersOf = (row) => (row.providers ?? String(row.provider_code)).split(";").map(Number);
  const nothing = () => Object.fromEntries(Router.CARRIED.map((key) => [key, null]));
  let openOn = null;
  let leftOver = [];

  /** The options of an address that chooses this, and nothing else. */
  const only = (options) => ({ ...nothing(), ...options });

  function change(key, added, removed) {
    const values = listed([Router.current().options[key], ...added].join("-"));
    Router.change({ [key]: values.filter((value) => value !== removed).join("-") });
  }

  const OPTION = { municipality: "towns", provider: "provider", state: "state" };

  function add(places) {
    const { options } = Router.current();
    const changes = Object.entries(OPTION).map(([kind, key]) => {
      const codes = places.filter((place) => place.kind === kind).map((place) => place.code);
      return [key, listed([options[key], ...codes].join("-")).join("-")];
    });
    Router.change(Object.fromEntries(changes));
  }

  /** The pasted names that are unknown, or that several places bear. */
  function unsettled() {
    const settle = (item, place) => () => {
      leftOver = leftOver.filter((each) => each !== item);
      add([place]);
    };
    const line = (item) => [
      t(item.exact ? "chosen.ambiguous" : item.candidates.length ? "chosen.near" : "chosen.unknown", {
        text: item.text,
      }),
      item.candidates.map((place) => [" ", Block.button(Places.label(place), settle(item, place))]),
    ];
    return leftOver.length > 0 && h("div", { class: "notice left-over" }, Block.bullets(leftOver.map(line)));
  }

  function editor(options) {
    const { path } = Router.current();
    const pasted = h("textarea", { id: "pasted", rows: 4, placeholder: t("chosen.example") });
    const report = h("div", { role: "status" }, unsettled());

    async function paste() {
      const read = await Places.read(pasted.value);
      leftOver = read.leftOver;
      report.replaceChildren(...shown(unsettled()));
      add(read.found);
    }
    const filter = (key, label, choices) =>
      Block.select(`only-${key}`, label, [["", t("table.all")], ...choices], options[key], (value) =>
        Router.change({ [key]: value }),
      );
    const states = Object.keys(SITE.states).map((state) => [state, Dictionary.stateName(state)]);
    return h(
      "details",
      {
        class: "fold",
        open: openOn === path,
        ontoggle: (event) => (openOn = event.target.open ? path : null),
      },
      h("summary", null, t("chosen.edit")),
      h("label", { class: "control" }, h("span", null, t("chosen.paste")), pasted),
      h("p", { class: "actions" }, Block.button(t("chosen.add"), paste, "add-pasted")),
      report,
      h(
        "div",
        { class: "controls" },
        searchBox({ id: "add-place", label: t("chosen.find"), pick: (place) => add([place]) }),
        Block.select("add-state", t("chosen.add_state"), [["", "—"], ...states], "", (state) =>
          change("state", [state]),
        ),
        filter("class", t("measure.class"), filterChoices("class")),
        filter("grade", t("common.grade"), filterChoices("grade")),
        filter("model", t("chosen.model"), filterChoices("model")),
      ),
    );
  }

  const filterChoices = (key) =>
    ({
      class: Losses.classKeys().map(({ label }, position) => [String(position + 1), label]),
      grade: [..."ABCD"].map((grade) => [grade, t("chosen.grade", { grade })]),
      model: [
        ["applies", t("chosen.applies")],
        ["not", t("chosen.not")],
      ],
    })[key];

  /**
   * The year's municipalities that the address chooses: all those of `towns`, `provider` and `state`, less
   * those that a filter refuses. `bar` shows and edits the choice, and `keep(rows)` narrows any table to it.
   */
  async function of({ options }, year) {
    const everyone = await Data.municipalities(year);
    const parts = await Promise.all(
      Object.entries(OPTION).flatMap(([kind, key]) =>
        listed(options[key]).map(async (code) => ({ kind, key, code, place: await Places.byCode(code) })),
      ),
    );
    const codes = (kind) => new Set(parts.filter((part) => part.kind === kind).map((part) => part.code));
    const towns = new Set([...codes("municipality")].map((code) => Number(code.slice(0, 6))));
    const providers = new Set([...codes("provider")].map(Number));
    const states = new Set([...codes("state")].map((state) => state.toUpperCase()));
    const filters = Object.keys(FILTERS).filter((key) => options[key]);
    const inside = (row) =>
      !parts.length ||
      towns.has(row.municipality_code) ||
      states.has(row.state) ||
      providersOf(row).some((code) => providers.has(code));
    const rows = everyone.filter(
      (row) => inside(row) && filters.every((key) => String(FILTERS[key](row)) === options[key]),
    );
    const active = parts.length + filters.length > 0;
    const kept = new Set(rows.map((row) => row.municipality_code));
    const present = new Set(everyone.map((row) => row.municipality_code));
    const name = (part) => (part.place ? Places.label(part.place) : part.code);
    const absent = parts.filter(
      (part) => part.kind === "municipality" && !present.has(Number(part.code.slice(0, 6))),
    );

    const chips = [
      ...parts.map((part) => Block.removable(name(part), () => change(part.key, [], part.code))),
      ...filters.map((key) =>
        Block.removable(new Map(filterChoices(key)).get(options[key]) ?? options[key], () =>
          Router.change({ [key]: null }),
        ),
      ),
    ];
    function clear() {
      leftOver = [];
      Router.change(nothing());
    }
    const bar = h(
      "div",
      { class: "card chosen", id: "chosen" },
      active && [
        h(
          "p",
          { class: "chips" },
          h("b", null, t("chosen.count", { count: Format.number(rows.length) })),
          chips.length <= MOST_CHIPS && chips,
          Block.button(t("chosen.clear"), clear),
        ),
        chips.length > MOST_CHIPS && Block.fold(t("chosen.list"), () => h("p", { class: "chips" }, chips)),
      ],
      absent.length > 0 && Block.note(t("chosen.absent", { year, names: Format.list(absent.map(name)) })),
      editor(options),
    );

    function holds(row) {
      const code = row.municipality_code ?? row.code;
      if (kept.has(code)) return true;
      return code < 1e6 ? false : providers.has(row.provider_code ?? code) || states.has(row.state);
    }
    return {
      rows,
      active,
      bar,
      isWholeStates: !filters.length && states.size === parts.length,
      keep: (all) => (active ? all.filter(holds) : all),
    };
  }

  return { of, only, listed, providersOf };
})();
