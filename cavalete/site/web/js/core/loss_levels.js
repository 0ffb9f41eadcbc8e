"use strict";
// One system's targets, class and saving, from `LossInputs`. It mirrors cavalete/losses/model, and a test holds
// both to the same values. Losses are in l/conn/day, and an unknown number is NaN.

const LossLevels = (() => {
  const [DAYS, M3_YEAR] = [365, 365 / 1000];
  const CEILING = 0.95 / (1 - 0.95);
  const EDGES = { lower_5: -0.05, lower_2_5: -0.025, upper_2_5: 0.025, upper_5: 0.05 };
  const PLAUSIBLE_USE = [20, 20000];
  const [STEPS, SLICES] = [60, 16];
  const { first } = LossInputs;
  const clip = (value, low, high) => Math.min(Math.max(value, low), high);
  const mapped = (object, change) =>
    Object.fromEntries(Object.entries(object).map(([key, x]) => [key, change(x)]));
  const byKind = (value) => ({ apparent: value("apparent"), real: value("real") });
  /** A row as the published tables have it, with null for what is unknown. */
  const asRow = (values) => mapped(values, (x) => (typeof x === "number" && !Number.isFinite(x) ? null : x));
  function costOf(v) {
    const { expansion_project_brl, expansion_in_years } = asRow(v);
    return LossModel.cost({ ...v, expansion_project_brl, expansion_in_years });
  }

  /** Where `test` turns true, between a point where it is false and one where it is taken to be true. */
  function bisect(test, from, to) {
    for (let step = 0; step < STEPS; step++) {
      const middle = (from + to) / 2;
      if (test(middle)) to = middle;
      else from = middle;
    }
    return to;
  }

  /** Real losses at the least cost (eq. 80) and at each edge. The cost has one valley on each side of its kink. */
  function realPoints(v) {
    const { at, floor } = costOf(v);
    const total = (losses) => at(losses).total;
    const consumed = v.consumption_m3_year / (v.connections * M3_YEAR);
    const top = CEILING * consumed;
    if (!(floor < top && v.production_cost_brl_m3 > 0 && v.control_cost_brl_km > 0 && total(top) > 0))
      return mapped({ optimal: 0, ...EDGES }, () => NaN);
    const [growth, soonest] = [v.growth_pct_year / 100, v.soonest_expansion_years];
    const grown = v.exponential_growth ? (1 + growth) ** soonest - 1 : growth * soonest;
    const dated = !Number.isNaN(v.expansion_in_years);
    const kink = dated ? floor : clip((v.capacity_ratio / v.peak_factor - 1 - grown) * consumed, floor, top);
    const rises = (losses) => total(losses) > total(losses - 1e-6 * (losses - floor));
    const valleys = [
      [floor, kink],
      [kink, top],
    ]
      .filter(([from, to]) => to > from)
      .map(([from, to]) => bisect(rises, from, to));
    const optimal = valleys.reduce((best, each) => (total(each) < total(best) ? each : best));

    function edge(tolerance) {
      const costlier = (losses) => !(total(losses) <= total(optimal) * (1 + Math.abs(tolerance)));
      const far = tolerance > 0 ? top : floor;
      const stops = (kink - optimal) * tolerance > 0 && costlier(kink);
      return bisect(costlier, optimal, stops ? kink : far);
    }
    return { optimal, ...mapped(EDGES, edge) };
  }

  /** Apparent losses at the largest surplus (eq. 36) and at each edge. */
  function apparentPoints(v) {
    const unavoidable = v.unavoidable_submetering_pct / 100;
    const revenue = v.net_tariff_brl_m3 * v.through_meters_l_conn_day * M3_YEAR;
    const root = Math.sqrt((v.meter_cost_brl * v.meter_drift_pct_year) / 100 / (2 * revenue));
    const best = 1 - unavoidable - 2 * root > 0 ? root : NaN;
    const losses = (avoidable) => LossModel.surplus(v).floor + avoidable * v.through_meters_l_conn_day;

    function edge(tolerance) {
      const middle = best + (Math.abs(tolerance) * (1 - unavoidable - 2 * best)) / 2;
      const upper = middle + Math.sqrt(middle ** 2 - best ** 2);
      return losses(tolerance > 0 ? upper : best ** 2 / upper);
    }
    return { optimal: losses(best), ...mapped(EDGES, edge) };
  }

  /** The real part of the peers' target: the same model, on what similar municipalities lose and spend. */
  function peerRealTarget(v) {
    const lost = v.peer_losses_l_conn_day * v.connections * M3_YEAR;
    const capacity = (v.metered_m3_year + v.service_m3_year + lost) / v.assumed_gad;
    return realPoints({
      ...v,
      ...LossInputs.leakage(lost / v.mains_km / DAYS),
      capacity_ratio: capacity / (v.consumption_m3_year * v.peak_factor),
      production_cost_brl_m3: first(v.peer_production_cost_brl_m3, v.production_cost_brl_m3),
    }).upper_2_5;
  }

  /** Today's losses by kind: as reported, or else the guide's apparent losses and the rest. */
  function split(v) {
    const current = v.current_l_conn_day >= 0 ? v.current_l_conn_day : NaN;
    const submetering = (v.through_meters_l_conn_day * v.submetering_pct) / 100;
    const assumed = submetering + v.current_fraud_l_conn_day + v.clandestine_l_conn_day;
    const apparent = first(current * (1 - v.reported_real_pct / 100), Math.min(assumed, current));
    return { apparent, real: current - apparent };
  }

  /** What a cut in apparent losses gains in a year. Only what new meters recover is priced. */
  function meterGain(v, today, cut, edge) {
    const allowed = v.fraud_l_conn_day + v.clandestine_l_conn_day;
    const guides = v.current_fraud_l_conn_day + v.clandestine_l_conn_day;
    const unauthorised = first((today * v.reported_unauthorised_pct) / 100, Math.min(guides, today));
    const read = Math.min(
      ...Stats.known([1, 1 - v.estimated_m3_year / v.metered_m3_year, v.metered_connections_pct / 100]),
    );
    const registered = v.through_meters_l_conn_day * (1 - v.submetering_pct / 100) * Math.max(read, 0);
    const worst = Math.max(v.recoverable_submetering_pct, v.submetering_pct) / 100;
    const errors = Math.min(today - unauthorised, (registered * worst) / (1 - worst));
    const beyond = Math.max(unauthorised - allowed, 0) + (today - unauthorised - errors);
    const billed = {
      ...v,
      net_tariff_brl_m3: Math.min(...Stats.known([v.net_tariff_brl_m3, v.billed_tariff_brl_m3])),
    };
    const room = errors + allowed - Math.max(edge, apparentPoints(billed).optimal);
    const recovered = clip(cut - beyond, 0, room > 0 ? room : 0);
    const surplus = (losses) => LossModel.surplus(billed).at(losses).total;
    return recovered === 0 ? 0 : surplus(errors + allowed - recovered) - surplus(errors + allowed);
  }

  /** What a cut in real losses gains in a year. Freed capacity is worth no more than building it. */
  function realGain(v, today, cut) {
    if (cut === 0) return 0;
    const { at } = costOf(v);
    const rate = v.discount_rate_pct / 100;
    const recovery = rate / (1 - (1 + rate) ** -v.expansion_period_years);
    const margin = (1 + v.growth_pct_year / 100) * v.resilience_factor * v.peak_factor;
    const built = recovery * v.expansion_k_brl * ((v.consumption_m3_year / DAYS) * margin) ** v.expansion_b;
    const freed = (cut * v.connections * M3_YEAR) / v.consumption_m3_year;
    const most = Number.isNaN(v.expansion_project_brl)
      ? (v.freed_capacity_factor * built * freed) / SLICES
      : Infinity;
    const [before, after] = [at(today), at(today - cut)];
    let gain = before.production - after.production + before.control - after.control;
    for (let slice = 0; slice < SLICES; slice++) {
      const [upper, lower] = [slice, slice + 1].map((step) => at(today - (cut * step) / SLICES).expansion);
      gain += Math.min(upper - lower, most);
    }
    return gain;
  }

  function savings(v, today, edges) {
    const excess = byKind((kind) => Math.max(today[kind] - edges[kind], 0));
    const needed = Math.max(today.apparent + today.real - edges.apparent - edges.real, 0);
    const cuts = mapped(excess, (own) =>
      needed === 0 ? 0 : (own * needed) / (excess.apparent + excess.real),
    );
    return {
      current_apparent_l_conn_day: today.apparent,
      current_real_l_conn_day: today.real,
      saving_m3_year: needed * v.connections * M3_YEAR,
      saving_brl_year:
        realGain(v, today.real, cuts.real) + meterGain(v, today.apparent, cuts.apparent, edges.apparent),
    };
  }

  /** The losses at which a legal limit in percent is just met, as each kind falls to its edge and then beyond. */
  function lossesAtShare(v, today, edges, share) {
    const current = today.apparent + today.real;
    const distributed =
      v.current_pct > 0 && current > 0
        ? (100 * current) / v.current_pct
        : v.metered_m3_year / (v.connections * M3_YEAR) + current;
    const floors = [edges, { apparent: apparentPoints(v).optimal, real: 0 }, { apparent: 0, real: 0 }];
    const sum = (stop) => stop.apparent + stop.real;
    const over = (stop) => sum(stop) - share * (distributed - today.real + stop.real);
    let upper = today;
    for (const floor of floors) {
      const lower = byKind((kind) => Math.min(upper[kind], first(floor[kind], Infinity)));
      if (over(upper) > 0 && over(lower) <= 0)
        return sum(lower) + ((sum(upper) - sum(lower)) * over(lower)) / (over(lower) - over(upper));
      upper = lower;
    }
    return (share / (1 - share)) * (distributed - current);
  }

  /** Why the model does not hold, in the order in which to mend it. */
  function objections(v, levels, saved, grade, limits) {
    const target = levels.target_l_conn_day;
    const revenue = first(v.billed_tariff_brl_m3, v.tariff_brl_m3, v.net_tariff_brl_m3) * v.metered_m3_year;
    const background = Number.isNaN(levels.real_optimal_l_conn_day) ? NaN : costOf(v).floor;
    const avoidable =
      (levels.apparent_optimal_l_conn_day - LossModel.surplus(v).floor) / v.through_meters_l_conn_day;
    const meterLife = (2 * avoidable) / (v.meter_drift_pct_year / 100);
    const reasons = {
      intermittent_supply: v.supply_off_pct >= limits.supply_off_pct,
      few_meters: v.metered_connections_pct < limits.metered_connections_pct,
      bulk_supplier: v.exported_pct > limits.exported_pct,
      doubtful_data:
        limits.doubtful_grades.includes(grade) ||
        v.current_l_conn_day > limits.leap_factor * v.last_year_l_conn_day ||
        v.last_year_l_conn_day > limits.leap_factor * v.current_l_conn_day,
      implausible_result:
        target > limits.target_l_conn_day ||
        target > ((limits.target_of_supply_pct / 100) * v.supplied_m3_year) / (v.connections * M3_YEAR) ||
        levels.real_optimal_l_conn_day > limits.real_optimal_l_conn_day ||
        saved.saving_brl_year > (limits.saving_of_revenue_pct / 100) * revenue ||
        meterLife > limits.meter_life_years ||
        v.current_l_conn_day < (limits.losses_of_background_pct / 100) * background ||
        v.consumption_l_conn_day < PLAUSIBLE_USE[0] ||
        v.consumption_l_conn_day > PLAUSIBLE_USE[1],
      no_result: Number.isNaN(target),
    };
    return Object.keys(reasons).filter((code) => reasons[code]);
  }

  /**
   * Rows like those of `loss_inputs`, `economic_losses` and `loss_savings`. `settings` is the `[losses]`
   * section, and `legal` the row of `legal_limits` that a proposed target must meet, if any.
   */
  function solve(v, { grade, settings, legal }) {
    const [apparent, real] = [apparentPoints(v), realPoints(v)];
    const total = (name) => apparent[name] + real[name];
    const today = split(v);
    const current = v.current_l_conn_day >= 0 ? v.current_l_conn_day : NaN;
    const above = Object.entries(EDGES).map(([name, side]) =>
      side < 0 ? current >= total(name) : current > total(name),
    );
    const edges = { apparent: apparent.upper_2_5, real: real.upper_2_5 };
    const peers = { ...edges, real: peerRealTarget(v) };
    const chosen = settings.proposal.economic_target === "peers" ? peers : edges;
    const limits = [
      legal?.limit_l_conn_day,
      lossesAtShare(v, today, chosen, (legal?.limit_pct ?? NaN) / 100),
    ];
    const levels = {
      current_l_conn_day: v.current_l_conn_day,
      target_l_conn_day: total("upper_2_5"),
      peer_target_l_conn_day: peers.apparent + peers.real,
      proposed_target_l_conn_day: Math.min(current, chosen.apparent + chosen.real, ...Stats.known(limits)),
      performance_class: Number.isNaN(current + total("upper_2_5")) ? NaN : 1 + shown(above).length,
      capacity_assumed: v.capacity_assumed,
    };
    for (const name of Object.keys(real)) {
      levels[`${name}_l_conn_day`] = total(name);
      levels[`apparent_${name}_l_conn_day`] = apparent[name];
      levels[`real_${name}_l_conn_day`] = real[name];
    }
    const saved = savings(v, today, edges);
    const reasons = objections(v, levels, saved, grade, settings.applicability);
    Object.assign(levels, { applicability: reasons.join(";") || "applies", measure_first: reasons[0] });
    return { inputs: asRow(v), levels: asRow(levels), saved: asRow(saved) };
  }

  return { solve };
})();
