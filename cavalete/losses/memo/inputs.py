"""The first half of the memo on losses: from the reported fields to the inputs of the model."""

from cavalete.documents.memo import (
    Cells,
    Condition,
    Line,
    Listing,
    Ref,
    Step,
    Way,
    by_formula,
    has,
    if_any,
    in_words,
    lacks,
    line,
    positive,
)
from cavalete.documents.text import Text
from cavalete.indicators import memo as basis
from cavalete.indicators.memo import MUNICIPALITIES, reported
from cavalete.losses.model.snis import AVERAGED, STALE_WITH

FLAGS = Ref("economic_losses", "flags")
_MEASURED = has(Ref("loss_inputs", "capacity_measured"))
_THROUGH = ("through_meters_l_conn_day", "through_meters_l_person_day")
_CONSUMED = ("consumption_l_conn_day", "consumption_l_person_day")
_IMPLIED = Text("no supply is reported: consumption plus today's losses")
_OF_STATE = in_words(Text("the guide's value for the state, Annex 3"))
_PRICED = in_words(Text("the guide's value for the state, Annex 3, times I"))


def ref(column: str) -> Ref:
    return Ref("loss_inputs", column)


def supplied(*names: str) -> Condition:
    return has(ref("supplied"), *names)


def given(name: str, symbol: str, *ways: Way, through: tuple[str, ...] = ()) -> Line:
    """An input that the user's table can replace, itself or `through` other inputs."""
    own = in_words(Text("from the user's table"), supplied(name))
    if through:
        derived = Text("follows from the user's table")
        ways = (in_words(derived, supplied(*through)), *ways)
    return line(ref(name), symbol, own, *ways)


def only_given(name: str, symbol: str) -> Line:
    return if_any(ref(name), symbol, *given(name, symbol).ways)


def assumed(name: str, symbol: str) -> Line:
    return given(name, symbol, in_words(Text("setting losses.{name}").format(name=name)))


def fraud(rate: str) -> str:
    """Fraud per connection at a rate of detection."""
    return f"c_cH × (1 − ℓ_sub0) × {_fraud_share(rate)}"


def _fraud_share(rate: str) -> str:
    return f"f_i × {rate} / 1000 × (1 + t_ex − n_p × (1 − D_mf / 12))"


