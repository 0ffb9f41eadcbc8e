"use strict";
// The quality findings of one municipality or provider, the gravest first.

const SEVERITIES = ["error", "warning", "info"];
const gravestFirst = (rows) =>
  [...rows].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

/** What each rule of a year looks for, in the reader's language. */
async function ruleTitles(year) {
  const { key } = Cell.translated("title");
  return new Map((await Data.all(year, "quality_rules")).map((row) => [row.rule, row[key]]));
}

/** `listing` stands in for the plain list of findings. */
function findingsSection(
  year,
  { quality_findings: findings, quality_grades: [grades], corrections },
  listing,
) {
  const title = t("quality.of_data");
  if (!Data.has(year, "quality_findings"))
    return Block.section("quality", title, Block.absent("quality_findings", year));
  const message = Cell.translated("message").key;
  const fields = Object.keys(grades ?? {}).filter(
    (key) => key.endsWith("_grade") && SITE.fields[key.slice(0, -6)] && grades[key],
  );
  const field = (key) => {
    const code = key.slice(0, -6);
    const certified = grades[`${code}_certified`];
    return h(
      "li",
      { title: say(SITE.fields[code].label) },
      Cell.gradeChip(grades[key]),
      ` ${code}`,
      certified && ` (${certified})`,
    );
  };
  return Block.section(
    "quality",
    title,
    grades?.grade &&
      Block.text(
        t("quality.grade_is", {
          grade: Cell.gradeChip(grades.grade),
          meaning: Dictionary.meanings("quality_grades.grade", grades.grade)[0],
        }),
        grades.certified_grade && t("quality.certified", { grade: grades.certified_grade }),
        t("quality.desk_check"),
      ),
    fields.length > 0 && h("ul", { class: "grades", "aria-label": t("quality.by_field") }, fields.map(field)),
    listing ??
      (findings.length
        ? h(
            "ul",
            { class: "findings" },
            gravestFirst(findings).map((row) =>
              h(
                "li",
                null,
                Block.badge(t(`severity.${row.severity}`), row.severity),
                h("span", { title: row.rule }, row[message]),
              ),
            ),
          )
        : Block.text(t("quality.no_findings"))),
    corrections.length > 0 && [
      h("h3", null, Dictionary.title("corrections")),
      publishedTable("corrections", year, corrections, [
        "field",
        "status",
        "old_value",
        "new_value",
        "reason",
      ]),
    ],
  );
}
