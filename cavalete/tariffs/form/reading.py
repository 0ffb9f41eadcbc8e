"""A filled form as the data that its TOML would hold, and each key's cell for the errors."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from cavalete.documents.text import Language, Text, joined
from cavalete.errors import InputError
from cavalete.tariffs.files.links import LINKS
from cavalete.tariffs.form.cells import Cell, Line, lines_of, text_of, value_of
from cavalete.tariffs.form.slots import Slot, read_name, row_keys, slots
from cavalete.tariffs.model.methods import case_of

_COPY_ROWS = Text("To add an item, copy the whole rows of another and insert them.")


class Form:
    """`data` has no key for a blank cell. `cells` has every key of the case that has a row, filled or not."""

    def __init__(self, path: Path) -> None:
        self.cells: dict[str, Cell] = {}
        try:
            lines = lines_of(path)
            method = next((line.values[0] for line in lines if line.key.value == "method"), None)
            self.cells |= {"method": method} if method else {}
            model = case_of(method and method.value)
            self.data = self._table(model, list(_keyed(lines, set(row_keys(model)))), "", "")
        except InputError as error:
            where = joined(str(path), error.where_text, by=", ") if error.where else str(path)
            cause = error.cause_text if error.where else self.located(error.cause_text)
            raise InputError(cause, where=where, remedy=error.remedy_text) from None

    def located(self, message: Text) -> Text:
        """A message with the sheet and cell after each key that it names."""
        return Text.of(
            lambda language: "\n".join(
                self._located(each, language) for each in message[language].split("\n")
            )
        )

    def _located(self, line: str, language: Language) -> str:
        table = ""  # a problem inside a table names the table first, and then its keys by their last part

        def with_cell(quoted: re.Match[str]) -> str:
            nonlocal table
            key = next((each for each in (f"{table}.{quoted[1]}", quoted[1]) if each in self.cells), None)
            if key is None:
                return quoted[0]
            table = table or key
            return f"{quoted[0]} ({self.cells[key].place[language]})"

        return re.sub(r"`([^`]+)`", with_cell, line)

    def _table(self, model: type[BaseModel], lines: Sequence[Line], key: str, path: str) -> dict[str, Any]:
        data = {}
        for slot in slots(model):
            own = [line for line in lines if f"{line.key.value}.".startswith(f"{key}{slot.name}.")]
            if (value := self._entry(slot, own, key + slot.name, path + slot.name)) is not None:
                data[slot.name] = value
        return data

    def _entry(self, slot: Slot, lines: Sequence[Line], key: str, path: str) -> Any:
        first, inner = (
            [line for line in lines if line.key.value == key],
            [line for line in lines if line.key.value != key],
        )
        if len(first) > 1:
            raise first[1].key.error(Text("`{value}` has two rows"), _COPY_ROWS)
        if not (slot.model or slot.items):
            return self._values(slot, first[0], key, path) if first else None
        if first:
            self.cells[path] = first[0].name
        if slot.items:
            found = self._items(slot, inner, f"{key}.{slot.mark}", path)
        else:
            assert slot.model
            found = self._table(slot.model, inner, f"{key}.", f"{path}.")
        if first and first[0].filled:
            if key not in LINKS:
                raise _misplaced(first[0])
            if any(line.filled for line in inner):
                raise (
                    first[0]
                    .filled[0]
                    .error(
                        Text("`{value}` stands for the rows below, which are filled too"),
                        Text("Clear one or the other."),
                    )
                )
            return self._values(slot, first[0], key, path)
        # A required table stays, though blank, so that the errors name each of its cells.
        return found if slot.required or not _is_blank(inner) else None

    def _items(self, slot: Slot, lines: Sequence[Line], key: str, path: str) -> Any:
        blocks: list[list[Line]] = []
        for line in lines:
            if line.key.value == key:
                blocks.append([line])
            elif blocks:
                blocks[-1].append(line)
            else:
                raise line.key.error(Text("`{value}` is not under the row that names its item"), _COPY_ROWS)
        if slot.items == "numbered":
            while blocks and _is_blank(blocks[-1]):
                blocks.pop()
            return [self._item(slot, block, key, f"{path}[{place}]") for place, block in enumerate(blocks, 1)]
        found = {}
        for block in (block for block in blocks if not _is_blank(block)):
            if (cell := block[0].name).value is None:
                raise cell.error(
                    Text("the name is blank, but the item has values"), Text("Name it, or clear them.")
                )
            if (name := read_name(text_of(cell))) in found:
                raise cell.error(Text("`{value}` names two items"), Text("Rename one of them."))
            found[name] = self._item(slot, block, key, f"{path}.{name}")
        return found

    def _item(self, slot: Slot, block: Sequence[Line], key: str, path: str) -> Any:
        head = block[0]
        if slot.model:
            if head.filled:
                raise _misplaced(head)
            self.cells[path] = head.name
            return self._table(slot.model, block[1:], f"{key}.", f"{path}.")
        if not (head.filled or slot.is_series):
            raise head.values[0].error(
                Text("the value is blank, but the item has a name"), Text("Fill it in, or clear the name.")
            )
        return self._values(slot, head, path, path) if head.filled else []

    def _values(self, slot: Slot, line: Line, key: str, path: str) -> Any:
        self.cells[path] = line.values[0]
        if not (filled := line.filled):
            return None
        if not slot.is_series:
            if len(line.values) > 1:
                raise filled[-1].error(
                    Text("`{value}` is outside the one cell that this row takes"),
                    Text("Move it or clear it."),
                )
            return value_of(filled[0], slot, key)
        if gap := next((cell for cell in line.values if cell.value is None), None):
            raise gap.error(
                Text("is blank, in the middle of a series"),
                Text("Fill it in, or move the later values left."),
            )
        self.cells |= {f"{path}[{place}]": cell for place, cell in enumerate(filled, 1)}
        return [value_of(cell, slot, key) for cell in filled]


def _keyed(lines: Sequence[Line], known: set[str]) -> Iterator[Line]:
    """A row with no key and no value is someone's remark."""
    for line in lines:
        if line.key.value in known:
            yield line
        elif line.key.value is not None:
            raise line.key.error(Text("`{value}` is not a key of this method's form"), _COPY_ROWS)
        elif line.filled:
            raise line.filled[0].error(Text("`{value}` is in a row that has no key"), _COPY_ROWS)


def _is_blank(lines: Sequence[Line]) -> bool:
    """With no value, and no name typed for an item."""
    return not any(line.filled or (line.is_named and line.name.value is not None) for line in lines)


def _misplaced(line: Line) -> InputError:
    return line.filled[0].error(
        Text("`{value}` is in a heading, which takes no value"), Text("Move it or clear it.")
    )
