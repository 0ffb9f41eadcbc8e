"""Names of items and categories that the reports translate. Any other is shown as it was typed."""

from cavalete.documents.text import Text

NAMES = {
    "energy": Text("Electricity", "Energia elétrica"),
    "treatment": Text("Treatment materials", "Materiais de tratamento"),
    "fuel": Text("Fuel and lubricants", "Combustíveis e lubrificantes"),
    "telephony": Text("Telephony", "Telefonia"),
    "imported_water": Text("Imported water", "Água importada"),
    "exported_sewage": Text("Exported sewage", "Esgoto exportado"),
    "taxes": Text("Taxes and fees", "Impostos e taxas"),
    "staff": Text("Staff", "Pessoal"),
    "services": Text("Outsourced services", "Serviços de terceiros"),
    "materials": Text("Materials", "Material"),
    "other": Text("Other", "Outros"),
    "current_revenue": Text("Other current revenue", "Outras receitas correntes"),
    "charged_services": Text("Charged services", "Serviços taxados"),
    "social": Text("Social", "Social"),
    "residential": Text("Residential", "Residencial"),
    "non_residential": Text("Non-residential", "Não residencial"),
    "commercial": Text("Commercial", "Comercial"),
    "industrial": Text("Industrial", "Industrial"),
    "public": Text("Public", "Pública"),
    "bulk": Text("Bulk supply", "Permissionárias"),
}


def named(name: str) -> Text:
    return NAMES.get(name, Text(name, name))
