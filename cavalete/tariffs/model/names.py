"""Names of items and categories that the reports translate. Any other is shown as it was typed."""

from cavalete.documents.text import Text

NAMES = {
    "energy": Text("Electricity"),
    "treatment": Text("Treatment materials"),
    "fuel": Text("Fuel and lubricants"),
    "telephony": Text("Telephony"),
    "imported_water": Text("Imported water"),
    "exported_sewage": Text("Exported sewage"),
    "taxes": Text("Taxes and fees"),
    "staff": Text("Staff"),
    "services": Text("Outsourced services"),
    "materials": Text("Materials"),
    "other": Text("Other"),
    "current_revenue": Text("Other current revenue"),
    "charged_services": Text("Charged services"),
    "social": Text("Social"),
    "residential": Text("Residential"),
    "non_residential": Text("Non-residential"),
    "commercial": Text("Commercial"),
    "industrial": Text("Industrial"),
    "public": Text("Public"),
    "bulk": Text("Bulk supply"),
}


def named(name: str) -> Text:
    return NAMES.get(name, Text.given(name))
