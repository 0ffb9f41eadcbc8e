"use strict";
// Charts with one labelled row per item: stacked shares, bars, and ranges around a value.

Object.assign(
  Chart,
  (() => {
    /** `marks(item, x, middle)` draws a row. An item has `label`, and may have `path`, `text` and `marked`. */
    function rows(width, items, axis, pitch, marks) {
      const room = Math.floor((0.42 * width) / Chart.textWidth(["x"]));
      const labels = items.map(({ label }) => (label.length > room ? `${label.slice(0, room - 1)}…` : label));
      const left =
        Chart.textWidth(labels) * (labels.every((label) => label === label.toUpperCase()) ? 1.25 : 1) + 10;
      const right = width - Math.max(Chart.textWidth(items.map((item) => item.text ?? "")) + 10, 18);
      const bottom = items.length * pitch + 4;
      const x = Chart.scale({ nice: true, ...axis }, [left, right], (right - left) / 60);
      const root = Chart.canvas(
        width,
        bottom + (axis.label ? 38 : 20),
        x.ticks.map((tick) => [
          svg("line", {
            class: tick === 0 ? "axis" : "gridline",
            x1: x(tick),
            x2: x(tick),
            y1: 0,
            y2: bottom,
          }),
          svg("text", { x: x(tick), y: bottom + 15, class: "middle" }, (axis.format ?? Chart.tickText)(tick)),
        ]),
        axis.label && svg("text", { x: (left + right) / 2, y: bottom + 34, class: "middle" }, axis.label),
        items.map((item, position) => {
          const middle = (position + 0.5) * pitch + 2;
          const name = svg(
            "text",
            { x: left - 8, y: middle + 4, class: `end name ${item.marked ? "strong" : ""}` },
            labels[position],
          );
          return svg(
            "g",
            { "data-tip": item.tip },
            svg("rect", {
              class: item.marked ? "row marked" : "row",
              x: 0,
              width,
              y: middle - pitch / 2,
              height: pitch,
            }),
            item.path ? svg("a", { href: Router.href(item.path), tabindex: -1 }, name) : name,
            marks(item, x, middle),
            item.text && svg("text", { x: width - 2, y: middle + 4, class: "end" }, item.text),
          );
        }),
      );
      if (items.some((item) => item.path)) root.setAttribute("role", "group"); // an image holds no links
      return root;
    }

    const span = (x, from, to, middle, height, attributes) =>
      svg("rect", {
        x: Math.min(x(from), x(to)),
        width: Math.abs(x(to) - x(from)),
        y: middle - height / 2,
        height,
        ...attributes,
      });

    /** Each item's `counts`, one for each of `keys`, as shares of its total. */
    function shares({ items, ...figure }) {
      function marks(item, x, middle) {
        const total = item.counts.reduce((sum, count) => sum + count);
        let reached = 0;
        return item.counts.map(
          (count, position) =>
            count > 0 &&
            span(x, reached, (reached += (100 * count) / total), middle, 15, {
              class: `bar parted ${figure.keys[position].tone}`,
              "data-tip": `${item.name ?? item.label}\n${figure.keys[position].label}: ${Format.number(count)} (${Format.share(count, total)})`,
            }),
        );
      }
      const axis = { domain: [0, 100], format: (tick) => Format.percent(tick, 0) };
      return Chart.figure({
        ...figure,
        draw: (width) => rows(width, items, axis, items.length > 8 ? 19 : 26, marks),
      });
    }

    function bars({ items, axis = {}, ...figure }) {
      const domain = Stats.extent([0, ...Stats.pluck(items, "value")]);
      const marks = (item, x, middle) =>
        item.value != null && span(x, 0, item.value, middle, 14, { class: `bar ${item.tone ?? "water"}` });
      return Chart.figure({
        ...figure,
        draw: (width) =>
          rows(width, items, { domain, nice: false, ...axis }, items.length > 12 ? 20 : 27, marks),
      });
    }

    /** A dot at `value`, a whisker over `outer` and a box over `inner`, each of which may be missing. */
    function ranges({ items, axis = {}, ...figure }) {
      const ends = items.flatMap((item) => [item.value, ...(item.outer ?? [])]);
      const whole = (range) => range?.every(Number.isFinite);
      const marks = (item, x, middle) => [
        whole(item.outer) && span(x, ...item.outer, middle, item.inner ? 2 : 6, { class: "bar pale" }),
        whole(item.inner) && span(x, ...item.inner, middle, 14, { class: "bar pale" }),
        item.value != null &&
          svg("circle", {
            class: `dot ${item.marked ? "today" : "water"}`,
            cx: x(item.value),
            cy: middle,
            r: 5,
          }),
      ];
      const domain = Stats.extent([...(axis.include ?? []), ...ends]);
      return Chart.figure({
        ...figure,
        draw: (width) => rows(width, items, { domain, ...axis }, items.length > 12 ? 20 : 29, marks),
      });
    }

    return { shares, bars, ranges };
  })(),
);