STEPS = (
    Step(
        Text("People, connections and network"),
        Text("A stock enters as the mean of two years, which SNIS marks with an asterisk."),
        cells=basis.stock_cells(*AVERAGED),
        lines=(
            *(each for field in AVERAGED for each in (basis.last_stock(field), basis.mean(field))),
            given("connections", "N_ati", by_formula("AG002*")),
            given(
                "total_connections",
                "N_tot",
                by_formula("AG021*", "", positive(basis.basis("AG021_mean"))),
                by_formula("N_ati"),
            ),
            given("mains_km", "M", by_formula("AG005*"), through=("mains_km_conn",)),
            given("mains_km_conn", "D", by_formula("M / N_tot")),
        ),
    ),
    Step(
        Text("Volumes and today's losses"),
        Text("Imports, exports and service volume count as zero where they are not reported."),
        cells=(
            reported("AG006", "AG018", "AG019", "AG010", "AG024"),
            *map(basis.published_cell, ("IN050", "IN051")),
        ),
        lines=(
            given(
                "supplied_m3_year",
                "Q_p",
                in_words(_IMPLIED, lacks(Ref(MUNICIPALITIES, "AG006"))),
                in_words(_IMPLIED, has(Ref("economic_losses", "reasons"), "no_supply")),
                by_formula("1000 × (AG006 + AG018 − AG019)"),
                through=STALE_WITH["supplied_m3_year"],
            ),
            given("metered_m3_year", "Q_m", by_formula("1000 × (AG010 − AG019)")),
            basis.indicator("IN051", by_formula("1000 × (AG006 + AG018 − AG024 − AG010) / (0.365 × AG002*)")),
            basis.indicator("IN050", by_formula("1000 × (AG006 + AG018 − AG024 − AG010) / (365 × AG005*)")),
            given(
                "current_l_conn_day",
                "P",
                by_formula(
                    "1000 × (AG006 + AG018 − AG024 − AG010) / (0.365 × AG002*)",
                    Text("the published IN051 is far from this"),
                    has(FLAGS, "published_losses_differ"),
                ),
                by_formula("IN051"),
                through=STALE_WITH["current_l_conn_day"],
            ),
            given(
                "linear_losses_m3_km_day",
                "P_km",
                by_formula("IN050"),
                through=STALE_WITH["linear_losses_m3_km_day"],
            ),
        ),
    ),
    Step(
        Text("True consumption"),
        Text(
            "People use more than is metered: meters under-register, and some water is taken by fraud or "
            "through clandestine connections. The factor 0.365 turns l/day into m³/year."
        ),
        lines=(
            assumed("submetering_pct", "ℓ_sub0"),
            given(
                "through_meters_l_conn_day",
                "c_cH",
                by_formula("Q_m / (1 − ℓ_sub0) / (0.365 × N_ati)"),
                through=_THROUGH,
            ),
            assumed("frauds_per_1000", "f_pd"),
            assumed("inspected_pct_year", "n_p"),
            assumed("undetected_fraud_ratio", "t_ex"),
            assumed("fraud_consumption_factor", "f_i"),
            assumed("fraud_months", "D_mf"),
            line(ref("current_fraud_l_conn_day"), "F_0", by_formula(fraud("f_pd"), "45-51")),
            assumed("clandestine_pct", "u"),
            line(ref("clandestine_l_conn_day"), "U", by_formula("c_cH × (1 − ℓ_sub0) × u")),
            given(
                "consumption_m3_year",
                "Q_c",
                by_formula(f"Q_m × (1 / (1 − ℓ_sub0) + {_fraud_share('f_pd')} + u)"),
                through=_CONSUMED,
            ),
            given("consumption_l_conn_day", "c_c", by_formula("Q_c / (0.365 × N_ati)"), through=_CONSUMED),
        ),
    ),
    Step(
        Text("Tariff"),
        Text(
            "A m³ more on the meter is billed for water and for sewage. Sewer revenue is scaled up as if "
            "everyone with water had sewers."
        ),
        cells=(reported("FN002", "FN003"),),
        lines=(
            if_any(ref("sewer_scaling"), "e", by_formula("AG001* / ES001*")),
            given(
                "tariff_brl_m3",
                "T_0",
                by_formula("(FN002 + FN003 × e) / (1000 × AG010)", "", has(ref("sewer_scaling"))),
                by_formula("FN002 / (1000 × AG010)"),
                through=("net_tariff_brl_m3",),
            ),
            assumed("net_tariff_pct", "f_tx"),
            given("net_tariff_brl_m3", "T", by_formula("T_0 × f_tx")),
        ),
    ),
    Step(
        Text("Cost of production"),
        Text(
            "Only what grows with each m³ counts: chemicals, energy and imported water. One that is not "
            "reported counts as zero."
        ),
        cells=(
            Cells(
                MUNICIPALITIES, ("FN011", "FN013", "AG028", "ES028"), when=(lacks(FLAGS, "water_own_costs"),)
            ),
            Cells(MUNICIPALITIES, ("GFI2003", "GFI2004"), when=(has(FLAGS, "water_own_costs"),)),
            reported("FN020"),
        ),
        lines=(
            line(
                ref("water_cost_share"),
                "w",
                in_words(Text("the costs are water's own"), has(FLAGS, "water_own_costs")),
                in_words(Text("water's use of energy is not reported"), has(FLAGS, "water_share_assumed")),
                by_formula("AG028 / (AG028 + ES028)", "88"),
            ),
            line(
                ref("variable_cost_brl_year"),
                "V",
                by_formula("GFI2003 + GFI2004 + FN020", "", has(FLAGS, "water_own_costs")),
                by_formula("(FN011 + FN013) × w + FN020"),
            ),
            given("production_cost_brl_m3", "C_prod", by_formula("V / (1000 × (AG006 + AG018))", "89")),
        ),
    ),
    Step(
        Text("Meters"),
        Text("The guide's prices are of 2019, and IPCA brings them to the year's reais."),
        lines=(
            line(ref("price_factor"), "I"),
            given("meter_price_brl", "H_0", _PRICED, through=("meter_cost_brl",)),
            assumed("bdi_pct", "BDI"),
            given("meter_cost_brl", "H", by_formula("H_0 × (1 + BDI)")),
            assumed("meter_drift_pct_year", "s"),
            assumed("unavoidable_submetering_pct", "ℓ_inevit"),
        ),
    ),
    Step(
        Text("Capacity and its expansion"),
        Text(
            "Losses use up capacity and bring the next expansion forward. SNIS does not report capacity, and "
            "SINISA does for some towns. GAD is demand over capacity."
        ),
        listings=(
            Listing("measured_capacity", ("status", "working_units", "installed_l_s", "capacity_l_s")),
        ),
        lines=(
            given(
                "gad",
                "GAD",
                in_words(Text("Q_p / 365 over the measured capacity"), _MEASURED),
                in_words(Text("follows from the user's table"), supplied("assumed_gad")),
                in_words(Text("assumed: setting losses.assumed_gad")),
                through=("capacity_m3_day", "capacity_l_s", "capacity_ratio"),
            ),
            given(
                "capacity_m3_day",
                "C_inst",
                in_words(Text("measured, from SINISA's treatment units"), _MEASURED),
                by_formula("Q_p / (365 × GAD)", "91"),
                through=("capacity_l_s", "capacity_ratio"),
            ),
            if_any(ref("capacity_l_s")),
            assumed("peak_factor", "k₁"),
            given("capacity_ratio", "E", by_formula("C_inst / (k₁ × Q_c / 365)", "54")),
            given("growth_pct_year", "G", _OF_STATE),
            given("expansion_period_years", "z_exp", _OF_STATE),
            given("resilience_factor", "f_r", _OF_STATE),
            given(
                "expansion_k_brl",
                "k",
                in_words(Text("the region's, by losses.expansion_curve, times I")),
                through=("expansion_project_brl",),
            ),
            given(
                "expansion_b",
                "b",
                in_words(Text("the region's, by losses.expansion_curve")),
                through=("expansion_project_brl",),
            ),
            only_given("expansion_project_brl", "F_proj"),
            only_given("expansion_in_years", "t_fix"),
            assumed("soonest_expansion_years", "t_min"),
            assumed("discount_rate_pct", "r"),
        ),
        settings=("losses.expansion_curve", "losses.exponential_growth"),
    ),
    Step(
        Text("Prices of leak control"),
        lines=(
            given("survey_price_brl_km", "C_topografia", _PRICED, through=("survey_cost_brl_km",)),
            assumed("night_work_factor", "f_tpn"),
            assumed("surveyed_service_m", "l_ramal"),
            given(
                "survey_cost_brl_km",
                "C_pesquisa",
                by_formula(
                    "C_topografia × f_tpn × (1 + BDI) × (1 + l_ramal / (1000 × D))",
                    "94-95",
                    positive(ref("surveyed_service_m")),
                ),
                by_formula("C_topografia × f_tpn × (1 + BDI)", "95"),
            ),
            given("main_price_brl_m", "C_repo", _PRICED),
            assumed("main_repair_m", "l_vaz_rede"),
            line(ref("main_repair_brl"), "V_rede", by_formula("C_repo × l_vaz_rede × (1 + BDI)", "96")),
            given("service_price_brl_m", "C_ramal", _PRICED),
            assumed("service_repair_m", "l_vaz_ramal"),
            line(ref("service_repair_brl"), "V_ramal", by_formula("C_ramal × l_vaz_ramal × (1 + BDI)", "97")),
            assumed("main_leaks_per_km", "F_rede"),
            assumed("service_leaks_per_km", "F_ramal"),
            given(
                "repair_cost_brl_km", "C_reparação", by_formula("V_rede × F_rede + V_ramal × F_ramal", "98")
            ),
            given("management_cost_brl_km", "C_gestão", _PRICED),
            assumed("network_life_years", "z_i"),
            assumed("extra_renewal_pct_year", "tx_adicional"),
            assumed("trunk_factor", "f_g"),
            given(
                "renewal_cost_brl_km",
                "C_cra",
                by_formula(
                    "r / (1 − (1 + r)^(−z_i)) × 1000 × C_repo × (1 + BDI) × (1 / z_i + tx_adicional) × f_g",
                    "99",
                ),
            ),
        ),
        when=(lacks(ref("supplied"), "control_cost_brl_km"),),
    ),
    Step(
        Text("Leak control"),
        Text("α is the leakage that searching does not remove, and β how fast the rest grows back."),
        lines=(
            given(
                "control_cost_brl_km",
                "C_prrr",
                by_formula("C_pesquisa + C_reparação + C_gestão + C_cra", "74"),
            ),
            given("background_leakage_m3_km_day", "α", by_formula("0.1654 × P_km + 1.4253", "100")),
            given(
                "unreported_leakage_m3_km_day", "β", by_formula("max(0.1; 0.5137 × P_km − 2.3828)", "101-102")
            ),
        ),
    ),
)
