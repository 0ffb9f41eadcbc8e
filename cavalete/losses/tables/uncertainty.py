"""How sure the loss targets are."""

from cavalete.documents.text import Text
from cavalete.losses.tables.levels import CLASSES, IDENTITY, KEY, PER_CONNECTION, UNCERTAIN_INPUTS, column
from cavalete.schema import MUNICIPALITY_CODE, Column, Table

LEVELS = {
    "apparent": Text("Submetering, of the water through the meters", "Submedição, da água nos hidrômetros"),
    "real": Text("Real losses, of production", "Perdas reais, da produção"),
}
_ENDS = {
    "favourable": Text("favourable", "favoráveis"),
    "unfavourable": Text("unfavourable", "desfavoráveis"),
}
_OPTIMA = {
    "submetering": Text("Optimal submetering", "Submedição ótima"),
    "real": Text("Optimal real losses", "Perdas reais ótimas"),
}

# fmt: off
LOSS_UNCERTAINTY = Table(
    "loss_uncertainty",
    Text("Uncertainty of the loss target", "Incerteza da meta de perdas"),
    Text(
        "A Monte Carlo interval for each municipality's target and the probability of each class, with an "
        "unknown capacity among the uncertain inputs; and the guide's bounds. Empty where "
        "`economic_losses` has no result.",
        "Intervalo de Monte Carlo da meta de cada município e probabilidade de cada classe, com a capacidade "
        "desconhecida entre os dados incertos; e os limites do guia. Vazio onde `economic_losses` não tem "
        "resultado."),
    KEY,
    (
        *IDENTITY,
        column("target_low_l_conn_day", "Target: lower end of the interval",
               "Meta: limite inferior do intervalo", PER_CONNECTION),
        column("target_median_l_conn_day", "Target: median of the draws", "Meta: mediana dos sorteios",
               PER_CONNECTION),
        column("target_high_l_conn_day", "Target: upper end of the interval",
               "Meta: limite superior do intervalo", PER_CONNECTION),
        *(column(f"class_{number}_pct", f"Probability of class {number}", f"Probabilidade da classe {number}",
            "%") for number in CLASSES),
        column("draws", "Draws with a result", "Sorteios com resultado"),
        *(
            column(f"{name}_{end}_{suffix}", f"{optimum.en}, all inputs {inputs.en}",
                   f"{optimum.pt}, com todos os dados {inputs.pt}", unit)
            for name, optimum in _OPTIMA.items()
            for end, inputs in _ENDS.items()
            for suffix, unit in (("pct", "%"), ("l_conn_day", PER_CONNECTION))
        ),
    ),
)
LOSS_SENSITIVITY = Table(
    "loss_sensitivity",
    Text("Sensitivity of the economic level", "Sensibilidade do nível econômico"),
    Text(
        "Each optimum with one input halved and doubled, the elasticities (eq. 87 and 103), and how far the "
        "target moves across that input's margin.",
        "Cada ótimo com um dado reduzido à metade e dobrado, as elasticidades (eq. 87 e 103) e quanto a meta "
        "varia dentro da margem desse dado."),
    (*KEY, "level", "input"),
    (
        MUNICIPALITY_CODE,
        Column("level", Text("Optimum", "Ótimo"), values=LEVELS),
        Column("input", Text("Input", "Dado"), values=UNCERTAIN_INPUTS),
        column("value", "Its value, as in `loss_inputs`", "Seu valor, como em `loss_inputs`"),
        column("optimum_halved_pct", "Optimum with the input halved", "Ótimo com a metade do dado", "%"),
        column("optimum_doubled_pct", "Optimum with the input doubled", "Ótimo com o dobro do dado", "%"),
        column("elasticity_halved", "Elasticity on halving", "Elasticidade ao reduzir à metade"),
        column("elasticity_doubled", "Elasticity on doubling", "Elasticidade ao dobrar"),
        column("target_swing_l_conn_day", "How far it can move the target", "Quanto ele pode mover a meta",
               PER_CONNECTION),
    ),
)
