"use strict";
// Draws the page that the address names, whenever it changes.

{
  const main = document.querySelector("main");
  let drawn = null;
  let turn = 0;

  async function build(route) {
    if (!Data.years.length && !["tariffs", "methods", "data"].includes(route.page)) {
      return {
        title: t("error.empty"),
        body: [Block.heading("Cavalete", t("error.empty")), Block.notice(t("error.empty_text"))],
      };
    }
    try {
      return await (Pages[route.page] ?? Pages.unknown)(route);
    } catch (error) {
      return {
        title: t("error.title"),
        body: [Block.heading("Cavalete", t("error.title")), Block.failure(error)],
      };
    }
  }

  async function draw() {
    const route = Router.current();
    const mine = ++turn;
    const focused = document.activeElement?.id;
    main.setAttribute("aria-busy", true);
    if (route.language !== Words.language || mine === 1) {
      Words.language = route.language;
      Shell.translate();
    }
    const page = await build(route);
    if (mine !== turn) return; // the reader has moved on
    const top = scrollY;
    document.title = shown([SITE.synthetic && t("synthetic.title"), page.title, page.year, "Cavalete"]).join(
      " · ",
    );
    Shell.update({ tab: route.page, ...page });
    main.replaceChildren(...shown(page.body));
    Chart.drawAll(main);
    if (drawn?.path === route.path) {
      scrollTo(0, top);
      if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    } else if (drawn) {
      scrollTo(0, 0);
      main.querySelector("h1").focus({ preventScroll: true });
    }
    if (drawn?.path !== route.path && page.anchor) document.getElementById(page.anchor)?.scrollIntoView();
    drawn = route;
    main.dataset.address = location.hash;
    main.setAttribute("aria-busy", false);
  }

  Pages.unknown = async () => ({
    title: t("error.unknown"),
    body: [Block.heading("Cavalete", t("error.unknown")), Block.notice(t("error.unknown_text"))],
  });
  addEventListener("hashchange", draw);
  addEventListener("recorded", () => (main.dataset.address = location.hash));
  draw();
}
