"use strict";
// Where a municipality's losses stand among its own five classes.

Chart.position = (levels) => {
  const current = levels.current_l_conn_day;
  const edges = ["lower_5", "lower_2_5", "target", "upper_5"].map((name) => levels[`${name}_l_conn_day`]);
  const end = Math.max(edges[3] * 1.25, (current ?? 0) * 1.08);
  const limits = [0, ...edges, end];
  const unit = Dictionary.unit("l/conn/day");

  function draw(width) {
    const x = Chart.scale({ domain: [0, end] }, [4, width - 16], width / 80);
    const frame = { left: 0, right: width - 16 };
    const pin = (value, label, tone, y, leftwards) => [
      svg("line", { class: `pin ${tone}`, x1: x(value), x2: x(value), y1: y - 11, y2: 70 }),
      Chart.label(frame, x(value), y, `${label} ${Format.number(value)}`, leftwards),
    ];
    return Chart.canvas(
      width,
      90,
      limits.slice(1).map((to, position) => {
        const [from, value] = [limits[position], position + 1];
        const range =
          value === 5
            ? t("chart.or_more", { from: Format.number(from) })
            : `${Format.number(from)}–${Format.number(to)}`;
        return svg(
          "g",
          { "data-tip": `${Cell.className(value)}\n${range} ${unit}` },
          svg("rect", {
            class: `bar parted class-${value}`,
            x: x(from),
            width: Math.max(x(to) - x(from), 0),
            y: 42,
            height: 28,
          }),
          x(to) - x(from) > 13 &&
            svg("text", { class: `middle on-class-${value}`, x: x((from + to) / 2), y: 60 }, String(value)),
        );
      }),
      x.ticks.map((tick) => svg("text", { x: x(tick), y: 86, class: "middle" }, Chart.tickText(tick))),
      pin(edges[2], t("common.target"), "ink", 32, current > edges[2]),
      current != null && current >= 0 && pin(current, t("common.today"), "ink", 13, current < edges[2]),
    );
  }
  return Chart.figure({
    title: t("town.position"),
    subtitle: t("town.position_text", { unit }),
    keys: Losses.classKeys(),
    draw,
  });
};
