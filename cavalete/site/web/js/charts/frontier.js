"use strict";
// What each company uses of one input, against what it would use on the frontier.
// A frontier of many variables cannot be drawn, but here it is exactly the diagonal.

Chart.frontier = ({ rows, chosen, ...figure }) => {
  const points = rows.filter((row) => row.value > 0 && row.target > 0);
  if (!points.length) return null;
  const [low, high] = Stats.extent(points.flatMap((row) => [row.value, row.target]));
  const domain = [low / 1.4, high * 1.4];
  const isChosen = (row) => row.provider_code === chosen;

  function draw(width) {
    const frame = Chart.plot(
      width,
      230,
      { domain, log: true, label: t("company.needed_axis") },
      { domain, log: true, label: t("company.used_axis") },
    );
    const { x, y } = frame;
    frame.add(
      svg("path", {
        class: "line ink thin",
        d: `M${x(domain[0])} ${y(domain[0])}L${x(domain[1])} ${y(domain[1])}`,
      }),
      points
        .sort((a, b) => isChosen(a) - isChosen(b))
        .map((row) => [
          svg("line", {
            class: `upright ${isChosen(row) ? "today" : "muted"}`,
            x1: x(row.target),
            x2: x(row.target),
            y1: y(row.value),
            y2: y(row.target),
          }),
          svg("circle", {
            class: `dot ${isChosen(row) ? "today" : "water"}`,
            cx: x(row.target),
            cy: y(row.value),
            r: isChosen(row) ? 6.5 : 4.5,
            "data-tip": t("company.frontier_tip", {
              name: row.acronym,
              used: Format.compact(row.value),
              needed: Format.compact(row.target),
            }),
          }),
        ]),
    );
    for (const row of points.filter(isChosen)) {
      frame.root.append(Chart.label(frame, x(row.target), y(row.target) + 24, row.acronym ?? ""));
    }
    return frame.root;
  }
  return Chart.figure({ ...figure, draw });
};
