"""The `[consolidation]` section of the settings."""

from typing import Annotated, Literal, get_args

from pydantic import Field, field_validator

from cavalete.models import Model

MunicipalSource = Literal["consolidado", "sinisa", "desagregado", "agregado", "third_party"]


class ConsolidationSettings(Model):
    """How the files of one year become one table per grain."""

    municipal_sources: tuple[MunicipalSource, ...] = Field(
        get_args(MunicipalSource),
        min_length=1,
        description="The kinds of file that a municipality may come from, the preferred one first. "
        "`agregado` stands for its `Local` providers. A kind left out is not used for municipalities.",
    )
    fill_empty_cells: bool = Field(
        True,
        description="Let a lower source fill a municipality's empty cell where its providers are the same.",
    )
    conflict_winner: Literal["later", "earlier"] = Field(
        "later", description="Which file wins a cell on which two files of one kind disagree."
    )
    differing_duplicates: Literal["set_aside", "keep_first", "keep_last"] = Field(
        "set_aside", description="What to do with rows of one file that share a key and differ."
    )
    sinisa_codes: dict[str, Annotated[int, Field(ge=10**7, lt=10**8)]] = Field(
        {},
        description="SNIS codes for SINISA's providers, by their name in the table `sinisa_providers`: "
        '`{ "310010/SAAE" = 31001012 }`.',
    )
    max_gap_pct: float = Field(
        10,
        ge=0,
        le=100,
        description="A provider's SINISA total is left empty if the towns missing from it (blank, or shared "
        "with another provider) hold more than this share of the volume that it bills.",
    )

    @field_validator("sinisa_codes")
    @classmethod
    def _in_capitals(cls, codes: dict[str, int]) -> dict[str, int]:
        return {name.strip().upper(): code for name, code in codes.items()}

    @field_validator("municipal_sources")
    @classmethod
    def _each_once(cls, kinds: tuple[MunicipalSource, ...]) -> tuple[MunicipalSource, ...]:
        if len(set(kinds)) < len(kinds):
            raise ValueError("name each kind once")
        return kinds
