"""The memo on a municipality's rank."""

from cavalete.documents.memo import (
    SETTINGS,
    Absence,
    Cells,
    Condition,
    Line,
    Memo,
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
from cavalete.rankings.settings import RankSumWeights, ScoreWeights
from cavalete.rankings.tables import INDICATOR_NAMES

# The mark of each indicator in the symbols of its score and weight.
MARKS = {name: str(number) for number, name in enumerate(INDICATOR_NAMES, start=1)}
_SCORED = tuple(ScoreWeights.model_fields)
_BOUNDED = has(Ref(SETTINGS, "indicators.bound_shares"))
_RESIDENTS = has(Ref(MUNICIPALITIES, "G12A"))
_IPT = "1 − AG011{0} / (AG006{0} + AG018{0})"
_TO_RANK = Text('To rank it, set `universe` under [ranking] to "{state}" or "all".')
_VOLUMES = ("AG006", "AG018", "AG011")


def ref(column: str) -> Ref:
    return Ref("ranking", column)


def _scale(name: str, column: str) -> Ref:
    return Ref("ranking_scales", column, (("indicator", name),))


def _share(formula: str, *when: Condition) -> tuple[Way, Way]:
    return by_formula(f"max(0; min(1; {formula}))", "", _BOUNDED, *when), by_formula(formula, "", *when)


def _coverage(code: str, served: str) -> Line:
    return basis.indicator(code, *_share(f"{served} / G12A", _RESIDENTS), *_share(f"{served} / POP_TOT"))


def _step(
    name: str, cells: tuple[Cells, ...], workings: tuple[Line, ...], *ways: Way, full: tuple[Way, ...] = ()
) -> Step:
    """An indicator's measure, the rule that scores it, and its weight."""
    mark, rule, top_ref = MARKS[name], _scale(name, "rule"), _scale(name, "full_marks_at")
    measure, unit = (ref("tariff_brl_m3"), "R$/m³") if name == "tariff" else (ref(f"{name}_pct"), "%")
    x, top = f"x_{mark}", f"m_{mark}"
    scale = f"10 × {top} / max({x}; {top})" if name == "losses" else f"max(0; min(10; 10 × {x} / {top}))"
    score = line(
        ref(f"{name}_score"),
        f"N_{mark}",
        in_words(Text("0, since the measure is missing"), lacks(measure)),
        in_words(Text("10 × (n − position) / (n − 1), among the n ranked"), has(rule, "position")),
        *full,
        in_words(Text("0, since none is above zero"), positive(top_ref, negated=True)),
        *([by_formula(scale)] if name in _SCORED else []),
    )
    full_marks = Line(
        top_ref,
        top,
        (
            in_words(Text("twice the mean of those ranked"), has(rule, "twice_the_mean")),
            in_words(Text("the best of those ranked"), has(rule, "share_of_largest", "position")),
        ),
        label=Text("Value that scores 10"),
        unit=unit,
    )
    weight = line(_scale(name, "weight_pct"), f"p_{mark}")
    lines = (*workings, line(measure, x, *ways), line(rule), full_marks, score, weight)
    return Step(INDICATOR_NAMES[name], cells=cells, lines=lines, when=(has(rule),))


def _new_connections(name: str, field: str, coverage: str) -> Step:
    measure = ref(f"{name}_pct")
    nothing_missing = Text("coverage is full")
    return _step(
        name,
        basis.stock_cells(field),
        (basis.last_stock(field),),
        in_words(nothing_missing, Condition(basis.basis(coverage), at_least=100)),
        in_words(Text("no new connections"), has(measure), positive(measure, negated=True)),
        by_formula(f"({field} − {field}₋₁) / ({field} / {coverage} − {field}₋₁)"),
        full=(in_words(Text("no connection is missing"), Condition(measure, at_least=100)),),
    )


def _last_volume(field: str) -> Line:
    last = basis.basis(f"{field}_last")
    return line(last, f"{field}₋₁", basis.from_last_year(last))


def _total(method: str, weights: str, names: tuple[str, ...]) -> Step:
    terms = " + ".join(f"p_{MARKS[name]} × N_{MARKS[name]}" for name in names)
    above = Text("1 + the municipalities with a higher score")
    return Step(
        Text("Score and rank"),
        lines=(
            line(ref("score"), "N", by_formula(terms)),
            if_any(ref("mean_position")),
            line(ref("rank"), "", in_words(above)),
        ),
        settings=(f"ranking.{weights}",),
        when=(has(ref("method"), method),),
    )


RANKING = Memo(
    "ranking",
    "municipality_code",
    Text("Sanitation ranking"),
    Text(
        "The method is that of Instituto Trata Brasil's Ranking do Saneamento: Nova Metodologia (2012), "
        "sections 1.3 and 1.4. Imports, exports and debt repaid count as zero where they are not reported."
    ),
    (
        Step(
            Text("Result"),
            lines=tuple(
                if_any(ref(column))
                for column in (
                    "rank",
                    "score",
                    "previous_rank",
                    "rank_change",
                    "comparison",
                    "population",
                    "method",
                    "flags",
                    "input_grade",
                )
            ),
            settings=(
                "ranking.universe",
                "ranking.size",
                "ranking.treatment_target_pct",
                "ranking.losses_target_pct",
            ),
        ),
        _step(
            "water",
            (reported("AG001", "G12A", "POP_TOT"), basis.published_cell("IN055")),
            (_coverage("IN055", "AG001"),),
            by_formula("IN055"),
        ),
        _step(
            "collection",
            (reported("ES001"), basis.published_cell("IN056")),
            (_coverage("IN056", "ES001"),),
            by_formula("IN056"),
        ),
        _step(
            "treatment",
            (reported("ES006", "ES015", "AG010", "AG019"), basis.published_cell("IN046")),
            (basis.indicator("IN046", *_share("(ES006 + ES015) / (AG010 − AG019)")),),
            by_formula("min(IN046; IN056)", "", has(ref("method"), "scores")),
            by_formula("IN046"),
        ),
        _step("investment", (reported("FN033", "FN006"),), (), by_formula("FN033 / FN006")),
        _new_connections("new_water", "AG021", "IN055"),
        _new_connections("new_sewer", "ES009", "IN056"),
        _step("losses", (reported(*_VOLUMES),), (), by_formula(_IPT.format(""))),
        _step(
            "loss_reduction",
            (Cells(MUNICIPALITIES, _VOLUMES, years=(1,), optional=True),),
            tuple(map(_last_volume, _VOLUMES)),
            by_formula(f"1 − x_{MARKS['losses']} / ({_IPT.format('₋₁')})"),
        ),
        _step(
            "reinvestment",
            (reported("FN033", "FN006", "FN015", "FN034"),),
            (),
            by_formula("FN033 / (FN006 − FN015 − FN034)"),
        ),
        _step(
            "tariff",
            (reported("FN001", "ES007"), basis.published_cell("IN004")),
            (basis.indicator("IN004", by_formula("FN001 / (1000 × (AG011 + ES007))")),),
            by_formula("IN004"),
        ),
        _total("scores", "weights", _SCORED),
        _total("rank_sum", "rank_sum_weights", tuple(RankSumWeights.model_fields)),
        Step(
            Text("How much the weights matter"),
            lines=tuple(line(ref(f"rank_{point}")) for point in ("best", "p5", "p95", "worst")),
            settings=("ranking.weight_range_pct", "ranking.draws", "ranking.seed"),
        ),
    ),
    absences=(
        Absence(
            Text(
                "{name} ({code}) is not ranked in {year}: the ranking holds the {ranking[size]} most "
                "populous municipalities"
            ),
            _TO_RANK,
            (has(Ref(SETTINGS, "ranking.universe"), "largest"),),
        ),
        Absence(
            Text("{name} ({code}) is not ranked in {year}: the ranking holds those of {ranking[universe]}"),
            _TO_RANK,
        ),
    ),
)
