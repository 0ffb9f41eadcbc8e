"""Traced numbers as spreadsheet formulas that refer to one another's cells."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from cavalete.documents.traced import Operand, Traced, numbers_in

_PRECEDENCE = {">": 0, ">=": 0, "+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_ATOM = 4
# In terms. A step that is longer than these gets a cell of its own, if no table shows it.
_LONGEST_REPEATED, _LONGEST = 7, 60


@dataclass(frozen=True)
class Place:
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str) -> str:
        cell = xl_rowcol_to_cell(self.row, self.column)
        return cell if sheet == self.sheet else f"{quote_sheetname(self.sheet)}!{cell}"


class Formulas:
    """A number is computed in the first cell that shows it, and every other use refers to that cell.

    Steps that need a cell and have none are collected in `workings`, down a column from `first_working`.
    """

    def __init__(self, cells: Iterable[tuple[Place, float]], first_working: Place) -> None:
        self.workings: list[tuple[Place, float]] = []
        self._first_working = first_working
        self._homes: dict[int, Place] = {}
        self._ranges: dict[int, tuple[Place, Place]] = {}
        shown = [(place, number) for place, number in cells if isinstance(number, Traced)]
        for place, number in shown:
            self._homes.setdefault(id(number), place)
        self._uses = _count_uses([number for _, number in shown])
        self._lengths: dict[int, int] = {}
        for _, number in shown:
            self._measure(number)

    def formula(self, place: Place, number: float) -> str | None:
        """What a cell holds, or None where that is just the number."""
        if not isinstance(number, Traced):
            return None
        if (home := self._homes.get(id(number), place)) != place:
            return f"={home.seen_from(place.sheet)}"
        if not number.operation:
            return None
        text, precedence = self._written(number, place.sheet)
        return f"={text}" if precedence else f"=IF({text},1,0)"

    def _measure(self, number: float) -> int:
        """The terms that a number adds to a formula that uses it, once long steps have their own cells."""
        if not isinstance(number, Traced):
            return 1
        if id(number) not in self._lengths:
            length = 1 + sum(self._measure(each) for each in numbers_in(number.operands))
            limit = _LONGEST_REPEATED if self._uses[id(number)] > 1 else _LONGEST
            if length > limit and id(number) not in self._homes:
                self._homes[id(number)] = self._add_working(number)
            self._lengths[id(number)] = 1 if id(number) in self._homes else length
            for operand in number.operands:
                if isinstance(operand, Sequence):
                    self._find_range(operand, needed=number.operation != "SUM" or len(operand) > _LONGEST)
        return self._lengths[id(number)]

    def _add_working(self, number: float) -> Place:
        first = self._first_working
        self.workings.append((Place(first.sheet, first.row + len(self.workings), first.column), number))
        return self.workings[-1][0]

    def _find_range(self, numbers: Sequence[float], needed: bool) -> None:
        if id(numbers) in self._ranges:
            return
        if start := self._homes.get(id(numbers[0])):
            for down, across in ((1, 0), (0, 1)):
                run = [
                    Place(start.sheet, start.row + down * n, start.column + across * n)
                    for n in range(len(numbers))
                ]
                if run == [self._homes.get(id(number)) for number in numbers]:
                    self._ranges[id(numbers)] = run[0], run[-1]
                    return
        if needed:
            copies = [self._add_working(number) for number in numbers]
            self._ranges[id(numbers)] = copies[0], copies[-1]

    def _written(self, number: Traced, sheet: str) -> tuple[str, int]:
        if (precedence := _PRECEDENCE.get(number.operation)) is None:
            return (
                f"{number.operation}({','.join(self._term(each, sheet) for each in number.operands)})",
                _ATOM,
            )
        left, right = number.operands
        terms = self._term(left, sheet, precedence), self._term(right, sheet, precedence + 1)
        return number.operation.join(terms), precedence

    def _term(self, operand: Operand, sheet: str, binding: int = 0) -> str:
        if isinstance(operand, Sequence):
            if ends := self._ranges.get(id(operand)):
                return f"{ends[0].seen_from(sheet)}:{ends[1].seen_from(ends[1].sheet)}"
            return ",".join(self._term(number, sheet) for number in operand)
        if isinstance(operand, Traced) and id(operand) in self._homes:
            return self._homes[id(operand)].seen_from(sheet)
        if isinstance(operand, Traced) and operand.operation:
            text, precedence = self._written(operand, sheet)
            return f"({text})" if precedence < binding else text
        text = f"{operand:.15G}"
        return f"({text})" if operand < 0 else text


def _count_uses(roots: Sequence[float]) -> Counter[int]:
    uses: Counter[int] = Counter()
    waiting = list(roots)
    while waiting:
        if isinstance(number := waiting.pop(), Traced):
            uses[id(number)] += 1
            if uses[id(number)] == 1:
                waiting += numbers_in(number.operands)
    return uses
