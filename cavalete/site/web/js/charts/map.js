"use strict";
// Maps by state or by municipality, and the colour scales that they use.

Object.assign(
  Chart,
  (() => {
    // States too small to hold their own label, and where it goes instead, in steps of the map's grid.
    const CALLOUTS = {
      RN: [300, -90],
      PB: [350, -20],
      PE: [470, 20],
      AL: [280, 70],
      SE: [230, 150],
      ES: [230, 30],
      RJ: [170, 150],
      DF: [0, -95],
    };
    const STEPS = 5;

    /** Up to five classes with round limits and about as many values in each. */
    function quantileScale(values, write) {
      const limits = Array.from({ length: STEPS - 1 }, (_, n) => Stats.quantile(values, (n + 1) / STEPS));
      const lowest = Stats.extent(values)[0];
      const cuts = [...new Set(limits.map((limit) => Number(limit?.toPrecision(2))))].filter(
        (cut) => cut > lowest,
      );
      const toneAt = (position) =>
        `step-${cuts.length ? 1 + Math.round((position * (STEPS - 1)) / cuts.length) : 3}`;
      const label = (position) => {
        if (!cuts.length) return t("map.any_value");
        if (position === 0) return `< ${write(cuts[0])}`;
        return position === cuts.length
          ? `≥ ${write(cuts.at(-1))}`
          : `${write(cuts[position - 1])} – ${write(cuts[position])}`;
      };
      return {
        tone: (value) => toneAt(cuts.filter((cut) => value >= cut).length),
        keys: values.length
          ? [...cuts, null].map((_, position) => ({ label: label(position), tone: toneAt(position) }))
          : [],
      };
    }

    function viewBox(shapes, margin) {
      const [left, right] = Stats.extent(shapes.flatMap(({ box }) => [box[0], box[2]]));
      const [top, bottom] = Stats.extent(shapes.flatMap(({ box }) => [box[1], box[3]]));
      const pad = 0.02 * (right - left);
      return [left - pad, top - pad, right - left + 2 * pad + margin, bottom - top + 2 * pad];
    }

    function stateLabel(state, [x, y], tone, size) {
      const [dx, dy] = CALLOUTS[state] ?? [0, 0];
      const dark = !CALLOUTS[state] && ["step-4", "step-5"].includes(tone);
      return [
        dx > 0 &&
          svg("line", {
            class: "leader",
            x1: x + 0.15 * dx,
            y1: y + 0.15 * dy,
            x2: x + dx - size,
            y2: y + dy,
          }),
        svg(
          "text",
          {
            x: x + dx,
            y: y + dy + size / 3,
            style: { fontSize: `${size}px` },
            class: `middle place ${dark ? "light" : state === "DF" ? "callout" : ""}`,
          },
          state,
        ),
      ];
    }

    /** `about(state)` gives `{tone, tip}`. Each state is a link, so the keyboard reaches it. */
    function stateMap({ shapes, about, ...figure }) {
      function draw(width) {
        const box = viewBox(Object.values(shapes), 200);
        const size = (Math.min(width / 36, 12) * box[2]) / Math.min(width, 680);
        const states = Object.entries(shapes).map(([state, shape]) => ({ state, ...shape, ...about(state) }));
        return svg(
          "svg",
          { viewBox: box.join(" "), role: "group", class: "map" },
          states.map(({ state, path, tone, tip }) =>
            svg(
              "a",
              { href: Router.href(`state/${state}`), "aria-label": tip, "data-tip": tip },
              svg("path", { d: path, class: `area ${tone}` }),
            ),
          ),
          svg(
            "g",
            { "aria-hidden": "true" },
            states.map(({ state, centre, tone }) => stateLabel(state, centre, tone, size)),
          ),
        );
      }
      return Chart.figure({ ...figure, draw });
    }

    /** `areas` are `{path, tone, tip, href}`. Thousands of tab stops help nobody: the table has the same links. */
    function municipalMap({ outlines, areas, ...figure }) {
      const draw = () =>
        svg(
          "svg",
          {
            viewBox: viewBox(outlines, 0).join(" "),
            role: "img",
            class: outlines.length > 1 ? "map fine" : "map close",
          },
          areas.map(({ path, tone, tip, href, picked }) =>
            svg("path", {
              d: path,
              class: shown(["area", tone, picked && "picked", href && "linked"]).join(" "),
              "data-tip": tip,
              onclick: href && (() => location.assign(href)),
            }),
          ),
          outlines.map(({ path }) => svg("path", { d: path, class: "outline" })),
        );
      return Chart.figure({ ...figure, draw });
    }

    return { quantileScale, stateMap, municipalMap };
  })(),
);
