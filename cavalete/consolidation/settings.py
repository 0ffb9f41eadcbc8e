"""The `[consolidation]` section of the settings."""

from typing import Annotated, Literal, get_args

from pydantic import Field, field_validator

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model

MunicipalSource = Literal["consolidado", "sinisa", "desagregado", "agregado", "third_party"]


class CapacitySettings(Model):
    """When SINISA's treatment units are taken as the measure of a town's capacity."""

    volume_tolerance_pct: float = key(
        Text("The volumes of a town's working units must add up to its production within this share"),
        10,
        ge=0,
        le=100,
    )
    lowest_gad: float = key(
        Text("Production over capacity below this suggests a capacity typed in m³/h or m³/day"),
        0.1,
        gt=0,
        le=1,
    )
    highest_gad: float = key(
        Text("Production over capacity above this is more than an overloaded plant can give"),
        1.2,
        ge=1,
        le=10,
    )
    minor_source_pct: float = key(
        Text("Share of a town's water that may come from unmeasured plants, such as another town's"),
        10,
        ge=0,
        lt=100,
    )


class ConsolidationSettings(Model):
    """How the files of one year become one table per grain."""

    municipal_sources: tuple[MunicipalSource, ...] = key(
        Text(
            "The kinds of file that a municipality may come from, the preferred one first. `agregado` "
            "stands for its `Local` providers. A kind left out is not used for municipalities."
        ),
        get_args(MunicipalSource),
        min_length=1,
    )
    fill_empty_cells: bool = key(
        Text("Let a lower source fill a municipality's empty cell where its providers are the same"), True
    )
    conflict_winner: Literal["later", "earlier"] = key(
        Text("Which file wins a cell on which two files of one kind disagree"), "later"
    )
    differing_duplicates: Literal["set_aside", "keep_first", "keep_last"] = key(
        Text("What to do with rows of one file that share a key and differ"), "set_aside"
    )
    sinisa_codes: dict[str, Annotated[int, Field(ge=10**7, lt=10**8)]] = key(
        Text(
            "SNIS codes for SINISA's providers, by their name in the table `sinisa_providers`: `{ "
            '"310010/SAAE" = 31001012 }`'
        ),
        {},
    )
    max_gap_pct: float = key(
        Text(
            "A provider's SINISA total is left empty if the towns missing from it (blank, or shared with "
            "another provider) hold more than this share of the volume that it bills"
        ),
        10,
        ge=0,
        le=100,
    )
    recover_transfers: bool = key(
        Text("Take from SINISA's workbook by provider the sales of water that its municipal base leaves out"),
        True,
    )
    capacity: CapacitySettings = CapacitySettings()

    @field_validator("sinisa_codes")
    @classmethod
    def _in_capitals(cls, codes: dict[str, int]) -> dict[str, int]:
        return {name.strip().upper(): code for name, code in codes.items()}

    @field_validator("municipal_sources")
    @classmethod
    def _each_once(cls, kinds: tuple[MunicipalSource, ...]) -> tuple[MunicipalSource, ...]:
        if len(set(kinds)) < len(kinds):
            raise ValueError(Text("name each kind once"))
        return kinds
