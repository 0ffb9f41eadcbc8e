"use strict";
// Several places over the years, with every step that is not like for like drawn as such.

/**
 * Each series is `{label, points}`, and a point `{year, value, partial, ofProviders}`. A dotted step crosses
 * the change to SINISA, a missing year, a partial one, or a change in what was summed.
 */
Chart.trend = ({ series, column, include = [], ...figure }) => {
  const TONES = ["water", "today", "green", "purple", "ink", "rose", "olive", "slate"];
  const points = series.flatMap((each) => each.points);
  if (!points.length) return null;
  const [first, last] = Stats.extent(Stats.pluck(points, "year"));
  const breaks = SITE.sinisa > first && SITE.sinisa <= last;
  const style = (position) => ({ tone: TONES[position % TONES.length], dashed: position >= TONES.length });
  const alike = (a, b) =>
    b.year === a.year + 1 &&
    b.year !== SITE.sinisa &&
    !a.partial &&
    !b.partial &&
    a.ofProviders === b.ofProviders;
  const steps = (each) => each.points.slice(1).map((point, position) => [each.points[position], point]);
  const remarks = (point) =>
    shown([point.partial && t("trend.partial"), point.ofProviders && t("trend.of_providers")]);

  function draw(width) {
    const frame = Chart.plot(
      width,
      width < 500 ? 230 : 380,
      { domain: [first - 0.5, last + 0.5], whole: true, format: String },
      { domain: Stats.extent([...include, ...Stats.pluck(points, "value")]), label: column.unit },
    );
    const at = (point) => [frame.x(point.year), frame.y(point.value)];
    const r = (last - first) / width > 0.04 ? 2.6 : 4;
    if (breaks) {
      const x = frame.x(SITE.sinisa - 0.5);
      frame.add(svg("line", { class: "upright muted", x1: x, x2: x, y1: frame.top, y2: frame.bottom }));
      frame.root.append(Chart.label(frame, x, frame.bottom - 6, "SINISA"));
    }
    series.forEach((each, position) => {
      const { tone, dashed } = style(position);
      const line = ([from, to]) =>
        svg("path", {
          d: `M${at(from)}L${at(to)}`,
          class: `line ${tone} ${alike(from, to) ? (dashed ? "dashed" : "") : "dotted"}`,
        });
      const dot = (point) =>
        svg("rect", {
          class: `dot ${tone} ${point.partial ? "hollow" : ""}`,
          x: at(point)[0] - r,
          y: at(point)[1] - r,
          width: 2 * r,
          height: 2 * r,
          rx: point.ofProviders ? 0 : r,
          "data-tip": [
            `${each.label}, ${point.year}: ${Format.withUnit(point.value, column)}`,
            ...remarks(point),
          ].join("\n"),
        });
      frame.add(steps(each).map(line), each.points.map(dot));
    });
    return frame.root;
  }

  const rows = series.flatMap(({ label, points: own }) =>
    own.map((point) => ({ ...point, label, remarks: remarks(point).join("; ") })),
  );
  const columns = [
    { key: "label", label: t("trend.place"), style: "name" },
    { key: "year", label: t("common.year"), identifier: true },
    { ...column, key: "value" },
    { key: "remarks", label: t("trend.remarks") },
  ];
  return Chart.figure({
    ...figure,
    keys:
      series.length > 1 &&
      series.map(({ label }, position) => {
        const { tone, dashed } = style(position);
        return { label, tone, shape: dashed ? "dashes" : "stroke" };
      }),
    draw,
    note: joined(
      [
        series.flatMap(steps).some(([a, b]) => !alike(a, b)) && t("trend.dotted"),
        points.some((point) => point.partial) && t("trend.hollow"),
        points.some((point) => point.ofProviders) && t("trend.squares"),
        points.some((point) => point.ofProviders) && Trends.understated(column.key),
        breaks && t("town.sinisa_note"),
        column.unit.startsWith("R$") && t("trend.nominal"),
      ],
      " ",
    ),
    table: () =>
      dataTable({ name: `trend-${column.key}`, title: figure.title, rows, columns, keyColumn: "value" }),
  });
};
