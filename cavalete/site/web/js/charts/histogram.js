"use strict";
// A histogram with its median. The long tail is gathered in a last, paler bar.

Chart.histogram = ({ name, values, unit, top = Stats.quantile(values, 0.98), ...figure }) => {
  if (!values.length) return null;
  const gap = Chart.step(top || 1, 40);
  const count = Math.ceil((top || 1) / gap);
  const bins = Array.from({ length: count + 1 }, (_, n) => ({
    from: Number((n * gap).toPrecision(9)),
    to: n < count ? Number(((n + 1) * gap).toPrecision(9)) : null,
    count: 0,
  }));
  for (const value of values) bins[Math.max(0, Math.min(Math.floor(value / gap), count))].count++;
  const median = Stats.quantile(values, 0.5);
  const range = ({ from, to }) =>
    to == null
      ? t("chart.or_more", { from: Format.significant(from) })
      : `${Format.significant(from)}–${Format.significant(to)}`;

  function draw(width) {
    const frame = Chart.plot(
      width,
      210,
      { domain: [0, (count + 1) * gap], label: unit },
      { domain: [0, Math.max(...bins.map((bin) => bin.count))], whole: true },
    );
    const at = frame.x(median);
    frame.add(
      bins.map((bin) =>
        svg("rect", {
          class: `bar ${bin.to == null ? "muted" : "water"}`,
          x: frame.x(bin.from) + 0.5,
          width: Math.max(frame.x(gap) - frame.x(0) - 1, 1),
          y: frame.y(bin.count),
          height: frame.bottom - frame.y(bin.count),
          "data-tip": `${range(bin)} ${unit}\n${t("common.municipalities")}: ${Format.number(bin.count)}`,
        }),
      ),
      svg("line", { class: "upright ink", x1: at, x2: at, y1: frame.top - 6, y2: frame.bottom }),
    );
    frame.root.append(
      Chart.label(frame, at, frame.top - 7, t("chart.median_is", { value: Format.cell(median, {}) })),
    );
    return frame.root;
  }

  const columns = [
    { key: "from", label: t("chart.from"), unit },
    { key: "to", label: t("chart.to"), unit },
    { key: "count", label: t("common.municipalities") },
  ];
  const table = () => dataTable({ name, title: figure.title, rows: bins, columns, pageSize: 15 });
  return Chart.figure({
    subtitle: t("chart.sample", { count: Format.number(values.length) }),
    ...figure,
    draw,
    table,
  });
};
