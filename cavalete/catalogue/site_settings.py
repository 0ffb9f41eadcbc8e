"""The `[site]` section of the settings."""

from pydantic import Field

from cavalete.models import Model, UserFile


class SiteSettings(Model):
    """The static site."""

    enabled: bool = Field(True, description="Whether a run builds the site in the home's `site` folder.")
    boundaries: UserFile | None = Field(
        None,
        description="IBGE's boundaries of municipalities or states, as GeoJSON or TopoJSON in degrees. "
        "Without them the map shows a schematic outline of the states.",
    )
