"""ANA's GAD, demand over production capacity, as the Atlas prints it (ProEESA 2021, eq. 90)."""

from collections.abc import Sequence

from cavalete.documents.text import Text
from cavalete.losses.keys import QUANTITIES

# What the guide puts in place of the Atlas's marks. "ND" (not available) says nothing.
MARKS = {"<1": 0.8, ">>1": 2.5, "ND": None}
# What it puts in place of the Atlas's verdict on a town, where no producing system has a value.
VERDICTS = {"satisfactory": 0.8, "needs_expansion": 1.5, "needs_new_source": 1.5}


def parse_gad(given: object) -> float | str:
    """A number, a mark or a verdict. Anything else raises a `ValueError` that lists what is valid."""
    text = str(given).replace(" ", "")
    for word in (*MARKS, *VERDICTS):
        if text.casefold() == word.casefold():
            return word
    quantity = QUANTITIES["gad"]
    try:
        # No GAD needs a thousands mark, so a comma is always the decimal one.
        if quantity.admits(value := float(text.replace(",", "."))):
            return value
    except ValueError:
        pass
    wrong = Text("it must be {valid}, or one of {words}")
    raise ValueError(wrong.format(valid=quantity.valid_range, words=", ".join([*MARKS, *VERDICTS])))


def municipal_gad(values: Sequence[float | str], weights: Sequence[float | None]) -> float | None:
    """One GAD for a town from those of its producing systems. None means that nothing is known.

    It is their plain mean, as in the guide, or the mean weighted by what each supplies, which its
    note 28 prefers. A verdict counts only where no system has a value.
    """
    numbers = [MARKS.get(value) if isinstance(value, str) else value for value in values]
    known = [(number, weight) for number, weight in zip(numbers, weights, strict=True) if number is not None]
    if not known:
        return next((VERDICTS[str(value)] for value in values if value in VERDICTS), None)
    if len({weight is None for _, weight in known}) > 1:
        raise ValueError(Text("only some producing systems have a `gad_weight`. Give it for all or for none"))
    return sum(number * (weight or 1) for number, weight in known) / sum(weight or 1 for _, weight in known)
