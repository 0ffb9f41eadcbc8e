"use strict";
// Which municipalities miss the federal limit on losses, or the coverage that the law asks for by 2033.

/** The schedule behind a row of `legal_limits`, and what a reader must know of it. */
const legalCaveat = (limit) =>
  `${Dictionary.meanings("legal_limits.legal_schedule", limit.legal_schedule)[0]}.`;

{
  const COVERAGE_YEAR = 2033;
  // Each coverage goal's indicator, and the setting that holds its target.
  const COVERAGE = {
    water: ["IN055", "water_coverage_pct"],
    sewer: ["IN056", "sewer_coverage_pct"],
    treatment: ["IN046", "sewer_coverage_pct"],
  };
  const STANDINGS = ["misses", "meets", "unknown"];
  const choose = (id, choices, chosen) =>
    Block.select(id, t(`limits.${id}`), choices, chosen, (value) => Router.change({ [id]: value }));
  const gapColumn = (key, label, unit) => ({
    key,
    label,
    unit,
    digits: 1,
    cell: (row) => (row[key] > 0 ? h("b", null, `+${Format.number(row[key], 1)}`) : null),
  });

  /** The national means of which Portaria 490's limits are shares. */
  async function meansOf(year) {
    const { municipality_code: code } = (await Data.municipalities(year))[0];
    const [row] = await Data.about(year, "loss_deadlines", "municipalities", code);
    return t("limits.means", {
      share: Format.percent(row?.national_mean_pct),
      litres: Format.number(row?.national_mean_l_conn_day),
    });
  }

  async function losses(year, options) {
    const schedule = await Data.all(year, "legal_limits");
    if (!schedule.length) return null;
    const limit = schedule.find((row) => row.limit_year === Number(options.limit_year)) ?? schedule[0];
    const gap = (value, most) => (value == null || most == null ? null : value - most);
    const gaps = (row, each) => ({
      gap_pct: gap(row.current_pct, each.limit_pct),
      gap_litres: gap(row.current_l_conn_day, each.limit_l_conn_day),
    });
    const misses = (row, each) => Object.values(gaps(row, each)).some((value) => value > 0);
    const litres = Dictionary.unit("l/conn/day");
    const ceilings = shown([
      limit.limit_pct != null && `${Format.percent(limit.limit_pct)} (IN049)`,
      limit.limit_l_conn_day != null &&
        `${Format.attach(Format.number(limit.limit_l_conn_day, 1), litres)} (IN051)`,
    ]);
    return {
      control: choose(
        "limit_year",
        schedule.map((row) => [row.limit_year, row.limit_year]),
        limit.limit_year,
      ),
      deadline: limit.limit_year,
      goal: t("limits.losses_goal", { year: limit.limit_year, limits: Format.list(ceilings) }),
      notes: [
        legalCaveat(limit),
        limit.legal_schedule === "portaria_490" && (await meansOf(year)),
        t("limits.losses_note", { year }),
      ],
      judge: (row) =>
        row.current_l_conn_day == null || row.current_l_conn_day < 0
          ? { standing: "unknown" }
          : {
              ...gaps(row, limit),
              standing: misses(row, limit) ? "misses" : "meets",
              since: schedule.find((each) => misses(row, each))?.limit_year,
            },
      columns: [
        gapColumn("gap_pct", t("limits.gap_pct"), t("unit.points")),
        gapColumn("gap_litres", t("limits.gap_litres"), litres),
        { key: "since", label: t("limits.since"), identifier: true },
        { key: "current_pct", label: "IN049", unit: "%", digits: 1 },
        { key: "current_l_conn_day", label: "IN051", unit: litres, digits: 1 },
        Cell.grade(),
      ],
    };
  }

  async function coverage(year, name) {
    if (!Data.has(year, "municipality_basis")) return null;
    const [key, setting] = COVERAGE[name];
    const target = (await Data.pack(`${year}/summary`)).settings.losses?.legal[setting];
    if (target == null) return null;
    const yearsLeft = Math.max(COVERAGE_YEAR - year, 1);
    return {
      deadline: COVERAGE_YEAR,
      goal: t(`limits.${name}_goal`, { target: Format.percent(target, 0), year: COVERAGE_YEAR }),
      notes: [
        t("limits.coverage_note"),
        name !== "water" && t("limits.sewer_note"),
        name === "treatment" && t("limits.treatment_note"),
      ],
      judge(row) {
        if (row[key] == null) return { standing: "unknown" };
        const gap = Math.max(target - row[key], 0);
        return { standing: gap > 0 ? "misses" : "meets", gap, pace: gap / yearsLeft };
      },
      columns: [
        { key: "gap", label: t("limits.gap"), unit: t("unit.points"), digits: 1 },
        { key: "pace", label: t("limits.pace", { year: COVERAGE_YEAR }), unit: t("unit.points"), digits: 2 },
        Dictionary.column(`municipality_basis.${key}`, { digits: 1 }),
      ],
    };
  }

  Pages.limits = async (route) => {
    const { options } = route;
    const name = Object.hasOwn(COVERAGE, options.goal) ? options.goal : "losses";
    const year = Data.yearFor(route, name === "losses" ? "legal_limits" : "municipality_basis");
    const test = await (name === "losses" ? losses(year, options) : coverage(year, name));
    const title = t("limits.title");
    const goals = ["losses", ...Object.keys(COVERAGE)].map((each) => [each, t(`limits.of_${each}`)]);
    const controls = (...more) => h("div", { class: "controls" }, choose("goal", goals, name), more);
    if (!test) {
      const table = name === "losses" ? "legal_limits" : "municipality_basis";
      return {
        title,
        year,
        body: [Block.heading(String(year), title), controls(), Block.absent(table, year)],
      };
    }
    const chosen = await Chosen.of(route, year);
    const rows = chosen.rows.map((row) => ({ ...row, ...test.judge(row), deadline: test.deadline }));
    const standing = (code) => rows.filter((row) => row.standing === code);
    const show = [...STANDINGS, "all"].includes(options.show) ? options.show : "misses";
    const count = (code) => Format.number(standing(code).length);
    const body = [
      Block.heading(
        String(year),
        title,
        Block.actions(year),
        Block.lede(
          test.goal,
          t("limits.lede", {
            year,
            count: h("strong", null, count("misses")),
            known: Format.number(rows.length - standing("unknown").length),
          }),
          standing("unknown").length > 0 && t("limits.without", { count: count("unknown") }),
        ),
      ),
      Block.note(test.notes[0]),
      chosen.bar,
      controls(
        test.control,
        choose(
          "show",
          [
            ...STANDINGS.map((code) => [code, `${t(`limits.${code}`)} (${count(code)})`]),
            ["all", t("table.all")],
          ],
          show,
        ),
      ),
      dataTable({
        name: `limits-${name}-${year}`,
        title,
        rows: show === "all" ? rows : standing(show),
        sort: { key: "POP_TOT", descending: true },
        keyColumn: test.columns[0].key,
        facets: ["state"],
        extra: [
          Dictionary.column("municipalities.municipality_code"),
          { key: "deadline", label: t("limits.limit_year"), identifier: true },
          {
            key: "standing",
            label: t("limits.standing"),
            values: Object.fromEntries(STANDINGS.map((code) => [code, t(`limits.${code}`)])),
          },
        ],
        columns: [
          Cell.municipality(),
          Dictionary.column("municipalities.state"),
          ...test.columns,
          { key: "POP_TOT", label: t("limits.people") },
        ],
      }),
      Block.note(test.notes.slice(1)),
    ];
    return { title, year, body };
  };
}
