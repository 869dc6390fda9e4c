"""No item leaves the list without a true event. This knows only what the run was given."""

from collections import Counter
from collections.abc import Collection

from clearday.warehouse import Warehouse
from tests.soak.checks import Complaints, Row
from tests.support.pipeline import rows

_NOTICES = {
    "cost_basis_received",
    "date_in_doubt",
    "snapshot_shrank",
    "file_may_be_cut",
    "trade_cancel_requested",
}


class History:
    """The list and its log from one run to the next. Nobody closes an item in a soak."""

    def __init__(self, warehouse: Warehouse, tally: Counter[str]) -> None:
        self._warehouse, self._tally = warehouse, tally
        self._listed: dict[str, Row] = {}
        self._last_event = self._last_file = self._last_act = 0

    def complaints(self) -> Complaints:
        """Of the run since the last call."""
        listed = {row["action_item_id"]: row for row in self._new("marts.fct_action_items")}
        came = self._new("ledger.receipts", "file_id", self._last_file)
        acts = self._new("marts.fct_audit_log", "entry_id", self._last_act)
        events = self._new("marts.fct_item_events", "event_id", self._last_event)
        on_the_list = set(self._listed)
        for event in events:
            item, name = event["action_item_id"], event["event"]
            if name in ("opened", "reopened"):
                on_the_list.add(item)
            elif name != "changed":
                on_the_list.remove(item)
                self._tally[f"items {name}"] += 1
                if untruth := self._untruth(event, came, acts, listed):
                    yield f"{event['kind']} {item}", f"is {name} ({event['note']}), but {untruth}"
        for item in sorted(on_the_list ^ listed.keys()):
            yield item, f"{'came' if item in listed else 'left'} with no event"
        self._listed = listed
        self._last_file = came[-1]["file_id"] if came else self._last_file
        self._last_act = acts[-1]["entry_id"] if acts else self._last_act
        self._last_event = events[-1]["event_id"] if events else self._last_event

    def _new(self, relation: str, order: str | None = None, after: int = 0) -> list[Row]:
        newer = f"where {order} > {after} order by {order}" if order else ""
        return rows(self._warehouse, f"select * from {relation} {newer}")

    def _untruth(
        self, event: Row, came: list[Row], acts: list[Row], listed: Collection[str]
    ) -> str | None:
        note, before = event["note"] or "", self._listed.get(event["action_item_id"], {})
        if event["event"] == "removed":
            named = [act for act in acts if act["subject"] in note and act["acted_by"] in note]
            if not any(act["acted_by"] in event["acted_by"] for act in named):
                return "names nothing that a person did in this run"
        elif event["event"] == "resolved":
            if not any(file["file_name"] in note for file in came):
                return "names no file of this run"
            withdrawn = {act["file_id"] for act in acts if act["action"] == "withdraw"}
            if before.get("file_id") in withdrawn and event["kind"] == "rejected_record":
                return "a person withdrew its file"
        elif event["kind"] not in _NOTICES and not any(item in note for item in listed):
            return "is about money, and no item has taken its place"
        return None
