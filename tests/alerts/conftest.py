from datetime import datetime

import pytest

from clearday.alerts import notify
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK
from tests.support import servers


class Watch:
    """Runs `notify` at chosen New York times, with one route to a real web server."""

    def __init__(self, warehouse, receiver):
        self.warehouse, self.receiver = warehouse, receiver
        self.settings = {}
        self.urls = {"hook": receiver.url}
        self.bodies = []

    def at(self, moment=None, failed_steps=None, **alerts):
        """Gives the subjects that the route took, and leaves their texts in `bodies`."""
        alerts = {"routes": {"hook": {"connection": "hook"}}} | alerts
        notify(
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

    def add_file(self, name, day, received, **columns):
        """Enters a finished file in the ledger, as the pipeline would have at that time."""
        row = {
            "file_name": name,
            "sha256": received,
            "size_bytes": 1,
            "source": "inbox",
            "feed": "gsd",
            "format": "gsd-137",
            "fallback_date": day,
            "business_date": day,
            "received_at": received,
            "step": "done",
            "status": "loaded",
        } | columns
        values = ", ".join(["%s"] * len(row))
        self.execute(
            f"insert into ledger.files ({', '.join(row)}) values ({values})", *row.values()
        )

    def execute(self, statement, *values):
        with self.warehouse.connect() as connection:
            connection.execute(statement, values or None)


@pytest.fixture
def watch(warehouse):
    with servers.http_server() as receiver:
        yield Watch(warehouse, receiver)
