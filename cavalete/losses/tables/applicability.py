"""Whether the loss model holds for a municipality, what is wrong where it does not, and what to do first."""

from cavalete.documents.text import Text
from cavalete.schema import Column

APPLIES = "applies"
FAULTS = {
    "intermittent_supply": Text(
        "The provider reports intermittent supply, and the model needs it around the clock"
    ),
    "few_meters": Text("Too few connections have a meter, so consumption and losses are largely estimates"),
    "bulk_supplier": Text(
        "Most of the water goes to other municipalities, so the losses are not the town's alone"
    ),
    "doubtful_data": Text("Some of the reported figures behind the result fail the consistency checks"),
    "implausible_result": Text("The reported figures give an implausible result"),
    "no_result": Text("The data do not give a target"),
}
APPLICABILITY = Column(
    "applicability", Text("Whether the model applies"), values={APPLIES: Text("The model applies"), **FAULTS}
)
INDICATIVE = Text("{label} (for information only: the model does not apply)")
MEASURE_FIRST = Column(
    "measure_first",
    Text("What to do first"),
    values={
        "intermittent_supply": Text(
            "Measure the hours of supply in each sector, and restore continuous supply before setting an "
            "economic target"
        ),
        "few_meters": Text("Fit meters and measure consumption, starting with the largest customers"),
        "bulk_supplier": Text(
            "Meter the water at each point of delivery, and draw up the balance of the town's own network"
        ),
        "doubtful_data": Text("Check the doubtful figures against the provider's records"),
        "implausible_result": Text(
            "Measure the water produced and consumed, and check the connections, the network and the costs"
        ),
        "no_result": Text("Obtain the figures that are missing or impossible"),
    },
)
