"""Short ways to the answers that every step of a run asks of the event log. The answers are the same.

Dagster builds each query anew, which takes longer than running it. It also encodes a materialisation twice,
with a table's hundreds of columns, and decodes it again for every step and check that looks at the asset.
Whatever is not asked in the usual way, and any asset that was wiped, is left to Dagster.
"""

import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

import dagster as dg
from cachetools import LRUCache

from cavalete.pipelines.event_log import HeldEventLog

_MATERIALISATION = dg.DagsterEventType.ASSET_MATERIALIZATION
_ONLY_IN_THE_RUNS_FILE = {
    dg.DagsterEventType.STEP_START,
    dg.DagsterEventType.STEP_OUTPUT,
    dg.DagsterEventType.STEP_SUCCESS,
}
_INSERT = """
INSERT INTO event_logs (run_id, event, dagster_event_type, timestamp, step_key, asset_key, partition)
VALUES (:run_id, :event, :dagster_event_type, :timestamp, :step_key, :asset_key, :partition)
"""
_WAS_WIPED = "SELECT 1 FROM asset_keys WHERE asset_key = :asset AND asset_details IS NOT NULL"
_EVENTS = "FROM event_logs WHERE asset_key = :asset AND dagster_event_type = :type"
_OF_YEARS = "AND partition IN (SELECT value FROM json_each(:years))"
_LATEST_TAGS = f"""
SELECT latest.partition, tags.key, tags.value
FROM (SELECT partition, max(id) AS id {_EVENTS} {_OF_YEARS} GROUP BY partition) AS latest
JOIN asset_event_tags AS tags ON tags.event_id = latest.id
WHERE tags.key IN (SELECT value FROM json_each(:tags))
"""
# An asset's last materialisation, as Dagster stores it.
_BEFORE, _AFTER = '{"__class__": "EventLogRecord", "event_log_entry": ', ', "storage_id": '


class QuickEventLog(HeldEventLog):
    _encoded: tuple[object, str] = (None, "")  # the event being stored

    @cached_property
    def _events(self) -> LRUCache[str, dg.EventLogEntry]:
        """By their text."""
        return LRUCache(256)

    def store_event(self, event: dg.EventLogEntry) -> None:
        if event.dagster_event_type not in _ONLY_IN_THE_RUNS_FILE:
            super().store_event(event)
            return
        row = self._event_to_row(event)
        row["timestamp"] = row["timestamp"].isoformat(" ", "microseconds")
        with self.run_connection(event.run_id) as connection:
            connection.exec_driver_sql(_INSERT, row)

    def _event_to_row(self, event: dg.EventLogEntry) -> dict[str, Any]:
        row = super()._event_to_row(event)
        self._encoded = event, row["event"]
        return row

    def _get_asset_entry_values(
        self, event: dg.EventLogEntry, event_id: int, has_asset_key_index_cols: bool
    ) -> dict[str, Any]:
        known, text = self._encoded
        if not (event.dagster_event_type == _MATERIALISATION and known is event and has_asset_key_index_cols):
            return super()._get_asset_entry_values(event, event_id, has_asset_key_index_cols)
        self._events[text] = event
        return {
            "last_materialization": f"{_BEFORE}{text}{_AFTER}{event_id}}}",
            "last_run_id": event.run_id,
            "last_materialization_timestamp": datetime.fromtimestamp(event.timestamp, UTC),
        }

    def _get_latest_materialization_records(
        self, raw_asset_rows: Sequence[Any]
    ) -> Mapping[dg.AssetKey, dg.EventLogRecord | None]:
        records: dict[dg.AssetKey, dg.EventLogRecord | None] = {}
        for row in raw_asset_rows:
            stored, key = row["last_materialization"], dg.AssetKey.from_db_string(row["asset_key"])
            if row["asset_details"] or not key or (stored and not stored.startswith(_BEFORE)):
                return super()._get_latest_materialization_records(raw_asset_rows)
            if stored:  # an asset that is only observed has none
                text, _, event_id = stored.removeprefix(_BEFORE).removesuffix("}").rpartition(_AFTER)
                records[key] = self._record(int(event_id), text)
        return records

    def _get_event_records(
        self, event_records_filter: dg.EventRecordsFilter, limit: int | None = None, ascending: bool = False
    ) -> Sequence[dg.EventLogRecord]:
        kind, asset, years, *bounds = event_records_filter
        if asset and limit == 1 and not ascending and all(each is None for each in bounds):
            latest = f"SELECT max(id) {_EVENTS} {_OF_YEARS if years else ''}"
            query = f"SELECT id, event FROM event_logs WHERE id = ({latest})"
            if (rows := self._ask(query, asset, kind, years=years)) is not None:
                return [self._record(*row) for row in rows]
        return super()._get_event_records(event_records_filter, limit, ascending)

    def get_latest_tags_by_partition(
        self,
        asset_key: dg.AssetKey,
        event_type: dg.DagsterEventType,
        tag_keys: Sequence[str],
        asset_partitions: Sequence[str] | None = None,
        before_cursor: int | None = None,
        after_cursor: int | None = None,
    ) -> Mapping[str, Mapping[str, str]]:
        if asset_partitions is not None and before_cursor is None and after_cursor is None:
            rows = self._ask(_LATEST_TAGS, asset_key, event_type, years=asset_partitions, tags=tag_keys)
            if rows is not None:
                found: dict[str, dict[str, str]] = {}
                for partition, tag, value in rows:
                    found.setdefault(partition, {})[tag] = value
                return found
        return super().get_latest_tags_by_partition(
            asset_key, event_type, tag_keys, asset_partitions, before_cursor, after_cursor
        )

    def _ask(
        self, query: str, asset: dg.AssetKey, kind: dg.DagsterEventType, **lists: Sequence[str] | None
    ) -> Sequence[Any] | None:
        """The rows, or None of an asset that was wiped."""
        values = {"asset": asset.to_string(), "type": kind.value}
        values |= {name: json.dumps(list(each or ())) for name, each in lists.items()}
        with self.index_connection() as connection:
            if connection.exec_driver_sql(_WAS_WIPED, values).first():
                return None
            return connection.exec_driver_sql(query, values).all()

    def _record(self, event_id: int, text: str) -> dg.EventLogRecord:
        if text not in self._events:
            self._events[text] = dg.deserialize_value(text, dg.EventLogEntry)
        return dg.EventLogRecord(event_id, self._events[text])
