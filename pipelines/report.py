"""What a run tells while it goes, and when it ends."""

from dataclasses import dataclass, field

from cavalete.documents.text import Text
from cavalete.store.partitions import Step


class Listener:
    """Hears nothing. The command draws a progress bar, and a Dagster run writes to its log."""

    def say(self, message: Text | str) -> None:
        pass

    def warn(self, message: Text | str) -> None:
        pass

    def progress(self, doing: Text | str, done: int, total: int) -> None:
        pass


@dataclass
class Report:
    added: list[str] = field(default_factory=list)
    known: list[str] = field(default_factory=list)
    skipped: list[Text | str] = field(default_factory=list)
    errors: list[Text | str] = field(default_factory=list)
    computed: list[Step] = field(default_factory=list)
    published: list[int] = field(default_factory=list)
    unchanged: list[int] = field(default_factory=list)
    unpublished: list[int] = field(default_factory=list)
    notes: dict[Text, list[int]] = field(default_factory=dict)  # of the steps computed, with their years
    products: list[str] = field(default_factory=list)
    synthetic: bool = False
    settings_path: str = ""
