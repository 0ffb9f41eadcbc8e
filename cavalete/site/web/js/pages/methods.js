"use strict";
// The methods in plain words, and the settings that made a year's results.

Pages.methods = async (route) => {
  // Each topic of the catalogue's `methods`, with its sections of the settings.
  const TOPICS = {
    data: ["consolidation", "indicators", "prices"],
    quality: ["quality", "checks"],
    losses: ["losses", "loss_uncertainty"],
    fator_x: ["fator_x", "robustness"],
    productivity: ["productivity", "municipal_efficiency"],
    ranking: ["ranking"],
    tariffs: [],
  };
  const year = Data.yearFor(route, "economic_losses");
  const settings = SITE.years[year] ? (await Data.pack(`${year}/summary`)).settings : {};

  function topic([name, sections]) {
    const paragraph = (text) =>
      text.startsWith("= ") ? h("p", { class: "equation" }, text.slice(2)) : Block.text(text);
    const rows = sections.flatMap((section) =>
      section in settings ? settingRows(section, settings[section]) : [],
    );
    const title = t("methods.settings", { year });
    const columns = [
      { key: "key", label: t("methods.setting"), cell: (row) => h("code", null, row.key) },
      { key: "value", label: t("methods.value"), style: "wordy", cell: (row) => row.text },
    ];
    return Block.section(
      name,
      t(`methods.${name}_title`),
      t(`methods.${name}_text`).trim().split("\n\n").map(paragraph),
      Block.note(h("b", null, t("methods.source")), t(`methods.${name}_source`)),
      rows.length > 0 &&
        Block.fold(title, () => dataTable({ name: `settings-${name}-${year}`, title, rows, columns })),
    );
  }

  const title = t("tab.methods");
  return {
    title,
    year,
    body: [
      Block.heading("Cavalete", title, Block.lede(t("methods.lede"))),
      Block.contents(Object.entries(TOPICS).map(topic)),
    ],
  };
};

/** Nested settings as rows of `{key, value, text}`, with dotted keys. */
function settingRows(key, value) {
  if (value && typeof value === "object" && !Array.isArray(value)) {
    return Object.entries(value).flatMap(([name, inner]) => settingRows(`${key}.${name}`, inner));
  }
  const write = (each) =>
    typeof each === "number"
      ? String(each).replace(".", Words.language === "pt" ? "," : ".")
      : typeof each === "object"
        ? JSON.stringify(each)
        : String(each);
  const text = value == null ? "—" : [value].flat().map(write).join("; ");
  return [{ key, value: typeof value === "number" || value == null ? value : text, text }];
}
