"""The `[site]` section of the settings."""

from cavalete.documents.text import Text
from cavalete.keys import key
from cavalete.models import Model, UserFile


class SiteSettings(Model):
    """The static site."""

    enabled: bool = key(Text("Whether a run builds the site in the home's `site` folder"), True)
    boundaries: UserFile | None = key(
        Text(
            "IBGE's boundaries of municipalities or states, as GeoJSON or TopoJSON in degrees. Without "
            "them the map shows a schematic outline of the states."
        ),
        None,
    )
