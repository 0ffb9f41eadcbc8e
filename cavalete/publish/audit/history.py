"""What has changed in the published tables since each earlier version of Cavalete."""

from cavalete.documents.text import Text
from cavalete.publish.audit.earlier import Correction, EarlierVersion

_SINCE_0_1_0 = (
    Correction(
        Text("Water and sewage that move inside a territory count once in its indicators."),
        "aggregate_indicators.IN*",
    ),
    Correction(
        Text("A saving counts only what replacing meters can recover and deferring works can avoid."),
        "*loss_savings.*saving_* *loss_savings.*_brl_year loss_savings.*_cut_* loss_savings.*_rank "
        "loss_path.* loss_deadlines.years_to_target "
        "water_balance.unauthorised_m3_year water_balance.meter_error_m3_year",
    ),
    Correction(
        Text("The Monte Carlo draws an unknown capacity from those that were measured."),
        "loss_uncertainty.target_* loss_uncertainty.class_*",
    ),
    Correction(Text("Results carry new caveats."), "economic_losses.flags productivity.flags fator_x.flags"),
    Correction(
        Text("A rank is not compared with that of a year that is not comparable."),
        "ranking.previous_rank ranking.rank_change",
    ),
    Correction(
        Text("The intervals of DEA scores were too narrow, and are now calibrated."),
        "dea_intervals.* fator_x_groups.* fator_x_robustness.*",
    ),
    Correction(
        Text("New rules doubt operating costs that jump, which lowers some grades."),
        "quality_findings.* quality_grades.* *.input_grade *_loss_savings.doubtful_* "
        "municipal_efficiency.* municipal_peers.*",
    ),
    Correction(
        Text("SINISA's workbooks now give the sales between a town's providers, and its plants' capacity."),
        "input_files.* source_*.* municipalities.* municipality_basis.* *indicators.* indicator_agreement.* "
        "series_break.* quality_rules.* economic_losses.* *loss_*.* water_balance.* ranking*.*",
        first_year=2023,
    ),
    Correction(
        Text("Fator X rests on the last three years that have data, even across a gap."),
        "fator_x*.*",
        first_year=2023,
    ),
)
_VERSIONS = [
    EarlierVersion(
        "0.1.0",
        "4b2abe8",
        _SINCE_0_1_0,
        added_rows={
            "fator_x_readings": ("reading", ("company_fences",)),
            "fator_x_scenarios": ("scenario", ("company_fences", "metered_volume", "break_restored")),
            "quality_rules": ("rule", ("jump_provider_costs", "jump_town_costs", "jump_other_costs")),
        },
        reworded={"quality_findings": ("message", "message_pt"), "quality_rules": ("title", "title_pt")},
    ),
]
EARLIER = {version.number: version for version in _VERSIONS}
