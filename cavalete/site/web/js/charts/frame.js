"use strict";
// What every chart shares: its figure, legend, scales and axes. Colours are classes in charts.css.

const Chart = (() => {
  const painters = new WeakMap();
  const CHARACTER_WIDTH = 7.2;

  // Charts are drawn at the width they have, so their text is the same size on a phone.
  function paint(holder) {
    const width = Math.floor(holder.clientWidth);
    if (!width || holder.dataset.width === String(width)) return;
    holder.dataset.width = width;
    holder.replaceChildren(painters.get(holder)(width));
  }
  const drawAll = (root) => root.querySelectorAll(".drawing").forEach(paint);
  for (const event of ["resize", "afterprint"]) addEventListener(event, () => drawAll(document));

  const key = ({ label, tone, shape = "box" }) => h("li", null, h("i", { class: `${shape} ${tone}` }), label);
  const legend = (items) => items?.length && h("ul", { class: "legend" }, shown(items).map(key));

  /** `draw(width)` gives the SVG. `table()` gives the same numbers to whoever cannot see or wants them. */
  function figure({ title, subtitle, keys, draw, note, table }) {
    const holder = h("div", { class: "drawing" });
    painters.set(holder, (width) => {
      const drawing = draw(width);
      drawing.setAttribute("aria-label", shown([title, subtitle]).join(". "));
      return drawing;
    });
    const save = () => Chart.saveImage(card, draw);
    const card = h(
      "figure",
      { class: "card chart" },
      h("figcaption", null, h("h3", null, title), subtitle && h("p", null, subtitle)),
      legend(keys),
      holder,
      shown(note).length > 0 && Block.note(note),
      h("button", { type: "button", class: "save", onclick: save }, t("chart.save")),
      table && Block.fold(t("chart.numbers"), table),
    );
    return card;
  }

  const canvas = (width, height, ...children) =>
    svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img" }, children);
  const textWidth = (texts) => CHARACTER_WIDTH * Math.max(0, ...texts.map((text) => String(text).length));

  function step(span, count) {
    const rough = span / Math.max(count, 1);
    const power = 10 ** Math.floor(Math.log10(rough));
    return power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  }

  /** A function from values to pixels, with round `ticks`. `nice` widens the domain to the next ones. */
  function scale({ domain: [low, high], log, nice, whole }, [from, to], count) {
    if (!(high > low))
      [low, high] = log ? [low / 2, low * 2] : Number.isFinite(low) ? [low - 1, low + 1] : [0, 1];
    const ticks = [];
    if (log) {
      const factors = high / low > 300 ? [1] : high / low > 20 ? [1, 3] : [1, 2, 5];
      for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++) {
        ticks.push(
          ...factors.map((factor) => factor * 10 ** power).filter((tick) => tick >= low && tick <= high),
        );
      }
    } else {
      const gap = Math.max(step(high - low, count), whole ? 1 : 0);
      if (nice) [low, high] = [Math.floor(low / gap) * gap, Math.ceil(high / gap) * gap];
      for (let n = Math.ceil(low / gap - 1e-9); n * gap <= high + gap * 1e-9; n++) ticks.push(n * gap);
    }
    const warp = log ? Math.log : (value) => value;
    const place = (value) => from + ((warp(value) - warp(low)) / (warp(high) - warp(low))) * (to - from);
    return Object.assign(place, { ticks, low, high });
  }

  const tickText = (value) =>
    Math.abs(value) >= 10000 ? Format.compact(value, "short") : Format.significant(value);

  /** Axes around a plot. `add` draws in it, cut at its edges; `root.append` draws over it. */
  function plot(width, height, xAxis, yAxis) {
    const [top, bottom] = [24, height - (xAxis.label ? 42 : 24)];
    const y = scale({ nice: true, ...yAxis }, yAxis.reversed ? [top, bottom] : [bottom, top], 5);
    const yTexts = y.ticks.map(yAxis.format ?? tickText);
    const [left, right] = [textWidth(yTexts) + 10, width - 16];
    const x = scale(xAxis, [left, right], (right - left) / 62);
    const box = { x: left, y: top - 6, width: right - left, height: bottom - top + 12 };
    const inside = svg("svg", { ...box, viewBox: Object.values(box).join(" ") });
    const root = canvas(
      width,
      height,
      y.ticks.map((tick, position) => [
        svg("line", {
          class: tick === 0 ? "axis" : "gridline",
          x1: left,
          x2: right,
          y1: y(tick),
          y2: y(tick),
        }),
        svg("text", { x: left - 6, y: y(tick) + 4, class: "end" }, yTexts[position]),
      ]),
      svg("line", { class: "axis", x1: left, x2: right, y1: bottom, y2: bottom }),
      x.ticks.map((tick) => [
        svg("line", { class: "axis", x1: x(tick), x2: x(tick), y1: bottom, y2: bottom + 4 }),
        svg("text", { x: x(tick), y: bottom + 18, class: "middle" }, (xAxis.format ?? tickText)(tick)),
      ]),
      xAxis.label && svg("text", { x: width / 2, y: height - 4, class: "middle" }, xAxis.label),
      yAxis.label && svg("text", { x: 0, y: 11 }, yAxis.label),
      inside,
    );
    return { root, x, y, top, bottom, left, right, add: (...marks) => inside.append(...shown(marks)) };
  }

  /** A label beside a point, on the side that has room. */
  function label(frame, x, y, text, leftwards = false) {
    const room = textWidth([text]) + 8;
    const flip = x + room > frame.right + 14 || (leftwards && x - room > frame.left);
    return svg("text", { x: x + (flip ? -7 : 7), y, class: `callout ${flip ? "end" : ""}` }, text);
  }

  return { figure, canvas, scale, plot, label, step, textWidth, tickText, drawAll };
})();
