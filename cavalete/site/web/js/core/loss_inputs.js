"use strict";
// From what is known of one system to every input of the loss model. It mirrors cavalete/losses/model/inputs.py
// and snis.py, and a test holds both to the same values. An unknown number is NaN.

const LossInputs = (() => {
  const [DAYS, M3_YEAR, M3_DAY_PER_L_S] = [365, 365 / 1000, 86.4];
  // What `complete` works out, unless it is given.
  const DERIVED = [
    ...["net_tariff_brl_m3", "through_meters_l_conn_day", "consumption_m3_year", "consumption_l_conn_day"],
    ...["mains_km_conn", "meter_cost_brl", "gad", "capacity_m3_day", "capacity_l_s", "capacity_ratio"],
    ...["background_leakage_m3_km_day", "unreported_leakage_m3_km_day", "survey_cost_brl_km"],
    ...["repair_cost_brl_km", "renewal_cost_brl_km", "control_cost_brl_km", "network_age_years"],
  ];
  const first = (...values) => values.find((value) => !Number.isNaN(value)) ?? NaN;
  const positive = (value) => (value > 0 ? value : NaN);
  const where = (values, test) =>
    Object.fromEntries(Object.entries(values).filter(([key, x]) => test(key, x)));

  /** α and β from the losses per km (eq. 100-102). */
  const leakage = (linear) => ({
    background_leakage_m3_km_day: 0.1654 * linear + 1.4253,
    unreported_leakage_m3_km_day: Math.max(0.5137 * linear - 2.3828, 0.1),
  });

  /** The values of `top`, and those of `under` for what it does not give in any way. */
  function layered(model, top, under) {
    const beaten = model.alternatives.flatMap((ways) =>
      ways.filter((way) => ways.some((other) => other !== way && other.some((key) => key in top))).flat(),
    );
    return { ...where(under, (key) => !beaten.includes(key)), ...top };
  }

  /** Fraud over the metered volume (eq. 45-51). */
  function fraudShare(v, perThousand) {
    const found = ((perThousand / 1000) * v.inspected_pct_year) / 100;
    const total = (perThousand / 1000) * (1 + v.undetected_fraud_ratio);
    return (v.fraud_consumption_factor * (found * v.fraud_months + (total - found) * 12)) / 12;
  }

  /** Eq. 5-6 and 19-23. */
  function consumption(v, fill) {
    fill("total_connections", v.connections);
    fill("mains_km", v.mains_km_conn * v.total_connections);
    fill("mains_km_conn", v.mains_km / v.total_connections);
    const yearly = v.connections * M3_YEAR;
    const registered = 1 - v.submetering_pct / 100;
    const fraud = fraudShare(v, v.frauds_per_1000);
    const perMetered = 1 / registered + fraud + v.clandestine_pct / 100;
    fill("through_meters_l_conn_day", v.through_meters_l_person_day * v.people_per_connection);
    fill("consumption_l_conn_day", v.consumption_l_person_day * v.people_per_connection);
    const metered = first(
      v.through_meters_l_conn_day * registered,
      v.metered_m3_year / yearly,
      first(v.consumption_m3_year / yearly, v.consumption_l_conn_day) / perMetered,
    );
    fill("metered_m3_year", metered * yearly);
    fill("through_meters_l_conn_day", metered / registered);
    fill("consumption_m3_year", v.consumption_l_conn_day * yearly, v.metered_m3_year * perMetered);
    fill("consumption_l_conn_day", v.consumption_m3_year / yearly);
    v.current_fraud_l_conn_day = metered * fraud;
    v.clandestine_l_conn_day = (metered * v.clandestine_pct) / 100;
    fill("net_tariff_brl_m3", (v.tariff_brl_m3 * v.net_tariff_pct) / 100);
    fill("meter_cost_brl", v.meter_price_brl * (1 + v.bdi_pct / 100));
  }

  /** Eq. 104. */
  function todaysLosses(v, fill) {
    const yearly = v.connections * M3_YEAR;
    fill("service_m3_year", 0);
    const authorised = v.metered_m3_year + v.service_m3_year;
    const lost = first(
      v.current_l_conn_day * yearly,
      v.supplied_m3_year - authorised,
      (v.metered_m3_year * v.current_pct) / (100 - v.current_pct),
      v.linear_losses_m3_km_day * v.mains_km * DAYS,
    );
    fill("supplied_m3_year", positive(authorised + lost));
    fill("current_l_conn_day", lost / yearly);
    fill("current_pct", (100 * lost) / (v.metered_m3_year + lost));
    fill("linear_losses_m3_km_day", lost / v.mains_km / DAYS);
  }

  /** Eq. 42-44 and 50. */
  function fraud(v) {
    const metered = v.through_meters_l_conn_day * (1 - v.submetering_pct / 100);
    const monthly = ((metered * M3_YEAR) / 12) * first(v.connections / v.total_connections, 1);
    const returned =
      v.fraud_months * monthly * v.fraud_consumption_factor * v.production_cost_brl_m3 +
      (12 - v.fraud_months) * monthly * v.net_tariff_brl_m3 +
      first(v.fraud_fine_brl, 0);
    const economic =
      1000 * Math.min(v.inspection_cost_brl / positive(returned), 1 / (1 + v.undetected_fraud_ratio));
    v.fraud_l_conn_day = first(metered * fraudShare(v, economic), v.current_fraud_l_conn_day);
  }

  /** Eq. 54 and 91. */
  function capacity(v, fill) {
    const peak = (v.consumption_m3_year / DAYS) * v.peak_factor;
    const supplied = v.supplied_m3_year / DAYS;
    const known = first(v.capacity_ratio * peak, v.capacity_m3_day, v.capacity_l_s * M3_DAY_PER_L_S);
    v.capacity_assumed = Number.isNaN(first(known, v.gad, v.expansion_in_years));
    v.gad = Number.isNaN(known) ? first(v.gad, v.assumed_gad) : supplied / known;
    v.capacity_m3_day = first(known, supplied / v.gad);
    fill("capacity_l_s", v.capacity_m3_day / M3_DAY_PER_L_S);
    fill("capacity_ratio", v.capacity_m3_day / peak);
  }

  /** Eq. 74 and 94-102. */
  function control(v, fill) {
    const overheads = 1 + v.bdi_pct / 100;
    const services = v.surveyed_service_m > 0 ? v.surveyed_service_m / 1000 / v.mains_km_conn : 0;
    fill("survey_cost_brl_km", v.survey_price_brl_km * v.night_work_factor * overheads * (1 + services));
    const mains = v.main_price_brl_m * v.main_repair_m * v.main_leaks_per_km;
    const pipes = v.service_price_brl_m * v.service_repair_m * v.service_leaks_per_km;
    fill("repair_cost_brl_km", (mains + pipes) * overheads);
    const rate = v.discount_rate_pct / 100;
    const recovery = rate / (1 - (1 + rate) ** -v.network_life_years);
    const renewed = 1 / v.network_life_years + v.extra_renewal_pct_year / 100;
    fill("renewal_cost_brl_km", recovery * 1000 * v.main_price_brl_m * overheads * renewed * v.trunk_factor);
    fill(
      "control_cost_brl_km",
      v.survey_cost_brl_km + v.repair_cost_brl_km + v.management_cost_brl_km + v.renewal_cost_brl_km,
    );
    const linear = v.linear_losses_m3_km_day >= 0 ? v.linear_losses_m3_km_day : NaN;
    for (const [key, value] of Object.entries(leakage(linear))) fill(key, value);
  }

  function complete(model, known) {
    const v = { ...Object.fromEntries(Object.keys(model.keys).map((key) => [key, NaN])), ...known };
    const fill = (key, ...values) => (v[key] = first(v[key], ...values));
    for (const step of [consumption, todaysLosses, fraud, capacity, control]) step(v, fill);
    return v;
  }

  /** A municipality's inputs, from its published rows, if `edits` were added to the overrides. */
  function ofTown(model, published, flags, edits) {
    const row = where(
      published,
      (key, value) => value != null && (key in model.keys || key === "exponential_growth"),
    );
    const overridden = published.supplied?.split(";") ?? [];
    const supplied = layered(
      model,
      edits,
      where(row, (key) => overridden.includes(key)),
    );
    const isMeasured = (key) =>
      (key === "capacity_l_s" ? published.capacity_measured : !DERIVED.includes(key)) &&
      !(key === "total_connections" && flags?.includes("total_connections_assumed")) &&
      !model.stale[key]?.some((source) => source in supplied);
    const inputs = complete(model, layered(model, supplied, where(row, isMeasured)));
    if ("production_cost_brl_m3" in edits && !overridden.includes("peer_production_cost_brl_m3"))
      inputs.peer_production_cost_brl_m3 = edits.production_cost_brl_m3;
    // Another size or density has other peers, whom only a run can find.
    if (
      ["connections", "mains_km"].some((key) => key in edits) &&
      !overridden.includes("peer_losses_l_conn_day")
    )
      inputs.peer_losses_l_conn_day = NaN;
    return inputs;
  }

  /** The inputs of a system that is not in the data: the guide's, its state's (Annex 3), and `edits`. */
  function ofBlank(model, state, priceFactor, edits) {
    const regional = Object.entries(model.states[state] ?? {}).map(([key, value]) => [
      key,
      model.keys[key].money ? value * priceFactor : value,
    ]);
    return complete(model, layered(model, edits, { ...model.defaults, ...Object.fromEntries(regional) }));
  }

  return { ofTown, ofBlank, leakage, first };
})();
