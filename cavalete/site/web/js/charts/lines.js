"use strict";
// Line charts: curves with bands and marks, and series by year.

Object.assign(
  Chart,
  (() => {
    /** Points are `[x, y, hollow]`. A line breaks where a value is missing, and between hollow and solid points. */
    function trace(points, { x, y }) {
      const steps = points.map(([a, b, hollow], position) => {
        const before = points[position - 1];
        const move = Number.isFinite(before?.[1]) && before[2] === hollow ? "L" : "M";
        return Number.isFinite(b) ? `${move}${x(a).toFixed(1)} ${y(b).toFixed(1)}` : "";
      });
      return steps.join("");
    }

    const keysOf = (series) =>
      series.map(({ label, tone, dashed }) => ({ label, tone, shape: dashed ? "dashes" : "stroke" }));
    const stroke = (each, frame) =>
      svg("path", {
        d: trace(each.points, frame),
        class: shown(["line", each.tone, each.dashed && "dashed", each.thin && "thin"]).join(" "),
      });

    /** `bands` shade ranges of x, and each of `marks` is a labelled upright through a point. */
    function curves({ x, y, series, bands, marks, ...figure }) {
      function draw(width) {
        const frame = Chart.plot(width, 290, x, y);
        const { top, bottom } = frame;
        frame.add(
          bands.map(({ from, to, tone }) =>
            svg("rect", {
              class: `band ${tone}`,
              x: frame.x(from),
              width: Math.max(frame.x(to) - frame.x(from), 0),
              y: top,
              height: bottom - top,
            }),
          ),
          series.map((each) => stroke(each, frame)),
        );
        marks.forEach((mark, position) => {
          const at = frame.x(mark.x);
          const inside = mark.y >= frame.y.low && mark.y <= frame.y.high;
          frame.root.append(
            ...shown([
              svg("line", { class: `upright ${mark.tone}`, x1: at, x2: at, y1: top, y2: bottom }),
              inside &&
                svg("circle", {
                  class: `dot ${mark.tone}`,
                  cx: at,
                  cy: frame.y(mark.y),
                  r: 5,
                  "data-tip": mark.tip,
                }),
              Chart.label(
                frame,
                at,
                top + 13 + 16 * position,
                mark.label,
                marks.some((other) => other.x > mark.x),
              ),
            ]),
          );
        });
        return frame.root;
      }
      return Chart.figure({ ...figure, keys: [...keysOf(series), ...bands], draw });
    }

    /**
     * Each series is a dictionary column of `rows`, with a tone; `bare` leaves out its dots.
     * `divide` draws an upright before a year, and the years in `hollow` get hollow dots.
     */
    function byYear({ name, rows, yearKey = "year", series, y = {}, divide, hollow = [], ...figure }) {
      const [first, last] = Stats.extent(Stats.pluck(rows, yearKey));
      const ofYear = Stats.byKey(rows, yearKey);
      const years = Array.from({ length: last - first + 1 }, (_, position) => first + position);
      const drawn = series
        .filter(({ key }) => Stats.pluck(rows, key).length)
        .map((each) => ({
          ...each,
          points: years.map((year) => [year, ofYear.get(year)?.[each.key], hollow.includes(year)]),
        }));
      if (!drawn.length) return null;
      const domain = Stats.extent([
        ...(y.include ?? [0]),
        ...drawn.flatMap(({ key }) => Stats.pluck(rows, key)),
      ]);

      function draw(width) {
        const frame = Chart.plot(
          width,
          240,
          { domain: [first - 0.5, last + 0.5], whole: true, format: String },
          { domain, ...y },
        );
        const dots = (each) =>
          each.points
            .filter(([, value]) => value != null)
            .map(([year, value, isHollow]) =>
              svg("circle", {
                class: `dot ${each.tone} ${isHollow ? "hollow" : ""}`,
                cx: frame.x(year),
                cy: frame.y(value),
                r: years.length > 16 ? 3 : 4,
                "data-tip": `${year}\n${each.label}: ${Format.withUnit(value, each)}`,
              }),
            );
        if (divide?.year > first) {
          const at = frame.x(divide.year - 0.5);
          frame.add(svg("line", { class: "upright muted", x1: at, x2: at, y1: frame.top, y2: frame.bottom }));
          frame.root.append(Chart.label(frame, at, frame.bottom - 6, divide.label));
        }
        frame.add(drawn.map((each) => [stroke(each, frame), !each.bare && dots(each)]));
        return frame.root;
      }
      const columns = [{ key: yearKey, label: t("common.year"), identifier: true }, ...drawn];
      const table = () => dataTable({ name, title: figure.title, rows, columns, pageSize: 50 });
      return Chart.figure({ ...figure, keys: series.length > 1 ? keysOf(drawn) : [], draw, table });
    }

    return { curves, byYear };
  })(),
);
