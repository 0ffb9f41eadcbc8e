"use strict";
// Columns and marks that many pages share: links to places, classes, grades and severities.

const Cell = (() => {
  /** Addresses use IBGE's seven digits, which people know. SNIS's six are accepted too. */
  const municipalityPath = (row) => `municipality/${row.ibge_code ?? row.municipality_code}`;
  const className = (value) => Dictionary.meanings("economic_losses.performance_class", value)[0];
  const classChip = (value) => value != null && h("span", { class: `chip class-${value}` }, String(value));

  const gradeChip = (grade) =>
    grade &&
    h(
      "span",
      { class: `chip grade-${grade}`, title: Dictionary.meanings("quality_grades.grade", grade)[0] },
      grade,
    );

  const isDoubtful = (row) => ["C", "D"].includes(row.input_grade);

  /** Whether the loss model holds for a municipality, so that its class and saving may be given as fact. */
  const applies = (row) => row.applicability === "applies";

  const municipality = () =>
    Dictionary.column("municipalities.name", {
      style: "name",
      cell: (row) => Router.link(municipalityPath(row), row.name ?? String(row.municipality_code)),
    });

  const provider = (key = "acronym", code = "provider_code") =>
    Dictionary.column("providers.provider_name", {
      key,
      style: "name",
      cell: (row) => Router.link(`company/${row[code]}`, row[key] ?? String(row[code])),
    });

  const performanceClass = () =>
    Dictionary.column("economic_losses.performance_class", {
      style: "whole",
      cell: ({ performance_class: value, applicability }) =>
        applicability && applicability !== "applies"
          ? Block.badge(t("chosen.not"), "info")
          : value == null
            ? null
            : [classChip(value), " ", className(value)],
    });

  const grade = (key = "input_grade") => ({
    key,
    label: t("common.grade"),
    cell: (row) => gradeChip(row[key]) || null,
  });

  const severity = () => ({
    key: "severity",
    label: Dictionary.column("quality_findings.severity").label,
    values: Object.fromEntries(["error", "warning", "info"].map((code) => [code, t(`severity.${code}`)])),
    cell: (row) => Block.badge(t(`severity.${row.severity}`), row.severity),
  });

  /** A column that the table holds once for each language, such as `message` and `message_pt`. */
  const translated = (key, label) => ({
    key: Words.language === "pt" ? `${key}_pt` : key,
    label,
    style: "wordy",
  });

  return {
    municipalityPath,
    className,
    classChip,
    className,
    gradeChip,
    isDoubtful,
    applies,
    municipality,
    provider,
    performanceClass,
    grade,
    severity,
    translated,
  };
})();
