"use strict";
// What surrounds every page: the label of synthetic data, the header, the tabs and the footer.

const Shell = (() => {
  const TABS = [
    "overview",
    "map",
    "municipalities",
    "trends",
    "limits",
    "companies",
    "ranking",
    "quality",
    "tariffs",
    "methods",
    "data",
  ];
  const part = (id) => document.getElementById(id);

  /** The parts that change with the language alone. The search box must outlive a page, or typing is lost. */
  function translate() {
    document.documentElement.lang = Words.locale;
    part("skip").textContent = t("shell.skip");
    part("tabs").setAttribute("aria-label", t("shell.sections"));
    part("tagline").textContent = t("shell.tagline");
    part("finder").replaceChildren(searchBox({ id: "search", label: t("search.label") }));
    part("synthetic").hidden = !SITE.synthetic;
    part("synthetic").dataset.label = t("synthetic.title");
    const made = Data.years.filter((year) => SITE.years[year].synthetic);
    const mixed = made.length < Data.years.length && t("synthetic.years", { years: Format.span(made) });
    part("synthetic").replaceChildren(
      h("strong", null, t("synthetic.title")),
      " ",
      mixed || t("synthetic.text"),
    );
  }

  function update({ year, tab }) {
    part("home").href = Router.href("");
    part("tabs").replaceChildren(
      ...TABS.map((name) =>
        h(
          "a",
          { href: Router.href(name === "overview" ? "" : name), "aria-current": name === tab && "page" },
          t(`tab.${name}`),
        ),
      ),
    );
    const years = [...new Set([...Data.years, year])]
      .sort()
      .reverse()
      .map((each) => [each, each]);
    const other = Words.language === "pt" ? "en" : "pt";
    part("choices").replaceChildren(
      ...shown([
        year &&
          Block.select("year", t("common.year"), years, year, (chosen) => Router.change({ year: chosen })),
        h(
          "a",
          { id: "language", href: Router.here({ lang: other }), lang: Words.locales[other] },
          t("shell.other_language"),
        ),
      ]),
    );
    const release = tab !== "overview" && SITE.years[year]?.release;
    part("footer").replaceChildren(
      ...shown([
        h("p", null, t(SITE.synthetic ? "shell.sources_synthetic" : "shell.sources")),
        h(
          "p",
          null,
          t("shell.made_with", { version: SITE.cavalete }),
          release && [" ", t("shell.release", { release: h("code", null, `${year}/${release}`) })],
        ),
      ]),
    );
  }

  part("skip").addEventListener("click", (event) => {
    event.preventDefault();
    document.querySelector("h1")?.focus();
  });
  addEventListener("recorded", () => {
    part("language").href = Router.here({ lang: Words.language === "pt" ? "en" : "pt" });
  });
  addEventListener("keydown", (event) => {
    if (event.key === "/" && !event.target.matches("input, select, textarea")) {
      event.preventDefault();
      part("search").focus();
    }
  });

  return { translate, update };
})();
