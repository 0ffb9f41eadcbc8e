"use strict";
// All the findings of a provider and of its municipalities, and the workbook in which it answers them.

const providerFindings = (() => {
  const codeOf = (finding) => finding.municipality_code ?? finding.provider_code;
  const byGravity = (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);

  /** The gravest first; then the provider's own; then those of the largest municipalities. */
  async function gathered({ year, code, name }) {
    const served = (await Data.municipalities(year)).filter((row) => Chosen.providersOf(row).includes(code));
    const towns = Stats.byKey(served, "municipality_code");
    const titles = await ruleTitles(year);
    const isOwn = (row) => row.grain === "providers";
    return (await Data.all(year, "quality_findings"))
      .filter((row) => (isOwn(row) ? row.provider_code === code : towns.has(row.municipality_code)))
      .map((row) => {
        const town = isOwn(row) ? null : towns.get(row.municipality_code);
        return {
          ...row,
          municipality_code: town?.municipality_code,
          name: town ? (town.name ?? String(town.municipality_code)) : t("answer.whole", { name }),
          title: titles.get(row.rule) ?? row.rule,
          people: town ? (town.AG001 ?? 0) : Number.MAX_VALUE,
          shared: Boolean(town) && Chosen.providersOf(town).length > 1,
        };
      })
      .sort((a, b) => byGravity(a, b) || b.people - a.people || codeOf(a) - codeOf(b));
  }

  /** A line for each figure that a finding doubts, since a corrections file may name a figure only once. */
  async function lines(year, findings) {
    const message = Cell.translated("message").key;
    const doubts = findings.flatMap((finding) => {
      const named = new Set(shown([finding.field, finding.fields?.split(";")]));
      const fields = [...named].filter((field) => SITE.fields[field]?.correctable);
      return (fields.length ? fields : [null]).map((field) => ({ ...finding, field }));
    });
    const reported = new Map();
    const rows = [];
    for (const same of Stats.groups(doubts, (doubt) => `${codeOf(doubt)} ${doubt.field}`).values()) {
      const [{ grain, field, name, severity, shared }] = same;
      const code = codeOf(same[0]);
      if (!reported.has(code))
        reported.set(code, await Data.dossier(year, [grain, "corrections"], grain, code));
      const {
        [grain]: [place],
        corrections,
      } = reported.get(code);
      const corrected = corrections.find((row) => row.field === field && row.status === "applied");
      const remarks = [
        ...new Set(same.map((doubt) => doubt[message])),
        shared && t("answer.shared"),
        corrected && t("answer.corrected", { value: Format.significant(corrected.new_value, 15) }),
      ];
      rows.push([
        year,
        grain === "providers" ? code : (place?.ibge_code ?? code),
        name,
        t(`severity.${severity}`),
        shown(remarks)
          .map((remark) => `• ${remark}`)
          .join("\n"),
        field && `${field} - ${say(SITE.fields[field].label)}`,
        field && Dictionary.unit(SITE.fields[field].unit),
        corrected ? corrected.old_value : place?.[field],
      ]);
    }
    return rows;
  }

  async function download({ year, code, name }, findings) {
    const column = (key, width, more) => ({ label: t(`answer.${key}`), width, ...more });
    const about = [
      t("answer.title", { name, year }),
      SITE.synthetic && t("shell.sources_synthetic"),
      t("answer.instructions", { count: Format.number(findings.length), sheet: t("answer.sheet") }).split(
        "\n\n",
      ),
      t("shell.release", { release: `${year}/${SITE.years[year].release}` }),
    ];
    const sheets = [
      { name: t("answer.read_me"), columns: [{ width: 110 }], rows: shown(about).map((line) => [line]) },
      {
        name: t("answer.sheet"),
        rows: await lines(year, findings),
        columns: [
          column("year", 7),
          column("code", 10),
          column("name", 18),
          column("severity", 12),
          column("found", 70),
          column("field", 20),
          column("unit", 11),
          column("reported", 13),
          column("correct", 13, { style: "input", refusal: t("answer.refusal") }),
          column("reason", 28, { style: "typed" }),
        ],
      },
    ];
    saveFile(`${t("answer.file")}-${code}-${year}.xlsx`, await Xlsx.workbook(sheets));
  }

  return async (company) => {
    const { year, code, name } = company;
    if (!Data.has(year, "quality_findings")) return findingsSection(year, company);
    const findings = await gathered(company);
    if (!findings.length) return findingsSection(year, company);
    const counts = SEVERITIES.map((severity) => [
      severity,
      Format.number(Stats.count(findings, (row) => row.severity === severity)),
    ]);
    const kinds = [...Stats.groups(findings, (row) => row.title)]
      .map(([title, own]) => ({ title, severity: own[0].severity, count: own.length }))
      .sort((a, b) => byGravity(a, b) || b.count - a.count);
    const towns = new Set(shown(findings.map((row) => row.municipality_code))).size;
    const rule = { key: "title", label: t("quality.kind"), style: "wordy" };
    const who = {
      key: "name",
      label: t("trend.place"),
      style: "name",
      cell: (row) =>
        row.municipality_code ? Router.link(Cell.municipalityPath(row), row.name, { year }) : row.name,
    };
    return findingsSection(year, company, [
      Block.text(
        t(towns ? "answer.summary" : "answer.summary_alone", {
          name,
          year,
          count: h("strong", null, Format.number(findings.length)),
          towns: Format.number(towns),
          ...Object.fromEntries(counts),
        }),
      ),
      h(
        "p",
        { class: "actions" },
        Block.button(t("answer.download"), () => download(company, findings), "answer"),
      ),
      Block.note(t("answer.how")),
      Block.fold(t("answer.by_rule"), () =>
        dataTable({
          name: `rules-${code}-${year}`,
          title: t("answer.by_rule"),
          rows: kinds,
          columns: [rule, { key: "count", label: t("answer.count") }, Cell.severity()],
        }),
      ),
      h(
        "div",
        { id: "findings" },
        dataTable({
          name: `findings-${code}-${year}`,
          title: Dictionary.title("quality_findings"),
          rows: findings,
          pageSize: 10,
          facets: ["severity", "title"],
          extra: [Dictionary.column("quality_findings.municipality_code"), rule],
          columns: [Cell.severity(), who, Cell.translated("message", t("quality.message"))],
        }),
      ),
    ]);
  };
})();
