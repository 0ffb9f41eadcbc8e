"""How sure the loss targets are."""

from cavalete.documents.text import Text
from cavalete.losses.tables.levels import CLASSES, IDENTITY, KEY, PER_CONNECTION, UNCERTAIN_INPUTS
from cavalete.schema import MUNICIPALITY_CODE, Column, Table

LEVELS = {
    "apparent": Text("Submetering, of the water through the meters"),
    "real": Text("Real losses, of production"),
}
_ENDS = {"favourable": Text("favourable"), "unfavourable": Text("unfavourable")}
_OPTIMA = {"submetering": Text("Optimal submetering"), "real": Text("Optimal real losses")}

LOSS_UNCERTAINTY = Table(
    "loss_uncertainty",
    Text("Uncertainty of the loss target"),
    Text(
        "A Monte Carlo interval for each municipality's target and the probability of each class; and the "
        "guide's bounds. The interval covers the model's assumptions and an unknown capacity, and takes the "
        "year's data as right. The interval for next year's target is in `economic_losses`."
    ),
    KEY,
    (
        *IDENTITY,
        Column("target_low_l_conn_day", Text("Target: lower end of the interval"), PER_CONNECTION),
        Column("target_median_l_conn_day", Text("Target: median of the draws"), PER_CONNECTION),
        Column("target_high_l_conn_day", Text("Target: upper end of the interval"), PER_CONNECTION),
        *(
            Column(
                f"class_{number}_pct",
                Text("Probability of class {number}").format(number=number),
                "%",
            )
            for number in CLASSES
        ),
        Column("draws", Text("Draws with a result")),
        *(
            Column(
                f"{name}_{end}_{suffix}",
                Text("{optimum}, all inputs {inputs}").format(optimum=optimum, inputs=inputs),
                unit,
            )
            for name, optimum in _OPTIMA.items()
            for end, inputs in _ENDS.items()
            for suffix, unit in (("pct", "%"), ("l_conn_day", PER_CONNECTION))
        ),
    ),
)
LOSS_SENSITIVITY = Table(
    "loss_sensitivity",
    Text("Sensitivity of the economic level"),
    Text(
        "Each optimum with one input halved and doubled, the elasticities (eq. 87 and 103), and how far the "
        "target moves across that input's margin."
    ),
    (*KEY, "level", "input"),
    (
        MUNICIPALITY_CODE,
        Column("level", Text("Optimum"), values=LEVELS),
        Column("input", Text("Input"), values=UNCERTAIN_INPUTS),
        Column("value", Text("Its value, as in `loss_inputs`")),
        Column("optimum_halved_pct", Text("Optimum with the input halved"), "%"),
        Column("optimum_doubled_pct", Text("Optimum with the input doubled"), "%"),
        Column("elasticity_halved", Text("Elasticity on halving")),
        Column("elasticity_doubled", Text("Elasticity on doubling")),
        Column("target_swing_l_conn_day", Text("How far it can move the target"), PER_CONNECTION),
    ),
)
