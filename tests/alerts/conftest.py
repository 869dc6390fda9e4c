from datetime import datetime

import pytest

from clearday.alerts import notify
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK
from tests.support import servers
from tests.support.pipeline import publish, rows, withdraw


class Watch:
    """Runs `notify` at chosen New York times, with one route to a real web server."""

    def __init__(self, warehouse, receiver):
        self.warehouse, self.receiver = warehouse, receiver
        self.settings = {}
        self.urls = {"hook": receiver.url}
        self.bodies = []
        self.newly_failing = []

    def at(self, moment=None, failed_steps=None, **alerts):
        """Gives the subjects that the route took, and leaves their texts in `bodies`."""
        alerts = {"routes": {"hook": {"connection": "hook"}}} | alerts
        self.newly_failing = notify(
            self.warehouse,
            Settings(**self.settings, alerts=alerts),
            self.resolve,
            failed_steps or {},
            now=moment and datetime.fromisoformat(moment).replace(tzinfo=NEW_YORK),
        )
        return self.taken()

    def resolve(self, route):
        return self.urls[route.connection]

    def taken(self):
        sent = [request.json for request in self.receiver.requests if self.receiver.status == 200]
        self.receiver.requests.clear()
        self.bodies = [message["message"] for message in sent]
        return [message["title"].removeprefix("[Clearday] ") for message in sent]

    def add_file(self, name, day, received, status="loaded", duplicate_of=None, **facts):
        """Enters and publishes a file, as the pipeline would have at that time."""
        receipt = {"file_name": name, "sha256": received, "size_bytes": 1, "source": "inbox"}
        receipt |= {"feed": facts.get("feed", "gsd"), "received_at": received}
        file_id = self._insert("receipts", receipt)
        load = {
            "file_id": file_id,
            "state": status if status in ("refused", "failed", "queued", "staged") else "validated",
            "failure": "It broke." if status == "failed" else None,
            "format": "gsd-137",
            "business_date": day,
            "content_sha256": str(duplicate_of or file_id),
            "records_read": 1,
        }
        self._insert("loads", load | facts)
        if status == "withdrawn":
            withdraw(self.warehouse, [file_id])
        publish(self.warehouse)

    def _insert(self, table, row):
        values = ", ".join(["%s"] * len(row))
        query = f"insert into ledger.{table} ({', '.join(row)}) values ({values}) returning file_id"
        return rows(self.warehouse, query, *row.values())[0]["file_id"]

    def execute(self, statement, *values):
        with self.warehouse.connect() as connection:
            connection.execute(statement, values or None)


@pytest.fixture
def watch(warehouse):
    with servers.http_server() as receiver:
        yield Watch(warehouse, receiver)
