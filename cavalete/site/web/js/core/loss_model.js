"use strict";
// The two curves of ProEESA's guide (2021), from a row of `loss_inputs`, so that a page can draw them.
// They mirror cavalete/methods/losses, and a test holds both to the same values. Losses are in l/conn/day.

const LossModel = (() => {
  const M3_YEAR = 365 / 1000;

  /** The yearly costs of production (eq. 53), expansion (eq. 61-69) and control (eq. 73) at some real losses. */
  function cost(system) {
    const rate = system.discount_rate_pct / 100;
    const growth = system.growth_pct_year / 100;
    const period = system.expansion_period_years;
    const recovery = rate / (1 - (1 + rate) ** -period);
    const perKm = system.consumption_l_conn_day / 1000 / system.mains_km_conn;
    const pole = system.background_leakage_m3_km_day / perKm;
    const consumed = system.consumption_m3_year / (system.connections * M3_YEAR);

    function yearsToExpansion(leakage) {
      const spare = Math.max(system.capacity_ratio / system.peak_factor - 1 - leakage, 0);
      const years = system.exponential_growth ? Math.log1p(spare) / Math.log1p(growth) : spare / growth;
      return system.expansion_in_years ?? Math.max(years, system.soonest_expansion_years);
    }

    function at(losses) {
      const leakage = losses / consumed;
      const produced = system.consumption_m3_year * (1 + leakage);
      const size = period * (produced / 365) * (1 + growth) * system.resilience_factor * system.peak_factor;
      const works = system.expansion_project_brl ?? system.expansion_k_brl * size ** system.expansion_b;
      const production = system.production_cost_brl_m3 * produced;
      const expansion = (recovery * works) / (1 + rate) ** yearsToExpansion(leakage);
      const searched = system.control_cost_brl_km * system.mains_km * system.unreported_leakage_m3_km_day;
      const control = leakage > pole ? searched / perKm / (leakage - pole) : NaN;
      return { production, expansion, control, total: production + expansion + control };
    }
    return { at, floor: pole * consumed };
  }

  /** Yearly revenue (eq. 27), and the surplus left after replacing meters (eq. 32, 34), at some apparent losses. */
  function surplus(system) {
    const metered = system.through_meters_l_conn_day;
    const unavoidable = system.unavoidable_submetering_pct / 100;
    const floor = unavoidable * metered + system.fraud_l_conn_day + system.clandestine_l_conn_day;

    function at(losses) {
      const avoidable = (losses - floor) / metered;
      const revenue = system.net_tariff_brl_m3 * metered * M3_YEAR * (1 - avoidable - unavoidable);
      const meters =
        avoidable > 0 ? (system.meter_cost_brl * system.meter_drift_pct_year) / 100 / (2 * avoidable) : NaN;
      return { revenue: revenue * system.connections, total: (revenue - meters) * system.connections };
    }
    return { at, floor };
  }

  return { cost, surplus };
})();
