"""X_Q and X_H, from figures that only the regulator has (ADASA, Módulo VI, §20-32)."""

import math
from dataclasses import dataclass
from typing import Self

from pydantic import NonNegativeFloat, PositiveFloat, model_validator

from cavalete.documents.text import Text, suggest
from cavalete.errors import InputError
from cavalete.fatorx.settings import Direction, FatorXSettings
from cavalete.keys import key
from cavalete.models import Model


class Indicator(Model):
    """A quality indicator and its target, in the same unit."""

    value: NonNegativeFloat = key(Text("The indicator's value"), strict=True)
    target: NonNegativeFloat = key(Text("Its target, in the same unit"), strict=True)


class Losses(Model):
    """The year's losses and the sanitation plan's targets, all in one unit."""

    apparent: NonNegativeFloat = key(Text("The year's apparent losses"), strict=True)
    real: NonNegativeFloat = key(Text("The year's real losses"), strict=True)
    total_target: PositiveFloat = key(Text("The year's target for all losses"), strict=True)
    final_apparent_target: PositiveFloat = key(
        Text("The plan's final target for apparent losses"), strict=True
    )
    final_real_target: PositiveFloat = key(Text("The plan's final target for real losses"), strict=True)


class CompanyFigures(Model):
    """What the regulator knows of one company. Either part may be absent."""

    provider_code: int = key(Text("Provider code (SNIS)"))
    quality: dict[str, Indicator] | None = None
    losses: Losses | None = None


class RegulatorFigures(Model):
    """The regulator's file for one reference year."""

    year: int = key(Text("Reference year"))
    company: tuple[CompanyFigures, ...]

    @model_validator(mode="after")
    def _once_each(self) -> Self:
        codes = [company.provider_code for company in self.company]
        if len(set(codes)) < len(codes):
            raise ValueError(
                Text("provider {code} appears twice. Keep one [[company]] for it").format(
                    code=max(codes, key=codes.count)
                )
            )
        return self

    def check(self, year: int, settings: FatorXSettings, where: str) -> None:
        """Refuse a file that does not fit the year, the peer group or the list of indicators."""
        if self.year != year:
            raise InputError(
                Text("`year` is {stated}, but the settings give this file for {year}").format(
                    stated=self.year, year=year
                ),
                where=where,
                remedy=Text("Correct one of the two."),
            )
        for company in self.company:
            place = Text("{where}, provider {code}").format(where=where, code=company.provider_code)
            if company.provider_code not in settings.peers:
                remedy = Text("Correct `provider_code`, or add it to `fator_x.peers`.")
                raise InputError(Text("is not in the peer group"), where=place, remedy=remedy)
            if company.quality is not None:
                _check_quality(company.quality, settings, place)


def _check_quality(quality: dict[str, Indicator], settings: FatorXSettings, place: Text) -> None:
    missing = [code for code in settings.quality_indicators if code not in quality]
    for code, indicator in quality.items():
        if code not in settings.quality_indicators:
            remedy = suggest(code, missing or settings.quality_indicators)
            raise InputError(
                Text("unknown quality indicator `{code}`").format(code=code), where=place, remedy=remedy
            )
        if indicator.target == 0 and settings.quality_indicators[code] != "lower":
            raise InputError(
                Text("the target of `{code}` is zero").format(code=code),
                where=place,
                remedy=Text("Give a positive target."),
            )
    if missing:
        raise InputError(
            Text("the ICQ lacks {codes}").format(codes=", ".join(missing)),
            where=place,
            remedy=Text(
                "Give the last available year's value, or take it out of `fator_x.quality_indicators`."
            ),
        )


@dataclass(frozen=True)
class Term:
    """One ratio inside X_Q or X_H. It is infinite where a lower-is-better indicator is zero."""

    term: str
    direction: Direction
    value: float
    target: float
    ratio: float


@dataclass(frozen=True)
class Factor:
    """X_Q or X_H in percent, with its index (ICQ, or IP_A + IP_R) and the terms of that."""

    pct: float = math.nan
    index: float = math.nan
    capped: bool = False
    terms: tuple[Term, ...] = ()


def quality_factor(quality: dict[str, Indicator], settings: FatorXSettings) -> Factor:
    """X_Q = (1 − ICQ) / 100 within the cap, where ICQ is the mean ratio to the targets (§20-27)."""
    terms = []
    for code, direction in settings.quality_indicators.items():
        value, target = quality[code].value, quality[code].target
        if direction == "lower":
            ratio = target / value if value else math.inf if target else 1.0
        elif direction == "limit" and not settings.reward_above_limit:
            ratio = min(value / target, 1.0)
        else:
            ratio = value / target
        terms.append(Term(code, direction, value, target, ratio))
    icq = math.fsum(term.ratio for term in terms) / len(terms)
    cap = settings.quality_cap_pct
    return Factor(min(max(1 - icq, -cap), cap), icq, abs(1 - icq) > cap, tuple(terms))


def loss_factor(losses: Losses) -> Factor:
    """X_H = (IP_A + IP_R − 2) / 100. The year's total target is split as the plan's final one is (§28-32)."""
    scale = losses.total_target / (losses.final_apparent_target + losses.final_real_target)
    terms = tuple(
        Term(name, "lower", value, scale * final, value / (scale * final))
        for name, value, final in (
            ("apparent_losses", losses.apparent, losses.final_apparent_target),
            ("real_losses", losses.real, losses.final_real_target),
        )
    )
    index = terms[0].ratio + terms[1].ratio
    return Factor(index - 2, index, terms=terms)
