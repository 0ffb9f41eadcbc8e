"use strict";
// A municipality's cost and surplus curves, with the optimum, the plateaus and today's position.

Town.curveCharts = (levels, inputs, saved) => {
  const unit = Dictionary.unit("l/conn/day");
  const POINTS = 240;

  /** `kind` is `real` or `apparent`, `parts` the model's curves with their tones, `range(best)` the height shown. */
  function chart(kind, model, parts, range) {
    const level = (name) => levels[`${kind}_${name}_l_conn_day`];
    if (level("optimal") == null) return null;
    const today = saved?.[`current_${kind}_l_conn_day`];
    const end = Math.max(level("upper_5") * 1.4, (today ?? 0) * 1.12);
    // The points crowd near the floor, where the curves are steep.
    const losses = Array.from(
      { length: POINTS },
      (_, n) => model.floor + (end - model.floor) * ((n + 1) / POINTS) ** 2,
    );
    const domain = range(model.at(level("optimal")), model.at(end));
    const clamp = (value) => Math.max(-9 * domain[1], Math.min(value, 9 * domain[1]));
    const mark = (label, x, tone) => {
      const y = model.at(x).total;
      return {
        x,
        y,
        tone,
        label: `${label} ${Format.number(x)}`,
        tip: `${label}: ${Format.number(x, 1)} ${unit}\n${Format.reais(y)}`,
      };
    };
    const reach = (name) =>
      `${Format.number(level(`lower_${name}`))}–${Format.number(level(`upper_${name}`))}`;
    const band = (name, tone) => ({
      from: level(`lower_${name}`),
      to: level(`upper_${name}`),
      tone,
      label: t(`curve.plateau_${name}`, { range: reach(name) }),
    });
    return Chart.curves({
      title: t(`curve.${kind}`),
      subtitle: t(`curve.${kind}_text`),
      x: { domain: [0, end], label: `${t(`curve.${kind}_axis`)} (${unit})` },
      y: { domain, label: Dictionary.unit("R$/year") },
      series: parts.map(({ key, ...style }) => ({
        ...style,
        label: t(key === "total" ? `curve.${kind}_total` : `curve.${key}`),
        points: losses.map((x) => [x, clamp(model.at(x)[key])]),
      })),
      bands: [band("5", "wide"), band("2_5", "narrow")],
      marks: shown([
        mark(t("common.optimum"), level("optimal"), "ink"),
        today != null && mark(t("common.today"), today, "today"),
      ]),
      note: today != null && today <= model.floor && t("curve.below_floor"),
    });
  }

  const charts = inputs
    ? shown([
        chart(
          "real",
          LossModel.cost(inputs),
          [
            { key: "total", tone: "ink" },
            { key: "production", tone: "water", thin: true },
            { key: "control", tone: "green", thin: true, dashed: true },
            { key: "expansion", tone: "purple", thin: true },
          ],
          (best, last) => [0, Math.max(best.total * 1.45, last.total * 1.12)],
        ),
        chart(
          "apparent",
          LossModel.surplus(inputs),
          [
            { key: "total", tone: "ink" },
            { key: "revenue", tone: "water", thin: true, dashed: true },
          ],
          (best, last) => [Math.max(Math.min(best.total * 0.88, last.total), 0), best.revenue * 1.04],
        ),
      ])
    : [];
  return (
    charts.length > 0 && [!Cell.applies(levels) && Block.notice(t("curve.no_verdict")), Block.grid(charts)]
  );
};

Town.curves = (town) => {
  const [saved] = town.loss_savings;
  const charts = Town.curveCharts(town.economic_losses[0], town.loss_inputs[0], saved);
  const split = Dictionary.column("loss_savings.split_source");
  return (
    charts &&
    Block.section(
      "curves",
      t("town.curves"),
      charts,
      saved?.split_source &&
        Block.note(
          saved.split_source !== "reported" && Block.badge(t("common.assumed")),
          `${split.label}: ${Format.cell(saved.split_source, split)}.`,
        ),
    )
  );
};
